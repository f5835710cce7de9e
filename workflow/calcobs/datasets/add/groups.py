"""Which columns of a table belong to one curve, in the layouts that digitisers and people use."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from calcobs.core.quantities import LOADS
from calcobs.datasets.add.fields import BY_FLAG, Field, Proposer
from calcobs.datasets.add.names import READINGS, usual_meanings
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.add.sustained import is_long_time
from calcobs.tables.spellings import plain

Groups = dict[str, list[Field]]


def curves_in(
    sheet: Sheet, fields: list[Field], proposer: Proposer, marks: Collection[str]
) -> Groups:
    """Each curve's columns, under the name that the file gives it."""
    whole = str(sheet.raw.sheet) if sheet.among_others else sheet.path.stem
    return (
        _under_names(sheet, fields)
        or _beside_x(sheet, fields, proposer, marks, whole)
        or _by_headers(fields, proposer, marks)
        or {whole: fields}
    )


def names_mark(text: str, mark: str) -> bool:
    """Fig 4 beam B1 names B1, but not the beam 4; B1-2 names neither."""
    word = rf"(?<![^\W_]){re.escape(mark)}(?![^\W_]|[.-]\d)"
    return not mark.isdigit() and mark in text and re.search(word, text) is not None


def _beside_x(
    sheet: Sheet, fields: list[Field], proposer: Proposer, marks: Collection[str], whole: str
) -> Groups:
    """Engauge Digitizer's `x,B1,B2` and `x,B1,x,B2`: a curve's name stands over its Y."""
    known = {*map(plain, marks), *map(plain, proposer.curves)} - {""}

    def is_a_name(field: Field) -> bool:
        words = field.words
        return plain(words) in known or any(names_mark(words, mark) for mark in marks)

    if len(fields) < 2:
        return {}
    x, others = fields[0], [field for field in fields if field.header != fields[0].header]
    unexplained = [field for field in others if not field.name or field.rank == BY_FLAG]
    if x.words.upper() == "X":
        is_engauge = all(f.words.upper() != "Y" for f in others) and (
            unexplained == others or all(map(is_a_name, others))
        )
    else:
        # Its label may be changed, and a file with no header has its columns' letters.
        is_axis = x.name in READINGS or is_long_time(x) or not any(sheet.raw.headers)
        bare = [f for f in others if plain(f.words) in known or not proposer.has_meaning(f)]
        is_engauge = is_axis and bare == others and any(map(is_a_name, others))
    groups: Groups = {}
    for field in fields if is_engauge else ():
        if field.header == fields[0].header:
            x = proposer.as_axis(sheet, field, "X")
        else:
            is_alone = len(others) == 1 and not sheet.is_a_part and not is_a_name(field)
            name = whole if is_alone else field.words
            groups[name if name not in groups else f"curve {len(groups) + 1}"] = [
                x,
                proposer.as_axis(sheet, field, "Y"),
            ]
    return groups


def _under_names(sheet: Sheet, fields: list[Field]) -> Groups:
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
            runs[-1].append(replace(field, heading="", spanned_by=""))  # those are names
    above, groups = sheet.grid.row((sheet.raw.header_row or 0) - 1), Groups()
    for number, own in enumerate(runs, 1):
        name = next(filter(None, (above[field.position] for field in own)), "")
        if not name and not repeated:
            return {}
        groups[name if name and name not in groups else f"curve {number}"] = own
    return groups


def _by_headers(fields: list[Field], proposer: Proposer, marks: Collection[str]) -> Groups:
    """Headers such as B1_load and B1_deflection. A load with no mark is that of every curve."""
    groups: Groups = {}
    shared = []
    for field in fields:
        mark, rest = _mark_in(field.words, marks)
        if not mark or (field.rank != BY_FLAG and (field.name or is_long_time(field))):
            shared.append(field)
        else:
            bare = replace(field, header=rest, words=rest)
            found = field if field.name else replace(proposer.by_name(bare), header=field.header)
            groups.setdefault(mark, []).append(found)
    loads = list(filter(_drives, shared))
    for own in groups.values():
        if not any(map(_drives, own)):
            own += loads
    # "Deflection 1" and "Deflection 2" beside one load are more likely two gauges.
    gauges = loads and any(
        mark not in marks or (mark.isdigit() and own[0].words) for mark, own in groups.items()
    )
    whole = all(any(map(_drives, own)) and own[1:] for own in groups.values())
    return groups if whole and not gauges else {}


def _drives(field: Field) -> bool:
    return field.name in LOADS or is_long_time(field)


def _mark_in(words: str, marks: Collection[str]) -> tuple[str, str]:
    if words in marks:
        return words, ""
    for gap in re.finditer(r"[\s_:,-]+", words):
        head, tail = words[: gap.start()], words[gap.end() :]
        for mark, rest in (head, tail), (tail, head):
            if set(usual_meanings(rest)) & {*LOADS, *READINGS} or is_long_time(
                Field(0, rest, rest, None)
            ):
                return mark, rest
    return "", words
