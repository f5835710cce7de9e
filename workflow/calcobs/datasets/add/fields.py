"""What each column of a user's table seems to hold, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from calcobs.core.columns import LATER_COLUMNS, known_column
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.unit_names import SIZES, time_unit, unit_named
from calcobs.core.units import split_unit, unit_label
from calcobs.datasets.add import names, own_kinds
from calcobs.datasets.add.flags import IGNORED, ColumnFlags
from calcobs.datasets.add.request import OPEN_UNIT, Request
from calcobs.datasets.add.sheets import Sheet
from calcobs.datasets.derived import ELONGATION
from calcobs.members.record import Member
from calcobs.tables.headers import Header, in_unit, read_header, stated_unit, symbol_and_unit
from calcobs.tables.layout import column_letter
from calcobs.tables.own_kinds import header_for_own_kind
from calcobs.tables.spellings import dimension, why_unsure

# How sure a meaning is; a usual name has its rank, from 0.
BY_FLAG, STANDARD, BY_POSITION = -2, -1, 99
_PER_POINT = re.compile(r"(?i)\b(each|per|half)\b|\b[PF] ?/ ?2")
_CUBE = re.compile(r"(?i)\bcub[eiío]|würfel|куб|立方")
_NOT_MEAN = re.compile(r"(?i)characteristic|design|nominal|specified")
_MULTIPLIER = re.compile(r"[x×·*] ?10|10(\^|[⁻²³⁴⁵⁶⁹])|\b1e[-+]?\d", re.IGNORECASE)


@dataclass(frozen=True)
class Field:
    position: int
    header: str
    # The header less its unit, and the unit that the file states for the column, if any.
    words: str
    stated: str | None
    # The column that it is taken for, or "".
    name: str = ""
    rank: int = BY_POSITION
    # The unit of its cells, where the file does not state it.
    unit: str | None = None
    # Why it is taken so, where the name alone does not tell.
    remark: str = ""
    # A warning, where it may well be something else.
    doubt: str = ""
    # Its words in the other rows of the header, and with those that may span it from the left.
    heading: str = ""
    spanned_by: str = ""
    # A factor on its cells, beside that of their unit.
    scale: float = 1.0

    @property
    def is_open(self) -> bool:
        return self.unit == OPEN_UNIT

    def rule(self, sheet: Sheet, **more: Any) -> dict[str, Any] | str:
        """Its item under `columns` in dataset.yaml."""
        unique = sheet.raw.headers.count(self.header) == 1
        origin = {"from": self.header} if unique else {"column": column_letter(self.position)}
        rule = origin | ({} if self.unit is None else {"unit": self.unit or "-"}) | more
        if self.scale != 1:
            rule = rule | {"scale": self.scale}
        return self.header if rule == {"from": self.header} else rule

    def as_header(self) -> Header:
        """For the reader's converter. Under an open unit the cells stay as they are."""
        header, unit = read_header(self.name), self.stated if self.unit is None else self.unit
        if self.name in LATER_COLUMNS and not LATER_COLUMNS[self.name].text:
            header = replace(header, role="number")
        if header.role == "number" and unit and not self.is_open:
            header = in_unit(header, unit)
        return replace(header, written=self.header)

    def doubts(self, sheet: Sheet) -> list[Problem]:
        causes = [self.doubt] if self.doubt else []
        is_load = dimension(self.name) == "force" and self.name != "N_kN"
        if is_load and _PER_POINT.search(self.spanned_by):
            causes += [
                f"stands under {self.spanned_by!r}, but is taken as the total load; if it is one "
                "of two, give its rule `scale: 2` in dataset.yaml"
            ]
        if dimension(self.name) == "stress" and _NOT_MEAN.search(self.heading):
            causes += [f"stands under {self.heading!r}, but is taken as the measured mean"]
        # Authors mean ×10³ in a header both ways: the cells have been multiplied, or must be.
        matters = self.name or names.usual_meanings(stated_unit(self.header)[0])
        if matters and (_MULTIPLIER.search(self.words) or _MULTIPLIER.search(self.header)):
            how = "give its rule" if self.name else "to use it, give it a rule with a `unit` and"
            causes += [f"its power of ten is not applied; {how} a `scale` in dataset.yaml"]
        return [
            Problem(cause, sheet.label, column=self.header, severity="warning") for cause in causes
        ]

    def explained(self, cautions: Mapping[str, str] = names.CAUTIONS) -> str:
        remarks = [self.remark] if self.remark else []
        remarks += [f"under {self.heading!r}"] if self.heading else []
        if self.is_open:
            remarks.append("unit not stated")
        elif (unit := self.unit or self.stated) and unit != symbol_and_unit(self.name)[1]:
            remarks.append(f"from {unit_label(unit)}")
        if (self.rank >= 0 or self.header != self.name == "rho_pct") and self.name in cautions:
            remarks.append(cautions[self.name])
        tail = f" ({'; '.join(remarks)})" if remarks else ""
        return f"{' '.join(self.header.split())} -> {self.name}{tail}"


class Proposer:
    """Gives headers their meanings: the user's word first, then the standard, then custom."""

    def __init__(self, request: Request, member: Member, sheets: Sequence[Sheet]) -> None:
        self.member, self.curves = member, request.marks
        if both := sorted(set(request.columns) & set(request.ignore)):
            raise InputError(f"{both[0]} is given to both --column and --ignore")
        self.flags = dict.fromkeys(request.ignore, IGNORED) | request.columns
        self.column_flags = ColumnFlags(self.flags, sheets)
        # The columns that --set gives to the table in hand.
        self.constants = {read_header(key).name for key in request.constants if ":" not in key}
        self.units: dict[str, str] = {}
        for text in request.units:
            if (unit := time_unit(text) or unit_named(text)) is None:
                raise InputError(f"--units: {text} is no known unit{did_you_mean(text, SIZES)}")
            if self.units.setdefault(SIZES[unit].dimension, unit) != unit:
                raise InputError(
                    f"--units takes one unit of {SIZES[unit].dimension}; give the odd column its "
                    "own, as in --column Ec=Ec_GPa"
                )

    def fields(self, sheet: Sheet) -> list[Field]:
        pairs = enumerate(zip(sheet.headers, sheet.raw.units, strict=True))
        blank = [_unread(at, header, below) for at, (header, below) in pairs if header]
        headings = sheet.headings()
        for at, field in enumerate(blank):
            own, spanning = headings[field.position]
            blank[at] = replace(field, heading=own, spanned_by=spanning)
        told = self.column_flags.of(sheet)
        sheet.ignored = tuple(sorted(at for at, key in told.items() if self.flags[key] == IGNORED))
        blank = [field for field in blank if field.position not in sheet.ignored]
        # In a header of capitals, D beside H is the effective depth.
        if all(f.words == f.words.upper() for f in blank) and "H" in (f.words for f in blank):
            blank = [
                replace(f, words=f.words.lower()) if f.words in ("A", "D") else f for f in blank
            ]
        # Headerless columns go by their letters, and B is then no width.
        named = any(sheet.raw.headers)
        return [
            self._by_flag(field, told[field.position])
            if field.position in told
            else (self.by_name(field) if named else field)
            for field in blank
        ]

    def _by_flag(self, field: Field, key: str) -> Field:
        if key.rpartition(":")[2] == column_letter(field.position):
            field = replace(field, spanned_by="")  # its letter chose it among equal headers
        return self._as_told(field, key, self.flags[key])

    def as_axis(self, sheet: Sheet, field: Field, axis: str) -> Field:
        """The field as a plot's X or Y, whatever its header says; flags may name either."""
        if axis == "X" and len(field.words) > 1:
            return field
        if field.rank == BY_FLAG or (axis == "X" and field.name):
            return replace(field, words=axis)
        bare = Field(field.position, axis, axis, field.stated)
        key = self.column_flags.of_axis(sheet, axis)
        return replace(self._by_flag(bare, key) if key else bare, header=field.header)

    def has_meaning(self, field: Field) -> bool:
        """Whether its words, or some of them, name what it holds."""
        return any(map(names.usual_meanings, [field.words, *re.split(r"[\s_]+", field.words)]))

    def _as_told(self, field: Field, header: str, target: str) -> Field:
        if target.endswith("_fraction") and known_column(target.replace("_fraction", "_pct")):
            return replace(field, name=target.replace("_fraction", "_pct"), rank=BY_FLAG, unit="")
        wanted = _later_header(target) or read_header(target)
        if wanted.name.endswith("_days") and wanted.role == "number" and not field.stated:
            field = replace(field, stated=time_unit(stated_unit(field.words)[1]))
        if symbol_and_unit(target)[0] == symbol_and_unit(names.PEAK_LOAD)[0]:
            wanted = replace(wanted, name=names.PEAK_LOAD, role="number")
        if wanted.fault and "no unit" not in wanted.fault:
            raise InputError(f"--column {header}={target}: {wanted.fault}")
        if wanted.role == "number" and not fits(field, wanted.name):
            raise InputError(f"--column {header}={target}: the file has it in {field.stated}")
        field = replace(field, name=wanted.name, rank=BY_FLAG)
        # As in dataset.yaml, a unit that the file states comes before the one in the name.
        if wanted.role == "number" and field.stated is None and not wanted.fault:
            written = stated_unit(field.words)[1]
            is_odd = written and unit_named(written) is None and wanted.unit
            remark = f"({written}) is no known unit, so read in {wanted.unit}" if is_odd else ""
            return replace(field, unit=wanted.unit, remark=remark)
        return self.taken_for(field, wanted.name, BY_FLAG)

    def by_name(self, field: Field) -> Field:
        if why_unsure(field.words):
            return field
        if field.header in LATER_COLUMNS and field.header not in names.OF_SUSTAINED_LOAD:
            return replace(field, name=field.header, rank=STANDARD)
        own = read_header(field.header, field.stated or "")
        if not self.member.has_section and header_for_own_kind(own) != own:
            return field
        if own.role != "carried" and not own.fault and own.exact:
            return replace(field, name=own.name, rank=STANDARD, stated=own.unit or field.stated)
        meanings = self._usual_meanings(field.words)
        bare = read_header(field.words)
        if not meanings and bare.role != "carried" and (not bare.fault or "no unit" in bare.fault):
            meanings = {bare.name: 0}
        if "fcm_MPa" in meanings and _CUBE.search(field.heading):
            meanings = {"fcube_MPa": meanings["fcm_MPa"]}
        fitting = [name for name in meanings if fits(field, name)]
        # With no unit to tell by, fu is a strength, f a load and φ a diameter.
        return self.taken_for(field, fitting[0], meanings[fitting[0]]) if fitting else field

    def _usual_meanings(self, words: str) -> dict[str, int]:
        if not self.member.has_section:
            return own_kinds.meanings_for(self.member, words)
        return {self._for_kind(name): rank for name, rank in names.usual_meanings(words).items()}

    def _for_kind(self, name: str) -> str:
        if name in ("deflection_mm", ELONGATION):
            return ELONGATION if self.member.stretches else "deflection_mm"
        return "length_mm" if name == "span_mm" and not self.member.spans else name

    def taken_for(self, field: Field, name: str, rank: int) -> Field:
        unit = None
        needs_unit = symbol_and_unit(name)[1] or (name == "mean_strain" and rank == BY_POSITION)
        if needs_unit and field.stated is None:
            unit = "pct" if name == "humidity_pct" else self.units.get(dimension(name), OPEN_UNIT)
        elif name in LATER_COLUMNS and not split_unit(name)[1]:
            unit = field.stated  # the reader takes such a column for the user's own
        return replace(field, name=name, rank=rank, unit=unit)


def _later_header(target: str) -> Header | None:
    """`age_months` or `elongation_in` as the later column that it gives."""
    for name, column in LATER_COLUMNS.items():
        symbol, unit = symbol_and_unit(name)
        if unit and not column.text and target.startswith(symbol + "_"):
            header = in_unit(Header(target, name, "number"), target[len(symbol) + 1 :])
            if not header.fault:
                return header
    return None


def _unread(position: int, header: str, below: str) -> Field:
    words, unit = stated_unit(header, below)
    # Neither "fy (stirrups)" nor a load in volts is what its first word says.
    if unit and unit_named(unit) is None:
        words = f"{header} ({below.strip('()[]')})" if unit == below else header
    elif unit == below and unit_named(stated_unit(header)[1]) is None:
        words = header
    # A dash under a header says that the column has no unit; so does nothing at all.
    return Field(position, header, words, unit_named(unit) or None)


def fits(field: Field, name: str) -> bool:
    return field.stated is None or SIZES[field.stated].dimension == dimension(name)


def own_name(header: str) -> str:
    """A name under which the reader will not take the column for a standard one."""
    name = "source_" + re.sub(r"\W+", "_", header).strip("_")
    # Its end must not pass for a unit that the header does not state: ×10⁴ MPa is not MPa.
    is_odd = split_unit(name)[1] and unit_named(stated_unit(header)[1]) is None
    return name + "_as_written" if is_odd else name
