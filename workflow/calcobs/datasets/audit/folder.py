"""Everything that can be said against one dataset: what `calcobs check` reports."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from calcobs.core.errors import InputError
from calcobs.datasets.audit import audit
from calcobs.datasets.catalogue import bundled_root, description_file
from calcobs.datasets.load import inspect_dataset
from calcobs.datasets.model import Dataset
from calcobs.datasets.sources import describe
from calcobs.tables.faults import in_file_order


def check_folder(folder: Path, *, remote: bool = False) -> Dataset:
    """The dataset with the reader's and the audit's findings in `problems`."""
    dataset = inspect_dataset(folder, remote=remote)
    if len(dataset.specimens):
        found = audit([*_neighbours(folder.resolve(), remote), dataset])[dataset.name]
        dataset.problems = in_file_order([*dataset.problems, *found])
    return dataset


def _neighbours(folder: Path, remote: bool) -> Iterator[Dataset]:
    """The datasets that a study would use beside it. None is downloaded for this."""
    others: dict[str, Path] = {}
    for root in bundled_root(), folder.parent:
        with suppress(OSError):
            others |= {other.name: other for other in sorted(root.iterdir())}
    for name, other in others.items():
        # Their own faults are for their own check.
        with suppress(InputError, OSError):
            if name != folder.name and name[0] != "." and description_file(other).is_file():
                yield inspect_dataset(other, remote=remote and describe(other).status == "remote")
