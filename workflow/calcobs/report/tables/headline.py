"""A run's headline: the ranking of its first study, for the terminal and for a README."""

from calcobs.report.results import ALL, Group, Row, StudyResults
from calcobs.report.table import Cell, Table
from calcobs.report.tables.ranking import ON_FEWER_ROWS, marked_if_fewer
from calcobs.report.text.answer_details import left_out_of_ranking, method_notes, without_a_band
from calcobs.report.text.answer_rivals import Rival, Rivals, verdict_key
from calcobs.report.wording import EMPTY, error, fixed, listed, percent
from calcobs.statistics import conventions as found

FIGURES = ["method", "error", "mean", "CoV %", "verdict"]


def main_group(study: StudyResults) -> Group:
    """Of a study with data, the group with most specimens; one that can be tested first."""

    def weight(group: Group) -> tuple[bool, int]:
        row = group.widest(ALL)
        return row["n_programmes"] >= found.MIN_PROGRAMMES, row["n_specimens"]

    return max(study.groups, key=weight)


def headline_group(studies: list[StudyResults]) -> Group | None:
    groups = [main_group(study) for study in studies if study.groups]
    ranked = sorted(groups, key=lambda group: group.study.name != "deflection")
    return next((group for group in ranked if Rivals(group).all), None)


def headline_table(group: Group) -> Table:
    """The rivals in order of error, then the others. Each band has its own common rows."""
    rivals = Rivals(group)
    filled = [band for band in group.bands if Rivals(group, band).all]
    rows: list[list[Cell]] = [
        [" = ".join(rival.names), *_figures(rival.row), *(_in(group, b, rival) for b in filled)]
        for rival in rivals.with_unranked
    ]
    any_on_fewer = any(ON_FEWER_ROWS in str(cell) for row in rows for cell in row[1:])
    notes = [
        verdict_key(group, [rival.row for rival in rivals.with_unranked]),
        *([f"{ON_FEWER_ROWS} On only some of the tests."] if any_on_fewer else []),
        *([band_key(group), *without_a_band(group)] if filled else []),
        *_outside_but_identical(rivals),
        *left_out_of_ranking(group),
        *method_notes(
            group, [row["method"] for rival in rivals.with_unranked for row in rival.rows]
        ),
    ]
    tests = group.evidence(rivals.first.row, ratios=True)
    ratio = group.study.direction.words
    caption = f"{group.study.title}: {ratio} {group.name}, ranked on the same {tests}."
    header = [*FIGURES, *map(group.band_name, filled)]
    return group.explained(Table(caption, header, rows, notes=notes))


def band_key(group: Group) -> str:
    """What the columns of the bands hold, and on which tests."""
    bands = {band: Rivals(group, band).all for band in group.bands}
    counts = "; ".join(
        f"{group.band_name(band)}: {group.evidence(ranked[0].row) if ranked else 'no test'}"
        for band, ranked in bands.items()
    )
    return f"Each band gives mean / CoV % on the tests that its ranked methods share. {counts}."


def _figures(row: Row) -> list[str]:
    own_error = marked_if_fewer(row, error(row["rms_log_compared"]))
    return [own_error, fixed(row["mean_compared"]), percent(row["cov_compared"]), row["verdict"]]


def _in(group: Group, band: str, rival: Rival) -> str:
    (row,) = group.rows("ranking", band=band, method=rival.label)
    if not row["n_compared"]:
        return EMPTY
    figures = f"{fixed(row['mean_compared'])} / {percent(row['cov_compared']):>2}"
    return marked_if_fewer(row, figures)


def _outside_but_identical(rivals: Rivals) -> list[str]:
    names = [
        name
        for rival in rivals.all
        for name, row in zip(rival.names, rival.rows, strict=True)
        if row["verdict"] == found.OUTSIDE != rival.row["verdict"]
    ]
    if not names:
        return []
    return [f"Most of these tests are outside the stated range of {listed(names)}."]
