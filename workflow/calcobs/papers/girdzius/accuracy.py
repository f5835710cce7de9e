"""The published accuracy of nine methods (Girdžius et al. 2011, section 5), beside ours."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

import pandas as pd

from calcobs.datasets.model import KEY
from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.sections import BANDS, bands_of
from calcobs.report.style import COLOURS, MEASURED, figure, legend_below
from calcobs.report.wording import band_name, counted, listed

METHODS = (
    *("ec2_2004", "sp52_101", "str_2005", "mc90_layered", "collins_mitchell", "fields_bischoff"),
    *("hsu", "girdzius_law", "girdzius_bilinear"),
)
PUBLISHED = "published: the paper's 40 beams, curvature"
SAME_BEAMS = "ours: the paper's programmes, curvature"
_WEIGHTS = {"light": BANDS[0], "heavy": BANDS[2]}
_LEVELS = [i / 10 for i in range(1, 11)]
_ENDS = ["mean_lowest", "mean_highest", "sd_lowest", "sd_highest"]


def compare_accuracy(found: Findings, results: Path, counts: dict[str, int]) -> None:
    """`counts` has the number of beams that the paper took from each of its programmes."""
    rows, present = _published(found), dict.fromkeys(counts, 0)
    for quantity in "curvature", "deflection":
        path = results / quantity / "ratios.parquet"
        if not path.exists() or (ratios := _at_levels(pd.read_parquet(path), quantity)).empty:
            continue
        theirs = ratios["dataset"].isin(list(counts))
        rows += _ranges(ratios[theirs], f"ours: the paper's programmes, {quantity}")
        rows += _ranges(ratios[~theirs], f"ours: different beams, {quantity}")
        if quantity == "curvature":
            measured = ratios[theirs & ratios["x_obs"].notna()].drop_duplicates(KEY)["dataset"]
            present = {name: int((measured == name).sum()) for name in counts}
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
        "Rows and bars marked “different beams” come from other tests than the paper's, so they "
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
    caption = "The range of the mean ratio over the load levels."
    _draw(found, table, " ".join([caption, caution, *_evidence(table)]))


def _evidence(table: pd.DataFrame) -> Iterator[str]:
    """A bar of one beam looks like one of twenty, and the profile moves it much."""
    ours = table[table["source"] != PUBLISHED]
    for band in _WEIGHTS.values():
        rows = ours[ours["band"] == band].drop_duplicates("source")
        counts = [
            f"{counted(beams, 'beam')} ({source.removeprefix('ours: ')})"
            for source, beams in zip(rows["source"], rows["beams"], strict=True)
        ]
        yield f"For {band_name(band)} we have {listed(counts) or 'no beam'}."
    if len(ours):
        profiles = sorted({setting.partition(" ")[0] for setting in ours["setting"]})
        yield f"Ours use {listed(profiles)} materials; the paper does not state its own."


def _published(found: Findings) -> list[dict[str, object]]:
    rows = []
    for (weight, band), method in product(_WEIGHTS.items(), METHODS):
        mean, sd = (found.paper.published(f"{name}_{method}_{weight}") for name in ("mean", "sd"))
        ends = dict(zip(_ENDS, (*mean, *sd), strict=True))
        rows.append({"band": band, "method": method, "source": PUBLISHED, "levels": 10, **ends})
    return rows


def _at_levels(ratios: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """A user's study may have other quantities, levels, bands and bars than the paper's."""
    if ratios.empty:
        return ratios
    ratios = ratios[
        (ratios["quantity"] == quantity)
        & ratios["method"].isin(METHODS)
        & ratios["level"].round(6).isin(_LEVELS)
        & (ratios["reinforcement"] == "steel")
        & ratios["rho_pct"].notna()
    ]
    return ratios.assign(band=bands_of(ratios))


def _ranges(ratios: pd.DataFrame, source: str) -> list[dict[str, object]]:
    ok = ratios[ratios["status"] == "ok"]
    methods = ok.groupby([*KEY, "level"])["method"].transform("nunique")
    rows = []
    for (band, method), part in ok[methods == ok["method"].nunique()].groupby(["band", "method"]):
        levels = part.groupby("level")["ratio"]
        mean, sd = levels.mean(), levels.std()
        setting = " ".join(part[["profile", "options"]].iloc[0].dropna()).strip()
        rows.append(
            {"band": band, "method": method, "source": source, "setting": setting}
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
            found.needs_data(id, f"The curvature study has too few results of {method} here.")
        else:
            note = (
                f"From {row['beams']:.0f} beams at {row['levels']} levels, with {row['setting']}."
            )
            found.value(id, [row[f"{name}_lowest"], row[f"{name}_highest"]], note)


def _draw(found: Findings, table: pd.DataFrame, caption: str) -> None:
    sources = list(dict.fromkeys([PUBLISHED, *sorted(table["source"])]))
    fig, panels = figure(
        2, 1, 2, panel_height=2.8, left=1.05, gap=(0.3, 0), legend_rows=(len(sources) + 1) // 2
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
        panel.set_yticks(
            range(len(METHODS)), METHODS if panel is panels[0] else [""] * len(METHODS)
        )
        panel.set(title=f"ρ {band[0]} {band[1:]} %", xlabel="Mean of calculated / measured")
        panel.set_ylim(len(METHODS) - 0.5, -0.5)
    legend_below(fig, columns=2)
    found.figure("accuracy", fig, caption)
