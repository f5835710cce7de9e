"""The entry of dataset.yaml for a table of specimens."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcobs.core.columns import LATER_COLUMNS, known_column
from calcobs.datasets.add import names, own_kinds, shear, sustained
from calcobs.datasets.add.context import bonded_frp, in_context
from calcobs.datasets.add.fields import BY_FLAG, BY_POSITION, STANDARD, Field, Proposer, own_name
from calcobs.datasets.add.request import Account, Entry
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.add.stirrups import account_for_stirrups
from calcobs.datasets.add.wording import failure_tags
from calcobs.members.record import Member
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.faults import row_list
from calcobs.tables.headers import read_header, symbol_and_unit
from calcobs.tables.layout import column_letter
from calcobs.tables.own_kinds import header_for_own_kind
from calcobs.tables.spellings import OF_FRP, plain, why_unsure
from calcobs.tables.summaries import is_summary_word

_OF_A_SPECIMEN = {"b_mm", "h_mm", "d_mm", "As_mm2", "fcm_MPa", "fcube_MPa", "fy_MPa", "span_mm"}
_OF_A_SPECIMEN |= {"rho_pct", "rho_gross_pct", "bars", "cover_mm"}
_MOMENT = "obs_moment_capacity_kNm"


class Entries(NamedTuple):
    """What a table of specimens adds to dataset.yaml."""

    specimens: Entry
    # Reads its ultimate loads.
    peaks: Entry | None
    # Each reads the deflections at one time.
    over_time: list[Entry]
    exclude: Entry | None


def is_of_specimens(sheet: Sheet, fields: list[Field], member: Member) -> bool:
    """Whether the table has a row a specimen, and not a row a reading."""
    meanings = {field.name for field in fields}
    told = {field.name for field in fields if field.rank == BY_FLAG}
    if len(_OF_A_SPECIMEN & meanings) >= 2 or any(map(_is_a_result, told)):
        return True
    if member.has_section or not fields:
        return False
    # A user's own kind may have no standard input at all.
    if any(name.startswith("obs_") for name in meanings):
        return True
    marks = next((field for field in fields if field.name == "specimen"), None)
    has_marks = (
        sheet.texts(marks.position).is_unique if marks else _could_be_marks(sheet, fields[0])
    )
    return has_marks and own_kinds.holds_no_record(meanings)


def _is_a_result(name: str) -> bool:
    return name.startswith("obs_") or name in (names.PEAK_LOAD, shear.TOTAL_LOAD, "lateral_load_kN")


def without_other_rows(sheet: Sheet, account: Account) -> Sheet:
    """Less the rows of means or totals, and those of words alone, such as descriptions."""
    cells = sheet.raw.cells
    has_number = np.any(
        [sheet.numbers(position).notna() for position in range(cells.shape[1])], axis=0
    )
    words = cells.index[~has_number].tolist() if has_number.any() else []
    # The summary of a few columns has its label beside them.
    filled = (cells != "").sum(axis="columns")
    short = [row for row in cells.index[filled < filled.median() / 3][:200] if row not in words]
    labelled = {row for row in short if any(map(is_summary_word, sheet.grid.row(row)))}
    summaries = sorted(labelled.union(sheet.raw.summaries))
    for rows, what in (words, "no numbers"), (summaries, "means or totals of others"):
        if rows:
            account.tell(sheet.label, f"left out by `skip_rows`, with {what}: {row_list(rows)}")
    return sheet.without(rows) if (rows := words + summaries) else sheet


def specimen_entries(
    sheet: Sheet, fields: list[Field], proposer: Proposer, constants: Entry, account: Account
) -> Entries:
    fields, member = in_context(sheet, fields, proposer), proposer.member
    cautions = names.CAUTIONS if member.has_section else names.OWN_KIND_CAUTIONS
    bonded = [replace(field, name="", unit=None) for field in bonded_frp(sheet, fields, proposer)]
    fields = list(({f.position: f for f in fields} | {f.position: f for f in bonded}).values())
    chosen = _one_field_a_name(sheet, fields)
    if _is_told(chosen.get(names.PEAK_LOAD)) and not _is_told(chosen.get(_MOMENT)):
        chosen.pop(_MOMENT, None)
    # A stated moment is the better figure, and a tie's ultimate load is only that of its bars.
    if _MOMENT in chosen or not member.spans:
        chosen.pop(names.PEAK_LOAD, None)
    if "specimen" not in chosen and _could_be_marks(sheet, fields[0]):
        chosen["specimen"] = replace(fields[0], name="specimen", rank=BY_POSITION)
    taken = {field.position: field for field in chosen.values()}
    timed = sustained.at_stated_times(sheet, fields, proposer)
    taken |= {field.position: field for field in timed}
    columns: Entry = {}
    ratio = _shear_span_ratio(fields, chosen, constants) if member.has_section else None
    if ratio:
        taken[ratio.position] = ratio
    for field in (taken.get(field.position, field) for field in fields):
        if field in bonded:
            columns[own_name(field.header)] = field.rule(sheet)
        elif field.position not in taken:
            columns |= _carried(sheet, field, chosen, account, member)
        elif field is ratio:
            account.tell(sheet.label, f"{field.header} -> shear_span_mm (times d)")
        elif field.name == "tags" and field.rank >= 0:
            columns["tags"] = _failure_tags(sheet, field, account, of_shear=shear.SHEAR in chosen)
        else:
            account.tell(sheet.label, field.explained(cautions))
            account.warnings += field.doubts(sheet)
            if field.name == names.PEAK_LOAD:
                columns |= _renamed(sheet, field, chosen, member)
            elif field.rank != STANDARD and field not in timed:
                columns[field.name] = field.rule(sheet)
    if ratio:
        depth = "d_mm" if "d_mm" in columns else chosen["d_mm"].rule(sheet)
        columns["shear_span_mm"] = ratio.rule(sheet, multiply_by=depth)
    exclusion = _bonded_exclusion(sheet, bonded, account) if bonded else None
    if rest := [field.header for field in fields if field.position not in taken]:
        line = "carried along, and read by no built-in method unless `columns` names them"
        line = line if member.has_section else "carried along for your methods to read"
        account.tell(sheet.label, f"{line}: {', '.join(rest)}")
    if shear.SHEAR in chosen and member.spans:
        carried = [field for field in fields if field.position not in taken]
        account_for_stirrups(sheet, chosen, proposer.constants, carried, account)
    of_frp = [field.header for field in chosen.values() if plain(field.words) in OF_FRP]
    if not bonded and "fy_MPa" not in chosen:
        of_frp += [field.header for field in fields if "frp" in field.header.lower()]
    if of_frp and "reinforcement" not in {*chosen, *map(str.lower, constants)}:
        account.missing.append(
            f"the bars count as steel, but {of_frp[0]} suggests FRP: set `constants: "
            "{reinforcement: gfrp}`, or another kind, under `specimens`"
        )
    marks: Entry = {}
    if "specimen" not in chosen:
        marks["name_by_row"] = True
        account.tell(sheet.label, "no column of marks: each specimen is named after its row")
    programmes = list(sheet.texts(chosen["programme"].position)) if "programme" in chosen else []
    if "" in programmes and programmes[0]:
        marks["fill_down"] = ["programme"]
        account.tell(sheet.label, "a programme holds for the blank rows below it")
    entry = sheet.settings() | ({"columns": columns} if columns else {}) | marks
    entry |= {"ignore": sheet.ignored_headers()} if sheet.ignored else {}
    entry |= {"constants": constants} if constants else {}
    keys = {name: chosen[name].rule(sheet) for name in ("programme", "specimen") if name in chosen}

    def readings(name: str, field: Field, constants: Entry) -> Entry:
        own = {"columns": keys | {name: field.rule(sheet)}} | marks
        return sheet.settings() | own | {"other_columns": "drop", "constants": constants}

    peak = chosen.get(names.PEAK_LOAD)
    peaks = readings("P_kN", peak, {"deflection_mm": ""}) if peak else None
    over_time = [readings(field.name, field, time) for field, time in timed.items()]
    return Entries(entry, peaks, over_time, exclusion)


def _is_told(field: Field | None) -> bool:
    """Whether a flag or a standard header gives its meaning, which is then no guess."""
    return field is not None and field.rank < 0


def _shear_span_ratio(
    fields: list[Field], chosen: dict[str, Field], constants: Entry
) -> Field | None:
    given = {*chosen, *(read_header(key).name for key in constants)}
    ratios = (field for field in fields if plain(field.words) == "a/d" and not field.name)
    return next(ratios, None) if "d_mm" in chosen and "shear_span_mm" not in given else None


def _bonded_exclusion(sheet: Sheet, bonded: list[Field], account: Account) -> Entry | None:
    """Without their FRP such beams would seem far stronger than calculated. Controls stay in."""
    line = f"{', '.join(field.header for field in bonded)}: bonded FRP is not modelled, nor FRP "
    line += "bars beside steel ones. The bars stay steel"
    amounts = [field for field in bonded if (sheet.numbers(field.position) > 0).any()]
    if not amounts:
        account.tell(sheet.label, line)
        return None
    field = min(amounts, key=lambda field: plain(field.words)[0] not in "at")
    account.tell(sheet.label, f"{line}, and `exclude` leaves out the specimens with {field.header}")
    name = read_header(own_name(field.header)).name
    return {"where": {name: {"above": 0}}, "reason": "bonded FRP is not modelled"}


def _one_field_a_name(sheet: Sheet, fields: list[Field]) -> dict[str, Field]:
    chosen: dict[str, Field] = {}

    def doubt(field: Field) -> tuple[int, bool, bool]:
        """Beside h, H is something else; and beside "Ef (GPa)", so is a bare Ef."""
        return field.rank, field.words != symbol_and_unit(field.name)[0], field.stated is None

    for field in sorted(fields, key=doubt):
        if not field.name or (field.rank >= 0 and not _holds_its_kind(sheet, field)):
            continue
        rival = chosen.setdefault(field.name, field)
        # Between equals, as f'c in psi beside f'c in MPa, only the user can choose.
        is_number = read_header(field.name).role != "text"
        if rival.header != field.header and doubt(rival) == doubt(field) and is_number:
            letters = " and ".join(one.header for one in (rival, field))
            raise sheet.refusal(
                f"{letters} both seem to be {field.name}; rename one, or give --column "
                f'"{field.header}={own_name(field.header)}"'
            )
        if doubt(rival) == doubt(field) and is_number and _differ(sheet, rival, field):
            one, two = (column_letter(it.position) for it in (rival, field))
            raise sheet.refusal(
                f"columns {one} and {two} both seem to be {field.name}; choose one by its letter, "
                f"as in --column {two}={field.name}"
            )
        web, other = sorted((field, rival), key=lambda one: plain(one.words) != "bw")
        if plain(web.words) == "bw" != plain(other.words) and rival.rank != BY_FLAG:
            raise sheet.refusal(
                f"beside {web.header}, {other.header} may be a flange's width; if so, give "
                f'--column "{web.header}=b_mm" --column "{other.header}=bf_mm", and if not, '
                f'--column "{other.header}=b_mm"'
            )
    return chosen


def _differ(sheet: Sheet, one: Field, other: Field) -> bool:
    return not sheet.texts(one.position).equals(sheet.texts(other.position))


def _holds_its_kind(sheet: Sheet, field: Field) -> bool:
    """A column headed "Tension steel" may hold 3Ø12, and one headed "Bar type" ribbed."""
    cells = [cell for cell in sheet.texts(field.position).iloc[:1000] if cell]
    column = known_column(field.name)
    if column and column.choices and field.name in LATER_COLUMNS:
        return set(cells) <= set(column.choices)
    if column and column.text:
        return field.name != "reinforcement" or any(
            re.search("frp|steel", cell, re.IGNORECASE) for cell in cells
        )
    return (not cells and not field.is_open) or any(map(LOOKS_NUMERIC.fullmatch, cells))


def _could_be_marks(sheet: Sheet, field: Field) -> bool:
    cells = sheet.texts(field.position)
    words = all(cell and not LOOKS_NUMERIC.fullmatch(cell) for cell in cells)
    return not field.name and words and cells.is_unique


def _carried(
    sheet: Sheet, field: Field, chosen: dict[str, Field], account: Account, member: Member
) -> Entry:
    """A column of the user's own."""
    unsure = why_unsure(field.words) if member.has_section else None
    why = unsure or ("" if field.name else field.remark)
    if field.name in chosen:
        rival = chosen[field.name]
        why = f"{rival.header} in column {column_letter(rival.position)} is taken for {field.name}"
    elif field.name in LATER_COLUMNS and (choices := LATER_COLUMNS[field.name].choices):
        why = f"{field.name} is one of {', '.join(choices)}; `values` in its rule can translate"
    if why:
        account.tell(sheet.label, f"{field.header} is not used: {why}")
    account.warnings += [] if field.name else field.doubts(sheet)
    renamed = _renamed(sheet, field, chosen, member)
    for name in renamed if not member.has_section else ():
        account.tell(sheet.label, f"{field.header} -> {name} (it is not the standard column)")
    return renamed


def _renamed(sheet: Sheet, field: Field, chosen: dict[str, Field], member: Member) -> Entry:
    """The rule for a column that the reader would take for a standard one, as Fu (kN) for fu."""
    own = read_header(field.header, sheet.raw.units[field.position])
    own = own if member.has_section else header_for_own_kind(own)
    # A later column's name is the user's to keep, unless another column is taken for it.
    if own.role == "carried" and own.name not in chosen:
        return {}
    repeats = sheet.headers.count(field.header) > 1
    name = own_name(f"{column_letter(field.position)} " * repeats + field.header)
    return {name: replace(field, unit=None).rule(sheet)}


def _failure_tags(sheet: Sheet, field: Field, account: Account, *, of_shear: bool) -> Entry | str:
    """A failure in another way than the one that was tested for is tagged."""
    cells = filter(None, sheet.texts(field.position).unique())
    found = {cell: failure_tags(cell) for cell in cells}
    values = {cell: tags for cell, tags in found.items() if tags}
    usual, others = "flexure", "shear_failure or bond_failure"
    if of_shear:
        values |= {cell: shear.BENDING_FAILURE for cell, tags in found.items() if tags == ""}
        usual, others = "shear", f"{shear.BENDING_FAILURE} or bond_failure"
        # A mode that counts as shear must not count as flexure too, in a study of moments.
        values |= {cell: "shear_failure" for cell, tags in found.items() if tags is None}
    meanings = "".join(f"{cell} is {tags}; " for cell, tags in values.items())
    account.tell(sheet.label, f"{field.header} -> tags ({meanings}any other counts as {usual})")
    if unknown := [cell for cell, tags in found.items() if tags is None]:
        doubt = (
            f"these count as {usual}: {', '.join(unknown[:20])}. If one is not, give it "
            f"{others} under `values` in the rule of `tags` in dataset.yaml"
        )
        account.warnings += replace(field, doubt=doubt).doubts(sheet)
    return field.rule(sheet, **({"values": values} if values else {}))
