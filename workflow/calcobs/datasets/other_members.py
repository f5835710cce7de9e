"""Signs that a dataset of beams holds other members, such as slabs or walls."""

import re

import pandas as pd

from calcobs.core.errors import Problem
from calcobs.datasets.catalogue import description_file
from calcobs.datasets.description import Description
from calcobs.datasets.model import Dataset, numbers
from calcobs.members.kinds import Kinds
from calcobs.tables.spellings import plain

# Members that are often tested, and that a title or the header of the marks may name.
_OFTEN_TESTED = ("slab", "wall", "pile", "joint", "corbel", "footing", "anchor", "panel", "frame")
_OF_A_MARK = re.compile(r"(id|no|name|mark|number|#)$")
_IN_A_TITLE = re.compile(r"\b(slab|wall|pile|corbel|footing)s?\b", re.IGNORECASE)
# A strip of a one-way slab is rightly calculated as a beam.
_MEANT_AS_BEAMS = re.compile(r"beam|girder|one.way|strip", re.IGNORECASE)


def noun_of(header: str) -> str:
    """The header less what makes it one of marks: "Slab no." is slab."""
    return _OF_A_MARK.sub("", plain(header))


def kind_named_by(header: str) -> str | None:
    """The kind of the user's own that a header such as "Slab no." suggests."""
    return noun if (noun := noun_of(header)) in _OFTEN_TESTED else None


def check_kind(dataset: Dataset, description: Description) -> None:
    """Warn once if the title, a header or the proportions say that the beams are none."""
    used = dataset.specimens[dataset.specimens["excluded"] == ""]
    beams = used[Kinds(used["kind"].to_numpy(object)).where(lambda member: member.spans)]
    if beams.empty or len(beams) < len(used) or _MEANT_AS_BEAMS.search(description.title):
        return
    if sign := _in_words(dataset, description.title) or _in_proportions(beams):
        evidence, kind = sign
        cause = (
            f"{evidence}, but the specimens are taken as beams. Set `kind: {kind}`; or, if they "
            'are to count as beams, say "beams", "one-way" or "strips" in the title'
        )
        file = str(description_file(dataset.folder))
        dataset.problems.append(Problem(cause, file, key="kind", severity="warning"))


def _in_words(dataset: Dataset, title: str) -> tuple[str, str] | None:
    """The evidence in words, and the kind that it points to."""
    if named := _IN_A_TITLE.search(title):
        return f"the title speaks of {named[0].lower()}", named[1].lower()
    for origin in dataset.origins.values():
        for name, header in origin.headers.items():
            if "punching" in name.lower():
                return f"the column {name} suggests a slab", "slab"
            if kind := kind_named_by(header):
                return f"the header {header!r} suggests a {kind}", kind
    return None


def _in_proportions(beams: pd.DataFrame) -> tuple[str, str] | None:
    """As `_in_words`. Every specimen must show it, since one alone is likelier a slip."""
    b, h, d, span, N = (numbers(beams, n) for n in ("b_mm", "h_mm", "d_mm", "span_mm", "N_kN"))
    if ((b >= 5 * h.fillna(d)) & (b >= 0.8 * span)).all():
        return "every specimen is flat, and about as wide as its span or wider", "slab"
    # Deep beams are as thin, but carry no axial load.
    if ((h >= 8 * b) & (N > 0)).all():
        return "every specimen has h of 8·b or more, and an axial load", "wall"
    return None
