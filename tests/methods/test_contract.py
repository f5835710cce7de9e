"""What every built-in method promises."""

import ast
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.methods import references
from calcobs.methods.discovery import load_methods
from calcobs.methods.options import REQUIRED
from calcobs.methods.registry import registered
from synthetic_beams import MEMBER, SECTION

load_methods()
BUILT_IN = [method for method in registered() if method.built_in]

DOCS = "".join(p.read_text("utf-8") for p in Path(__file__).parents[2].glob("docs/*.md"))
# The ids in the first cell of a table's row, in tables whose first heading is "method".
DOCUMENTED = {
    id
    for table in re.findall(r"^\| method \|.*\n((?:\|.*\n)+)", DOCS, re.MULTILINE)
    for row in table.splitlines()
    for id in re.findall(r"`(\w+)`", row.split("|")[1])
}

BEAM = SECTION | MEMBER | {"fy_MPa": 500, "P_kN": 60, "e_mm": 80, "obs_yield_load_kN": 90}
BEAM |= {"bar_mm": 16, "loading_age_days": 28, "age_days": 500, "humidity_pct": 60}
TIE = {"b_mm": 100, "h_mm": 100, "n_bars": 1, "bar_mm": 16, "fcm_MPa": 30, "fy_MPa": 500}
FRP = {"reinforcement": "gfrp", "As_mm2": 200, "Es_MPa": 5e4, "fy_MPa": None, "fu_MPa": 900}
# One of these suits each method.
CASES = {
    "beam": [
        BEAM,
        BEAM | {"loading": "two_span"},
        BEAM | FRP | {"P_kN": 25, "obs_yield_load_kN": 35},
    ],
    "tie": [TIE | {"length_mm": 1000, "P_kN": 50}],
}
# What an engineer would estimate for those cases, in each quantity's unit.
ROUGH = {
    "beam": {
        "curvature": 0.006,  # M/(Ec*I2) with M = 46 kNm
        "deflection": 6,
        "long_term_deflection": 14,
        "crack_width": 0.25,
        "yield_deflection": 12,
        "cracking_load": 16,  # (fct*b*h^2/6 - the dead load's 4 kNm)/0.7 m
        "yield_load": 110,
        "moment_capacity": 80,  # As*fy*0.9*d
        "axial_capacity": 1500,  # fcm*b*(h - 2*e)
        "shear_capacity": 60,  # 0.15*sqrt(fcm)*b*d
    },
    "tie": {
        "cracking_load": 26,  # fct*Ac
        "mean_strain": 0.001,
        "crack_width": 0.3,
        "transfer_length": 150,
        "crack_count": 5,
    },
}


def rows_for(method):
    required = {"a1": 0.5, "a2": 12}
    options = [f"{k}={required[k]}" for k, o in method.options.items() if o.default is REQUIRED]
    kind = method.kinds[0]
    return pd.DataFrame(CASES[kind]).assign(
        method=method.id, quantity=method.quantity, kind=kind, options=";".join(options), m_mm=150
    )


@pytest.mark.parametrize("method", BUILT_IN, ids=lambda m: f"{m.id}-{m.kinds[0]}-{m.quantity}")
def test_the_contract(method):
    assert method.letters
    assert method.id in DOCUMENTED, "every method has its line in a table of docs/"
    assert method.name != method.id
    assert list(references.entries(method.references)) == list(method.references)
    assert {other.id for other in BUILT_IN if other.order == method.order} == {method.id}

    sound = rows_for(method)
    faulty = pd.concat([sound.assign(h_mm=-1), sound.assign(b_mm=np.nan)])
    given = pd.concat([sound, faulty], ignore_index=True)
    untouched = given.copy()
    result = calcobs.calculate(given)
    pd.testing.assert_frame_equal(given, untouched)

    ok = result["status"] == "ok"
    assert ok[: len(sound)].any() or set(result["status"][: len(sound)]) == {"no_cracking_moment"}
    assert not ok[len(sound) :].any()
    assert "method_failed" not in set(result["status"])
    rough = ROUGH[method.kinds[0]][method.quantity]
    assert result["x_calc"][ok].between(rough / 10, rough * 8).all()
    assert result["x_calc"][~ok].isna().all()
    alone = calcobs.calculate(sound)["x_calc"]
    np.testing.assert_allclose(result["x_calc"][: len(sound)], alone, rtol=1e-9)


def test_no_formula_uses_a_member_of_the_cases_that_users_lack():
    package = Path(calcobs.methods.__file__).parent
    files = {Path(sys.modules[m.module].__file__) for m in BUILT_IN} | set(package.glob("*/*.py"))
    private = {name for name in dir(calcobs.Cases({}, 0)) if re.match("_[a-z]", name)}
    assert "_table" in private
    for file in files:
        nodes = ast.walk(ast.parse(file.read_text("utf-8")))
        assert not private & {n.attr for n in nodes if isinstance(n, ast.Attribute)}, file.name


def _coefficients():
    """Each number among the options, with the quantity of its formula."""
    for m in BUILT_IN:
        derived = m.quantity in ("deflection", "yield_deflection", "cracking_load", "crack_count")
        for name, option in m.options.items():
            # Stronger bond gives shorter blocks, with the same strains.
            idle = derived or (m.quantity, name) == ("mean_strain", "bond_factor")
            if isinstance(option.default, float) and option.default and not idle:
                yield pytest.param(m, name, id=f"{m.id}-{m.kinds[0]}-{m.quantity}-{name}")


@pytest.mark.parametrize(("method", "name"), list(_coefficients()))
def test_every_coefficient_counts_so_that_it_can_be_fitted(method, name):
    rows = rows_for(method).head(1)
    rows = pd.concat([rows, rows.assign(P_kN=rows["P_kN"] / 3.5), rows.assign(As_mm2=300, P_kN=5)])
    rows = pd.concat([rows, rows.assign(bf_mm=400, hf_mm=60)]) if name.endswith("_T") else rows
    if method.quantity == "shear_capacity":  # the struts count only beside many stirrups
        rows = pd.concat([rows_for(method), rows.assign(rho_w_pct=1.0, fyw_MPa=500)])
        rows = pd.concat([rows, rows.assign(As_mm2=1500)])
    default = method.options[name].default
    both = pd.concat([rows, rows.assign(options=f"{name}={0.9 * default}")])
    usual, moved = calcobs.calculate(both)["x_calc"].to_numpy().reshape(2, -1)
    assert (np.abs(moved - usual) > 1e-4 * usual).any()
