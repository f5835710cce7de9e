"""A study's statistics, tables and figures."""

from calcobs.core.paths import RESULTS
from calcobs.report.results import StudyResults
from calcobs.report.study import write_study
from calcobs.statistics.files import analyse


def summarise(name: str) -> None:
    folder = RESULTS / name
    write_study(folder, StudyResults.read(folder, analyse(folder)))
