import pytest

from calcobs.report.page.write import write_report
from calcobs.report.study import write_study
from synthetic_report import beams, study_of, three_methods, write_datasets, write_paper

STUDIES = ["nothing", "deflection", "capacity"]


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """A whole synthetic run: curves at levels, one-result tests, no data, and a paper."""
    results = tmp_path_factory.mktemp("results")
    points = beams()
    rows = three_methods(points)
    write_datasets(results, points)

    study_of(
        results / "deflection",
        rows,
        {"stiffer": rows.assign(ratio=rows["ratio"] * 0.9)},
        uncertainty={"samples": 50, "seed": 1, "inputs": ["fct_MPa: CoV 0.15"]},
        failures=["mine.py, line 3: ZeroDivisionError <i>"],
    )
    single = three_methods(beams(levels=0)).assign(quantity="moment_capacity")
    study_of(results / "capacity", single, unsafe=["moment_capacity"])
    study_of(results / "nothing", rows[:0])
    for name in STUDIES:
        write_study(results / name)
    write_paper(results)
    write_report(results, STUDIES, papers=True)
    return results
