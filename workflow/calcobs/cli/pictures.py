"""The picture of a dataset as it was read, which `calcobs check` and `calcobs add` write."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from calcobs.core.errors import InputError, Problem, errors_in

if TYPE_CHECKING:
    from calcobs.datasets.model import Dataset

_FORMATS = (".png", ".pdf", ".svg")
# In the dataset's folder.
_AFTER_ADDING = "as_read.png"


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"--plot {path}: the name must end in one of {', '.join(_FORMATS)}")


def draw_dataset(dataset: "Dataset", path: Path, *, one_sheet: bool = False) -> str:
    """Writes the picture, if there is anything to draw, and returns a line for the user."""
    from calcobs.report.figures.as_read import ON_A_SHEET, write_pictures
    from calcobs.studies.preview import previews_of

    if any(problem.key for problem in errors_in(dataset.problems)):
        return "No picture is drawn until dataset.yaml is complete."
    previews = previews_of(dataset) if len(dataset.specimens) else iter(())
    try:
        files = write_pictures(islice(previews, ON_A_SHEET if one_sheet else None), path)
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}", str(path))) from None
    if not files:
        return "No picture is drawn, since there is no curve and no result."
    rest = (
        " It has the first tests; `calcobs check --plot` draws all." if next(previews, None) else ""
    )
    return f"Look at {', '.join(map(str, files))}: it shows the tests as they were read.{rest}"


def draw_added(folder: Path) -> str:
    from calcobs.datasets.load import inspect_dataset

    try:
        return draw_dataset(inspect_dataset(folder), folder / _AFTER_ADDING, one_sheet=True)
    except InputError as error:  # the dataset is written, and stands without its picture
        return f"No picture is drawn: {error}"
