"""What a column of specimens means in the light of its cells and of the other columns."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from calcobs.core.arrays import Mask
from calcobs.core.bars import read_bars
from calcobs.core.quantities import LOADS
from calcobs.core.unit_names import SIZES
from calcobs.datasets.add import names, shear, sustained
from calcobs.datasets.add.fields import BY_FLAG, Field, Proposer
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.add.wording import is_calculated
from calcobs.datasets.derived import LONG_TERM
from calcobs.tables.cells import shown_cells
from calcobs.tables.layout import column_letter
from calcobs.tables.spellings import OF_FRP, plain

_BARS = {"As_mm2": "bars", "As2_mm2": "bars2", "bars": "bars", "bars2": "bars2"}
_OF_BARS = {"As_mm2", "bars", "n_bars", "rho_pct", "rho_gross_pct"}
_RESULTS = (names.PEAK_LOAD, "lateral_load_kN", *names.READINGS, *LOADS)
_OF_A_SHEET = ("tf", "tfrp", "bf", "bfrp", "wf", "wfrp")


def in_context(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    member = proposer.member
    fields = [_measured(sheet, _width(field, fields, proposer)) for field in fields]
    if not member.has_section:
        fields = [_of_own_kind(sheet, field) for field in fields]
        return _readings(sustained.of_specimens(sheet, fields, proposer), proposer)
    fields = shear.with_shear(sheet, [_bars(sheet, field) for field in fields], proposer)
    fields = [_ratio(sheet, _measured(sheet, field)) for field in fields]
    if member.stretches and "gauge_length_mm" not in {
        *proposer.constants,
        *(f.name for f in fields),
    }:
        fields = list(map(_perhaps_a_gauge, fields))
    if any(plain(field.words) == "d1" for field in fields):  # d2 is then the next of its kind
        fields = [
            replace(f, name="", unit=None)
            if plain(f.words) == "d2" and f.rank != BY_FLAG and f.header != f.name
            else f
            for f in fields
        ]
    fields = _readings(sustained.of_specimens(sheet, fields, proposer), proposer)
    return _column_loads(sheet, fields, proposer) if member.is_compressed else fields


def _width(field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """W is the width of a member that has no other, and else a deflection."""
    given = {other.name for other in fields} | proposer.constants
    is_guess = field.name in names.READINGS and field.rank >= 0
    if is_guess and field.words.lower() == "w" and "b_mm" in proposer.member.columns - given:
        return replace(proposer.taken_for(field, "b_mm", 0), remark="taken as the width")
    return field


def _of_own_kind(sheet: Sheet, field: Field) -> Field:
    """No header is taken for the main bars by a guess, as a wall has bars in two directions."""
    if not field.name and plain(field.words) == "a/d":
        return replace(field, name="a_over_d", rank=0)
    return _ratio(sheet, _bars(sheet, field) if field.name == "reinforcement" else field)


def _measured(sheet: Sheet, field: Field) -> Field:
    """Papers print calculated results beside the measured ones, under a second row of headers."""
    is_result = field.name.startswith("obs_") or field.name in _RESULTS
    is_repeated = sheet.headers.count(field.header) > 1
    if not (is_result and is_calculated(field.spanned_by) and (field.rank >= 0 or is_repeated)):
        return field
    key = column_letter(field.position) if is_repeated else field.header
    why = (
        f"column {column_letter(field.position)} stands under {field.spanned_by!r}; if it was "
        f'measured, give --column "{key}={field.name}"'
    )
    return replace(field, name="", unit=None, remark=why)


def _perhaps_a_gauge(field: Field) -> Field:
    is_length = field.stated and SIZES[field.stated].dimension == "length"
    if field.name or not is_length or not re.search(r"(?i)^l|length|gau?ge|base", field.words):
        return field
    doubt = (
        "is not used, and an elongation is divided by the whole length; if it is the gauge's, "
        f'give --column "{field.header}=gauge_length_mm"'
    )
    return replace(field, doubt=doubt)


def _bars(sheet: Sheet, field: Field) -> Field:
    """A column headed "Tension steel" or "As" may hold 3Ø12."""
    if field.rank == BY_FLAG and field.name not in _BARS:
        return field
    cells = [cell for cell in sheet.texts(field.position).iloc[:1000] if len(cell) > 1]
    name = _BARS.get(field.name, "")
    if field.name in ("", "reinforcement") and re.search(
        r"(?i)reinf|bars?\b|steel|arma|bewehr", field.words
    ):
        is_top = re.search(r"(?i)top|compr|hanger", field.words)
        is_other = re.search(r"(?i)stirrup|link|hoop|tie|trans|shear|web|side|skin", field.words)
        name = "" if is_other else "bars2" if is_top else "bars"
    if name and 2 * sum(map(_are_bars, cells)) > len(cells):
        return replace(field, name=name, stated=None, unit=None, rank=max(field.rank, 0))
    # "Bars" over plain numbers may be their count, their size or their area.
    is_guess = field.name in ("bars", "bars2") and field.rank >= 0
    return replace(field, name="") if is_guess else field


def _are_bars(text: str) -> bool:
    with suppress(ValueError):
        return bool(read_bars(text))
    return bool(re.match(r"\d+[ -]?(#|No|D)", text))  # refused, and the audit will say why


def _ratio(sheet: Sheet, field: Field) -> Field:
    """A ratio with no unit: no member has 15 % of bars, and no series stays below 0.08 %.

    Stirrups are lighter, and a whole series may have none.
    """
    if not (field.name.startswith("rho") and field.is_open):
        return field
    largest = sheet.numbers(field.position).max()
    percents = any(cell.percent for cell in shown_cells(sheet.raw.cells[field.position]).values())
    if percents or sheet.texts(field.position).str.endswith("%").any():
        return replace(field, unit="pct")
    of_stirrups = field.name == "rho_w_pct"
    least_per_cent, largest_fraction = (0.05, 0.03) if of_stirrups else (0.15, 0.08)
    if largest >= least_per_cent or (of_stirrups and largest == 0):
        return replace(field, unit="pct", remark="by its size, taken as per cent")
    if 0 < largest <= largest_fraction:
        return replace(field, unit="", remark="by its size, taken as a fraction")
    return field


def _readings(fields: list[Field], proposer: Proposer) -> list[Field]:
    """There is no reading without a load."""
    if {*(field.name for field in fields), *proposer.constants}.intersection(LOADS):
        return fields
    return [
        replace(field, name="", unit=None)
        if field.name in names.READINGS and field.name != LONG_TERM and field.rank >= 0
        else field
        for field in fields
    ]


def _column_loads(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """A column's largest load is axial, unless it has an axial load beside that."""
    given = {field.name for field in fields}
    results = given & {names.PEAK_LOAD, "lateral_load_kN", "obs_moment_capacity_kNm"}
    if results and "N_kN" not in given:
        fields = [
            replace(field, name="N_kN", rank=0, remark="taken as the axial load")
            if field.name == "P_kN" and field.rank != BY_FLAG and not given & {*names.READINGS}
            else field
            for field in fields
        ]
    held = any(field.name == "N_kN" for field in fields) or "N_kN" in proposer.constants
    found = []
    for field in fields:
        if field.name == names.PEAK_LOAD:
            is_axial = plain(field.words) in names.AXIAL_PEAKS
            if not (is_axial or held) and "shear_span_mm" in given:
                raise sheet.refusal(
                    f"{field.header} may be an axial or a lateral load; give --column "
                    f'"{field.header}=obs_axial_capacity_kN", or lateral_load_kN in its place'
                )
            lateral = held and not is_axial
            field = replace(field, name="lateral_load_kN" if lateral else "obs_axial_capacity_kN")
        found.append(field)
    return found


def bonded_frp(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """The columns that describe FRP beside steel bars, as a bonded sheet or plate is."""

    def given(some: list[Field]) -> Mask:
        filled = [sheet.numbers(field.position) > 0 for field in some]
        return np.asarray(np.any(filled, axis=0))

    if not proposer.member.has_section:
        return []
    free = [field for field in fields if field.rank != BY_FLAG]
    of_frp = [field for field in free if plain(field.words) in OF_FRP]
    others = [field for field in fields if field not in of_frp]
    sizes = [field for field in free if plain(field.words) in _OF_A_SHEET]
    # tf and bf are also a flange's, but no flange is thinner than 4 % of the height.
    height = max((_largest(sheet, field) for field in fields if field.name == "h_mm"), default=0)
    is_thin = any(f.words[0] in "tT" and _largest(sheet, f) < 0.04 * height for f in sizes)
    # A table may also hold beams with FRP bars and others with steel ones.
    is_told = "reinforcement" in (*proposer.constants, *(field.name for field in fields))
    of_steel = {field.name for field in of_frp} | (set() if is_told else {"fy_MPa"})
    is_second = (given(of_frp) & given([f for f in others if f.name in of_steel])).any()
    if any(field.name in _OF_BARS for field in others) and (is_thin or is_second):
        return (sizes if is_thin else []) + of_frp
    return []


def _largest(sheet: Sheet, field: Field) -> float:
    factor = SIZES.get(field.stated or field.unit or "mm", SIZES["mm"]).factor
    return float(sheet.numbers(field.position).max()) * factor
