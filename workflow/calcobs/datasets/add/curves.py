"""Finding the curves in a table, and the specimen that each belongs to."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

from calcobs.core.quantities import LOADS, MEASURED
from calcobs.datasets.add.fields import BY_FLAG, BY_POSITION, Field, Proposer, dimension
from calcobs.datasets.add.names import plain, usual_meanings
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.model import KEY
from calcobs.tables.unit_names import SIZES

_KEYS = (*KEY[1:], "cycle")
# A column of this name may well be the jack's travel, with the gauges beside it.
_VAGUE = {"displacement", "disp", "strain", "ε"}


@dataclass
class Trace:
    """The columns of one curve; or of several, one under another, if one of them has the marks."""

    sheet: Sheet
    # What the file calls it.
    name: str
    fields: list[Field]
    mark: str | None = None

    def of(self, *names: str) -> list[Field]:
        return [field for field in self.fields if field.name in names]


def traces_of(
    sheet: Sheet, fields: list[Field], proposer: Proposer, marks: Collection[str]
) -> list[Trace]:
    groups = _under_names(sheet, fields) or _by_headers(fields, proposer, marks)
    if not groups:
        groups = {str(sheet.raw.sheet) if sheet.among_others else sheet.path.stem: fields}
    return [Trace(sheet, name, _chosen(sheet, own, proposer)) for name, own in groups.items()]


def _under_names(sheet: Sheet, fields: list[Field]) -> dict[str, list[Field]]:
    """Curves side by side with their names over the header, as WebPlotDigitizer writes them."""
    counts = Counter(field.header for field in fields)
    repeated = [field for field in fields if counts[field.header] > 1]
    if len({field.header for field in repeated}) < 2 and not {"X", "Y"} <= set(counts):
        return {}
    runs: list[list[Field]] = []
    for field in fields:
        if field.header in ("X", "Y") or counts[field.header] > 1:
            if not runs or any(field.header == other.header for other in runs[-1]):
                runs.append([])
            runs[-1].append(field)
    above, groups = sheet.grid.row((sheet.raw.header_row or 0) - 1), dict[str, list[Field]]()
    for number, own in enumerate(runs, 1):
        name = next(filter(None, (above[field.position] for field in own)), "")
        if not name and not repeated:
            return {}
        groups[name if name and name not in groups else f"curve {number}"] = own
    return groups


def _by_headers(
    fields: list[Field], proposer: Proposer, marks: Collection[str]
) -> dict[str, list[Field]]:
    """Headers such as B1_load and B1_deflection. A load with no mark is that of every curve."""
    groups: dict[str, list[Field]] = {}
    shared = []
    for field in fields:
        mark, rest = _mark_in(field.words, marks)
        if not mark or (field.name and field.rank != BY_FLAG):
            shared.append(field)
        else:
            bare = replace(field, header=rest, words=rest)
            found = field if field.name else replace(proposer.by_name(bare), header=field.header)
            groups.setdefault(mark, []).append(found)
    loads = [field for field in shared if field.name in LOADS]
    for own in groups.values():
        if not any(field.name in LOADS for field in own):
            own += loads
    # "Deflection 1" and "Deflection 2" beside one load are more likely two gauges.
    gauges = loads and any(
        mark not in marks or (mark.isdigit() and own[0].words) for mark, own in groups.items()
    )
    whole = all(any(field.name in LOADS for field in own) and own[1:] for own in groups.values())
    return groups if whole and not gauges else {}


def _mark_in(words: str, marks: Collection[str]) -> tuple[str, str]:
    if words in marks:
        return words, ""
    for gap in re.finditer(r"[\s_:,-]+", words):
        head, tail = words[: gap.start()], words[gap.end() :]
        for mark, rest in (head, tail), (tail, head):
            if set(usual_meanings(rest)) & {*LOADS, *MEASURED}:
                return mark, rest
    return "", words


def _chosen(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """The load and what was measured under it. Between two candidates, only the user can choose."""
    usual = {"X": "mean_strain" if proposer.kind == "tie" else "deflection_mm", "Y": "P_kN"}
    keys = {f.name: f for f in sorted(fields, key=lambda f: -f.rank) if f.name in _KEYS}
    # A logger numbers its rows, and "No." is then no mark.
    if (marks := keys.get("specimen")) and marks.rank >= 0:
        cells = sheet.raw.cells[marks.position]
        if cells.nunique() > len(cells) / 2 and plain(marks.words) in ("no", "#", "id", "sample"):
            del keys["specimen"]
    chosen = list(keys.values()) if "specimen" in keys else []
    for axis, names in ("Y", LOADS), ("X", MEASURED):
        found = [field for field in fields if field.name in names]
        told = [field for field in found if field.rank == BY_FLAG]
        on_axis = [field for field in fields if field.words.upper() == axis and not field.name]
        alike = [
            field
            for field in fields
            if field.stated and SIZES[field.stated].dimension == dimension(usual[axis])
        ]
        if len({field.header for field in told}) < len(told):
            raise sheet.refusal(f"has the header {told[0].header} twice; rename one")
        if told:
            chosen += told
        elif len(fields) == 2 and on_axis:
            chosen.append(proposer.taken_for(on_axis[0], usual[axis], BY_POSITION))
        elif sure := _beyond_doubt(found, alike, usual[axis]):
            chosen += sure
        elif len(alike) == 1 and not found:
            chosen.append(proposer.taken_for(alike[0], usual[axis], BY_POSITION))
        else:
            raise sheet.refusal(_question(alike if alike[1:] else found, fields, usual[axis]))
    return chosen


def _beyond_doubt(found: list[Field], alike: list[Field], usual: str) -> list[Field]:
    # Beside a beam's deflection, a strain is some gauge's and no mean strain of a tie.
    if usual != "mean_strain":
        found = [field for field in found if field.name != "mean_strain" or field.rank < 0]
    sure = [field for field in found if plain(field.words) not in _VAGUE or not alike[1:]]
    # The moment beside a load follows from it.
    if usual == "P_kN" and any(field.name == usual for field in sure):
        sure = [field for field in sure if field.name == usual or field.rank < 0]
    return sure if len({field.name for field in sure}) == len(sure) else []


def _question(candidates: list[Field], fields: list[Field], usual: str) -> str:
    what = "the load" if usual in LOADS else "the reading"
    listed = ", ".join(field.header for field in (candidates or fields)[:30])
    flag = f'--column "HEADER={usual}"'
    if candidates:
        return f"{what} may be any of {listed}; choose, as in {flag}. Two or more give their mean"
    names = ", ".join(LOADS if usual in LOADS else MEASURED)
    return (
        f"is no table of specimens (b, h, d, As, f'c), and no column is known as {what} of a curve "
        f"({names}). It has {listed or 'no columns'}; say which is which, as in {flag}"
    )


def find_marks(traces: list[Trace], told: dict[str, str], marks: Collection[str]) -> None:
    """Gives each curve its specimen. With no specimens yet, a curve's name is its mark."""
    nameless = [trace for trace in traces if not trace.of("specimen")]
    by_key = {plain(mark): mark for mark in marks}
    for trace in nameless:
        exact = trace.name if trace.name in marks or not marks else by_key.get(plain(trace.name))
        trace.mark = told.get(trace.name) or told.get("") or exact
    unnamed = [trace for trace in nameless if trace.mark is None]
    left = [mark for mark in marks if mark not in {trace.mark for trace in nameless}]
    if len(marks) == len(nameless) == len(unnamed) == 1:
        unnamed[0].mark = left[0]
    named = [[mark for mark in left if _names(trace.name, mark)] for trace in unnamed]
    for trace, found in zip(unnamed, named, strict=True):
        # Between "B1 test" and "B1 model", only the user can choose.
        if len(found) == 1 and named.count(found) == 1:
            trace.mark = found[0]


def _names(text: str, mark: str) -> bool:
    """Fig 4 beam B1 names B1, but not the beam 4; B1-2 names neither."""
    word = rf"(?<![^\W_]){re.escape(mark)}(?![^\W_]|[.-]\d)"
    return not mark.isdigit() and mark in text and re.search(word, text) is not None
