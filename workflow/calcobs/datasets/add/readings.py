"""The entries of dataset.yaml for a curve: its file as it is, or a cleaned copy beside it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.files import csv_text
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.datasets import first_loading
from calcobs.datasets.add.curves import Trace
from calcobs.datasets.add.draft import Draft
from calcobs.datasets.add.fields import STANDARD, Field
from calcobs.datasets.add.request import Account, Entry
from calcobs.datasets.first_loading import Curve
from calcobs.datasets.model import KEY, given
from calcobs.tables.limits import LISTED_FAULTS
from calcobs.tables.reader import convert

# Of a logger's rows, this share may be unreadable, as where a gauge ran out of range.
UNREADABLE = 0.01


class Readings:
    """A trace's cells as numbers, with a column for each of its fields."""

    def __init__(self, trace: Trace, account: Account) -> None:
        self.trace, self.sheet = trace, trace.sheet
        self._tell = partial(account.tell, trace.sheet.label)
        raw = trace.sheet.raw
        columns = [
            (replace(field.as_header(), name=_label(field)), raw.cells[field.position])
            for field in trace.fields
        ]
        table = convert(raw, columns, trace.sheet.layout)
        self.problems = [*raw.problems, *table.problems]
        self.channels = trace.of(*LOADS, *MEASURED)
        self.frame = table.frame
        self.keys = [field.name for field in trace.of(*KEY[1:])]
        self.gaps = [key for key in self.keys if (self.frame[key] == "").any()]
        for key in self.gaps:
            self.frame[key] = self.frame[key].mask(self.frame[key] == "").ffill().fillna("")
        self.frame = self.frame.dropna(how="all", subset=list(map(_label, self.channels)))
        loads, measured = (map(_label, trace.of(*names)) for names in (LOADS, MEASURED))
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
        parts = [rows for _, rows in self.parts()]
        signs = {
            field: {first_loading.direction(rows[_label(field)].to_numpy()) for rows in parts}
            for field in self.channels
        }
        as_it_is = (
            not zero
            and all(len(rows) <= first_loading.DENSE for rows in parts)
            and all(len(found) == 1 for found in signs.values())
            and len({field.name for field in self.channels}) == len(self.channels)
            and not self._out_of_order()
        )
        if as_it_is:
            self._refer(draft, {field: found.pop() for field, found in signs.items()})
        else:
            self._rewrite(draft, zero)

    def _is_plot(self) -> bool:
        return [field.words.upper() for field in self.channels] in (["X", "Y"], ["Y", "X"])

    def _out_of_order(self) -> bool:
        if not self._is_plot():
            return False
        values = self.frame[list(map(_label, self.channels))].dropna().abs().to_numpy().T
        return values.size > 0 and first_loading.in_plot_order(Curve(*values)) is not None

    def _refer(self, draft: Draft, signs: dict[Field, int]) -> None:
        columns: Entry = {}
        for field in self.trace.fields:
            scale = {"scale": -1} if signs.get(field) == -1 else {}
            columns[field.name] = field.rule(self.sheet, **scale)
            if scale:
                self._tell(f"{field.header} is negative, so its sign is turned")
        entry = self.sheet.settings() | {"columns": columns, "other_columns": "drop"}
        if self.keys and all(field.rank == STANDARD for field in self.trace.fields):
            # A table in standard columns may hold more for a method, such as `eta`.
            turned = {field.name: columns[field.name] for field in signs if signs[field] == -1}
            entry = self.sheet.settings() | ({"columns": turned} if turned else {})
        if self.gaps:
            entry["fill_down"] = self.gaps
            self._tell("a mark holds for the blank rows below it")
        if not self.keys:
            entry["constants"] = {"specimen": self.trace.mark}
        draft.append("measurements", {"file": draft.copy_in(self.sheet.path)} | entry)

    def _rewrite(self, draft: Draft, zero: bool) -> None:
        self._refuse_doubts()
        original = draft.copy_in(self.sheet.path, "originals/")
        for key, rows in self.parts():
            for name in dict.fromkeys(field.name for field in self.trace.of(*MEASURED)):
                load = self.trace.of(*LOADS)[-1].name
                fields = self.trace.of(load) + self.trace.of(name)
                whole = rows.dropna(subset=list(map(_label, fields)))
                if whole.empty:
                    continue
                curve, done = self._cleaned(whole, load, name, zero)
                table = pd.DataFrame({load: curve.load, name: curve.x})
                text = csv_text(table.map(lambda value: float(f"{value:.7g}") + 0.0))
                file = draft.write(f"curves/{key['specimen']}", ".csv", text.encode("utf-8"))
                draft.append("measurements", {"file": file, "constants": key})
                origin = ", ".join(" ".join(field.header.split()) for field in fields)
                note = f"{file} was made from {origin} in {original}: {'; '.join(done) or 'as is'}."
                draft.append("notes", note)
                self._tell(note)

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
            raise InputError(errors[: LISTED_FAULTS // 10])
        if errors:
            self._tell(f"{len(errors):,} unreadable cells are passed over, such as {errors[0]}")
        for problem in self.problems:
            if problem.severity == "warning":
                self._tell(str(problem))

    def _cleaned(
        self, rows: pd.DataFrame, load: str, name: str, zero: bool
    ) -> tuple[Curve, list[str]]:
        done: list[str] = []
        logged = len(rows) > first_loading.DENSE and not self._is_plot()
        curve = Curve(*(self._channel(rows, one, logged, done) for one in (load, name)))
        if self._is_plot() and (ordered := first_loading.in_plot_order(curve)):
            curve = ordered
            done.append("sorted from left to right")
        if len(rows) > first_loading.DENSE:
            if -np.quantile(curve.load, 0.02) > 0.25 * curve.load.max():
                done.append("the load goes both ways, and only the greater is kept")
            curve, window = first_loading.first_loading(curve)
            done += [f"noise averaged over {window} readings"] if window > 1 else []
            done.append(f"{len(curve.load)} of {len(rows):,} readings kept, on first loading")
        if zero:
            done.append(f"{curve.x[0]:.4g} subtracted from {name}")
            curve = curve._replace(x=curve.x - curve.x[0])
        return curve, done

    def _channel(self, rows: pd.DataFrame, name: str, logged: bool, done: list[str]) -> Floats:
        gauges = []
        for field in self.trace.of(name):
            values = rows[_label(field)].to_numpy(float)
            values, flips = first_loading.without_flips(values) if logged else (values, 0)
            done += [f"{flips} flips of the sign of {field.header} undone"] if flips else []
            sign = first_loading.direction(values if logged else np.sort(values)[[0, -1]])
            done += [f"sign of {field.header} turned"] if sign < 0 else []
            gauges.append(sign * values)
        done += [f"mean of {len(gauges)} gauges"] if gauges[1:] else []
        mean: Floats = np.mean(gauges, axis=0)
        return mean


def _label(field: Field) -> str:
    return field.name if field.name in KEY else str(field.position)
