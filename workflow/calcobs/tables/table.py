"""A file once it is read."""

from dataclasses import dataclass, field

import pandas as pd

from calcobs.core.errors import Problem


@dataclass
class Table:
    """One file in standard columns. The index of `frame` is each row's number in the file."""

    frame: pd.DataFrame
    file: str
    # Standard name -> the header as the user wrote it, for messages.
    headers: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    # Standard name -> the unit in which its cells were read.
    units: dict[str, str] = field(default_factory=dict)
