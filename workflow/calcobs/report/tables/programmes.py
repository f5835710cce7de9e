"""The programmes behind a study's figures, each with its source and the ranges of its tests."""

import pandas as pd

from calcobs.report import wording as w
from calcobs.report.results import KEY, Group
from calcobs.report.table import Cell, Table
from calcobs.report.text.citations import cite_dataset
from calcobs.report.text.paragraph import main_variables

MOST_PROGRAMMES = 30  # in the main text
_LARGEST = 20  # that it names, if there are more


def programmes_table(group: Group, most: int | None = None) -> Table:
    """A row for each programme. If there are more than `most`, the smaller ones share rows."""
    study, tests = group.study, _tests(group)
    variables = [name for name in tests.columns if name not in (*KEY, "programme_unknown")]
    programmes = [own for _, own in tests.groupby(["dataset", "programme"])]
    notes = []
    if most is not None and len(programmes) > most:
        programmes.sort(key=lambda own: -own["specimen"].nunique())
        smaller = pd.concat(programmes[_LARGEST:]).groupby("dataset")
        programmes = [*programmes[:_LARGEST], *(own for _, own in smaller)]
        notes.append("The largest programmes stand first, and the appendix lists them all.")
    rows: list[list[Cell]] = [
        [
            _name(group, own),
            cite_dataset(study, own["dataset"].iloc[0]) or w.EMPTY,
            str(len(own[KEY].drop_duplicates())),
            *(_range(own[name]) for name in variables),
        ]
        for own in programmes
    ]
    subject = "dataset" if tests["programme_unknown"].all() else "programme"
    header = [subject, "source", study.member.plural, *map(w.variable_label, variables)]
    if tests[variables].isna().to_numpy().any():
        notes.append("A range is of the tests whose value is known, and a dash means that none is.")
    if all(row[1] == w.EMPTY for row in rows):
        header, rows = [header[0], *header[2:]], [[row[0], *row[2:]] for row in rows]
    of_what = f" of {group.name}" if study.groups[1:] else ""
    return Table(f"The tests{of_what}, by {subject}.", header, rows, notes=notes)


def _tests(group: Group) -> pd.DataFrame:
    """A row for each point that gave a ratio, with its specimen and the main variables."""
    used = group.ok.drop_duplicates("point")
    tests = used[KEY].astype(str).assign(programme_unknown=used["programme_unknown"])
    for name in main_variables(group):
        if (values := group.values_of(name, used)) is not None:
            tests[name] = values
    return tests


def _name(group: Group, tests: pd.DataFrame) -> str:
    """Of one programme, or of the smaller programmes of one dataset together."""
    dataset = group.study.dataset_name(tests["dataset"].iloc[0])
    known = tests.loc[~tests["programme_unknown"], "programme"].unique()
    if not len(known):
        return f"{dataset}; programmes unknown"
    if tests["programme"].nunique() > 1:
        others = " and unknown ones" if tests["programme_unknown"].any() else ""
        return f"{w.counted(len(known), 'smaller programme')}{others}"
    return dataset if known[0] == tests["dataset"].iloc[0] else str(known[0]).replace("_", " ")


def _range(values: "pd.Series[float]") -> str:
    if values.isna().all():
        return w.EMPTY
    ends = dict.fromkeys([w.significant(values.min()), w.significant(values.max())])
    return (" to " if values.min() < 0 else "–").join(ends)
