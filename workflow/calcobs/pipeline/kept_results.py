"""A cache of each method's results in a study, so that a job calculates only what may differ."""

import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa

from calcobs.calc.evaluate import FAILED
from calcobs.core.files import write_parquet
from calcobs.methods.registry import Method
from calcobs.pipeline.fingerprints import digest
from calcobs.pipeline.jobs import Job
from calcobs.pipeline.users_code import is_users

# A built-in method that takes less than this many seconds is quicker to calculate than to keep.
_WORTH_KEEPING = 0.02
# These settings do not change what a method gives at a point.
_NO_INPUT_OF_METHODS = ("title", "methods", "sensitivity", "uncertainty", "published")


class KeptResults:
    """A `studies.calculation.Store`. A file's name is the hash of all that its results rest on."""

    def __init__(
        self, job: Job, points: pd.DataFrame, readings: pd.DataFrame, built_on: set[str]
    ) -> None:
        """`built_on` gains the id of each user's method that another one builds on in this job."""
        self._built_on, self._built_on_earlier = built_on, set[str]()
        self._undeclared_anywhere = set(job.plan.sources[job.study]["undeclared_anywhere"])
        self._folder = job.cache.absolute()
        self._may_reuse, self._undeclared = job.may_reuse, job.plan.undeclared_methods(job.id)
        params = job.params
        settings = {k: v for k, v in params["settings"].items() if k not in _NO_INPUT_OF_METHODS}
        self._built_in_basis = digest([params["software"], settings, _tests(points, readings)])
        self._users_basis = digest([self._built_in_basis, params["methods"], params["study_files"]])
        self._used: set[Path] = set()
        self._asked = 0.0

    def get(self, method: Method, key: str) -> pd.DataFrame | None:
        path, self._asked = self._path(method, key), time.thread_time()
        self._built_on_earlier |= self._built_on
        self._built_on.clear()  # so that `put` sees those of this method alone
        if self._may_reuse and method.id not in self._undeclared:
            with suppress(OSError, pa.ArrowException):
                frame = pd.read_parquet(path)
                self._used.add(path)
                return frame
        return None

    def put(self, method: Method, key: str, frame: pd.DataFrame) -> None:
        if (frame["status"] == FAILED).any():
            return  # the cause may have passed by the next run
        if self._built_on & self._undeclared_anywhere:
            return  # it rests on files that nobody watches
        is_slow = time.thread_time() - self._asked > _WORTH_KEEPING
        if (is_slow or is_users(method)) and method.id not in self._undeclared:
            with suppress(pa.ArrowException):  # a method may report a column of mixed types
                write_parquet(path := self._path(method, key), frame)
                self._used.add(path)

    def built_on_undeclared(self) -> list[str]:
        """The methods without `reads` that the job's results rest on through another method."""
        return sorted((self._built_on | self._built_on_earlier) & self._undeclared_anywhere)

    def remove_unused(self) -> None:
        for path in set(self._folder.glob("*")) - self._used:
            path.unlink()

    def _path(self, method: Method, key: str) -> Path:
        basis = self._users_basis if is_users(method) else self._built_in_basis
        return self._folder / f"{digest([basis, method.id, method.module, key])[:32]}.parquet"


def _tests(points: pd.DataFrame, readings: pd.DataFrame) -> str:
    """A hash of just the tests that a study takes."""
    own = readings[readings["dataset"].isin(points["dataset"].unique())]
    # Another dataset's column is blank here, and must not count.
    own = own.loc[:, (own.notna() & (own != "")).any()]
    return digest([_table_hash(points), _table_hash(own)])


def _table_hash(table: pd.DataFrame) -> str:
    table = table.sort_index(axis="columns")  # their order depends on the other datasets
    rows = pd.util.hash_pandas_object(table, index=False).tolist() if table.size else []
    return digest([list(table.columns), rows])
