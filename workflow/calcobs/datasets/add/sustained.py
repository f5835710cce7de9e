"""Telling a sustained-load test from its columns, and what they then mean."""

import re
from dataclasses import replace

import pandas as pd

from calcobs.core.quantities import LOADS
from calcobs.core.unit_names import SIZES, time_unit
from calcobs.datasets.add.fields import BY_FLAG, Field, Proposer, fits
from calcobs.datasets.add.names import OF_SUSTAINED_LOAD, READINGS, TIMES
from calcobs.datasets.add.request import Entry
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.derived import LONG_TERM
from calcobs.datasets.history import DRIFT
from calcobs.tables.headers import symbol_and_unit
from calcobs.tables.spellings import plain, usual_meanings

# A time that does not say from when it counts.
_TIME = "time"
_AT_LOADING = re.compile(
    r"(initial|immediate|instantaneous|shortterm)defl(ection)?|a\(i\)|[δa][i0]"
)
_EITHER = ("totaldeflection", "finaldeflection")
# Some authors mean the whole deflection by these, and others only its growth.
_WHOLE_OR_GROWTH = ("longtermdeflection", "timedependentdeflection")
_GROWTH = re.compile(r"(?i)creep|addition|increase|increment|growth")
_ADD_THE_FIRST = "add the deflection at loading to it, in a column headed Total deflection"
_DATE = re.compile(r"(?i)(date|datum|fecha|timestamp)\b")
# "Deflection at 90 days", in a table with a row for each beam.
_AT_A_TIME = re.compile(
    r"(?i)(?:total |mid-?span )?(?:deflection|defl\.?|δ),? ?(at age|at|after|@)? ?"
    r"\(?(\d+(?:\.\d+)?) ?([^\W\d_]+)\)?"
)


def time_in(field: Field) -> tuple[str, str | None]:
    """The column of days that the field may be, or "", and the unit that its header states."""
    found = re.fullmatch(
        r"(.*?)[\s_,/]*(?:\bin )?[(\[]?(?<![^\W_])([^\W\d_]+)\.?[)\]]?", field.words
    )
    unit = time_unit(found[2]) if found and (found[1] or len(found[2]) > 3) else None
    words = found[1] if found and unit else field.words
    if field.rank == BY_FLAG:
        return field.name if field.name.endswith("_days") else "", unit
    if since := re.fullmatch(r"(?i)(\w+) (?:after|since|from|under) (load|cast)(?:ing)?", words):
        unit = unit or time_unit(since[1])
        if time_unit(since[1]) or since[1].lower() == "time":
            words = "duration" if since[2].lower() == "load" else "age"
    meanings = [*usual_meanings(words), f"{words.lower()}_days"]
    name = next((n for n in meanings if n.endswith("_days") and n in OF_SUSTAINED_LOAD), "")
    if not name and plain(words) in ("", "time", "elapsedtime", "zeit") and unit:
        name = _TIME
    return "" if field.stated else name, unit


def is_long_time(field: Field) -> bool:
    """Whether it could be the axis of a record over time."""
    name, unit = time_in(field)
    is_named = name in TIMES and (field.rank == BY_FLAG or len(field.words) > 1)
    return name in (*TIMES, _TIME) and (unit is not None or is_named)


def _says_long_term(field: Field) -> bool:
    usual = LONG_TERM in usual_meanings(field.words) and plain(field.words) not in _EITHER
    return field.name == LONG_TERM or (usual and not field.name)


def of_specimens(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field]:
    """A table has one result a beam, or only the age at loading and the climate."""
    times = {time_in(field)[0] for field in fields} | proposer.constants
    is_loaded = any(name.startswith("loading_age") for name in times)
    lasts = "duration_days" in times or (is_loaded and times & {*TIMES, _TIME})
    # A column that is taken for something else, as W for the width, is no deflection.
    meanings = ({field.name} if field.name else {*usual_meanings(field.words)} for field in fields)
    is_read = any(found & {"deflection_mm", LONG_TERM} for found in meanings)
    is_read |= any(map(_is_growth, fields))
    if any(map(_says_long_term, fields)) or (lasts and is_read):
        return _over_time(sheet, fields, proposer, of_curve=False)
    # Beside records over time, an age in this table is not that of a reading.
    return [_named(f, proposer) if is_loaded and time_in(f)[0] not in TIMES else f for f in fields]


def of_curve(sheet: Sheet, fields: list[Field], proposer: Proposer) -> list[Field] | None:
    """The fields of a record over time; None for a curve under a rising load."""
    if any(map(_says_long_term, fields)) or _is_sustained(sheet, fields, proposer):
        return _over_time(sheet, fields, proposer, of_curve=True)
    return None


def _is_sustained(sheet: Sheet, fields: list[Field], proposer: Proposer) -> bool:
    """Whether a load was held for long, whatever came before and after."""
    loads = [sheet.numbers(field.position).abs() for field in fields if field.name in LOADS]
    time = next(filter(is_long_time, fields), None)
    if not loads:
        return time is not None
    told = {field.name for field in fields if field.rank == BY_FLAG}
    if told.intersection(READINGS) and not told.intersection(TIMES):
        return False
    keys = [field for field in fields if field.name == "specimen"]
    marks = sheet.texts(keys[0].position).replace("", None).ffill() if keys else None
    owner = pd.Series("", loads[0].index) if marks is None else marks
    load, peak = loads[0], loads[0].groupby(owner).transform("max")
    if time:
        unit = time_in(time)[1] or time.unit or proposer.units.get("time", "days")
        days = sheet.numbers(time.position) * SIZES.get(unit, SIZES["days"]).factor
        is_held = (load > DRIFT * peak) & (load.groupby(owner).diff().abs() <= DRIFT * load)
        longest = days.groupby(owner).diff().where(is_held).groupby(owner).sum().max()
        is_steady = (load >= (1 - DRIFT) * peak).sum() >= 0.7 * load.notna().sum()
        if is_steady and (unit != "hours" or longest >= 1):
            return True
    else:
        dates = (sheet.texts(f.position) for f in fields if _DATE.match(f.words))
        on_days = (it[it != ""].str.extract(r"([^ T]*)")[0].groupby(owner) for it in dates)
        longest = max((it.nunique().max() - 1 for it in on_days), default=0)
    if not longest > 1 or any(f.rank == BY_FLAG and f.name in READINGS for f in fields):
        return False
    read = next((field.header for field in fields if field.name == "deflection_mm"), None)
    if read and not (time and longest >= 7):
        raise sheet.refusal(
            f'runs over several days; give --column "{read}={LONG_TERM}" if the load was '
            "sustained, or deflection_mm in its place for the first loading"
        )
    return proposer.member.spans and time is not None and longest >= 7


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
    remark = "taken as that before loading; that since loading is shrinkage_under_load"
    fields = [replace(f, remark=remark) if f.name == "shrinkage" else f for f in fields]
    return _with_whole_deflection(sheet, fields)


def _with_whole_deflection(sheet: Sheet, fields: list[Field]) -> list[Field]:
    """Of a first, an added and a total deflection, only the last is the long-term one."""
    if any(field.name == LONG_TERM and field.rank < 0 for field in fields):
        return fields
    named = [field for field in fields if field.name == LONG_TERM]
    plain_ones = [field for field in fields if field.name == "deflection_mm"]
    later = [field for field in plain_ones if not _AT_LOADING.fullmatch(plain(field.words))]
    sure = [field for field in named if plain(field.words) not in _WHOLE_OR_GROWTH]
    if found := sure or named or later:
        whole = {field: replace(field, name=LONG_TERM) for field in found}
        if named and plain_ones and not sure:
            doubt = f"is taken as the whole deflection. If it is only the growth, {_ADD_THE_FIRST}"
            whole = {field: replace(field, doubt=doubt) for field in found}
        passed = {f: replace(f, name="", unit=None) for f in named}
        return [(passed | whole).get(field, field) for field in fields]
    for field in filter(_is_growth, fields):
        raise sheet.refusal(
            f"{field.header} seems to be only the growth; {_ADD_THE_FIRST}. If it includes "
            f'that already, give --column "{field.header}={LONG_TERM}"'
        )
    return fields


def _is_growth(field: Field) -> bool:
    is_length = fits(field, LONG_TERM) and (field.stated or re.search("(?i)defl|δ", field.words))
    return bool(is_length and not field.name and _GROWTH.search(field.words))


def at_stated_times(sheet: Sheet, fields: list[Field], proposer: Proposer) -> dict[Field, Entry]:
    """A table's deflections with their time in the header, each with that time as a constant."""
    found = {
        field: (str(match[1]).lower(), float(match[2]) * SIZES[unit].factor)
        for field in fields
        if (match := _AT_A_TIME.fullmatch(field.words)) and (unit := time_unit(match[3]))
        if not field.name and fits(field, LONG_TERM)
    }
    given = {field.name for field in fields} | proposer.constants
    if not any(name.startswith("loading_age") for name in given):
        return {}
    times = {}
    for field, (word, days) in found.items():
        # No age is zero.
        if word not in ("after", "at age") and all(other for _, other in found.values()):
            raise sheet.refusal(
                f"{field.header} may count from casting or from loading; in such headers, write "
                '"at age" before the number for the first, or "after" for the second'
            )
        name = "age_days" if word == "at age" else "duration_days"
        field = replace(proposer.taken_for(field, LONG_TERM, 0), remark=f"{name} {days:g}")
        times[field] = {name: days}
    return times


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
