"""A study's statistics, tables and figures."""

from typing import Any

import pandas as pd

from calcobs.core.paths import RESULTS
from calcobs.datasets.model import KEY
from calcobs.pipeline.plan import run_config
from calcobs.report.study import write_study
from calcobs.statistics.files import analyse


def summarise(name: str) -> None:
    folder, settings = RESULTS / name, run_config()["studies"][name]
    analyse(folder)
    write_study(folder, extra_figures=_tie_figures(name) if settings["kind"] == "tie" else [])


def _tie_figures(name: str) -> list[Any]:
    from calcobs.pipeline.study_jobs import ordered_study, tidy_tables
    from calcobs.report.ties import tie_figures
    from calcobs.studies.method_list import methods_of

    study, (specimens, readings) = ordered_study(name), tidy_tables()
    rows = pd.read_parquet(RESULTS / name / "ratios.parquet", columns=[*KEY, "status"])
    ties = specimens.merge(rows.loc[rows["status"] != "filtered_out", KEY].drop_duplicates())
    methods = [(r.label, r.method, r.settings(study)) for r in methods_of(study, "mean_strain")]
    return tie_figures(ties, readings, methods, RESULTS / name / "figures")
