"""The programmes behind a study's figures, each with its source and the ranges of its tests."""

import pandas as pd

from calcobs.report import wording as w
from calcobs.report.results import KEY, Group
from calcobs.report.table import Cell, Table
from calcobs.report.text.citations import cite_dataset
from calcobs.report.text.paragraph import main_variables

MOST_PROGRAMMES = 45  # which fill a page


def programmes_table(group: Group, most: int | None = None) -> Table:
    """A row for each programme, or for each dataset if there are more than `most` programmes."""
    study, tests = group.study, _tests(group)
    variables = [name for name in tests.columns if name not in (*KEY, "programme_unknown")]
    by_dataset = most is not None and len(tests[["dataset", "programme"]].drop_duplicates()) > most
    has_programmes = not tests["programme_unknown"].all()

    def figures(rows: pd.DataFrame) -> list[Cell]:
        return [str(len(rows[KEY].drop_duplicates())), *(_range(rows[name]) for name in variables)]

    rows: list[list[Cell]] = []
    for _, own in tests.groupby(["dataset"] if by_dataset else ["dataset", "programme"]):
        source = cite_dataset(study, own["dataset"].iloc[0]) or w.EMPTY
        rows.append([_name(group, own), source, *figures(own)])
    header = [
        "programme" if has_programmes and not by_dataset else "dataset",
        "source",
        study.member.plural,
    ]
    header += map(w.variable_label, variables)
    notes = ["The appendix lists the programmes of each dataset."] if by_dataset else []
    if tests[variables].isna().to_numpy().any():
        notes.append("A range is of the tests whose value is known, and a dash means that none is.")
    if all(row[1] == w.EMPTY for row in rows):
        header, rows = [header[0], *header[2:]], [[row[0], *row[2:]] for row in rows]
    caption = f"The tests of {group.name}, by {header[0]}."
    return Table(caption, header, rows, notes=notes)


def _tests(group: Group) -> pd.DataFrame:
    """A row for each point that gave a ratio, with its specimen and the main variables."""
    used = group.ok.drop_duplicates("point")
    tests = used[KEY].astype(str).assign(programme_unknown=used["programme_unknown"])
    for name in main_variables(group):
        if (values := group.values_of(name, used)) is not None:
            tests[name] = values
    return tests


def _name(group: Group, tests: pd.DataFrame) -> str:
    """Of one programme, or of the dataset with the count of its programmes."""
    dataset = group.study.dataset_name(tests["dataset"].iloc[0])
    known = tests.loc[~tests["programme_unknown"], "programme"].unique()
    if not len(known):
        return f"{dataset}; programmes unknown"
    if tests["programme"].nunique() > 1:
        others = " and unknown ones" if tests["programme_unknown"].any() else ""
        return f"{dataset}, {w.counted(len(known), 'programme')}{others}"
    return dataset if known[0] == tests["dataset"].iloc[0] else str(known[0]).replace("_", " ")


def _range(values: "pd.Series[float]") -> str:
    if values.isna().all():
        return w.EMPTY
    ends = dict.fromkeys([w.significant(values.min()), w.significant(values.max())])
    return (" to " if values.min() < 0 else "–").join(ends)
