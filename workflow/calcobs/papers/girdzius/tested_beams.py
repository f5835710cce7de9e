"""Girdžius et al. (2011), section 5: Table 2, and the accuracy of nine methods in tests."""

from pathlib import Path
from typing import Any

import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.yaml_files import read_yaml
from calcobs.datasets.catalogue import DESCRIPTION, bundled_root
from calcobs.datasets.model import KEY, values
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.accuracy import compare_accuracy
from calcobs.papers.girdzius.floors import compare_with_floors
from calcobs.papers.parts import READINGS, SPECIMENS

PROGRAMMES = (
    *("clark_speirs_1978", "kaklauskas_gribniak_2005", "gushcha_1967"),
    *("figarovskij_1962", "ashour_2000", "nejadi_2005"),
)
_RANGES = ("span_mm", "h_mm", "b_mm", "rho_pct", "fcm_MPa")


def compute(found: Findings, results: Path) -> None:
    specimens = pd.read_parquet(results / SPECIMENS)
    beams = specimens[
        specimens["dataset"].isin(PROGRAMMES) & (values(specimens, "excluded", "") == "")
    ]
    c = cases_of(beams)  # which fills in As from the bars, and fcm from the cube strength
    symbols = c.span, c.h, c.b, 100 * c.rho, c.fcm
    _table2(found, beams[["dataset"]].assign(**dict(zip(_RANGES, symbols, strict=True))))
    counts = {name: int(found.paper.published(f"specimens_{name}")) for name in PROGRAMMES}
    # A study's own tests have their own tables, and may be thousands.
    bundled = [folder.name for folder in bundled_root().iterdir()]
    readings = pd.read_parquet(results / READINGS)
    readings = readings[readings["dataset"].isin(bundled)]
    compare_accuracy(found, specimens.merge(readings[KEY].drop_duplicates()), readings, counts)
    compare_with_floors(found)


def _table2(found: Findings, beams: pd.DataFrame) -> None:
    rows, incomplete = [], []
    for name in PROGRAMMES:
        # The bundled description, since a user's own may replace it and lack the published ranges.
        description: Any = read_yaml(bundled_root() / name / DESCRIPTION)
        own, published = beams[beams["dataset"] == name], description["published_ranges"]
        rows += _rows(description["title"], published, own)
        if len(own):
            found.value(f"specimens_{name}", len(own))
        else:
            found.needs_data(f"specimens_{name}", f"The dataset {name} awaits its data.")
        if len(own) < published["specimens"]:
            incomplete.append(name)

    totals = {name: found.paper.published(f"{name}_all") for name in ("specimens", *_RANGES)}
    rows += _rows("All", totals, beams)
    for name in totals:
        ours = pd.Series([len(beams)]) if name == "specimens" else beams[name]
        if incomplete:
            found.needs_data(f"{name}_all", f"Beams are lacking in {', '.join(incomplete)}.")
        elif ours.isna().any():
            found.needs_data(f"{name}_all", f"Some of the beams lack {name}.")
        else:
            found.value(f"{name}_all", ours)
    found.table(
        "table2",
        pd.DataFrame(rows),
        "Table 2 as published, and as computed from those of its six programmes that have data.",
    )


def _rows(title: str, published: dict[str, Any], beams: pd.DataFrame) -> list[dict[str, Any]]:
    printed = {name: _span(*published[name]) for name in _RANGES}
    ours = {name: _span(beams[name].min(), beams[name].max()) for name in _RANGES}
    source = "computed" if len(beams) else "awaiting data"
    return [
        {"programme": title, "source": "published", "n": int(published["specimens"]), **printed},
        {"programme": title, "source": source, "n": len(beams), **ours},
    ]


def _span(low: float, high: float) -> str:
    """With "to", because a spreadsheet reads 1-2 as a date."""
    ends = [f"{round(end, 2):g}" for end in (low, high) if pd.notna(end)]
    return " to ".join(dict.fromkeys(ends))
