"""All the datasets of a study folder, read, audited and stacked into two tables."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from calcobs.core.errors import InputError, Problem, errors_in
from calcobs.core.names import was_released
from calcobs.datasets.assemble import stack_tables
from calcobs.datasets.audit import audit
from calcobs.datasets.audit.duplicates import repeated_specimens
from calcobs.datasets.catalogue import bundled_root, study_datasets
from calcobs.datasets.load import inspect_dataset
from calcobs.datasets.model import LATER_DATASET, Dataset
from calcobs.datasets.repeats import with_repeat_groups


@dataclass(frozen=True)
class Tests:
    """The tests that studies draw on.

    Attributes:
        specimens: A row a specimen, in standard columns. The key is dataset, programme, specimen.
        readings: A row a reading, in test order, with the same key.
        catalogue: For each dataset its name, status, description, n_specimens, n_readings and
            warnings.
    """

    specimens: pd.DataFrame
    readings: pd.DataFrame
    catalogue: list[dict[str, Any]]


def load_tests(study: Path, remote: bool = False) -> Tests:
    """The bundled datasets and the study folder's own. Raises InputError with every error."""
    folders = study_datasets(study).values()
    loaded = [inspect_dataset(folder, remote=remote, for_study=True) for folder in folders]
    findings = audit(loaded)
    for dataset in loaded:
        dataset.problems += findings[dataset.name]
    # With a dataset's errors come the audit's first warnings, one of which may name their cause.
    if faulty := [dataset for dataset in loaded if errors_in(dataset.problems)]:
        raise InputError(
            problem
            if problem.severity == "error"
            else replace(problem, cause=f"(warning) {problem.cause}")
            for dataset in faulty
            for problem in dataset.problems
            if problem.severity == "error" or problem in findings[dataset.name][:10]
        )
    catalogue = [
        {
            "name": dataset.name,
            "status": dataset.status,
            "description": dataset.description,
            "n_specimens": len(dataset.specimens),
            "n_readings": len(dataset.readings),
            "warnings": [_portable(p, dataset) for p in dataset.problems],
        }
        for dataset in loaded
    ]
    specimens = stack_tables([_marked_specimens(dataset) for dataset in loaded])
    specimens = with_repeat_groups(specimens, repeated_specimens(loaded))
    return Tests(specimens, stack_tables([dataset.readings for dataset in loaded]), catalogue)


def _marked_specimens(dataset: Dataset) -> pd.DataFrame:
    is_bundled = dataset.folder.resolve().parent == bundled_root().resolve()
    if is_bundled and not was_released("dataset", dataset.name):
        return dataset.specimens.assign(**{LATER_DATASET: 1.0})
    return dataset.specimens


def _portable(problem: Problem, dataset: Dataset) -> str:
    """A report is passed on, so it names a file by its dataset and not by this machine's path."""
    if problem.file and Path(problem.file).is_absolute():
        problem = replace(problem, file=f"{dataset.name}/{Path(problem.file).name}")
    return str(problem)
