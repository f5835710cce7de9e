"""What `add` makes of a table of shear tests.

Authors use V and P both for the shear force and for the total load, which is twice as much, and ρw
both for the tension bars and for the stirrups. Each such reading is stated, or else asked for.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from calcobs.core.unit_names import SIZES, unit_named
from calcobs.datasets.add import names
from calcobs.datasets.add.fields import BY_FLAG, Field, Proposer, fits
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.add.wording import failure_tags
from calcobs.tables.headers import stated_unit
from calcobs.tables.spellings import plain

SHEAR = "obs_shear_capacity_kN"
# A target of --column, and no column of a dataset: half of it is the shear.
TOTAL_LOAD = "shear_test_load_kN"
BENDING_FAILURE = "bending_failure"

_INPUTS = {"rho_w_pct", "Asw_mm2", "stirrup_spacing_mm", "fyw_MPa", "stirrup_legs"}
_INPUTS |= {"aggregate_mm", "load_plate_mm", "support_plate_mm"}
_OF_BENDING = {names.PEAK_LOAD, "obs_moment_capacity_kNm"}
_TENSION_BARS = {"As_mm2", "bars", "n_bars", "rho_pct", "rho_gross_pct"}

_MEASURED = r"(exp(erimental)?|test(ed)?|obs(erved)?|measured)"
_SHEAR_AT_FAILURE = re.compile(
    rf"{_MEASURED}?(v(u|ult|max|f|fail|failure|peak)?|qu|v[nrc](?={_MEASURED})"
    r"|(ultimate|failure|max|maximum|peak)?shear(force|load|capacity|strength|resistance)?"
    rf"(atfailure)?(vu?)?){_MEASURED}?"
)
_TWICE_THE_SHEAR = re.compile(r"(?<![\w.])2 ?[·*×]? ?V")
# Shear, diagonal tension, shear compression and the like. They are too unsure for a tag, since S
# may also be splitting or steel, but they are reason enough to ask.
_SHEAR_MODE_LETTERS = re.compile(r"s[cfht]?|d[cst]|v")


def with_shear(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """The fields, with the result and the stirrups of a shear test among their meanings."""
    if not proposer.member.spans:
        return [_unused(field) if _is_guess(field, _INPUTS) else field for field in fields]
    fields = [_halved(field) if field.name == TOTAL_LOAD else field for field in fields]
    if SHEAR not in _names(fields, proposer):
        fields = [_shear_force(field, proposer) for field in fields]
        fields = [_unless_of_bending(field, fields, proposer) for field in fields]
    is_shear_test = SHEAR in _names(fields, proposer)
    if is_shear_test:
        fields = [_failure_mode(_stirrup_symbol(f, fields, proposer)) for f in fields]
    fields = [
        _ratio_of_the_web(sheet, field, fields, proposer) if _is_rho_w(field) else field
        for field in fields
    ]
    fields = [_shear_span(sheet, field, fields) for field in fields]
    if is_shear_test:
        return [_beside_the_shear(sheet, field, fields, proposer) for field in fields]
    fields = [_perhaps_a_shear(sheet, field, fields, proposer) for field in fields]
    # No other test needs these columns, so it is not held up for their units.
    return [_unused(f) if _is_guess(f, _INPUTS) and f.is_open else f for f in fields]


def _names(fields: list[Field], proposer: Proposer) -> set[str]:
    return {field.name for field in fields} | proposer.constants


def _is_guess(field: Field, among: set[str]) -> bool:
    return field.name in among and field.rank >= 0


def _unused(field: Field, why: str = "") -> Field:
    return replace(field, name="", unit=None, remark=why)


def _flag(field: Field, target: str) -> str:
    return f'--column "{field.header}={target}"'


def _halved(field: Field) -> Field:
    remark = "half of it, as the total load of a symmetric test"
    return replace(field, name=SHEAR, scale=0.5, remark=remark)


def _shear_force(field: Field, proposer: Proposer) -> Field:
    """Vu, Vexp or "Shear strength", if it is a force. A column's Vmax is a beam's shear too."""
    words = plain(re.sub(r"[()]", "", field.words))
    is_free = field.name in ("", "lateral_load_kN") and field.rank != BY_FLAG
    if is_free and _TWICE_THE_SHEAR.search(field.words) and fits(field, SHEAR):
        why = f"if it is twice the shear at failure, give {_flag(field, TOTAL_LOAD)}"
        return _unused(field, why)
    symbol, unit = stated_unit(field.header)
    if is_free and unit and unit_named(unit) is None and not _SHEAR_AT_FAILURE.fullmatch(words):
        is_shear = _SHEAR_AT_FAILURE.fullmatch(plain(symbol))
        why = f"({unit}) is no known unit of force, such as kN, kip or tf"
        return _unused(field, why) if is_shear else field
    # Vf in per cent is the fibres' volume.
    if not (is_free and _SHEAR_AT_FAILURE.fullmatch(words)) or field.stated in ("pct", "permille"):
        return field
    if not fits(field, SHEAR):
        return _unused(field, f"the shear at failure is needed as a force, {SHEAR}")
    # A small v with no unit is a stress, or Poisson's ratio.
    if field.words.startswith("v") and field.stated is None:
        return field
    reading = "taken as the shear force at failure, which is half the load of a symmetric test"
    other = f"if it is the total load, give {_flag(field, TOTAL_LOAD)}"
    if words in ("v", "shearload"):
        return replace(proposer.taken_for(field, SHEAR, 2), doubt=f"is {reading}; {other}")
    rank = 0 if re.search(_MEASURED, words) else 1
    return replace(proposer.taken_for(field, SHEAR, rank), remark=f"{reading}; {other}")


def _unless_of_bending(field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """Tables of bending tests also list a shear, which is then no shear capacity."""
    given = _names(fields, proposer)
    told = {other.name for other in fields if other.rank == BY_FLAG}
    is_bending = given & {"obs_yield_load_kN", "obs_yield_deflection_mm"} or told & _OF_BENDING
    if field.name != SHEAR or not is_bending or "tags" in given:
        return field
    why = f"these seem to be bending tests; if they failed in shear, give {_flag(field, SHEAR)}"
    return replace(_unused(field, why), doubt="")


def _failure_mode(field: Field) -> Field:
    is_mode = not field.name and field.rank != BY_FLAG and plain(field.words) == "mode"
    return replace(field, name="tags", rank=0) if is_mode else field


def _stirrup_symbol(field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """In a shear test, Av is the stirrups' area, and s beside their size is their spacing."""
    if field.rank == BY_FLAG:
        return field
    if field.words == "Av" and fits(field, "Asw_mm2"):
        return proposer.taken_for(field, "Asw_mm2", 0)
    if plain(field.words) in ("φw", "φv", "øw", "øv") and fits(field, "stirrup_mm"):
        return proposer.taken_for(field, "stirrup_mm", 0)
    if _is_guess(field, {"rho_gross_pct"}) and plain(field.words) == "ρt":
        # In ACI 318 it is the transverse ratio; elsewhere the tension bars', or the total.
        advice = f"if it is the stirrups' ratio, give {_flag(field, 'rho_w_pct')}"
        if _names([other for other in fields if other is not field], proposer) & _TENSION_BARS:
            return _unused(field, f"other columns give the tension bars; {advice}")
        return replace(field, doubt=f"is taken as the tension bars over the gross area; {advice}")
    has_size = _names(fields, proposer) & {"Asw_mm2", "stirrup_mm", "rho_w_pct"}
    has_size = has_size or {other.words for other in fields} & {"Av"}
    if plain(field.words) in ("s", "spacing") and has_size and fits(field, "stirrup_spacing_mm"):
        spacing = proposer.taken_for(field, "stirrup_spacing_mm", 0)
        return replace(spacing, remark="taken as the stirrups' spacing")
    return field


def _shear_span(sheet: Sheet, field: Field, fields: list[Field]) -> Field:
    """The shear span runs between the plates' centres, but av is often the clear span."""
    if not _is_guess(field, {"shear_span_mm"}):
        return field
    may_be_clear = plain(field.words) == "av"
    ratio = _contradicting_ratio(sheet, field, fields)
    if ratio and may_be_clear:
        doubt = (
            f"is not used: it differs from {ratio.header} times d, so it seems to be the clear "
            f"span; if it runs between the plates' centres, give {_flag(field, field.name)}"
        )
        return replace(_unused(field), doubt=doubt)
    if ratio:
        doubt = (
            f"is taken as the shear span, but differs from {ratio.header} times d; to use that "
            f'instead, give --ignore "{field.header}"'
        )
        return replace(field, doubt=doubt)
    if may_be_clear:
        return replace(field, remark="taken between the plates' centres, not as the clear span")
    return field


def _contradicting_ratio(sheet: Sheet, span: Field, fields: list[Field]) -> Field | None:
    """The column a/d, if in some row it differs from `span` over d by more than its rounding."""
    ratio = next((f for f in fields if plain(f.words) == "a/d" and not f.name), None)
    depths = [field for field in fields if field.name == "d_mm"]
    if ratio is None or not depths:
        return None
    depth = min(depths, key=lambda field: field.rank)
    if span.is_open != depth.is_open:
        return None
    found = _in_standard_unit(sheet, span) / _in_standard_unit(sheet, depth)
    stated = sheet.numbers(ratio.position)
    return ratio if ((found - stated).abs() > 0.05 + 0.01 * stated).any() else None


def _in_standard_unit(sheet: Sheet, field: Field) -> "pd.Series[float]":
    unit = SIZES.get(field.stated or field.unit or "", SIZES[""])
    return sheet.numbers(field.position) * unit.factor


def _is_rho_w(field: Field) -> bool:
    is_told = field.rank == BY_FLAG or field.header == "rho_w_pct"
    is_ratio = fits(field, "rho_w_pct")
    return is_ratio and not is_told and plain(field.words) in ("ρw", "rhow", "pw")


def _ratio_of_the_web(sheet: Sheet, field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """ρw is the tension bars' ratio in American papers, and the stirrups' in European ones."""
    others = _names([other for other in fields if other is not field], proposer)
    ratios = sheet.numbers(field.position)

    def read_as(name: str, what: str, why: str, instead: str) -> Field:
        doubt = f"is taken as the ratio of the {what}, since {why}; if not, give "
        return replace(proposer.taken_for(field, name, 1), doubt=doubt + _flag(field, instead))

    def as_stirrups(why: str) -> Field:
        return read_as("rho_w_pct", "stirrups", why, "rho_pct")

    def as_bars(why: str) -> Field:
        return read_as("rho_pct", "tension bars", why, "rho_w_pct")

    if "rho_w_pct" in others:
        return as_bars("another column has the stirrups' ratio")
    if (ratios == 0).any():
        return as_stirrups("some beams have none")
    if not others & _TENSION_BARS:
        return as_bars("no other column gives those")
    if _equals_bar_ratio(sheet, ratios, fields):
        return as_bars("it equals As/(b·d)")
    if "fyw_MPa" in others:
        return as_stirrups("other columns give the tension bars and the stirrups' strength")
    for other in fields:
        is_longitudinal = plain(other.words) in ("ρl", "rhol") and other.name == "rho_pct"
        if is_longitudinal and (sheet.numbers(other.position) != ratios).all():
            return as_stirrups(f"{other.header} is the ratio of the tension bars")
    question = (
        f"may be the ratio of the stirrups or of the tension bars; give "
        f"{_flag(field, 'rho_w_pct')} or {_flag(field, 'rho_pct')}"
    )
    if SHEAR in others:
        raise sheet.refusal(f"{field.header} {question}")
    return _unused(field, f"it {question}")


def _equals_bar_ratio(sheet: Sheet, ratios: "pd.Series[float]", fields: list[Field]) -> bool:
    """Whether the cells are As/(b·d), as a fraction or in per cent."""
    sizes = {}
    for field in fields:
        if field.name in ("As_mm2", "b_mm", "d_mm"):
            sizes[field.name] = _in_standard_unit(sheet, field)
    if len(sizes) < 3:
        return False
    share = (ratios * sizes["b_mm"] * sizes["d_mm"] / sizes["As_mm2"]).median()
    return bool(np.isclose(share, [1, 100], rtol=0.05).any())


def _beside_the_shear(sheet: Sheet, field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """A shear failure's load is no bending capacity."""
    given = _names(fields, proposer)
    if _is_guess(field, {names.PEAK_LOAD}):
        loads = sheet.numbers(field.position)
        for shear in (other for other in fields if other.name == SHEAR and other.scale == 1):
            if loads.equals(sheet.numbers(shear.position)):
                doubt = (
                    f"is not used, and equals {shear.header}; if both are the total load, and not "
                    f"the shear, give {_flag(shear, TOTAL_LOAD)}"
                )
                return replace(_unused(field), doubt=doubt)
    if _is_guess(field, _OF_BENDING) and "tags" not in given:
        doubt = (
            "is not used, since a beam that failed in shear does not show its moment capacity; if "
            f"these failed in bending, give {_flag(field, field.name)}"
        )
        return replace(_unused(field), doubt=doubt)
    if _is_guess(field, {"P_kN"}) and not given.intersection(names.READINGS):
        return _unused(field, f"another column is taken for {SHEAR}")
    return field


def _perhaps_a_shear(sheet: Sheet, field: Field, fields: list[Field], proposer: Proposer) -> Field:
    """A load that is the only result may be that of a shear test."""
    given = _names(fields, proposer)
    has_other_result = any(name.startswith("obs_") or name in names.READINGS for name in given)
    if field.name not in (names.PEAK_LOAD, "P_kN") or field.rank == BY_FLAG or has_other_result:
        return field
    choices = (
        f"give {_flag(field, SHEAR)} if it is the shear force at failure, or "
        f"{_flag(field, TOTAL_LOAD)} if it is the total load of a symmetric test"
    )
    has_slenderness = any(plain(other.words) in ("a/d", "aoverd") for other in fields)
    # Without a span, a load gives no moment and no deflection.
    lacks_span = (has_slenderness or "shear_span_mm" in given) and "span_mm" not in given
    in_shear = _shear_failures(sheet, fields)
    if lacks_span or (in_shear and all(in_shear)):
        cause = (
            f"{field.header} may be a shear force or a total load; {choices}. For a bending "
            f"test, give {'span_mm or ' if lacks_span else ''}{_flag(field, field.name)}"
        )
        raise sheet.refusal(cause)
    is_idle = field.name == "P_kN" and all(other.name for other in fields)
    if has_slenderness or is_idle or any(in_shear):
        return replace(field, remark=f"not used as a shear capacity; for that, {choices}")
    return field


def _shear_failures(sheet: Sheet, fields: list[Field]) -> list[bool]:
    """For each failure mode that the table has, whether it seems to be one of shear."""
    modes = (sheet.texts(field.position).unique() for field in fields if field.name == "tags")
    return [_seems_shear(cell) for cells in modes for cell in cells if plain(cell)]


def _seems_shear(mode: str) -> bool:
    is_abbreviated = all(map(_SHEAR_MODE_LETTERS.fullmatch, re.split(r"[/+]", plain(mode))))
    return is_abbreviated or "shear_failure" in (failure_tags(mode) or "")
