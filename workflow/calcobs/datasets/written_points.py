"""A record's points as its file has them, before anything was averaged, thinned or cut off."""

from contextlib import suppress

import numpy as np
import pandas as pd

from calcobs.core.errors import InputError
from calcobs.datasets.catalogue import description_file
from calcobs.datasets.description import Description
from calcobs.datasets.first_loading import Curve
from calcobs.datasets.mapping import SourceReader
from calcobs.datasets.model import KEY, Dataset, numbers
from calcobs.datasets.records import Record
from calcobs.datasets.sources import local_path


class WrittenPoints:
    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset
        description = Description(**dataset.description)
        self._reader = SourceReader(description_file(dataset.folder), description.kind)
        self._originals = {it.file: it.original for it in description.measurements if it.original}

    def of(self, record: Record) -> Curve:
        """From the `original` of the record's file, or else from that file itself."""
        first = self.dataset.readings.iloc[record.rows[0]]
        rows = self._original(first["_file"], record)
        if rows is None:
            rows = self.dataset.readings_as_written
            rows = rows if len(rows) else self.dataset.readings
        for key in (key for key in KEY[1:] if key in rows):
            rows = rows[rows[key].isin([first[key], ""])]
        load, x = (numbers(rows, name).to_numpy() for name in (record.load_column, record.column))
        known = ~np.isnan(load + x)
        return Curve(load[known], x[known])

    def _original(self, file: str, record: Record) -> pd.DataFrame | None:
        frames = []
        for source in self._originals.get(file, []):
            # The dataset is whole without its originals, so a fault of one is passed over.
            with suppress(InputError):
                path = local_path(self.dataset.folder, source.file or file)
                frame = self._reader.read(path, source, "original").frame
                if {record.load_column, record.column} <= set(frame):
                    frames.append(frame)
        return pd.concat(frames) if frames else None
