"""The published accuracy of nine methods (Girdžius et al. 2011, section 5), beside ours."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from calcobs.datasets.model import KEY
from calcobs.methods.discovery import load_built_in
from calcobs.methods.registry import find
from calcobs.papers.calculation import method_names
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.sections import BANDS
from calcobs.report.band_words import BandWords
from calcobs.report.figures.style import COLOURS, MEASURED, figure, legend_below
from calcobs.report.wording import EMPTY, counted, listed
from calcobs.studies.run import StudyRun
from calcobs.studies.settings import Study

METHODS = (
    *("ec2_2004", "sp52_101", "str_2005", "mc90_layered", "collins_mitchell", "fields_bischoff"),
    *("hsu", "girdzius_law", "girdzius_bilinear"),
)
PUBLISHED = "published: the paper's 40 beams, curvature"
SAME_BEAMS = "ours: the paper's programmes, curvature"
_WEIGHTS = {"light": BANDS[0], "heavy": BANDS[2]}
_ENDS = ["mean_lowest", "mean_highest", "sd_lowest", "sd_highest"]
# The comparison is the paper's, so config.yaml has no say in it. Its levels and bands are the
# defaults. It states no materials. `floors` shows how far either profile fits its figures.
_STUDY = {
    "methods": list(METHODS),
    "profile": "native",
    "filters": {"reinforcement": "steel"},
    "leave_out": dict.fromkeys(
        [
            *("duplicate", "shared_curve", "mortar", "doubted_by_compilers", "repeated_load"),
            "shape_in_doubt",
        ],
        "all",
    ),
}
_FEWEST_BEAMS = 5  # in each band, to say where the errors are largest


def ratios_of(specimens: pd.DataFrame, readings: pd.DataFrame, **keys: str) -> pd.DataFrame:
    load_built_in()
    run = StudyRun("girdzius", Study.model_validate(_STUDY | keys), specimens, readings)
    ratios = run.ratios if run.has_data else pd.DataFrame()
    return ratios.reindex(columns=[*KEY, "level", "band", "method", "status", "x_obs", "ratio"])


def compare_accuracy(
    found: Findings, specimens: pd.DataFrame, readings: pd.DataFrame, counts: dict[str, int]
) -> None:
    """`counts` has the number of beams that the paper took from each of its programmes."""
    rows, present = _published(found), dict.fromkeys(counts, 0)
    every = [ratios_of(specimens, readings, quantity="deflection", sampling="single")]
    for quantity in "curvature", "deflection":
        every.append(ratios := ratios_of(specimens, readings, quantity=quantity))
        theirs = ratios["dataset"].isin(list(counts))
        rows += _ranges(ratios[theirs], f"ours: the paper's programmes, {quantity}")
        rows += _ranges(ratios[~theirs], f"ours: different beams, {quantity}")
        if quantity == "curvature":
            measured = ratios[theirs & ratios["x_obs"].notna()].drop_duplicates(KEY)["dataset"]
            present = {name: int((measured == name).sum()) for name in counts}
    _largest_errors(found, pd.concat(map(_common, every)))
    table = pd.DataFrame(rows).reindex(
        columns=["band", "method", "source", "beams", "levels", *_ENDS, "setting"]
    )
    table = table.sort_values(
        ["band", "method"],
        key=lambda column: column.map([*BANDS, *METHODS].index),
        kind="stable",
    )
    lacking = [name for name in counts if present[name] < counts[name]]
    _answer(found, table, lacking)
    caution = (
        "Figures marked “different beams” come from other tests than the paper's, so they "
        "neither confirm nor refute it."
    )
    if lacking:
        found.notes.append(
            "The paper's comparison with tests rests on 40 beams whose readings it does not print. "
            f"Its figures stay unchecked until these datasets are filled in: {', '.join(lacking)}."
        )
    found.table(
        "accuracy",
        table.round(3),
        "Calculated over measured: the range of the mean and of the sample deviation over the load "
        "levels, by ρ in %. Ours are for steel bars, on the rows that all the methods could "
        f"calculate. Not every beam reaches every level, and a deviation needs two. {caution}",
    )
    evidence = " ".join([caution, *_evidence(table)])
    _draw(found, table, f"The range of the mean ratio over the load levels. {evidence}")
    caption = "Calculated over measured: how the mean and the deviation range over the load levels."
    found.table("nine_methods", _side_by_side(table), f"{caption} {evidence}")
    found.featured["nine_methods"] = "Its nine methods against tests, beside ours"


def _evidence(table: pd.DataFrame) -> Iterator[str]:
    """A bar of one beam looks like one of twenty, and the materials move it much."""
    ours = table[table["source"] != PUBLISHED]
    for band in _WEIGHTS.values():
        rows = ours[ours["band"] == band].drop_duplicates("source")
        counts = [
            f"{counted(beams, 'beam')} ({source.removeprefix('ours: ')})"
            for source, beams in zip(rows["source"], rows["beams"], strict=True)
        ]
        yield f"For {BandWords().name(band)} we have {listed(counts) or 'no beam'}."
    yield "These counts are of beams with a measured curve, since a single load gives no range."
    yield "Ours give each method its own (native) materials; the paper states none."
    doubtful = [m.name for id in METHODS for m in find(id, "curvature") if "Girdžius" in m.caveat]
    yield f"These may not be the paper's methods of the same names: {'; '.join(doubtful)}."


def _side_by_side(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each band and method, and two columns for each source."""
    table = table[table["band"].isin(list(_WEIGHTS.values()))]
    columns = {}
    for source, rows in table.set_index(["band", "method"]).groupby("source", sort=False):
        name = "paper" if source == PUBLISHED else str(source).replace("ours: ", "ours, ")
        for column, words, n in ("mean", "mean", 2), ("sd", "deviation", 3):
            low, high = (rows[f"{column}_{end}"].dropna() for end in ("lowest", "highest"))
            text = f"{{:.{n}f}}".format
            columns[f"{name}: {words}"] = (
                low.map(text).astype(str) + "–" + high.map(text).astype(str)
            )
    order = columns["paper: mean"].index
    return pd.DataFrame(columns).reindex(order).fillna(EMPTY).reset_index()


def _largest_errors(found: Findings, ratios: pd.DataFrame) -> None:
    """By the root mean square of ln(ratio), in which each beam counts once."""
    squares = ratios.assign(square=np.log(ratios["ratio"].astype(float)) ** 2)
    beams = squares.groupby(["method", "band", *KEY])["square"].mean().groupby(["method", "band"])
    counts = beams.size().groupby("band").max().reindex(BANDS, fill_value=0)
    ours = f"{listed([str(n) for n in counts])} beams in the three bands of ρ"
    counting = "These counts take in beams measured at one load, as well as those with a curve."
    if counts.min() < _FEWEST_BEAMS:
        finding = (
            f"This run has only {ours}; `calcobs run --remote` adds enough to tell. {counting}"
        )
        found.conclude("light_beams", finding)
        return
    error = beams.mean().unstack("band")[list(BANDS)] ** 0.5
    largest = error.idxmax(axis="columns") == BANDS[0]
    found.conclude(
        "light_beams",
        f"On other tests than the paper's, with {ours}, that is so for {largest.sum()} of the nine "
        f"methods. For EN 1992-1-1:2004 the root mean square of ln(calculated / measured) is "
        f"{listed([f'{x:.2f}' for x in error.loc['ec2_2004']])}, from light to heavy. "
        f"{counting}",
        *largest,
    )


def _published(found: Findings) -> list[dict[str, object]]:
    rows = []
    for (weight, band), method in product(_WEIGHTS.items(), METHODS):
        mean, sd = (found.paper.published(f"{name}_{method}_{weight}") for name in ("mean", "sd"))
        ends = dict(zip(_ENDS, (*mean, *sd), strict=True))
        rows.append({"band": band, "method": method, "source": PUBLISHED, "levels": 10, **ends})
    return rows


def _common(ratios: pd.DataFrame) -> pd.DataFrame:
    """The rows that all the methods could calculate."""
    ok = ratios[ratios["status"] == "ok"]
    methods = ok.groupby([*KEY, "level"], dropna=False)["method"].transform("nunique")
    return ok[methods == len(METHODS)]


def _ranges(ratios: pd.DataFrame, source: str) -> list[dict[str, object]]:
    rows = []
    for (band, method), part in _common(ratios).groupby(["band", "method"]):
        levels = part.groupby("level")["ratio"]
        mean, sd = levels.mean(), levels.std()
        rows.append(
            {"band": band, "method": method, "source": source, "setting": "native"}
            | {"beams": len(part.drop_duplicates(KEY)), "levels": len(mean)}
            | dict(zip(_ENDS, (mean.min(), mean.max(), sd.min(), sd.max()), strict=True))
        )
    return rows


def _answer(found: Findings, table: pd.DataFrame, lacking: list[str]) -> None:
    ours = table[table["source"] == SAME_BEAMS].set_index(["band", "method"]).to_dict("index")
    for (weight, band), method, name in product(_WEIGHTS.items(), METHODS, ("mean", "sd")):
        id, row = f"{name}_{method}_{weight}", ours.get((band, method))
        if lacking:
            found.needs_data(id, "Needs the measured curvatures of the paper's 40 beams.")
        elif row is None or pd.isna(row[f"{name}_lowest"]):
            found.needs_data(id, "The paper's beams give too few results of this method.")
        else:
            note = (
                f"From {row['beams']:.0f} beams at {row['levels']} levels, with native materials."
            )
            found.value(id, [row[f"{name}_lowest"], row[f"{name}_highest"]], note)
    proposals = [f"mean_{method}_{weight}" for method in METHODS[-2:] for weight in _WEIGHTS]
    finding = "The paper does not print the readings of its 40 beams. " * bool(lacking)
    found.conclude("tests", f"{finding}The table below sets its figures beside ours.", *proposals)


def _draw(found: Findings, table: pd.DataFrame, caption: str) -> None:
    sources = list(dict.fromkeys([PUBLISHED, *sorted(table["source"])]))
    fig, panels = figure(
        2, 1, 2, panel_height=2.8, left=2.0, gap=(0.3, 0), legend_rows=(len(sources) + 1) // 2
    )
    for panel, band in zip(panels, _WEIGHTS.values(), strict=True):
        panel.axvline(1, color="0.7", linewidth=0.6, zorder=0)
        for i, (source, colour) in enumerate(zip(sources, (MEASURED, *COLOURS), strict=False)):
            rows = table[(table["band"] == band) & (table["source"] == source)]
            if len(rows):
                offset = 0.6 * ((i + 0.5) / len(sources) - 0.5)
                y = rows["method"].map(METHODS.index) + offset
                low, high = rows["mean_lowest"], rows["mean_highest"]
                panel.hlines(y, low, high, color=colour, linewidth=2, label=source)
                panel.plot([*low, *high], [*y, *y], "|", color=colour, markersize=4)
        names = [method_names()[id] * (panel is panels[0]) for id in METHODS]
        panel.set_yticks(range(len(METHODS)), names)
        panel.set(title=f"ρ {band[0]} {band[1:]} %", xlabel="Mean of calculated / measured")
        panel.set_ylim(len(METHODS) - 0.5, -0.5)
    legend_below(fig, columns=2)
    found.figure("accuracy", fig, caption)
