"""Each method's results in a study, kept so that a run calculates only those that may differ."""

import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa

from calcobs.core import files
from calcobs.core.paths import RESULTS
from calcobs.methods.registry import Method
from calcobs.pipeline.fingerprints import Hashes, changed, digest
from calcobs.pipeline.plan import Plan, record_of

# A built-in method that takes less than this many seconds is quicker to calculate than to keep.
_WORTH_KEEPING = 0.02


class KeptResults:
    """A `studies.calculation.Store`. A file's name is the hash of what its results rest on."""

    FOLDER = ".kept"

    def __init__(self, plan: Plan, study: str) -> None:
        self._folder, self._bases = RESULTS / study / self.FOLDER, plan.method_bases[study]
        earlier = record_of(f"ratios.{study}")
        self._usable: Hashes = earlier.get("files", {}) if study in plan.may_reuse else {}
        self._read_earlier: Hashes = earlier.get("read", {})
        self._users_valid = not changed(self._read_earlier)
        # What the user's methods read for the results that are used again.
        self.read: Hashes = {}
        self._asked = 0.0

    def get(self, method: Method, key: str) -> pd.DataFrame | None:
        path, is_users = self._path(method, key), method.id in self._bases
        self._asked = time.thread_time()
        if path.as_posix() not in self._usable or (is_users and not self._users_valid):
            return None
        if is_users:
            self.read = self._read_earlier
        files.written.add(path)
        return pd.read_parquet(path)

    def put(self, method: Method, key: str, frame: pd.DataFrame) -> None:
        if method.id in self._bases or time.thread_time() - self._asked > _WORTH_KEEPING:
            with suppress(pa.ArrowException):  # a method may report a column of mixed types
                files.write_parquet(self._path(method, key), frame)

    def _path(self, method: Method, key: str) -> Path:
        basis = self._bases.get(method.id, self._bases[""])
        return self._folder / f"{digest([basis, method.id, method.module, key])[:32]}.parquet"
