"""Parquet."""

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from calcobs.core.errors import InputError, Problem
from calcobs.tables import limits
from calcobs.tables.formats.grid import Grid


def read_parquet(raw: bytes, file: str) -> Grid:
    """The file's columns under their own names, with rows numbered from 1."""
    try:
        source = pq.ParquetFile(pa.BufferReader(raw))
        facts = source.metadata
        limits.check_shape(file, facts.num_rows, facts.num_columns)
        groups = map(facts.row_group, range(facts.num_row_groups))
        limits.check_bytes(file, sum(group.total_byte_size for group in groups), unpacked=True)
        batches, size = [], 0
        # Repeated text is stored once, so the true size shows only as it is read.
        for batch in source.iter_batches(batch_size=2_000):
            size += batch.nbytes
            limits.check_bytes(file, size, unpacked=True)
            batches.append(batch)
        table = pa.Table.from_batches(batches, source.schema_arrow)
        names = [name for name in table.column_names if not name.startswith("__index_level_")]
        columns = [
            _as_in_a_text_file(column).to_pandas()
            for name, column in zip(table.column_names, table.columns, strict=True)
            if name in names
        ]
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(Problem(f"cannot be opened as Parquet: {error}", file)) from None
    frame = pd.DataFrame(dict(enumerate(columns)), copy=False)
    return Grid(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)), file, names=names)


def _as_in_a_text_file(column: pa.ChunkedArray) -> pa.ChunkedArray:
    if pa.types.is_float32(column.type):  # 0.3 and not 0.30000001192
        return column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_integer(column.type):
        try:
            return column.cast(pa.float64())
        except pa.ArrowInvalid:  # too many digits for a number: an identifier
            return column.cast(pa.string())
    return column
