"""Values of one specimen that do not agree with each other."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.core.columns import Span
from calcobs.datasets.audit.audited import Audited
from calcobs.datasets.audit.unit_mistakes import probable_slip
from calcobs.mechanics import materials
from calcobs.methods.derived import area_of_bars

# Between a stated figure and the one that follows from the others; nominal bar areas differ so.
TOLERANCE = 0.05


def check_consistency(subject: Audited) -> None:
    c, ratio = subject.c, 100 * subject.c.get_ratio()
    of_beam = np.where(c.kind == "beam", 1, np.nan)
    a = np.where(c.loading == "four_point", of_beam * c.get("shear_span"), np.nan)
    given = subject.column
    for column, name, values, usual in (
        ("d_mm", "d/h", of_beam * c.d / c.h, (0.45, 1)),
        ("span_mm", "span/h", of_beam * c.span / c.h, (1, 80)),
        ("shear_span_mm", "shear span/span", np.minimum(a / c.span, 0.5), (0.1, 0.51)),
        ("As_mm2", "the reinforcement ratio in %", ratio, (0.03, 12)),
        ("fcube_MPa", "fcube/fcm", given("fcube_MPa") / given("fcm_MPa"), (0.9, 1.6)),
        ("fct_MPa", "fct/fcm", given("fct_MPa") / c.fcm, (0.025, 0.25)),
        ("Ec_MPa", "Ec over that of EN 1992-1-1", c.Ec / materials.modulus(c.fcm), (0.4, 1.6)),
    ):
        _check_proportion(subject, column, name, values, usual)
    _check_stated_ratio(subject, ratio)
    _check_bars(subject)
    cracking, yielding = given("obs_cracking_load_kN"), given("obs_yield_load_kN")
    subject.flag(
        subject.sound & (cracking > yielding) & (yielding > 0),
        "obs_cracking_load_kN",
        lambda i: f"{cracking[i]:g} kN is above the yield load, {yielding[i]:g} kN",
    )


def _check_proportion(
    subject: Audited, column: str, name: str, values: Floats, usual: Span
) -> None:
    low, high = usual
    faulty = subject.sound & ((values < low) | (values > high))

    def cause(i: int) -> str:
        value = subject.column(column)[i]
        slip = probable_slip(column, value, (value * low / values[i], value * high / values[i]))
        # Just outside the range, any unit would fit.
        far = not low / 1.5 < values[i] < high * 1.5
        return f"{name} is {values[i]:.3g} (usual: {low:g} to {high:g}){slip if far else ''}"

    subject.flag(faulty, column, cause)
    subject.sound &= ~faulty


def _check_stated_ratio(subject: Audited, ratio: Floats) -> None:
    c, stated = subject.c, subject.column("rho_pct")
    # A ratio printed as 0.3 stands for anything from 0.25 to 0.35.
    rounding = np.where(np.isclose(stated, stated.round(1)), 0.05, 0.005)
    faulty = subject.sound & (np.abs(ratio - stated) > np.maximum(TOLERANCE * ratio, rounding))
    others = {
        "a fraction, not a percentage": ratio / 100,
        "multiplied by 100 twice": ratio * 100,
        "As/(b·h)": 100 * c.As / (c.b * c.h),
        "taken on the flange": 100 * c.As / (c.get("bf") * c.d),
        "that of all the bars": 100 * c.get_bar_area() / (c.b * c.d),
    }

    def cause(i: int) -> str:
        rule = "As/(b·d)" if c.kind[i] == "beam" else "all bars over the gross area"
        fits = [name for name, other in others.items() if abs(other[i] / stated[i] - 1) < 0.015]
        hint = f"; the stated ratio seems to be {fits[0]}" if fits else ""
        return f"states {stated[i]:.3g} %, but {rule} is {ratio[i]:.3g} %{hint}"

    subject.flag(faulty, "rho_pct", cause)


def _check_bars(subject: Audited) -> None:
    area, count, bar = map(subject.column, ("As_mm2", "n_bars", "bar_mm"))
    of_bars = area_of_bars(count, bar)
    faulty = (np.abs(area / of_bars - 1) > 2 * TOLERANCE) & ~subject.tagged("mixed_bars")
    subject.flag(
        subject.sound & faulty,
        "As_mm2",
        lambda i: (
            f"is {area[i]:g} mm², but {count[i]:g} bars of {bar[i]:g} mm have {of_bars[i]:.0f}"
        ),
    )
