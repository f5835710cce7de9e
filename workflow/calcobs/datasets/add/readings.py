"""The entries of dataset.yaml for a curve: its file as it is, or a cleaned copy beside it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Mask
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.files import csv_text
from calcobs.core.quantities import LOADS
from calcobs.datasets import first_loading
from calcobs.datasets.add.curves import Trace
from calcobs.datasets.add.draft import Draft
from calcobs.datasets.add.fields import STANDARD, Field
from calcobs.datasets.add.names import MACHINE_TRAVEL, READINGS, TIMES
from calcobs.datasets.add.request import Account, Entry
from calcobs.datasets.derived import ELONGATION, LONG_TERM
from calcobs.datasets.first_loading import Curve
from calcobs.datasets.model import KEY, given
from calcobs.datasets.record_end import (
    WHOLE_RECORD,
    End,
    doubt_of,
    end_of,
    gauge_direction,
    movement,
    sensor_codes,
)
from calcobs.datasets.records import ended_record, groups_in, merged_groups, unused_codes
from calcobs.tables.faults import in_file_order
from calcobs.tables.limits import LISTED_FAULTS
from calcobs.tables.reader import convert
from calcobs.tables.spellings import plain

# Of a logger's rows, this share may be unreadable, as where a gauge ran out of range.
UNREADABLE = 0.01
# Of two gauges on one specimen, one that moves less than this share of the other is dead,
DEAD = 0.05
# and one that moves less than this share hardly measures the same thing.
UNLIKE = 0.5


class Readings:
    """A trace's cells as numbers, with a column for each of its fields.

    `whole` has the marks of the specimens whose records are not to be ended early.
    """

    def __init__(self, trace: Trace, account: Account, whole: Collection[str] = ()) -> None:
        self.whole = whole
        # The warnings for the next entry of dataset.yaml, from where every reading repeats them.
        self._findings: list[Entry] = []
        self.trace, self.sheet, self.account = trace, trace.sheet, account
        self._tell = partial(account.tell, trace.sheet.label)
        raw = trace.sheet.raw
        columns = [
            (replace(field.as_header(), name=_label(field)), raw.cells[field.position])
            for field in trace.fields
        ]
        table = convert(raw, columns, trace.sheet.layout)
        self.problems = [*raw.problems, *table.problems]
        self.is_over_time = bool(trace.of(LONG_TERM))
        drivers = TIMES if self.is_over_time else LOADS
        self.channels = trace.of(*drivers, *READINGS)
        self.frame = table.frame
        self.keys = [field.name for field in trace.of(*KEY[1:])]
        self.gaps = [key for key in self.keys if (self.frame[key] == "").any()]
        for key in self.gaps:
            self.frame[key] = self.frame[key].mask(self.frame[key] == "").ffill().fillna("")
        self.frame = self.frame.dropna(how="all", subset=list(map(_label, self.channels)))
        loads, measured = (map(_label, trace.of(*names)) for names in (drivers, READINGS))
        if not (given(self.frame, *loads) & given(self.frame, *measured)).any():
            empty = Problem(f"{trace.name} has no readings", self.sheet.label)
            raise InputError(errors_in(self.problems)[:20] or empty)

    def parts(self) -> Iterator[tuple[dict[str, str], pd.DataFrame]]:
        """Each specimen's key and rows."""
        if not self.keys:
            yield {"specimen": str(self.trace.mark)}, self.frame
            return
        for key, rows in self.frame.groupby(self.keys, sort=False):
            yield dict(zip(self.keys, map(str, key), strict=True)), rows

    def add_to(self, draft: Draft, *, zero: bool) -> None:
        for field in self.trace.fields:
            self._tell(field.explained())
            self.account.warnings += field.doubts(self.sheet)
        self._tag_machine_travel(draft)
        if len(self.frame) > 5 and self._starts_again():
            cause = (
                "starts again at the origin, and is read as one curve. If it holds several, export "
                "them with a header, or each into its own file"
            )
            self._warn(cause)
        if self._is_plot() and len(self.sheet.headers) > 2 == 1 + self.sheet.headers.count("x"):
            self._tell("curves that share x: a digitiser may have extended each beyond its end")
        if self.is_over_time:
            self._refer_over_time(draft, zero)
            return
        parts = [rows for _, rows in self.parts()]
        self._warn_of_groups(parts)
        signs = {field: {self._sign(rows, field) for rows in parts} for field in self.channels}
        if not zero:
            self._refuse_counting_down(parts)
        as_it_is = (
            not zero
            and all(len(rows) <= first_loading.DENSE for rows in parts)
            and all(len(found) == 1 for found in signs.values())
            and len({field.name for field in self.channels}) == len(self.channels)
            and not self._out_of_order()
            and not (self._is_plot() and self._has_gaps())
        )
        if as_it_is:
            self._refer(draft, {field: found.pop() for field, found in signs.items()})
        else:
            self._rewrite(draft, zero)

    def _sign(self, rows: pd.DataFrame, field: Field) -> int:
        """-1 for a load that is negative, and for a gauge that counts downwards under it."""
        values = rows[_label(field)].to_numpy(float)
        if field.name in LOADS:
            values = values[~sensor_codes(values) & ~np.isnan(values)]
            is_logged = len(values) > first_loading.DENSE and not self._is_plot()
            ends = values if is_logged or not len(values) else np.sort(values)[[0, -1]]
            return first_loading.direction(ends)
        loaded_by = self.trace.of(*LOADS)[-1]
        load = self._sign(rows, loaded_by) * rows[_label(loaded_by)].to_numpy(float)
        if len(load) > first_loading.DENSE and not self._is_plot():
            load = first_loading.without_lone_values(load)
        return self._gauge_sign(Curve(load, values))

    def _gauge_sign(self, curve: Curve) -> int:
        if self._is_plot():  # its points may have been clicked in any order
            order = np.argsort(curve.load, kind="stable")
            return gauge_direction(Curve(curve.load[order], curve.x[order]))
        return gauge_direction(curve)

    def _refuse_counting_down(self, parts: list[pd.DataFrame]) -> None:
        """Turning the sign of a gauge that runs from 50 to 30 would not give its movement."""
        for rows, field in product(parts, self.trace.of(*READINGS)):
            values = rows[_label(field)].dropna().to_numpy(float)
            if len(values) > 2 and values.min() > 0 and self._sign(rows, field) < 0:
                raise self.sheet.refusal(
                    f"{field.header} falls from {values[0]:.4g} as the load rises, so it runs "
                    "against the load's direction; if the gauge counts downwards, give --zero"
                )

    def _warn_of_groups(self, parts: list[pd.DataFrame]) -> None:
        """A column that is not used may tell two gauges, or a test and a model, apart."""
        load = _label(self.trace.of(*LOADS)[-1])
        for position, header in enumerate(self.sheet.headers):
            if header not in self.trace.unused or plain(header) in ("cycle", "cycles"):
                continue
            for rows in parts:
                labels = self.sheet.raw.cells[position].loc[rows.index]
                if groups := groups_in(labels, rows[load].to_numpy(float)):
                    cause = (
                        f'{merged_groups(groups)}. Start again with --column "{header}=specimen" '
                        "and a table of those specimens if these are marks, with "
                        f'--ignore "{header}" if they are one test, or '
                        "else with a file that holds only the measured curve"
                    )
                    self._warn(cause, header)
                    break

    def _warn(self, cause: str, column: str | None = None, row: int | None = None) -> None:
        place = {"row": int(row) if row else None, "column": column}
        self._findings.append({"cause": cause} | {key: it for key, it in place.items() if it})

    def _append(self, draft: Draft, entry: Entry) -> None:
        draft.append(
            "measurements", entry | ({"warnings": self._findings} if self._findings else {})
        )
        self._findings = []

    def _tag_machine_travel(self, draft: Draft) -> None:
        for field in self.trace.of("deflection_mm", ELONGATION):
            if not (words := MACHINE_TRAVEL.search(field.header)):
                continue
            what = "the machine's travel, which includes the give of its frame and the supports"
            if field.name == ELONGATION and words[0].lower() == "extension":
                self._tell(f"if {field.header} is {what}, give the tag machine_travel")
                continue
            self._tell(f"{field.header} is taken as {what}; `tag` gives machine_travel")
            for key, _ in self.parts():
                draft.append("tag", {"where": key, "tags": "machine_travel"})

    def _refer_over_time(self, draft: Draft, zero: bool) -> None:
        """A record under a constant load needs no cleaning, and keeps its first deflection."""
        if zero:
            raise self.sheet.refusal("a long-term deflection includes the first; leave out --zero")
        gauges = self.trace.of(LONG_TERM)
        medians = {field: self.frame[_label(field)].median() for field in self.trace.of(*LOADS)}
        medians |= {field: self.frame[_label(field)].median() for field in gauges}
        signs = {field: -1 if median < 0 else 1 for field, median in medians.items()}
        if len({(signs[field], field.unit or field.stated) for field in gauges}) > 1:
            raise self.sheet.refusal("its gauges differ in sign or unit; choose one by --column")
        self._refer(draft, signs)

    def _has_gaps(self) -> bool:
        """Curves that share their x leave a blank where one has no point."""
        is_open = any(field.is_open for field in self.channels)
        return not is_open and bool(self.frame.isna().to_numpy().any())

    def _is_plot(self) -> bool:
        return [field.words.upper() for field in self.channels] in (["X", "Y"], ["Y", "X"])

    def _starts_again(self) -> bool:
        """Whether a plot with no header leaps from its far end to the origin, and rises anew."""
        if not self._is_plot() or any(self.sheet.raw.headers):
            return False
        x = self.frame[_label(self.trace.of(*READINGS)[0])].dropna().abs().to_numpy()
        leaps = (x[3:-2] <= 0.2 * x[2:-3]) & (x[2:-3] == np.maximum.accumulate(x)[2:-3])
        return bool((leaps & (x[4:-1] > x[3:-2]) & (x[5:] > x[4:-1]) & (x[4:-1] < x[2:-3])).any())

    def _out_of_order(self) -> bool:
        if not self._is_plot():
            return False
        values = self.frame[list(map(_label, self.channels))].dropna().abs().to_numpy().T
        return values.size > 0 and first_loading.in_plot_order(Curve(*values)) is not None

    def _refer(self, draft: Draft, signs: dict[Field, int]) -> None:
        for field in (field for field, sign in signs.items() if sign < 0):
            self._tell(f"{field.header} is negative, so its sign is turned")
        if self.gaps:
            self._tell("a mark holds for the blank rows below it")
        self._append(draft, {"file": draft.copy_in(self.sheet.path)} | self._entry(signs))

    def _entry(self, signs: dict[Field, int], without: Collection[Field] = ()) -> Entry:
        """How dataset.yaml reads the file as it is, leaving out the gauges `without`."""
        columns: Entry = {}
        fields = [field for field in self.trace.fields if field not in without]
        for field in fields:
            scale = {"scale": -1} if signs.get(field) == -1 else {}
            columns[field.name] = field.rule(self.sheet, **scale)
            if len(gauges := [it for it in fields if it.name == field.name]) > 1:
                unit = {"unit": field.unit} if field.unit else {}
                columns[field.name] = {"mean_of": [it.header for it in gauges]} | unit | scale
        entry = self.sheet.settings() | {"columns": columns, "other_columns": "drop"}
        if self.keys and all(field.rank == STANDARD for field in self.trace.fields):
            # A table in standard columns may hold more for a method, such as `eta`.
            turned = {field.name: columns[field.name] for field in signs if signs[field] == -1}
            entry = self.sheet.settings() | ({"columns": turned} if turned else {})
            entry |= {"ignore": self.sheet.ignored_headers()} if self.sheet.ignored else {}
        if self.gaps:
            entry["fill_down"] = self.gaps
        if not self.keys:
            entry["constants"] = {"specimen": self.trace.mark}
        return entry

    def _rewrite(self, draft: Draft, zero: bool) -> None:
        self._refuse_doubts()
        original = draft.copy_in(self.sheet.path, "originals/")
        for key, rows in self.parts():
            for name in dict.fromkeys(field.name for field in self.trace.of(*READINGS)):
                load = self.trace.of(*LOADS)[-1].name
                gauges = self._live_gauges(rows, key["specimen"], load, name)
                fields = self.trace.of(load) + gauges
                whole = rows.dropna(subset=list(map(_label, fields)))
                if whole.empty:
                    continue
                curve, done, last_row = self._cleaned(whole, key["specimen"], load, gauges, zero)
                table = pd.DataFrame({load: curve.load, name: curve.x})
                if len(later := self._later_loads(rows, load, last_row, curve.load.max())):
                    table = pd.concat([table, pd.DataFrame({load: later})])
                    done.append(f"the later loads kept, up to {later.max():.4g}")
                text = csv_text(table.map(lambda value: float(f"{value:.7g}") + 0.0))
                file = draft.write(f"curves/{key['specimen']}", ".csv", text.encode("utf-8"))
                signs = {field: self._sign(whole, field) for field in fields}
                as_logged = [
                    {"file": original}
                    | self._entry(signs, [it for it in self.trace.of(name) if it != gauge])
                    for gauge in gauges
                ]
                self._append(draft, {"file": file, "constants": key, "original": as_logged})
                origin = ", ".join(" ".join(field.header.split()) for field in fields)
                note = f"{file} was made from {origin} in {original}: {'; '.join(done) or 'as is'}."
                draft.append("notes", note)
                self._tell(note)

    def _live_gauges(self, rows: pd.DataFrame, mark: str, load: str, name: str) -> list[Field]:
        """That column's gauges, less any that stands still while another moves."""
        gauges = self.trace.of(name)
        # A crack need not open under every gauge.
        if len(gauges) == 1 or name == "crack_width_mm":
            return gauges
        loaded_by = self.trace.of(load)[0]
        loads = self._sign(rows, loaded_by) * rows[_label(loaded_by)].to_numpy(float)
        if len(loads) > first_loading.DENSE:
            loads = first_loading.without_lone_values(loads)
        moved = [abs(movement(Curve(loads, rows[_label(it)].to_numpy(float)))) for it in gauges]
        best, live = gauges[int(np.argmax(moved))], []
        for gauge, own in zip(gauges, moved, strict=True):
            if own < DEAD * max(moved):
                cause = f"hardly moves beside {best.header}, so it is left out of the mean"
                self._warn(f"{mark}: {cause}", gauge.header)
            else:
                live.append(gauge)
        return live

    def _later_loads(self, rows: pd.DataFrame, load: str, last_row: int, reached: float) -> Floats:
        """The rising loads after the gauge's last reading, since the test went on."""
        labels = list(map(_label, self.trace.of(load)))
        rows = rows.dropna(subset=labels)
        rows = rows[~np.any([sensor_codes(rows[it].to_numpy(float)) for it in labels], axis=0)]
        if rows.index[-1] <= last_row:
            return np.empty(0)
        logged = len(rows) > first_loading.DENSE and not self._is_plot()
        loads = self._channel(rows, self.trace.of(load), logged, [])
        if logged:
            # A peak before that row is in the curve already, however its noise was averaged.
            if rows.index[first_loading.without_lone_values(loads).argmax()] <= last_row:
                return np.empty(0)
            loads = first_loading.first_loading(Curve(loads, loads))[0].load
        return loads[first_loading.rising(loads) & (loads > reached)]

    def _refuse_doubts(self) -> None:
        """What dataset.yaml could settle for a file as it is must be settled before a copy."""
        if open_units := [field for field in self.channels if field.is_open]:
            flags = " ".join(f'--column "{field.header}={field.name}"' for field in open_units)
            raise self.sheet.refusal(
                f"states no unit for {' and '.join(field.header for field in open_units)}; give "
                f"--units, or {flags}, with the units of the file"
            )
        errors = errors_in(self.problems)
        dense = len(self.frame) > first_loading.DENSE
        if len(errors) > UNREADABLE * len(self.frame) * dense or any(not e.column for e in errors):
            raise InputError(in_file_order(errors)[: LISTED_FAULTS // 10])
        if errors:
            self._tell(f"{len(errors):,} unreadable cells are passed over, such as {errors[0]}")
        for problem in (it for it in self.problems if it.severity == "warning"):
            self._warn(problem.cause, problem.column, problem.row)

    def _cleaned(
        self, rows: pd.DataFrame, mark: str, load: str, gauges: list[Field], zero: bool
    ) -> tuple[Curve, list[str], int]:
        """The curve, what was done to it, and the last row of the file that it draws on."""
        done: list[str] = []
        logged = len(rows) > first_loading.DENSE and not self._is_plot()
        count, name = len(rows), gauges[0].name
        rows = self._until_its_end(rows, mark, load, gauges, logged, done)
        loads = self._channel(rows, self.trace.of(load), logged, done)
        curve = Curve(loads, self._channel(rows, gauges, logged, done, loads))
        self._compare_gauges(rows, mark, gauges, loads)
        if self._is_plot() and (ordered := first_loading.in_plot_order(curve)):
            curve = ordered
            done.append("sorted from left to right")
        if count > first_loading.DENSE and len(rows) > 5:
            if -np.quantile(curve.load, 0.02) > 0.25 * curve.load.max():
                done.append("the load goes both ways, and only the greater is kept")
            curve, window = first_loading.first_loading(curve)
            done += [f"noise averaged over {window} readings"] if window > 1 else []
            done.append(f"{len(curve.load)} of {count:,} readings kept, on first loading")
        if zero and abs(curve.load[0]) > 0.05 * curve.load.max():
            done.append(f"the first reading is not at zero load, but at {curve.load[0]:.4g}")
        if zero:
            done.append(f"{curve.x[0]:.4g} subtracted from {name}")
            curve = curve._replace(x=curve.x - curve.x[0])
        return curve, done, rows.index[-1]

    def _compare_gauges(
        self, rows: pd.DataFrame, mark: str, gauges: list[Field], loads: Floats
    ) -> None:
        if len(gauges) == 1 or gauges[0].name == "crack_width_mm":
            return
        moved = [abs(movement(Curve(loads, rows[_label(it)].to_numpy(float)))) for it in gauges]
        if min(moved) < UNLIKE * max(moved):
            least, most = gauges[int(np.argmin(moved))], gauges[int(np.argmax(moved))]
            cause = (
                f"{mark}: moves {min(moved) / max(moved):.0%} as far as {most.header}, and their "
                "mean is used. If they did not measure the same, start again with --column for "
                "the right one only"
            )
            self._warn(cause, least.header)

    def _until_its_end(
        self,
        rows: pd.DataFrame,
        mark: str,
        load: str,
        gauges: list[Field],
        logged: bool,
        done: list[str],
    ) -> pd.DataFrame:
        """The rows before the first gauge fails. What follows must not touch their cleaning."""

        def column(field: Field) -> Floats:
            values = rows[_label(field)].to_numpy(float)
            calm = first_loading.without_lone_values(values) if logged else values
            return np.where(np.isclose(values, calm, rtol=0.02, atol=0), values, calm)

        def repaired(values: Floats) -> Floats:
            can_flip = logged and not sensor_codes(values).any()
            return first_loading.without_flips(values)[0] if can_flip else values

        loaded_by = self.trace.of(load)[0]
        loads = repaired(column(loaded_by))
        loads = loads * first_loading.direction(loads[~sensor_codes(loads)])
        channels = {field: repaired(column(field)) for field in gauges}
        # A lone code is a spike, which the filter above has hidden.
        as_written = {it: rows[_label(it)].to_numpy(float) for it in (loaded_by, *gauges)}
        coded = {field: sensor_codes(values) for field, values in as_written.items()}
        is_lost: Mask = np.array(list(coded.values())).sum(axis=0) > 0
        ends: dict[End, Field] = {}
        for field, values in channels.items() if mark not in self.whole else ():
            if end := end_of(Curve(loads, values), field.name):
                ends[end] = loaded_by if end.of_load else field
        kept = min(ends).position if ends else len(rows)
        for field, is_code in coded.items():
            if len(at := np.flatnonzero(is_code[:kept])):
                cause = unused_codes(as_written[field][at])
                self._warn(f"{mark}: {cause}", field.header, rows.index[at[0]])
        if ends:
            end = min(ends)
            is_lost[kept:] = True
            cause = ended_record(end.cause, kept, len(rows))
            advice = f"If the later readings are sound, start again with --set tags={WHOLE_RECORD}"
            self._warn(f"{mark}: {cause}. {advice}", ends[end].header, rows.index[kept])
            done.append(f"ended before row {rows.index[kept]}, where it {end.cause}")
        # Averaging blurs a leap, so the copy of a log or a mean could not show it.
        if mark not in self.whole and (logged or len(gauges) > 1):
            for field, values in channels.items():
                if doubt := doubt_of(Curve(loads[~is_lost], values[~is_lost]), field.name):
                    position, cause = doubt
                    self._warn(f"{mark}: {cause}", field.header, rows.index[~is_lost][position])
        return rows[~is_lost]

    def _channel(
        self,
        rows: pd.DataFrame,
        fields: list[Field],
        logged: bool,
        done: list[str],
        load: Floats | None = None,
    ) -> Floats:
        """The mean of those gauges, counting upwards. A reading needs its `load`."""
        gauges = []
        for field in fields:
            values = rows[_label(field)].to_numpy(float)
            values, flips = first_loading.without_flips(values) if logged else (values, 0)
            done += [f"{flips} flips of the sign of {field.header} undone"] if flips else []
            if load is None:
                sign = first_loading.direction(values if logged else np.sort(values)[[0, -1]])
            else:
                calm = first_loading.without_lone_values(load) if logged else load
                sign = self._gauge_sign(Curve(calm, values))
            done += [f"sign of {field.header} turned"] if sign < 0 else []
            gauges.append(sign * values)
        done += [f"mean of {len(gauges)} gauges"] if gauges[1:] else []
        mean: Floats = np.mean(gauges, axis=0)
        return mean


def _label(field: Field) -> str:
    return field.name if field.name in KEY else str(field.position)
