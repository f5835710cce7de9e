"""Where datasets lie. The Snakefile imports this, so it needs only the standard library."""

from collections.abc import Sequence
from pathlib import Path

from calcobs.core.paths import BUNDLED

DATA = Path("data", "experiments")
DESCRIPTION = "dataset.yaml"
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")


def bundled_root() -> Path:
    """The datasets that come with calcobs, in an installed package or in a checkout."""
    return BUNDLED / DATA


def study_datasets(study: Path) -> dict[str, Path]:
    """The bundled datasets and the study folder's own, which replace them by name."""
    return dataset_folders([bundled_root(), study / DATA])


def dataset_folders(roots: Sequence[Path]) -> dict[str, Path]:
    """Each dataset's folder, by name. A later root's folder replaces an earlier one's."""
    found = {
        folder.name: folder
        for root in roots
        if root.is_dir()
        for folder in root.iterdir()
        if folder.is_dir() and not folder.name.startswith((".", "__")) and _own_files(folder)
    }
    return dict(sorted(found.items()))


def description_file(folder: Path) -> Path:
    """The folder's dataset.yaml or, if it has none, that of the bundled dataset of its name."""
    own = folder / DESCRIPTION
    bundled = bundled_root() / folder.resolve().name / DESCRIPTION
    return bundled if not own.exists() and bundled.is_file() else own


def dataset_files(folder: Path) -> list[Path]:
    """Every file that the dataset may depend on, the cache aside."""
    return sorted({*_own_files(folder), *filter(Path.is_file, [description_file(folder)])})


def visible_paths(folder: Path) -> list[Path]:
    """All that a dataset's folder holds, apart from hidden files and spreadsheets' lock files."""
    return [
        path
        for path in folder.rglob("*")
        if not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]


def _own_files(folder: Path) -> list[Path]:
    return [path for path in visible_paths(folder) if path.is_file()]
