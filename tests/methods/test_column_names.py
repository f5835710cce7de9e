"""Every known column is read in any unit of its dimension, and nothing of a table goes unsaid."""

import numpy as np
import pandas as pd
import pytest

import calcobs
from calcobs.core.column_names import column_in, split_name
from calcobs.core.columns import LATER_COLUMNS
from calcobs.core.names import was_released
from calcobs.core.unit_names import SIZES
from calcobs.methods.cases import Cases
from calcobs.methods.registry import find, quantity_named
from synthetic_beams import calc
from synthetic_ties import forget_new_methods

SECTION = {"b_mm": 200, "h_mm": 400, "d_mm": 360, "fcm_MPa": 33}
BEAM = SECTION | {"As_mm2": 504, "span_mm": 4000, "loading": "uniform", "P_kN": 50}
SUSTAINED = BEAM | {"loading_age_days": 28, "age_days": 728, "humidity_pct": 60}


@pytest.fixture(autouse=True)
def _forget(monkeypatch):
    forget_new_methods(monkeypatch)


def long_term(**columns):
    return calc(SUSTAINED, "ec2_2004", "long_term_deflection", **columns).iloc[0]


def read_by_user(formula, base=SUSTAINED, quantity="long_term_deflection", **columns):
    calcobs.method("own", quantity=quantity, citation="synthetic")(formula)
    return calc(base, "own", quantity, **columns).iloc[0]


@pytest.mark.parametrize("name", [name for name, it in LATER_COLUMNS.items() if not it.text])
def test_a_later_column_converts_from_every_unit_of_its_dimension(name):
    symbol, wanted = split_name(name)
    units = [u for u, size in SIZES.items() if u and size.dimension == SIZES[wanted].dimension]
    # A count, or a ratio such as a_over_d, has no other unit.
    for unit in units if wanted or was_released("column", name) else ():
        table = {f"{symbol}_{unit}": np.array([3 * SIZES[wanted].factor / SIZES[unit].factor])}
        assert Cases(table, 1).get_numbers(name) == pytest.approx([3]), unit


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"shrinkage_under_load": 1e-4}, 6.859),
        ({"shrinkage_under_load_microstrain": 100}, 6.859),
        ({"shrinkage_under_load (‰)": 0.1}, 6.859),
        ({"strength_age_days": 7}, 6.763),
        ({"strength_age_weeks": 1}, 6.763),
        ({"Strength age (h)": 168}, 6.763),
    ],
)
def test_a_long_term_method_takes_times_and_strains_in_any_unit(columns, expected):
    row = long_term(**columns)
    assert (row["x_calc"], row["warning"]) == (pytest.approx(expected, abs=5e-4), "")


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        ("creep_coefficient", "creep"),
        ("creep_coeff", "creep"),
        ("phi", "creep"),
        ("strength_age", "strength_age_days"),
        ("strength_age_fortnights", "strength_age_days"),
        ("strenght_age_days", "strength_age_days"),
        ("shrinkage_underload", "shrinkage_under_load"),
        ("stirrup diameter (mm)", "stirrup_mm"),
    ],
)
def test_a_near_miss_of_a_later_column_is_reported(header, meant):
    assert f"is it {meant}?" in long_term(**{header: 1.0})["warning"]


def test_a_calculated_table_can_be_calculated_again_without_a_warning():
    first = calc(SUSTAINED, "ec2_2004", "long_term_deflection")
    assert "creep_coefficient" in first
    assert calcobs.calculate(first)["warning"][0] == ""


def test_one_column_in_two_units_fills_the_blanks_and_tells_of_a_difference():
    ages = {"age_days": [728, np.nan, 728], "age_weeks": [104, 104, 52]}
    rows = calc(SUSTAINED, "ec2_2004", "long_term_deflection", **ages)
    assert rows["x_calc"].nunique() == 1
    assert ["age_weeks is not used" in text for text in rows["warning"]] == [False, False, True]


def test_a_column_is_given_in_the_unit_that_is_asked_for():
    table = pd.DataFrame({"d_mm": [254.0], "humidity": [0.6], "f_y": [1.0]})
    assert column_in(table, "d_in") == pytest.approx([10])
    assert column_in(table, "d_kN") is column_in(table, "humidity_pct") is None


@pytest.mark.parametrize(
    ("symbol", "columns", "expected"),
    [
        ("humidity", {"humidity_pct": 45}, 45),
        ("age", {}, 728),
        ("age_weeks", {}, 104),
        ("span_m", {}, 4),
        ("curing_days", {"curing_weeks": 2}, 14),
        ("humidity", {"humidity_pct": np.nan, "humidity_permille": 450}, 45),
        ("creep", {"creep_pct": 150}, 1.5),
    ],
)
def test_a_users_method_reads_a_column_by_any_of_its_names(symbol, columns, expected):
    row = read_by_user(lambda c: c.get(symbol, -1), **columns)
    assert (row["x_calc"], row["warning"]) == (pytest.approx(expected), "")


@pytest.mark.parametrize("symbol", ["humidty", "Humidity", "RH", "relative_humidity"])
def test_a_users_method_is_warned_of_a_name_that_nearly_matches(symbol):
    row = read_by_user(lambda c: c.get(symbol, 50))
    assert row["x_calc"] == 50
    assert row["warning"].endswith("is it humidity_pct?")


def test_a_ratio_in_per_cent_is_not_mistaken_for_a_fraction():
    row = read_by_user(lambda c: c.get("rho_v", 0), rho_v_pct=0.3)
    assert row["x_calc"] == 0
    assert "write c.rho_v_pct" in row["warning"]


@pytest.mark.parametrize("quantity", ["long_term_deflection", "deflection", "crack_width"])
def test_the_largest_moment_includes_the_dead_load_in_every_method(quantity):
    # 50 kN over 4 m give 25 kNm, and the beam's own 2 kN/m give 4.
    assert read_by_user(lambda c: c.M_max / 1e6, quantity=quantity)["x_calc"] == pytest.approx(29)


def test_a_method_derives_a_over_d_unless_the_table_has_its_own():
    beam = BEAM | {"loading": "four_point", "shear_span_mm": 1080}
    assert read_by_user(lambda c: c.a_over_d, beam, "deflection")["x_calc"] == 3
    row = read_by_user(lambda c: c.a_over_d, beam, "deflection", a_over_d=np.nan)
    assert row["status"] == "missing_a_over_d"


def test_a_stated_unit_makes_a_later_quantity_the_users():
    calcobs.method("own", quantity="long_term_deflection", unit="in", citation="x")(lambda c: c.b)
    assert not quantity_named("long_term_deflection").reading
    assert not find("ec2_2004", "long_term_deflection")


def curvature(**columns):
    return calc(SECTION, "ec2_2004", M_kNm=40, **columns).iloc[0]


def test_the_material_that_the_bars_name_counts():
    assert curvature(bars="3Ø16 GFRP")["status"] == "missing_Es_MPa"
    assert curvature(bars="3Ø16 GFRP", As_mm2=603)["status"] == "missing_Es_MPa"
    named = curvature(bars="2Ø16+1Ø16 (GFRP)", Es_MPa=50000)
    stated = curvature(bars="3Ø16", reinforcement="gfrp", Es_MPa=50000)
    assert (named["x_calc"], named["warning"]) == (pytest.approx(stated["x_calc"]), "")


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"bars": "2Ø16 GFRP + 2Ø12"}, "several materials"),
        ({"bars": "3Ø16 GFRP", "reinforcement": "steel"}, "bars: names gfrp"),
        ({"bars": "3Ø16", "bars2": "2Ø10 CFRP"}, "bars2: names cfrp"),
        ({"bars": "three FRP rods", "As_mm2": 603}, "names FRP but cannot be read"),
        ({"bars": "3Ø16 HRB400"}, "give fy_MPa"),
    ],
)
def test_what_the_bars_say_and_is_not_used_is_told(columns, words):
    assert words in curvature(**columns)["warning"]


def crack_width(method="ec2_2004", **columns):
    return calc(SECTION, method, "crack_width", M_kNm=60, **columns)["x_calc"]


def test_a_grade_of_plain_bars_gives_their_surface():
    plain = crack_width(bars="3Ø16", bar_surface="plain")[0]
    assert crack_width(bars="3Ø16 HPB300")[0] == plain > crack_width(bars="3Ø16")[0]


def test_mixed_bars_enter_a_crack_width_with_their_equivalent_diameter():
    found = crack_width(bars=["2Ø20+2Ø10", "1Ø25+4Ø8", "3Ø16"], d_mm=[362, 357.5, 362])
    assert list(found) == pytest.approx([0.154, 0.190, 0.229], abs=5e-4)


@pytest.mark.parametrize("method", ["ec2_2023", "mc2010"])
def test_the_other_codes_take_the_equivalent_diameter_too(method):
    mixed, largest = crack_width(method, bars="2Ø20+2Ø10", bar_mm=[np.nan, 20])
    assert mixed < 0.97 * largest


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"bars": "3R16"}, "taken as ribbed"),
        ({"bars": "2Ø16 A240 + 1Ø16 A500"}, "taken as ribbed"),
        ({"bars": "3Ø16 A240", "bar_surface": "ribbed"}, "names a grade of plain bars"),
        ({"bars": "3Ø16", "bars3": "2Ø16", "d3_mm": 300}, "area as As3_mm2"),
    ],
)
def test_bars_that_may_be_plain_or_are_not_read_are_told(columns, words):
    row = calc(SECTION, "ec2_2004", "crack_width", M_kNm=60, **columns).iloc[0]
    assert words in row["warning"]


@pytest.mark.parametrize("header", ["cement", "cement_type", "Cement_Class"])
def test_a_near_miss_of_the_cement_class_is_reported(header):
    assert "is it cement_class?" in long_term(**{header: "R"})["warning"]


def test_mixed_bars_bond_over_their_true_perimeter_in_a_discrete_tie():
    tie = {"kind": "tie", "b_mm": 150, "h_mm": 150, "fcm_MPa": 33, "length_mm": 2000}

    def transfer_length(**bars):
        return calc(tie, "discrete_crack_mc90", "transfer_length", **bars)["x_calc"][0]

    # 2Ø20+2Ø10 have an area of 250π mm², and the perimeter of four bars of 15 mm.
    alike = {"As_mm2": 250 * np.pi, "n_bars": 4}
    mixed = transfer_length(bars="2Ø20+2Ø10")
    assert mixed == pytest.approx(transfer_length(**alike, bar_mm=15))
    assert mixed > 1.1 * transfer_length(**alike, bar_mm=20)
