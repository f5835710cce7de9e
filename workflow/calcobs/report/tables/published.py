"""A paper's printed numbers beside ours: its statistics, the rows that differ, and its table."""

from decimal import Decimal

from calcobs.published.verdicts import DEPENDS, DIFFERS, NEEDS_DATA
from calcobs.report.results import ALL, Row, StudyResults
from calcobs.report.table import Cell, Span, Table
from calcobs.report.text.published import column_name, specimen_name
from calcobs.report.wording import EMPTY

_STATISTICS = {
    "n": "ratios",
    "n_specimens": "specimens",
    "n_programmes": "programmes",
    "n_levels": "levels",
    "sd": "deviation",
    "cov": "CoV",
    "cov_pct": "CoV (%)",
    "min": "lowest",
    "max": "highest",
    "mean_min": "lowest mean",
    "mean_max": "highest mean",
    "sd_min": "lowest deviation",
    "sd_max": "highest deviation",
}
_MOST_DIFFERING, _MOST_ROWS = 40, 1000
_MARK = "†"
_TOLERANCE = (
    "The tolerance is half of the last printed digit, plus the effect of any rounded inputs. A "
    "difference does not say which of the two numbers is right."
)


def figures_table(study: StudyResults) -> Table | None:
    """Each printed statistic beside ours. The notes give the possible causes."""
    if not (figures := study.facts.get("published", {}).get("figures")):
        return None
    places = [name for name in ("band", "level") if any(row[name] != ALL for row in figures)]
    footnotes: dict[str, int] = {}
    rows: list[list[Cell]] = []
    for row in figures:
        verdict = row["verdict"].replace("_", " ")
        if row["note"] and row["verdict"] != DEPENDS:  # the text states the assumption once
            verdict += f" ({footnotes.setdefault(row['note'], len(footnotes) + 1)})"
        place = {"band": study.band_words.name(row["band"]), "level": row["level"]}
        rows.append(
            [
                ", ".join(filter(None, [study.method_name(row["method"]), row["of"]])),
                *(place[name] for name in places),
                _STATISTICS.get(row["statistic"], row["statistic"]),
                *_numbers(row),
                verdict,
            ]
        )
    header = ["method", *places, "statistic", "published", "ours", "tolerance", "verdict"]
    notes = [*(f"({number}) {note}" for note, number in footnotes.items()), _TOLERANCE]
    caption = f"The printed statistics of {study.direction.words}, beside ours."
    return Table(caption, header, rows, notes=notes)


def differing_rows_table(study: StudyResults) -> Table | None:
    """The printed values of single specimens that differ from ours."""
    published = study.facts.get("published", {})
    if not (found := [row for row in published.get("rows", ()) if row["verdict"] == DIFFERS]):
        return None
    names = [column_name(study, column) for column in published["columns"]]
    rows: list[list[Cell]] = [
        [specimen_name(row), names[row["column"]], *_numbers(row)]
        for row in found[:_MOST_DIFFERING]
    ]
    header = ["specimen", "method", "published", "ours", "tolerance"]
    notes = [*_if_cut(len(found), _MOST_DIFFERING), *([] if published["figures"] else [_TOLERANCE])]
    return Table("The printed values that differ from ours.", header, rows, notes=notes)


def papers_table(study: StudyResults) -> Table | None:
    """The paper's rows in its own order, with each printed value beside ours."""
    published = study.facts.get("published", {})
    if not published.get("rows"):
        return None
    columns = published["columns"]
    lines: dict[int, list[Cell]] = {}
    for row in published["rows"]:
        line = lines.setdefault(row["row"], [specimen_name(row), *[EMPTY, EMPTY] * len(columns)])
        printed, ours, _ = _numbers(row)
        first = 1 + 2 * row["column"]
        line[first : first + 2] = [_MARK + printed if row["verdict"] == DIFFERS else printed, ours]
    notes = _if_cut(len(lines), _MOST_ROWS)
    if any(row["verdict"] == DIFFERS for row in published["rows"]):
        notes.append(f"{_MARK} Differs from ours by more than the tolerance.")
    if reasons := {row["note"]: 0 for row in published["rows"] if row["verdict"] == NEEDS_DATA}:
        notes.append(f"Where ours is missing, {', or '.join(reasons)}.")
    has_ratios = any(column["of"] == "ratio" for column in columns)
    ratios = f" Ratios are {study.direction.words}." if has_ratios else ""
    return Table(
        f"The paper's table in its own order, with our value beside each printed one.{ratios}",
        ["specimen", *["published", "ours"] * len(columns)],
        list(lines.values())[:_MOST_ROWS],
        [Span("", 1), *(Span(column_name(study, column), 2) for column in columns)],
        notes,
    )


def _numbers(row: Row) -> tuple[str, str, str]:
    """The printed number, ours with one more digit, and the tolerance."""
    printed = row["published"].replace("-", "−")
    if row["computed"] is None:
        return printed, EMPTY, EMPTY
    is_count = row["tolerance"] == 0
    decimals = 0 if is_count else min(1 - int(Decimal(row["published"]).as_tuple().exponent), 8)
    tolerance = Decimal(f"{row['tolerance']:.2g}")
    ours = f"{row['computed']:.{max(decimals, 0)}f}".replace("-", "−")
    return printed, ours, f"{tolerance:f}"


def _if_cut(count: int, most: int) -> list[str]:
    return (
        [f"These are the first {most} of {count}; published_rows.csv has all."]
        if count > most
        else []
    )
