"""Finding the curves in a table, and the specimen that each belongs to."""

from collections.abc import Collection
from dataclasses import dataclass

from calcobs.core.quantities import LOADS
from calcobs.datasets.add import sustained
from calcobs.datasets.add.fields import BY_FLAG, BY_POSITION, STANDARD, Field, Proposer, fits
from calcobs.datasets.add.groups import curves_in, names_mark
from calcobs.datasets.add.names import MACHINE_TRAVEL, OF_SUSTAINED_LOAD, READINGS, TIMES
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.add.wording import is_another_curve, is_calculated
from calcobs.datasets.derived import ELONGATION, LONG_TERM
from calcobs.datasets.model import KEY
from calcobs.tables.spellings import plain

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
    # The headers of its other columns.
    unused: list[str]
    mark: str | None = None

    def of(self, *names: str) -> list[Field]:
        return [field for field in self.fields if field.name in names]


def traces_of(
    sheet: Sheet, fields: list[Field], proposer: Proposer, marks: Collection[str]
) -> list[Trace]:
    traces = []
    for name, own in curves_in(sheet, fields, proposer, marks).items():
        chosen = _chosen(sheet, own, proposer)
        taken = {field.position for field in chosen}
        unused = [f.header for f in own if f.position not in taken and f.rank != STANDARD]
        traces.append(Trace(sheet, name, chosen, unused))
    return traces


def _chosen(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """The load or the time, and what was measured. Between two, only the user can choose."""
    keys = {f.name: f for f in sorted(fields, key=lambda f: -f.rank) if f.name in _KEYS}
    # A logger numbers its rows, and "No." is then no mark.
    if (marks := keys.get("specimen")) and marks.rank >= 0:
        cells = sheet.raw.cells[marks.position]
        if cells.nunique() > len(cells) / 2 and plain(marks.words) in ("no", "#", "id", "sample"):
            del keys["specimen"]
    chosen = list(keys.values()) if "specimen" in keys else []
    if over_time := sustained.of_curve(sheet, fields, proposer):
        chosen += _on_axis(sheet, over_time, proposer, TIMES, "age_days")
        chosen += _on_axis(sheet, over_time, proposer, (LONG_TERM,), LONG_TERM)
        rest = {*LOADS, *OF_SUSTAINED_LOAD} - {field.name for field in chosen}
        return chosen + list({f.name: f for f in over_time[::-1] if f.name in rest}.values())
    reading = "mean_strain" if proposer.member.stretches else "deflection_mm"
    chosen += _on_axis(sheet, fields, proposer, LOADS, "P_kN")
    return chosen + _on_axis(sheet, fields, proposer, READINGS, reading)


def _on_axis(
    sheet: Sheet, fields: list[Field], proposer: Proposer, names: Collection[str], usual: str
) -> list[Field]:
    """The columns that give one of `names`; `usual` is the one that a nameless column gives."""
    found = [field for field in fields if field.name in names]
    if told := [field for field in found if field.rank == BY_FLAG]:
        if len({field.header for field in told}) < len(told):
            raise sheet.refusal(f"has the header {told[0].header} twice; rename one")
        return told
    free = [field for field in fields if field.words.upper() in ("X", "Y") and not field.name]
    if len(fields) == 2 and free and not found:
        field = max(free, key=lambda f: (f.words.upper() == "Y") == (usual in (*LOADS, LONG_TERM)))
        usual = ELONGATION if usual == "mean_strain" and not fits(field, usual) else usual
        if fits(field, usual):
            return [proposer.taken_for(field, usual, BY_POSITION)]
    measured = [field for field in fields if not is_calculated(f"{field.words} {field.spanned_by}")]
    found = [field for field in found if field in measured or field.rank < 0]
    alike = [field for field in measured if field.stated and fits(field, usual)]
    if usual not in LOADS:  # a gauge comes before the machine's travel
        gauges = [f for f in (*alike, *found) if not MACHINE_TRAVEL.search(f.words)]
        alike, found = ([f for f in it if f in gauges or not gauges] for it in (alike, found))
    if sure := _beyond_doubt(found, alike, usual):
        return sure
    if len(alike) == 1 and not found:
        return [proposer.taken_for(alike[0], usual, BY_POSITION)]
    if not (found or alike) and (
        rest := [f for f in fields if f not in measured and fits(f, usual)]
    ):
        raise sheet.refusal(
            f"{rest[0].header} seems to be calculated, and no other column gives {usual}; if it "
            f'was measured, give --column "{rest[0].header}={usual}"'
        )
    raise sheet.refusal(_question(alike if alike[1:] else found, fields, usual))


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
    what = "the load" if usual in LOADS else "the age" if usual in TIMES else "the reading"
    listed = ", ".join(field.header for field in (candidates or fields)[:30])
    flag = f'--column "HEADER={usual}"'
    if candidates:
        mean = ". Two gauges on one specimen give their mean" * (what == "the reading")
        return f"{what} may be any of {listed}; choose, as in {flag}{mean}"
    names = ", ".join(LOADS if usual in LOADS else TIMES if usual in TIMES else READINGS)
    # Under a sustained load there is time in place of the load.
    counted = "age_days from casting or duration_days from loading, as numbers and not as dates"
    timed = f". A record over time needs {LONG_TERM}, and {counted}" * (what != "the reading")
    return (
        f"is no table of specimens (b, h, d, As, f'c), and no column is known as {what} of a curve "
        f"({names}). It has {listed or 'no columns'}; say which is which, as in {flag}. If each "
        f'column is a specimen\'s curve, give --specimen "HEADER=MARK" for each{timed}'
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
    is_only = len(marks) == len(nameless) == 1
    named = [
        [
            mark
            for mark in left
            if (is_only or names_mark(trace.name, mark)) and not is_another_curve(trace.name, mark)
        ]
        for trace in unnamed
    ]
    for trace, found in zip(unnamed, named, strict=True):
        # Between "B1 left" and "B1 right", only the user can choose.
        if len(found) == 1 and named.count(found) == 1:
            trace.mark = found[0]
