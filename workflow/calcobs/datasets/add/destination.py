"""Where `calcobs add` may put a dataset."""

import re
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.datasets.add.draft import RESERVED


def check_destination(name: str, study: Path) -> None:
    """Raise InputError unless the study folder exists, and `name` can name a folder anywhere."""
    if not re.fullmatch(r"[^\W_][\w-]{0,99}", name) or RESERVED.fullmatch(name):
        raise InputError(
            f"{name!r} cannot name a dataset. The name comes before the files, and has letters, "
            "digits, _ and -, as in smith_2020"
        )
    if not study.is_dir():
        raise InputError(Problem("is not a folder; `calcobs init` makes one", str(study)))
