"""Salys et al.: the ties STN12 and STN16 of Wu and Gilbert under two bond laws."""

from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import values
from calcobs.methods.registry import find
from calcobs.methods.ties.discrete import SPACING_RULES
from calcobs.methods.ties.loads import SERVICE_FRACTION
from calcobs.papers.calculation import calculated
from calcobs.papers.findings import Findings
from calcobs.papers.parts import READINGS, SPECIMENS
from calcobs.report import ties as drawing
from calcobs.report.style import figure, legend_below
from calcobs.report.ties import DrawnTie

DATASET = "wu_gilbert_2008"
MARKS = ("STN12", "STN16")
LAWS = ("mc90", "alvarez")


def compute(found: Findings, results: Path) -> None:
    specimens = pd.read_parquet(results / SPECIMENS)
    chosen = specimens[(specimens["dataset"] == DATASET) & specimens["specimen"].isin(MARKS)]
    ties = list(drawing.ties_in(chosen, pd.read_parquet(results / READINGS)))
    by_spacing = _by_spacing(ties) if ties else pd.DataFrame()
    if sorted(tie.key[2] for tie in ties) != list(MARKS) or by_spacing.isna().any(axis=None):
        for claim in found.paper.claims:
            found.needs_data(claim.id, f"This run lacks the two ties of {DATASET}, or an input.")
        return

    found.notes.append(
        "The paper gives neither fcm nor fy, so both are assumed in the dataset. Its measured "
        "curves are only plotted; the errors of its Table 2 need them as readings."
    )
    _cracking_loads(found, ties)
    _cracks_and_strains(found, by_spacing)
    _table_2(found, ties)
    _figures(found, ties)


def _calculated(tie: DrawnTie, law: str, quantity: str, **options: object) -> float:
    """At the service load, for a quantity that has a load."""
    loaded = tie.under([SERVICE_FRACTION * tie.Pu])
    return float(calculated(loaded, f"discrete_crack_{law}", quantity, **options)["x_calc"].iloc[0])


def _cracking_loads(found: Findings, ties: list[DrawnTie]) -> None:
    table = pd.DataFrame(
        {
            "specimen": tie.key[2],
            "measured_kN": values(tie.row, "obs_cracking_load_kN").iloc[0],
            "published_kN": found.paper.published(f"cracking_load_{tie.key[2]}"),
            "computed_kN": _calculated(tie, "mc90", "cracking_load"),
            "with_shrinkage_kN": _calculated(tie, "mc90", "cracking_load", shrinkage="column"),
        }
        for tie in ties
    )
    for mark, load in zip(table["specimen"], table["computed_kN"], strict=True):
        found.value(f"cracking_load_{mark}", load)
    excess = 100 * (table["computed_kN"] / table["measured_kN"] - 1).abs()
    if excess.notna().all():
        found.value("cracking_load_difference", excess.max())
    else:
        found.needs_data("cracking_load_difference", "A measured cracking load is missing.")
    caption = "Cracking loads. The last column restrains the shrinkage that the paper neglects."
    found.table("cracking_loads", table, caption)


def _by_spacing(ties: list[DrawnTie]) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "specimen": tie.key[2],
            "spacing": spacing,
            **{
                f"{name}_{law}": _calculated(tie, law, quantity, spacing=spacing)
                for name, quantity in (("cracks", "crack_count"), ("strain", "mean_strain"))
                for law in LAWS
            },
        }
        for tie in ties
        for spacing in sorted({1.0, *SPACING_RULES.values()})
    )
    return table.assign(strain_ratio=table["strain_alvarez"] / table["strain_mc90"])


def _cracks_and_strains(found: Findings, by_spacing: pd.DataFrame) -> None:
    for mark in MARKS:
        own = by_spacing[by_spacing["specimen"] == mark].set_index("spacing")
        for law in LAWS:
            found.value(f"cracks_{law}_{mark}", own[f"cracks_{law}"][1.5])
        found.value(f"strain_ratio_{mark}", own["strain_ratio"][1.5])
        found.value(f"strain_ratio_fitted_{mark}", own["strain_ratio"][1.0])
    caption = (
        "Crack count, and mean strain at the service load, for each crack spacing of Table 1 in "
        "transfer lengths. The paper states 1.5; 1.0 is in no rule of that table."
    )
    found.table("spacing_rules", by_spacing, caption)


def _measured_strain(tie: DrawnTie, load: float) -> float:
    """On first loading, and never beyond the readings."""
    P, strain = tie.readings["P_kN"], tie.readings["mean_strain"]
    kept = rising(P.to_numpy())
    if not kept.any():
        return np.nan
    return float(np.interp(load, P[kept], strain[kept], left=np.nan, right=np.nan))


def _table_2(found: Findings, ties: list[DrawnTie]) -> None:
    rows, published = [], found.paper.published
    for tie in ties:
        Pser = SERVICE_FRACTION * tie.Pu
        measured = _measured_strain(tie, Pser)
        for law in LAWS:
            claim, strain = f"error_{law}_{tie.key[2]}", _calculated(tie, law, "mean_strain")
            error = 100 * (measured - strain) / measured if measured > 0 else np.nan  # (22)
            if np.isnan(error):
                found.needs_data(claim, f"{DATASET} has no measured strain at the service load.")
            else:
                found.value(claim, error)
            rows.append((tie.key[2], law, Pser, strain, measured, error, published(claim)))
    columns = ["specimen", "bond_law", "Pser_kN", "computed_strain", "measured_strain"]
    columns += ["computed_error_pct", "published_error_pct"]
    caption = "Table 2: (measured - calculated)/measured mean strain at the service load."
    found.table("table_2", pd.DataFrame(rows, columns=columns), caption)


def _figures(found: Findings, ties: list[DrawnTie]) -> None:
    ids = [f"discrete_crack_{law}" for law in LAWS]
    laws: list[drawing.Choice] = [(id, find(id, "mean_strain")[0], {}) for id in ids]

    fig, panels = figure(2, 1, 2, legend_rows=1)
    caption = ["Fig. 6: calculated load against mean strain, with cracks 1.5 ltr apart."]
    for panel, tie in zip(panels, ties, strict=True):
        remarks = drawing.draw_strains(panel, tie, laws)
        remarks += ["No measured curve is at hand."] * tie.readings.empty
        caption += [f"{tie.key[2]}: {' '.join(remarks)}"] * bool(remarks)
        panel.set_title(tie.key[2])
    legend_below(fig, columns=5)
    found.figure("fig_6", fig, " ".join(caption))

    fig, panels = figure(2, 2, 2, panel_height=1.3, legend_rows=1)
    peaks = []
    for column, tie in enumerate(ties):
        c = cases_of(tie.row)
        cracking = (c.fct * c.get_gross_area()).item() / 1000
        for law in laws:
            for stage, profile in enumerate(drawing.stage_profiles(tie, law)):
                panel = panels[2 * stage + column]
                drawing.draw_forces(panel, profile, law[0])
                panel.set_title(f"{tie.key[2]}, {drawing.STAGES[stage]}")
                force = profile["Nc_kN"].max()
                peaks.append((tie.key[2], law[0], drawing.STAGES[stage], force, force / cracking))
    drawing.force_legend(fig)
    found.figure("fig_7", fig, "Fig. 7: forces in the bar and the concrete between two cracks.")
    columns = ["specimen", "method", "stage", "Nc_kN", "stress_over_fct"]
    forces = pd.DataFrame(peaks, columns=columns)
    about = "The concrete's force midway between cracks. Above fct a real tie would crack again."
    found.table("concrete_force", forces, about)
    mc90 = forces[forces["method"] == ids[0]].groupby("specimen")["Nc_kN"]
    found.value("concrete_force_grows", (mc90.last() / mc90.first()).min())
