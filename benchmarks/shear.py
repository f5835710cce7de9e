"""Shear by the Model Code 2010, beside structuralcodes. The beams are synthetic."""

import math
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd

import calcobs
from benchmarks.measure import best_of, duration, markdown

_STEEL_MODULUS = 200000.0
_STIRRUP_STRENGTH = 500.0


def synthetic_beams(count: int = 10_000) -> pd.DataFrame:
    """Slender beams. Every second one has stirrups, and never fewer than the code's minimum."""
    random = np.random.default_rng(0)
    b, d, fcm, rho, a_over_d, rho_w_pct = (
        random.uniform(*limits, count)
        for limits in ((150, 400), (200, 1000), (25, 65), (0.015, 0.04), (2.5, 4), (0.15, 0.6))
    )
    columns = {"b_mm": b, "d_mm": d, "As_mm2": rho * b * d, "fcm_MPa": fcm}
    columns |= {"shear_span_mm": a_over_d * d, "rho_w_pct": np.arange(count) % 2 * rho_w_pct}
    return pd.DataFrame(columns).assign(
        Es_MPa=_STEEL_MODULUS,
        fyw_MPa=_STIRRUP_STRENGTH,
        aggregate_mm=16.0,
        method="mc2010",
        quantity="shear_capacity",
    )


def _ours(beams: pd.DataFrame) -> np.ndarray:
    """The whole call, with its reading and checking of the table."""
    return calcobs.calculate(beams)["x_calc"].to_numpy()


def _peer(beams: pd.DataFrame) -> np.ndarray:
    """structuralcodes gives a resistance under given loads, so SciPy finds where they are equal."""
    from scipy.optimize import brentq
    from structuralcodes.codes import mc2010

    def reserve(V: float, beam: Any) -> float:
        b, z, f, As = beam.b_mm, 0.9 * beam.d_mm, beam.fcm_MPa, beam.As_mm2
        loads = mc2010.create_load_dict(V * (beam.shear_span_mm - beam.d_mm), V, 0, 0)
        if beam.rho_w_pct == 0:
            dg = beam.aggregate_mm
            return mc2010.v_rdc_approx2(f, z, b, dg, _STEEL_MODULUS, As, loads, gamma_c=1) - V

        def stirrups(theta: float) -> float:
            return beam.rho_w_pct / 100 * b * z * _STIRRUP_STRENGTH / math.tan(math.radians(theta))

        def struts(theta: float) -> float:
            return mc2010.v_rd_max_approx2(f, b, theta, z, _STEEL_MODULUS, As, loads, gamma_c=1)

        theta = min(45, 20 + 10000 * mc2010.epsilon_x(_STEEL_MODULUS, As, z, loads))
        if stirrups(theta) < struts(theta):
            concrete = mc2010.v_rdc_approx3(3, f, z, b, _STEEL_MODULUS, As, loads, gamma_c=1)
            return concrete + stirrups(theta) - V
        if stirrups(45) >= struts(45):
            return struts(45) - V
        return stirrups(brentq(lambda angle: stirrups(angle) - struts(angle), theta, 45)) - V

    def solve(beam: Any) -> float:
        # structuralcodes does not bound the strain, so the search ends where that is 0.003.
        lever_ratio = (beam.shear_span_mm - beam.d_mm) / (0.9 * beam.d_mm)
        highest = 0.003 * 2 * _STEEL_MODULUS * beam.As_mm2 / (lever_ratio + 1)
        return brentq(reserve, 1.0, highest, args=(beam,), rtol=1e-10) / 1000

    return np.array([solve(beam) for beam in beams.itertuples()])


def shear() -> Iterator[str]:
    beams = synthetic_beams()
    programs = {"calcobs": _ours}
    if find_spec("structuralcodes"):
        programs["structuralcodes, with SciPy's brentq"] = _peer
    for solve in programs.values():
        solve(beams.head(2))  # imports are not timed
    runs = {name: best_of(partial(solve, beams)) for name, solve in programs.items()}
    ours, own_cost = runs["calcobs"]
    rows = [
        [
            name,
            duration(cost.cpu),
            f"{cost.cpu / own_cost.cpu:.1f}",
            f"{100 * np.abs(shears / ours - 1).max():.2g} %",
        ]
        for name, (shears, cost) in runs.items()
    ]
    yield f"CPU time to solve {len(beams):,} beams by `mc2010`, half of them with stirrups."
    yield markdown(["program", "CPU", "CPU / calcobs", "largest difference"], rows)


if __name__ == "__main__":
    print(*shear(), sep="\n\n")
