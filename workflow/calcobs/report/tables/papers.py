"""Reading the reproduced papers' conclusions, ledger and manifests, for their pages."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pandas as pd

from calcobs.core.columns import column_label
from calcobs.report.results import Row, read_csv, read_json, records
from calcobs.report.table import Cell, Table
from calcobs.report.wording import EMPTY, counted, fixed, listed, significant

VERDICTS = {
    "reproduced": "reproduced",
    "depends_on_assumption": "depend on an assumption",
    "differs": "differ",
    "needs_data": "need data",
}
# The verdict on a conclusion: in words for one, and for several.
_CONCLUDED = {
    "holds": ("holds", "hold"),
    "holds_where_checked": ("holds as far as we can check", "hold as far as we can check"),
    "holds_in_part": ("holds in part", "hold in part"),
    "depends_on_assumption": ("depends on an assumption", "depend on an assumption"),
    "does_not_hold": ("does not hold", "do not hold"),
    "needs_data": ("cannot be checked", "cannot be checked"),
}
_MOST_ROWS = 500
_BOUNDS = {"at_most": "≤ ", "at_least": "≥ ", "above": "> "}


@dataclass
class Paper:
    name: str
    ledger: pd.DataFrame
    title: str = ""
    citation: str = ""
    notes: list[str] = field(default_factory=list)
    conclusions: list[Row] = field(default_factory=list)
    figures: list[Row] = field(default_factory=list)
    tables: list[Row] = field(default_factory=list)  # as in the manifest, and each one's `frame`

    @property
    def tally(self) -> dict[str, int]:
        return {verdict: int((self.ledger["verdict"] == verdict).sum()) for verdict in VERDICTS}

    @property
    def summary(self) -> str:
        """The verdicts on its conclusions, in a sentence."""
        found = [conclusion["verdict"] for conclusion in self.conclusions]
        parts = [f"{n} {words[n > 1]}" for v, words in _CONCLUDED.items() if (n := found.count(v))]
        return f"Of {counted(len(found), 'conclusion')}, {listed(parts)}." if found else ""

    @property
    def key_figures(self) -> list[Row]:
        """Those that bear on a conclusion, in the order of the conclusions."""
        by_name = {entry["name"]: entry for entry in self.figures}
        names = dict.fromkeys(conclusion["figure"] for conclusion in self.conclusions)
        return [by_name[name] for name in names if name in by_name]

    @property
    def unchecked(self) -> tuple[str, Table] | None:
        """One line for all the numbers that need data, and the table that it unfolds to."""
        rows = records(self.ledger[self.ledger["verdict"] == "needs_data"])
        cells: list[list[Cell]] = [[*_stated(row), row["note"]] for row in rows]
        line = f"Not checked, for want of the paper's tests: {counted(len(rows), 'number')}"
        return (line, Table("", ["claim", "published", "what is lacking"], cells)) if rows else None


def read_papers(folder: Path) -> list[Paper]:
    """In the order of the ledger."""
    text = ("paper", "claim", "note", "place", "id", "caveat", "assumption")
    ledger = read_csv(folder / "ledger.csv", text=text)
    papers = {
        str(name): Paper(str(name), rows) for name, rows in ledger.groupby("paper", sort=False)
    }
    if (path := folder / "conclusions.csv").exists():
        for row in records(read_csv(path, text=("paper", "figure"))):
            papers[row["paper"]].conclusions.append(row | {"words": _CONCLUDED[row["verdict"]][0]})
    for manifest in map(read_json, sorted(folder.glob("*.json"))):
        if paper := papers.get(manifest.get("paper")):
            paper.title, paper.citation = manifest["title"], manifest["citation"]
            paper.notes += manifest["notes"]
            paper.figures += manifest["figures"]
            for table in manifest["tables"]:
                frame = read_csv(folder / table["csv"], text=("programme", "specimen"))
                paper.tables.append(
                    table | {"frame": frame, "headings": manifest.get("headings", {})}
                )
    return list(papers.values())


def _stated(row: Row) -> tuple[str, str]:
    number = _BOUNDS.get(row["comparison"], "") + significant(row["published"], 6)
    return f"{row['claim']} ({row['place']})", number


def ledger_table(paper: Paper) -> Table:
    """The numbers that could be computed."""
    rows: list[list[Cell]] = []
    footnotes: dict[str, int] = {}  # many rows share one assumption
    for row in records(paper.ledger[paper.ledger["verdict"] != "needs_data"]):
        plausible, note = EMPTY, row["note"]
        if assumption := row.get("assumption"):
            ends = (significant(row[f"plausible_{end}"], 4) for end in ("low", "high"))
            number = footnotes.setdefault(assumption, len(footnotes) + 1)
            plausible, note = " to ".join(dict.fromkeys(ends)), f"{note} See note {number}.".strip()
        verdict = row["verdict"].replace("_", " ")
        rows.append([*_stated(row), significant(row["computed"], 4), plausible, verdict, note])
    header = ["claim", "published", "ours", "plausible readings", "verdict", "note"]
    legend = (
        "Reproduced: ours meets the printed digits under every reading that we tried, and nothing "
        "was fitted. Depends on assumption: the paper leaves something out, and plausible "
        "readings of it reach the published number. Differs: they do not."
    )
    return Table("", header, rows, notes=[legend, *(f"{n}. {t}" for t, n in footnotes.items())])


def paper_table(entry: Row) -> Table:
    frame = entry["frame"]
    if "method_name" in frame:
        frame = frame.assign(method=frame["method_name"]).drop(columns="method_name")
    number = fixed if entry.get("featured") else partial(significant, digits=4)
    rows: list[list[Cell]] = [
        [number(cell) if isinstance(cell, float) else str(cell) for cell in row.values()]
        for row in records(frame.head(_MOST_ROWS))
    ]
    header = [entry["headings"].get(name) or column_label(name).replace("_", " ") for name in frame]
    part = f"The first {_MOST_ROWS} of {len(frame)} rows of" if len(frame) > _MOST_ROWS else "From"
    return Table("", header, rows, notes=[f"{part} papers/{entry['csv']}."])
