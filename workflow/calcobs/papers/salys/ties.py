"""Salys et al.: the ties STN12 and STN16 of Wu and Gilbert under two bond laws."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import values
from calcobs.members.tie.figures import DrawnTie, ties_in
from calcobs.members.tie.record import SERVICE_FRACTION
from calcobs.methods.ties import bond_laws
from calcobs.methods.ties.discrete import SPACING_RULES
from calcobs.papers.calculation import calculated
from calcobs.papers.findings import Findings
from calcobs.papers.parts import READINGS, SPECIMENS
from calcobs.papers.salys.figures import draw
from calcobs.papers.salys.marching import marched_length

DATASET = "wu_gilbert_2008"
MARKS = ("STN12", "STN16")
LAWS = {"mc90": bond_laws.mc90, "alvarez": bond_laws.alvarez}
STEPS_MM = np.array([10.0, 20, 30, 40, 50])


def compute(found: Findings, results: Path) -> None:
    specimens = pd.read_parquet(results / SPECIMENS)
    chosen = specimens[(specimens["dataset"] == DATASET) & specimens["specimen"].isin(MARKS)]
    ties = list(ties_in(chosen, pd.read_parquet(results / READINGS)))
    by_spacing = _by_spacing(ties) if ties else pd.DataFrame()
    if sorted(tie.key[2] for tie in ties) != list(MARKS) or by_spacing.isna().any(axis=None):
        lacking = f"This run lacks the two ties of {DATASET}, or an input."
        for claim in found.paper.claims:
            found.needs_data(claim.id, lacking)
        for conclusion in found.paper.conclusions:
            found.conclude(conclusion.id, lacking)
        return

    found.notes.append(
        "The paper gives fct and Ec, which we use. It lacks fcm and fy, so they are assumed in "
        "the dataset. Its measured curves are only plotted; the errors of its Table 2 need them "
        "as readings."
    )
    _cracking_loads(found, ties)
    _cracks_and_strains(found, by_spacing, _by_step(ties))
    _table_2(found, ties)
    forces = draw(found, ties, LAWS)
    _conclusions(found, ties, by_spacing[by_spacing["spacing"] == 1.5], forces)


def _calculated(tie: DrawnTie, law: str, quantity: str, **options: object) -> float:
    """At the service load, for a quantity that has a load."""
    return float(_under_service([tie], law, quantity, **options)[0])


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


def _under_service(ties: list[DrawnTie], law: str, quantity: str, **options: object) -> Floats:
    loaded = pd.concat([tie.under([SERVICE_FRACTION * tie.Pu]) for tie in ties], ignore_index=True)
    return calculated(loaded, f"discrete_crack_{law}", quantity, **options)["x_calc"].to_numpy()


def _spaced(ties: list[DrawnTie], spacings: Mapping[str, Floats]) -> pd.DataFrame:
    """Cracks and strain under each law. Spacings are in exact transfer lengths, a row a tie."""
    cracks, strains = {}, {}
    for law, own in spacings.items():
        count = _under_service(ties, law, "crack_count", spacing=1.0)
        cracks[f"cracks_{law}"] = (count[:, None] / own).ravel()
        at = {s: _under_service(ties, law, "mean_strain", spacing=s) for s in set(own.flat)}
        strains[f"strain_{law}"] = [at[s][i] for i, row in enumerate(own) for s in row]
    marks = np.repeat([tie.key[2] for tie in ties], spacings["mc90"].shape[1])
    table = pd.DataFrame({"specimen": marks, **cracks, **strains})
    return table.assign(strain_ratio=table["strain_alvarez"] / table["strain_mc90"])


def _by_spacing(ties: list[DrawnTie]) -> pd.DataFrame:
    rules = np.tile(sorted({1.0, *SPACING_RULES.values()}), (len(ties), 1))
    table = _spaced(ties, dict.fromkeys(LAWS, rules))
    table.insert(1, "spacing", rules.ravel())
    return table


def _by_step(ties: list[DrawnTie]) -> pd.DataFrame:
    """With cracks 1.5 marched transfer lengths apart."""
    spacings = {}
    for name, law in LAWS.items():
        marched = np.array([marched_length(cases_of(tie.row), law, STEPS_MM) for tie in ties])
        spacings[name] = 1.5 * marched / _under_service(ties, name, "transfer_length")[:, None]
    table = _spaced(ties, spacings)
    table.insert(1, "step_mm", np.tile(STEPS_MM, len(ties)))
    return table


def _cracks_and_strains(found: Findings, by_spacing: pd.DataFrame, by_step: pd.DataFrame) -> None:
    for mark in MARKS:
        own = by_spacing[by_spacing["specimen"] == mark].set_index("spacing")
        marched = by_step[by_step["specimen"] == mark]
        for law in LAWS:
            counts = np.r_[own[f"cracks_{law}"][1.5], marched[f"cracks_{law}"]]
            found.value(f"cracks_{law}_{mark}", counts[0], "", [counts, np.floor(counts)])
        for claim, spacing in ("strain_ratio", 1.5), ("strain_ratio_fitted", 1.0):
            found.value(
                f"{claim}_{mark}", own["strain_ratio"][spacing], "", marched["strain_ratio"]
            )
    caption = (
        "Crack count, and mean strain at the service load, for each crack spacing of Table 1 in "
        "transfer lengths. The paper states 1.5; 1.0 is in no rule of that table."
    )
    found.table("spacing_rules", by_spacing, caption)
    caption = "The same at 1.5 transfer lengths, if those are found by the paper's own marching."
    found.table("marching_steps", by_step, caption)


def _conclusions(
    found: Findings, ties: list[DrawnTie], stated: pd.DataFrame, forces: pd.DataFrame
) -> None:
    """By the paper's three reasons: the concrete's force, the cracks, and the measured strains."""
    seen = np.array([values(tie.row, "obs_crack_count").iloc[0] for tie in ties])
    counts = {law: stated[f"cracks_{law}"].to_numpy() for law in LAWS}
    miss = {law: np.abs(counts[law] - seen).sum() for law in LAWS}
    closer = [miss["alvarez"] < miss["mc90"]] if np.isfinite(seen).all() else []
    growth = {}
    for law in LAWS:
        force = forces[forces["method"] == f"discrete_crack_{law}"].groupby("specimen")["Nc_kN"]
        growth[law] = (force.last() / force.first()).to_numpy()
    found.value("concrete_force_grows", growth["mc90"].min())

    def both(numbers: Iterable[float], form: str = ".1f") -> str:
        return " and ".join(format(number, form) for number in numbers)

    errors = {law: [f"error_{law}_{mark}" for mark in MARKS] for law in LAWS}
    printed = {law: both(abs(found.paper.published(id)) for id in errors[law]) for law in LAWS}
    found.conclude(
        "mc90",
        f"In the two ties it gives {both(counts['mc90'])} cracks where {both(seen, 'g')} formed. "
        f"The concrete's force grows {both(growth['mc90'])} times up to the service load, when it "
        f"should fall. By the paper's Table 2 its strains are {printed['mc90']} % too low there, "
        "which is on the unsafe side.",
        *("concrete_force_grows", *closer, *errors["mc90"]),
    )
    found.conclude(
        "alvarez",
        f"It gives {both(counts['alvarez'])} cracks, a force in the concrete that does not grow, "
        f"and the larger strains. By the paper's Table 2 they are {printed['alvarez']} % too "
        "high: safe, but on average no closer than those of Model Code 1990.",
        *((growth["alvarez"] < 1.001).all(), (stated["strain_ratio"] > 1).all()),
        *(*closer, *errors["alvarez"]),
    )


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
