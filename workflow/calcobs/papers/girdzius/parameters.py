"""Table 1 and Figs 1 to 8 of Girdžius et al. (2011): what changes a diagram, and its law."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from calcobs.papers.findings import Findings
from calcobs.papers.girdzius.figures import DIAGRAM, LAW, RATIOS, from_origin, label_of
from calcobs.papers.girdzius.sections import USUAL, Derived, completed, curvatures, derive_laws
from calcobs.report.figures.style import figure, legend_below

_DASHES = ("-", "--", "-.")


class _Group(NamedTuple):
    """A group of Table 1: a curve for each of `values`, and a panel for each of `panels`."""

    words: str
    varied: str
    values: tuple[float, ...]
    panel_by: str = "rho_pct"
    panels: tuple[float, ...] = (1.0, 2.0)


_BY_RATIO = _Group("the reinforcement ratio", "rho_pct", RATIOS, "fck_MPa", (20, 40))
_OTHERS = (
    _Group("the concrete class", "fck_MPa", (20, 40, 60)),
    _Group("the effective depth", "d_mm", (300, 350, 390)),
    _Group("the bars' modulus", "Es_MPa", (170000, 195000, 210000)),
)
# The caption of Fig. 5 names C60/75 where Table 1 has C40/50.
_FIGURES = dict(enumerate((_BY_RATIO, *_OTHERS, _BY_RATIO._replace(panels=(20, 60)), *_OTHERS), 1))


def parameter_study(found: Findings) -> None:
    # All at once, since an inversion costs much the same for one section as for a hundred.
    table = pd.DataFrame(
        USUAL | {"figure": number, "panel": letter, group.varied: value, group.panel_by: fixed}
        for number, group in _FIGURES.items()
        for letter, fixed in zip("ab", group.panels, strict=True)
        for value in group.values
    )
    # Fig. 7 once more, with ρ taken on b·h so that the bars keep their area.
    again = table[table["figure"] == 7]
    again = again.assign(figure=0, rho_pct=again["rho_pct"] * 400 / again["d_mm"])
    table = pd.concat([table, again], ignore_index=True)
    table = table[["figure", "panel"]].join(completed(table[list(USUAL)]))
    derived = derive_laws(table)
    _draw(found, table, derived)
    _judge(found, table, derived)

    listed = table[table["figure"].between(1, 4)]
    names = {"group": listed["figure"].map(dict(enumerate(("I", "II", "III", "IV"), 1)))}
    names["subgroup"] = listed["panel"].map({"a": 1, "b": 2})
    columns = ["rho_pct", "fck_MPa", "Es_MPa", "d_mm", "Mcr_kNm", "Mu_kNm"]
    caption = "Table 1: the sections of Figs 1 to 4, with our cracking and ultimate moments."
    found.table("table1", pd.DataFrame(names).join(listed[columns]), caption)


def _draw(found: Findings, table: pd.DataFrame, derived: Derived) -> None:
    drawn, Mcr = [], table["Mcr_kNm"].to_numpy()
    at_cracking = curvatures(table, Mcr, "ec2_2004")
    for number, group in _FIGURES.items():
        is_law = number > 4
        fig, panels = figure(2, 1, 2, legend_rows=1)
        for letter, panel, fixed in zip("ab", panels, group.panels, strict=True):
            rows = table.index[(table["figure"] == number) & (table["panel"] == letter)]
            for i, value, dash in zip(rows, group.values, _DASHES, strict=True):
                label = label_of(group.varied, value)
                if is_law:
                    x, y = from_origin(derived.s[i], derived.g[i], 1, 1)
                else:
                    k, M = derived.curvature_per_m[i], derived.M_kNm[i]
                    x, y = from_origin(k, M, at_cracking[i], Mcr[i])
                panel.plot(x, y, dash, label=label)
                place = {"figure": number, "panel": letter, "curve": label}
                drawn.append(pd.DataFrame({**place, "x": x, "y": y}))
            title = f"({letter}) {label_of(group.panel_by, fixed)}"
            panel.set(title=title, **(LAW if is_law else DIAGRAM))
        legend_below(fig)
        what = "Tension laws inverted from the diagrams" if is_law else "Eurocode 2 diagrams"
        caption = (
            f"After Fig. {number}. {what} up to Mu, as {group.words} varies. Unless stated: "
            "C20/25, Es = 210 GPa, d = 370 mm."
        )
        found.figure(f"fig{number}", fig, caption)
    found.table(
        "figs1to8",
        pd.concat(drawn),
        "The curves of Figs 1 to 8. In Figs 1 to 4, x is the curvature in 1/m and y the moment in "
        "kN·m; in Figs 5 to 8 they are ε/εcr and σ/fct.",
    )


def _judge(found: Findings, table: pd.DataFrame, derived: Derived) -> None:
    """By σ/fct at 10 εcr. A change is little if it is under half of that which ρ makes."""
    stress = [np.interp(10, s, g) for s, g in zip(derived.s, derived.g, strict=True)]
    panels = table.assign(stress=stress).groupby(["figure", "panel"])["stress"]
    gap = (panels.max() - panels.min()).groupby("figure").max()
    little = gap < gap[5] / 2
    by_ratio, by_depth = panels.get_group((5, "a")), panels.get_group((7, "a"))
    found.conclude(
        "law_by_ratio",
        f"At 10 εcr the stress falls from {by_ratio.iloc[0]:.3f} to {by_ratio.iloc[-1]:.3f} fct as "
        f"ρ goes from 0.6 to 2 %. The class moves it by at most {gap[6]:.3f} fct, and the modulus "
        f"by {gap[8]:.3f}.",
        *((panels.diff()[table["figure"] == 5].dropna() < 0).all(), little[6], little[8]),
    )
    found.conclude(
        "law_by_depth",
        f"At 10 εcr and ρ = 1 % the stress falls from {by_depth.iloc[0]:.3f} to "
        f"{by_depth.iloc[-1]:.3f} fct as d goes from 300 to 390 mm. Depth moves it by up to "
        f"{gap[7]:.3f} fct ({gap[0]:.3f} with ρ taken on b·h), and reinforcement by {gap[5]:.3f}. "
        "The paper does not say how much is little: the verdict rests on our own limit, half the "
        f"effect of reinforcement ({gap[5] / 2:.3f} fct).",
        [little[7], little[0]],
    )
