"""`calcobs.load_tests` and `calcobs.compare`: a study in memory, by the workflow's own code."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calcobs.api.result import Result
from calcobs.core.errors import InputError, Problem
from calcobs.core.paths import BUNDLED, DATA, METHODS
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets import collection
from calcobs.methods.discovery import forget_folder, load_methods
from calcobs.published.comparison import description_with_published
from calcobs.report.results import StudyResults
from calcobs.statistics.compute import Statistics
from calcobs.studies.config import FILE, read_config
from calcobs.studies.method_list import quantities_of
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import INHERITED, Study
from calcobs.studies.uncertainty import all_samples

_NAME = "comparison"


@dataclass(frozen=True, repr=False, eq=False)
class Tests:
    """The tests that `compare` draws on.

    Attributes:
        specimens: A row a specimen, in standard columns. Its key is dataset, programme, specimen.
        readings: A row a reading, in test order, with the same key.
        catalogue: For each dataset its name, status, description, counts and warnings.
        folder: The study folder, or None.
    """

    __test__ = False  # for pytest

    specimens: pd.DataFrame
    readings: pd.DataFrame
    catalogue: list[dict[str, Any]] = field(default_factory=list)
    folder: Path | None = None

    def __repr__(self) -> str:
        datasets, sizes = self.specimens["dataset"].nunique(), (self.specimens, self.readings)
        return "<{:,} specimens and {:,} readings of {} datasets>".format(
            *map(len, sizes), datasets
        )


def load_tests(folder: str | PathLike[str] | None = None, remote: bool = False) -> Tests:
    """Read and audit the tests once, for any number of comparisons.

    Args:
        folder: A study folder, such as ".". Its datasets are added to the bundled ones, and
            `compare` takes its methods and the top of its config.yaml.
        remote: Whether to add the public databases, which are downloaded on first use.

    Returns:
        The tests, with the DataFrames `specimens` and `readings`. The audit's findings on the
        folder's own datasets are given as Python warnings.

    Raises:
        InputError: There is no such study folder, a dataset has an error, or a download failed.
    """
    if not isinstance(remote, bool | np.bool_):
        raise InputError(f"remote should be True or False, not {remote!r}")
    if not isinstance(folder, str | PathLike | None):
        raise InputError(f"folder should be the path of a study folder, not {folder!r}")
    study = None if folder is None else Path(folder).expanduser().resolve()
    if study and not any((study / part).exists() for part in (FILE, DATA, METHODS)):
        cause = f"is no study folder: it has no {FILE}, {DATA.as_posix()} or {METHODS}"
        raise InputError(Problem(cause if study.exists() else "no such folder", str(folder)))
    loaded = collection.load_tests(study or BUNDLED, bool(remote))
    for entry in loaded.catalogue if study and study != BUNDLED else ():
        for text in entry["warnings"] if study and (study / DATA / entry["name"]).is_dir() else ():
            warnings.warn(text, stacklevel=2)
    return Tests(loaded.specimens, loaded.readings, loaded.catalogue, study)


def compare(
    quantity: str | list[str], methods: Any = "all", tests: Tests | None = None, **keys: Any
) -> Result:
    """Run one study in memory, and get the numbers that `calcobs run` gives for it.

    The study inherits `profile`, `levels`, `bands`, `practical_margin` and `leave_out` from the
    top of the config.yaml in the tests' folder, or else from the one that `calcobs init` writes,
    which has native materials.

    Args:
        quantity: Such as "deflection" or "moment_capacity", or a list of them.
        methods: Ids, or mappings with `id` and any of `options`, `label`, `fit` and `predictions`,
            which may also be a DataFrame. Methods registered in this program count too.
        tests: From `load_tests`. Without it the bundled tests are used.
        **keys: Any other key of a study in config.yaml, such as `filters`, `sampling`, `profile`,
            `group_by`, `sensitivity` or `published`. Give a published figure as text, such as
            "1.10", to keep its last zero.

    Returns:
        The tables and figures. A method that raises, and a name that matches no test, are given
        as Python warnings.

    Raises:
        InputError: An argument is wrong. The message names it and the cause.
    """
    tests = _bundled() if tests is None else tests
    if not isinstance(tests, Tests | collection.Tests):
        raise InputError(
            f"tests should come from calcobs.load_tests, not be a {type(tests).__name__}"
        )
    if "remote" in keys:
        raise InputError("remote is an argument of calcobs.load_tests; give its result as `tests`")
    if "table" in keys:
        raise InputError("compare runs methods on tests; for a table of results, use summarise")
    folder = getattr(tests, "folder", None)
    forget_folder()  # even the same folder: its helpers, or the files that they read, may be new
    not_loaded = load_methods(folder and folder / METHODS)
    try:
        study = _study({"quantity": quantity, "methods": methods, **keys}, tests, folder)
        run = StudyRun(_NAME, study, tests.specimens, tests.readings, not_loaded)
        title = " and ".join(q.name for q in quantities_of(study)).capitalize()
        facts = description_with_published(run) | {
            "name": study.quantity[0],
            "title": study.title or title,
        }
    except InputError as error:
        raise InputError([*not_loaded, *map(_as_argument, error.problems)]) from None
    facts["warnings"] = [t.removeprefix(f"{FILE}, key studies.{_NAME}.") for t in facts["warnings"]]
    for text in (*facts["failures"], *facts["warnings"]):
        warnings.warn(text, stacklevel=2)

    # All that calls a method is done now, since a notebook may register another under its id.
    samples = all_samples(run.points, run.ratios, study) if study.uncertainty else None
    tables = Statistics(run.ratios, facts, run.variants, samples, run.points)
    frames = {
        "curves": run.curves,
        "points": run.points,
        "fits": run.fits,
        "variants": run.variants,
    }
    return Result(StudyResults(facts, run.ratios, tables, **frames, catalogue=tests.catalogue))


@cache
def _bundled() -> Tests:
    return load_tests()


def _study(keys: dict[str, Any], tests: Tests, folder: Path | None) -> Study:
    own = folder and (folder / FILE).is_file()
    config = read_yaml((folder if folder and own else BUNDLED) / FILE)
    top = config if isinstance(config, dict) else {}
    content = {key: top[key] for key in (*INHERITED, "leave_out") if key in top}
    datasets = {*(entry["name"] for entry in tests.catalogue), *tests.specimens["dataset"].unique()}
    keys = _as_in_yaml(keys)
    for entry in keys["methods"] if isinstance(keys["methods"], list) else [keys["methods"]]:
        if folder and isinstance(entry, dict) and "predictions" in entry:
            entry["predictions"] = _found_in(folder, entry["predictions"])
    if folder and isinstance(paper := keys.get("published"), dict) and "rows" in paper:
        paper["rows"] = _found_in(folder, paper["rows"])
    return read_config(content | {"studies": {_NAME: keys}}, datasets).study(_NAME)


def _found_in(folder: Path, source: Any) -> Any:
    """A file that is not in the working folder is sought in the study's."""
    if isinstance(source, list):
        return [_found_in(folder, each) for each in source]
    if isinstance(source, dict) and "file" in source:
        return source | {"file": _found_in(folder, source["file"])}
    is_there = isinstance(source, str) and not Path(source).exists() and (folder / source).exists()
    return str(folder / source) if is_there else source


def _as_in_yaml(value: Any) -> Any:
    """Tuples, arrays, NumPy's numbers and paths as the plain values that config.yaml would hold."""
    if isinstance(value, Mapping):
        return {key: _as_in_yaml(each) for key, each in value.items()}
    if isinstance(
        value, np.ndarray | np.generic | pd.api.extensions.ExtensionArray | pd.Series | pd.Index
    ):
        value = value.tolist()
    if isinstance(value, list | tuple | range | set):
        return [
            _as_in_yaml(each)
            for each in (sorted(value, key=str) if isinstance(value, set) else value)
        ]
    return fspath(value) if isinstance(value, PathLike) else value


def _as_argument(problem: Problem) -> Problem:
    start = f"studies.{_NAME}."
    if problem.key and problem.key.startswith(start):
        return replace(problem, file=None, key=problem.key.removeprefix(start))
    return problem
