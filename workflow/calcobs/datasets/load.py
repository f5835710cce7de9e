"""From a dataset's folder to its tidy tables."""

from pathlib import Path
from typing import Any

import pandas as pd

from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.quantities import LOADS, MEASURED
from calcobs.core.units import split_unit
from calcobs.datasets import checks, derived
from calcobs.datasets.assemble import set_tables, stack
from calcobs.datasets.catalogue import TABLE_SUFFIXES, dataset_files, description_file
from calcobs.datasets.conditions import apply_conditions
from calcobs.datasets.description import Description, Source, read_description
from calcobs.datasets.download import fetch
from calcobs.datasets.mapping import SourceReader
from calcobs.datasets.model import KEY, Dataset, Origin
from calcobs.datasets.other_members import check_kind
from calcobs.datasets.reading_loads import settle_loads
from calcobs.datasets.records import end_records
from calcobs.datasets.sources import Part, local_path, sources_of, status_of
from calcobs.datasets.spelling import check_words
from calcobs.datasets.sustained import check_sustained
from calcobs.tables import limits
from calcobs.tables.cells import LOOKS_NUMERIC
from calcobs.tables.faults import in_file_order
from calcobs.tables.headers import read_header
from calcobs.tables.table import Table

_NO_READINGS = pd.DataFrame(columns=[*KEY, "_file", "_row"], dtype="str").astype({"_row": "int64"})
_NO_SPECIMENS = pd.DataFrame(
    columns=[*KEY, "programme_unknown", "kind", "tags", "assumed", "excluded", "_file", "_row"],
    dtype="str",
).astype({"programme_unknown": bool, "_row": "int64"})


def load_dataset(folder: Path, *, remote: bool = False) -> Dataset:
    """Raises InputError with every error at once; warnings are in the dataset's `problems`.

    Without `remote`, a remote dataset is "not downloaded" and the cache is not looked at.
    """
    dataset = inspect_dataset(folder, remote=remote)
    if errors := errors_in(dataset.problems):
        raise InputError(errors)
    return dataset


def inspect_dataset(folder: Path, *, remote: bool = False, for_study: bool = False) -> Dataset:
    """As much as can be read, with errors and warnings alike in `problems`.

    `for_study` makes an impossible age or humidity a warning. A stored dataset may own such a
    column and must open, and the long-term methods decline those rows themselves.
    """
    empty = _NO_SPECIMENS.copy(), _NO_READINGS.copy()
    dataset = Dataset(folder.resolve().name, folder, "own", {}, *empty)
    try:
        description = read_description(folder)
        dataset.description = description.as_json()
        dataset.status = status_of(folder, description, remote)
        if dataset.status == "awaiting data":
            cause = (
                "is not read: name it specimens or measurements, or give it as `file` under one of "
                "those keys in dataset.yaml"
            )
            for path in dataset_files(folder):
                if path.suffix.lower() in TABLE_SUFFIXES and path.parent == folder:
                    dataset.problems.append(Problem(cause, str(path), severity="warning"))
        elif dataset.status != "not downloaded":
            _read(dataset, description, fetch(dataset.name, description.remote), for_study)
    except InputError as error:
        dataset.problems += error.problems
    dataset.problems = in_file_order(dataset.problems)
    return dataset


def _read(
    dataset: Dataset, description: Description, cached: dict[str, Path], for_study: bool
) -> None:
    specimens = _read_part(dataset, description, "specimens", cached)
    readings = _read_part(dataset, description, "measurements", cached)
    if specimens is None:
        return
    set_tables(dataset, description, specimens, stack([]) if readings is None else readings)
    # A mapping that failed has left columns out, and whatever follows would only repeat that.
    if any(problem.key for problem in errors_in(dataset.problems)):
        return
    apply_conditions(dataset, description)
    _forgive_excluded(dataset)
    checks.check_specimens(dataset, description)
    checks.check_marks(dataset)
    check_words(dataset, description)
    check_kind(dataset, description)
    checks.check_ranges(dataset, description)
    if readings is not None:
        end_records(dataset)
        checks.check_results(dataset)
        check_sustained(dataset, "warning" if for_study else "error")
    marks = [] if errors_in(dataset.problems) else description.peak_as_capacity
    settle_loads(dataset, marks)


def _read_part(
    dataset: Dataset, description: Description, part: Part, cached: dict[str, Path]
) -> pd.DataFrame | None:
    """None if one of its tables is unusable."""
    sources = sources_of(dataset.folder, description, part)
    if not sources and part == "specimens":
        cause = "is missing; it gives each specimen's dimensions and materials"
        dataset.problems.append(Problem(cause, str(dataset.folder / "specimens.csv")))
        return None
    reader = SourceReader(description_file(dataset.folder), description.kind)
    tables, rows = [], 0
    width: set[str] = set()
    for number, source in enumerate(sources):
        name, key = str(source.file), f"{part}[{number}]" if sources[1:] else part
        dataset.problems += _found_by_add(dataset.folder, source)
        try:
            table = reader.read(cached.get(name) or local_path(dataset.folder, name), source, key)
            derived.add_millimetres(table)
            dataset.problems += table.problems
            _require_columns(table, part, key)
        except InputError as error:
            dataset.problems += error.problems
            continue
        rows, width = rows + len(table.frame), width | set(table.frame.columns)
        whole = f"{dataset.folder} (all its {part})"
        if rows > limits.ROWS:
            raise InputError(
                Problem(f"more than the limit of {limits.ROWS:,} rows; split it", whole)
            )
        limits.check_shape(whole, rows, len(width))
        _note_origin(dataset.origins.setdefault(name, Origin(table.file, key)), table, source)
        tables.append((name, table.frame))
    return stack(tables) if len(tables) == len(sources) else None


def _found_by_add(folder: Path, source: Source) -> list[Problem]:
    file = (source.original[0].file if source.original else None) or source.file
    return [
        Problem(found.cause, str(folder / str(file)), found.row, found.column, severity="warning")
        for found in source.warnings
    ]


def _require_columns(table: Table, part: Part, key: str) -> None:
    present = {*table.headers, *table.frame.columns}
    other_way = "name_by_row: true" if part == "specimens" else "constants: {specimen: ...}"
    causes = []
    if "specimen" not in present:
        causes.append(
            f"has no specimen column; add one, or set `columns: {{specimen: ...}}` or "
            f"`{other_way}` under `{key}` in dataset.yaml"
        )
    if part == "measurements":
        # The load of a record over time may stand in the specimen's row.
        if not present.intersection((*LOADS, derived.LONG_TERM)):
            causes.append(f"has no load column: {' or '.join(LOADS)}")
        own = [name for name in present.difference(LOADS) if split_unit(name)[1]]
        if not present.intersection((*MEASURED, derived.ELONGATION)):
            causes.append(f"has no column of readings: {', '.join(MEASURED)}")
            causes[-1] += f" (is it {min(own)}?)" if own else ""
        # With no standard reading beside it, a later column cannot be the user's own.
        for name in {derived.LONG_TERM, derived.ELONGATION} & {*table.frame.select_dtypes("str")}:
            cells = table.frame[name]
            words = cells[(cells != "") & ~cells.map(LOOKS_NUMERIC.fullmatch).astype(bool)]
            if len(words) and not present.intersection(derived.STANDARD_READINGS):
                cause = f"{words.iloc[0][:40]!r} is not a number"
                raise InputError(Problem(cause, table.file, words.index[0], table.headers[name]))
    if table.frame.index.empty:
        causes.append("has no rows under its header")
    if causes or "specimen" not in table.frame:
        raise InputError(Problem(cause, table.file) for cause in causes)


def _note_origin(origin: Origin, table: Table, source: Source) -> None:
    """Curves side by side in one file each have their own header and rule for one column."""
    origin.ignored = origin.ignored or source.ignore
    rules: dict[str, tuple[str, dict[str, Any]]]
    rules = {read_header(key).name: (key, {}) for key in source.constants} | {
        name: (name, {"from": written})
        for name, written in table.headers.items()
        if written != name or name not in {read_header(key).name for key in source.constants}
    }
    for key, rule in source.columns.items():
        rules[read_header(key).name] = key, rule.model_dump(by_alias=True, exclude_unset=True)
    for name, written in table.headers.items():
        if name not in origin.headers:
            origin.headers[name], origin.rules[name] = written, rules[name]
            origin.units |= {name: table.units[name]} if name in table.units else {}
        elif origin.rules.get(name) != rules[name]:
            origin.headers[name] = written if origin.headers[name] == written else name
            origin.rules.pop(name, None)
            if origin.units.get(name) != table.units.get(name):
                origin.units.pop(name, None)


def _forgive_excluded(dataset: Dataset) -> None:
    """A faulty cell is a reason to exclude a specimen, and is then no error."""
    out = dataset.specimens[dataset.specimens["excluded"] != ""]
    places = set(
        zip((dataset.origins[file].path for file in out["_file"]), out["_row"], strict=True)
    )
    dataset.problems = [p for p in dataset.problems if (p.file, p.row) not in places]
