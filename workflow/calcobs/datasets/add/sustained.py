"""Telling a sustained-load test from its columns, and what they then mean."""

import re
from dataclasses import replace

import pandas as pd

from calcobs.core.quantities import LOADS
from calcobs.datasets.add.fields import BY_FLAG, Field, Proposer, fits
from calcobs.datasets.add.names import OF_SUSTAINED_LOAD, TIMES
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.derived import LONG_TERM
from calcobs.tables.headers import symbol_and_unit
from calcobs.tables.spellings import plain, usual_meanings
from calcobs.tables.unit_names import time_unit

# A time that does not say from when it counts.
_TIME = "time"
_AT_LOADING = re.compile(r"(initial|immediate|instantaneous)(deflection|defl)|a\(i\)|[δa][i0]")
_EITHER = ("totaldeflection", "finaldeflection")


def time_in(field: Field) -> tuple[str, str | None]:
    """The column of days that the field may be, or "", and the unit that its header states."""
    found = re.fullmatch(
        r"(.*?)[\s_,/]*(?:\bin )?[(\[]?(?<![^\W_])([^\W\d_]+)\.?[)\]]?", field.words
    )
    unit = time_unit(found[2]) if found and (found[1] or len(found[2]) > 3) else None
    words = found[1] if found and unit else field.words
    if field.rank == BY_FLAG:
        return field.name if field.name.endswith("_days") else "", unit
    meanings = [*usual_meanings(words), f"{words.lower()}_days"]
    name = next((n for n in meanings if n.endswith("_days") and n in OF_SUSTAINED_LOAD), "")
    if not name and plain(words) in ("", "time", "elapsedtime", "zeit") and unit:
        name = _TIME
    return "" if field.stated else name, unit


def is_long_time(field: Field) -> bool:
    """Whether it could be the axis of a record over time. A logger counts hours at most."""
    name, unit = time_in(field)
    is_named = name in TIMES and (field.rank == BY_FLAG or len(field.words) > 1)
    return name in (*TIMES, _TIME) and (unit not in (None, "hours") or (is_named and not unit))


def _says_long_term(field: Field) -> bool:
    usual = LONG_TERM in usual_meanings(field.words) and plain(field.words) not in _EITHER
    return field.name == LONG_TERM or (usual and not field.name)


def of_specimens(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """A table has one result a beam, or only the age at loading and the climate."""
    times = {time_in(field)[0] for field in fields} | proposer.constants
    is_loaded = any(name.startswith("loading_age") for name in times)
    lasts = "duration_days" in times or (is_loaded and times & {*TIMES, _TIME})
    meanings = ({field.name, *usual_meanings(field.words)} for field in fields)
    is_read = any(found & {"deflection_mm", LONG_TERM} for found in meanings)
    if any(map(_says_long_term, fields)) or (lasts and is_read):
        return _over_time(sheet, fields, proposer, of_curve=False)
    # Beside records over time, an age in this table is not that of a reading.
    return [_named(f, proposer) if is_loaded and time_in(f)[0] not in TIMES else f for f in fields]


def of_curve(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field] | None:
    """The fields of a record over time; None for a curve under a rising load."""
    loads = [sheet.numbers(field.position).abs() for field in fields if field.name in LOADS]
    keys = [field for field in fields if field.name == "specimen"]
    marks = sheet.texts(keys[0].position).replace("", None).ffill() if keys else None
    is_held = all(_is_held(load, marks) for load in loads)
    if any(map(_says_long_term, fields)) or (is_held and any(map(is_long_time, fields))):
        return _over_time(sheet, fields, proposer, of_curve=True)
    return None


def _is_held(load: "pd.Series[float]", marks: "pd.Series[str] | None") -> bool:
    peak = load.max() if marks is None else load.groupby(marks).transform("max")
    return bool((load >= 0.9 * peak).sum() >= 0.7 * load.notna().sum())


def _over_time(
    sheet: Sheet, fields: list[Field], proposer: Proposer, *, of_curve: bool
) -> list[Field]:
    fields = [_named(field, proposer) for field in fields]
    for at, field in enumerate(fields):
        name, unit = time_in(field)
        is_bare = name == _TIME or (plain(field.words)[:2] in ("t", "t(", "t[") and of_curve)
        if is_bare and field.rank != BY_FLAG and not _has_time(fields, beside=field):
            # No age is zero.
            if not (sheet.numbers(field.position) == 0).any():
                raise sheet.refusal(
                    f"{field.header} may count from casting or from loading; give --column "
                    f'"{field.header}=age_{unit or "days"}" for the first, or '
                    f"duration_{unit or 'days'} for the second"
                )
            fields[at] = proposer.taken_for(replace(field, stated=unit), "duration_days", 0)
    if not any(field.name == LONG_TERM for field in fields):
        fields = [
            replace(field, name=LONG_TERM)
            if field.name == "deflection_mm" and not _AT_LOADING.fullmatch(plain(field.words))
            else field
            for field in fields
        ]
    return fields


def _has_time(fields: list[Field], beside: Field) -> bool:
    return any(field.name in TIMES and field is not beside for field in fields)


def _named(field: Field, proposer: Proposer) -> Field:
    name, unit = time_in(field)
    if field.rank == BY_FLAG or name == _TIME:
        return field
    if name:
        return proposer.taken_for(replace(field, stated=unit), name, 0)
    if _AT_LOADING.fullmatch(plain(field.words)) and fits(field, "deflection_mm"):
        return proposer.taken_for(field, "deflection_mm", 0)
    meanings = usual_meanings(field.words)
    for name in (name for name in OF_SUSTAINED_LOAD if not name.endswith("_days")):
        is_meant = name in meanings or plain(field.words) == plain(symbol_and_unit(name)[0])
        if is_meant and not field.name and fits(field, name):
            return proposer.taken_for(field, name, meanings.get(name, 0))
    return field
