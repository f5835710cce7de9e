"""What `compare` and `summarise` return."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from calcobs.api.earlier_result import earlier_tables
from calcobs.core.errors import InputError, did_you_mean
from calcobs.core.files import why_not_written, write_csv, write_json, write_parquet
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import as_registered, snapshot
from calcobs.published.comparison import COLUMNS as PUBLISHED
from calcobs.published.comparison import published_tables
from calcobs.report.results import StudyResults
from calcobs.report.study import write_study
from calcobs.report.table import plain
from calcobs.report.tables.main_table import main_numbers
from calcobs.report.tables.ranking import ranking_table
from calcobs.report.text.answer import answer, why_no_data
from calcobs.report.text.published import published_conditions, published_findings
from calcobs.report.wording import capital
from calcobs.statistics.files import write_tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FRAMES = ("points", "ratios", "fits")


class Result:
    """The tables and figures of one comparison, as `compare` and `summarise` return it.

    Each is made when it is first asked for. A table is a copy, which is yours to change. In
    Jupyter the result shows as its answer in words, its ranking and its main table.
    """

    def __init__(self, study: StudyResults) -> None:
        self._study = study
        # A tie's figures run the methods, and by then an id may mean another folder's.
        load_built_in()
        self._methods = snapshot()

    @property
    def points(self) -> pd.DataFrame:
        """A row for each specimen under each action: its inputs, `x_obs` and `status`."""
        return self.table("points")

    @property
    def ratios(self) -> pd.DataFrame:
        """A row for each point and method: `x_calc`, `x_obs`, `ratio`, `status` and `warning`."""
        return self.table("ratios")

    @property
    def summary(self) -> pd.DataFrame:
        """Mean, deviation, CoV and interval of the ratio, by method, band and level.

        The rows whose `band` and `level` are both `all` hold the pooled figures.
        """
        return self.table("summary")

    @property
    def ranking(self) -> pd.DataFrame:
        """The methods in order of `rms_log` on their common rows, in each band and in `all`."""
        return self.table("ranking")

    @property
    def fits(self) -> pd.DataFrame:
        """Each fitted option's value and interval, and the error as fitted and held out.

        It has no rows if no method has `fit`.
        """
        return self.table("fits")

    def table(self, name: str) -> pd.DataFrame:
        """One table, with the columns of `<name>.csv` in a study's results.

        Args:
            name: `points`, `ratios`, `fits`, `table` (the main table), `published`,
                `published_rows`, or a table of statistics, such as `trends`, `pairs` or `outliers`.

        Returns:
            The table, unrounded. Ratios and CoVs are fractions, and methods stand by their ids.

        Raises:
            InputError: This result has no such table. The message lists those that it has.
        """
        name = _known(name, [*_FRAMES, "table", *self._study.tables, *PUBLISHED], "table")
        if name in PUBLISHED:
            return published_tables(self._study.facts)[name]
        if name == "table":
            return main_numbers(self._study)
        found = getattr(self._study, name) if name in _FRAMES else self._study.tables[name]
        return found.copy(deep=False)

    def figure(self, name: str) -> "Figure":
        """One figure, as it stands in a study's `figures` folder.

        Args:
            name: Such as `means`, `gaps`, `calculated_observed`, `residuals`, `ratio_by_level`,
                `trends`, `curves` or `test_ranges`. With several quantities, or with FRP bars, a
                name starts with them: `cracking_load_means`, `frp_means`. Without that start it
                means the first such.

        Returns:
            A new Matplotlib figure. It shows in Jupyter, and `savefig` writes it in any format.

        Raises:
            InputError: This result has no such figure. The message lists those that it has.
        """
        from calcobs.report.figures.plan import planned_figures

        with as_registered(self._methods):
            figures = planned_figures(self._study)
        prefixes = ["", *(group.prefix for group in self._study.groups)]
        whole = next((f"{start}{name}" for start in prefixes if f"{start}{name}" in figures), name)
        with as_registered(self._methods):
            figure = figures[_known(whole, figures, "figure")].figure()
        if figure is None:
            raise InputError(f"{name} has nothing to show: no method can calculate that tie.")
        return figure

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write the files that a run writes for a study: tables, figures, LaTeX and Word.

        Args:
            folder: Where to write. It is made if need be, and files of the same names are replaced.
                Nothing stays of a result that was saved there before. Your own files do.

        Returns:
            The folder.

        Raises:
            InputError: The folder cannot be written.
        """
        if not isinstance(folder, str | PathLike):
            raise InputError(f"save takes the path of a folder, not {folder!r}")
        study, folder = self._study, Path(folder).expanduser()
        try:
            for path in list(earlier_tables(folder)):
                path.unlink()
            for name in "points", "ratios", "variants", "curves":
                if len((table := getattr(study, name)).columns):
                    write_parquet(folder / f"{name}.parquet", table)
            frames = {name: getattr(study, name) for name in _FRAMES}
            frames |= published_tables(study.facts)
            for name, table in frames.items():
                if len(table) or name == "ratios":
                    write_csv(folder / f"{name}.csv", table)
            write_json(folder / "study.json", study.facts)
            write_tables(folder, study.tables)
            with as_registered(self._methods):
                write_study(folder, study)
        except OSError as error:
            cause = why_not_written(error) or error.strerror or error
            raise InputError(f"cannot save into {folder}: {cause}") from error
        return folder

    def __repr__(self) -> str:
        study, lines = self._study, [self._study.title]
        for group in study.groups:
            said, table = answer(group), group.explained(ranking_table(group))
            lines += ["", *[capital(group.name)] * (len(study.groups) > 1)]
            lines += [said.verdict, said.certainty, "", table.caption, *plain(table)]
        lines += [] if study.groups else [why_no_data(study)]
        if findings := published_findings(study):
            lines += ["", " ".join([*findings, *published_conditions(study)])]
        return "\n".join([*lines, *study.facts.get("failures", [])])

    def _repr_html_(self) -> str:
        from calcobs.report.page.write import notebook_html

        return notebook_html(self._study)


def _known(name: object, names: Iterable[str], what: str) -> str:
    known = list(dict.fromkeys(names))
    for each in known:
        if isinstance(name, str) and each.lower() == name.lower():
            return each
    has = f"This result has {', '.join(known)}" if known else "This result has no ratio to draw"
    raise InputError(f"there is no {what} {name!r}{did_you_mean(str(name), known)}. {has}.")
