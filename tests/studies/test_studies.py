"""Pairing calculated with observed, on the bundled tests and on synthetic ones."""

import numpy as np
import pandas as pd
import pytest

from calcobs.core.errors import InputError
from calcobs.core.quantities import quantity_of
from calcobs.studies.bands import RHO, Bands
from calcobs.studies.readings import one_result
from calcobs.studies.uncertainty import explained_scatter, sample_shard, stack_samples
from calcobs.studies.unmatched_names import unmatched_names
from studies.in_memory import ratios, run, study_of
from synthetic_beams import MEMBER, SECTION, calc, synthetic_curves


def test_ec2_on_the_bundled_curves(bundled):
    table = ratios(bundled, filters={"dataset": {"not": "ruesch_rehm_1963"}})
    ok = table[table["status"] == "ok"]
    assert (len(ok), ok.groupby(["dataset", "specimen"]).ngroups) == (78, 10)
    assert (round(ok["ratio"].mean(), 3), round(ok["ratio"].std(), 3)) == (0.938, 0.161)
    assert set(table.loc[table["dataset"] == "pesic_2015", "status"]) == {"left_out_repeated_load"}


def test_every_specimen_level_and_method_has_one_row(bundled):
    table = ratios(bundled, methods="all")
    assert not table.duplicated(["dataset", "specimen", "level", "method"]).any()
    assert len(table) == 12 * 10 * table["method"].nunique()
    assert table["method"].nunique() == 24
    assert (table["ratio"].notna() == (table["status"] == "ok")).all()


@pytest.mark.parametrize(
    ("keys", "n", "mean", "cov"),
    [
        ({}, 71, 0.90, 0.125),
        ({"keep_tags": "above_bar_strength"}, 90, 0.84, 0.20),
        ({"kind": "column"}, 10, 0.97, 0.11),
    ],
)
def test_capacities_on_the_bundled_tests(bundled, keys, n, mean, cov):
    ratio = ratios(bundled, quantity="moment_capacity", methods="extremal", **keys)[
        "ratio"
    ].dropna()
    assert len(ratio) == n
    assert (ratio.mean(), ratio.std() / ratio.mean()) == pytest.approx((mean, cov), abs=0.006)


def test_levels_lie_between_the_common_cracking_moment_and_mu(synthetic):
    data = synthetic(*synthetic_curves(["A"], [1.25]))
    table = ratios(data)
    Mcr, Mu = 15.387, 504 * 400 * (360 - 504 * 400 / (2 * 200 * 33)) / 1e6
    np.testing.assert_allclose(
        table["P_kN"] * 0.7 + 4, Mcr + table["level"] * (Mu - Mcr), rtol=1e-4
    )
    np.testing.assert_allclose(table["ratio"], 0.8, rtol=1e-3)
    other = ratios(data, profile="native", shrinkage=1e-4, methods="aci318_14")
    assert list(other["P_kN"]) == list(table["P_kN"])
    assert set(other["options"]) == {"shrinkage=0.0001"}


def test_readings_as_moments_with_an_unloading_loop_give_the_same_ratios(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.0])
    plain = ratios(synthetic(specimens, readings))
    loop = readings.iloc[[90, 50, 10, 60, 100]].assign(deflection_mm=99.0)
    looped = pd.concat([readings[:101], loop, readings[101:], loop])
    looped = looped.assign(M_kNm=looped["P_kN"] * 0.7).drop(columns="P_kN")
    np.testing.assert_allclose(ratios(synthetic(specimens, looped))["ratio"], plain["ratio"])


def test_nothing_is_extrapolated_and_yield_is_kept_out(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.0], fy_MPa=280)
    data = synthetic(specimens, readings[readings["P_kN"].between(28, 82)])
    expected = ["not_measured", *["ok"] * 4, *["beyond_yield"] * 3, *["not_measured"] * 2]
    assert list(ratios(data)["status"]) == expected
    assert (ratios(data, keep_beyond_yield=True)["status"] == "ok").sum() == 7


def test_curvature_is_read_at_the_whole_moment_and_needs_no_member(synthetic):
    moments = np.linspace(1, 80, 400)
    curvatures = calc(SECTION, "ec2_2004", M_kNm=moments)["x_calc"]
    readings = pd.DataFrame({"specimen": "A", "M_kNm": moments, "curvature_per_m": 2 * curvatures})
    table = ratios(
        synthetic(pd.DataFrame([SECTION | {"specimen": "A"}]), readings), quantity="curvature"
    )
    np.testing.assert_allclose(table["ratio"], [0.5] * 10, rtol=1e-3)


def test_a_single_reading_is_calculated_at_its_own_load_and_kept_apart(synthetic):
    specimens, readings = synthetic_curves(["curve", "one", "early"], [1.0, 2.0, 1.0])
    keep = readings["P_kN"] == readings["specimen"].map({"one": 50, "early": 5})
    data = synthetic(specimens, readings[keep | (readings["specimen"] == "curve")])
    assert set(ratios(data).query("specimen != 'curve'")["status"]) == {"single_reading"}
    single = ratios(data, sampling="single").set_index("specimen")
    assert list(single["status"]) == ["has_curve", "ok", "ok"]
    assert (single["level"]["one"], single["P_kN"]["one"]) == (0.4, 50)
    assert single["ratio"]["one"] == pytest.approx(0.5)
    assert (single["level"]["early"], single["warning"]["early"]) == (
        0.1,
        "the load is below cracking",
    )


def test_the_origin_and_one_reading_are_no_curve(synthetic):
    specimens, readings = synthetic_curves(["curve", "one", "reversed"], [1.0, 2.0, 1.0])
    curve, one, backwards = (rows for _, rows in readings.groupby("specimen"))
    data = synthetic(specimens, pd.concat([curve, one.iloc[[0, 150]], backwards[::-1]]))
    statuses = ratios(data).groupby("specimen")["status"].agg(set)
    assert list(statuses) == [{"ok"}, {"single_reading"}, {"load_never_rises"}]
    single = ratios(data, sampling="single")
    assert list(single["status"]) == ["has_curve", "ok", "has_curve"]
    assert (single["P_kN"][1], single["ratio"][1]) == pytest.approx((75, 0.5))


def test_a_result_keeps_its_load_beside_another_rows_reading(synthetic):
    exact = calc(SECTION | MEMBER, "ec2_2004", "deflection", P_kN=50)["x_calc"].item()
    results = {"deflection_mm": [exact, None], "obs_deflection_mm": [None, 2 * exact]}
    rows = pd.DataFrame(SECTION | MEMBER | results | {"specimen": ["A", "B"], "P_kN": 50})
    assert list(ratios(synthetic(rows), sampling="single")["ratio"]) == pytest.approx([1, 0.5])


def test_columns_named_like_the_studys_own_change_nothing(synthetic):
    specimens, readings = synthetic_curves("AB", [1.0, 1.1])
    plain = ratios(synthetic(specimens, readings))
    names = "level status band method position x_obs ratio options profile warning bars"
    own = dict.fromkeys(names.split(), "mine")
    table = ratios(synthetic(specimens.assign(**own), readings.assign(**own)))
    pd.testing.assert_frame_equal(table, plain)


def test_an_own_quantity_is_found_in_any_letter_case_and_unit(synthetic):
    specimens, _ = synthetic(pd.DataFrame([SECTION | {"specimen": "A", "obs_Vmax_N": 5000}]))
    assert list(one_result(specimens, quantity_of("Vmax", "kN"))) == [5]


@pytest.mark.parametrize(
    ("column", "cells", "unit", "message"),
    [
        ("obs_v", ["1,5", "failed"], "", "csv, row 3, column obs_v: 'failed' is not a number$"),
        ("obs_v", [1, 2], "kN", "column obs_v: v is in kN; write it as obs_v_kN"),
        ("obs_v_mm", [1, 2], "kN", "column obs_v_mm: v is in kN"),
    ],
)
def test_unusable_results_of_an_own_quantity_are_refused(synthetic, column, cells, unit, message):
    specimens, _ = synthetic(pd.DataFrame(SECTION | {"specimen": ["A", "B"], column: cells}))
    with pytest.raises(InputError, match=message) as refusal:
        one_result(specimens, quantity_of("v", unit))
    assert len(refusal.value.problems) == 1


def test_a_tag_is_spelt_in_the_config_as_in_the_dataset(synthetic):
    specimens, readings = synthetic_curves("AB", [1.0, 1.1])
    data = synthetic(specimens.assign(tags=["Pre-cracked", ""]), readings)
    for keys, status in [
        ({"leave_out": {"Pre-cracked": "all"}}, "left_out_pre_cracked"),
        ({"filters": {"tags": {"not": "Pre-cracked"}}}, "filtered_out"),
    ]:
        assert list(ratios(data, levels=[0.5], **keys)["status"]) == [status, "ok"]


def test_names_that_match_nothing_are_doubted(synthetic):
    own = {"programme": ["Vilnius", "Kaunas"], "tags": ["cyclic", ""], "obs_v_tons": 3}
    specimens, _ = synthetic(pd.DataFrame(SECTION | own | {"specimen": ["A", "B"]}))
    sound = {"programme": {"not": "Vilnius"}, "tags": "cyclic", "reinforcement": "gfrp"}
    assert not list(unmatched_names(specimens, study_of(filters=sound, datasets="synthetic")))
    slips = study_of(filters={"programme": {"not": "Vilnus"}}, leave_out={"cyclc": "all"})
    assert dict(unmatched_names(specimens, slips)) == {
        "filters.programme": "no beam has the value Vilnus (did you mean Vilnius?)",
        "leave_out": "no specimen has the tag cyclc (did you mean cyclic?)",
    }
    ties = study_of(quantity="mean_strain", methods="all", datasets="synthetic")
    assert "synthetic has no tie" in dict(unmatched_names(specimens, ties))["datasets"]
    of_v = study_of().model_copy(update={"quantity": ["v"]})
    assert "obs_v_tons is not used" in dict(unmatched_names(specimens, of_v))["quantity"]


def test_a_beam_without_a_range_of_levels_says_so(synthetic):
    specimens, readings = synthetic_curves(["A"], [1.0])
    table = ratios(synthetic(specimens.assign(As_mm2=80), readings))
    assert list(table["status"]) == ["Mu_below_Mcr"] * 10


def test_frp_levels_end_at_the_frp_capacity(synthetic):
    frp = {"reinforcement": "gfrp", "Es_MPa": 50000, "fu_MPa": 700, "As_mm2": 300}
    table = ratios(synthetic(*synthetic_curves(["A"], [1.0], **frp)))
    capacity = calc(SECTION | frp, "aci440_4r_04", "moment_capacity")["x_calc"].item()
    assert table["P_kN"].iloc[-1] * 0.7 + 4 == pytest.approx(capacity)
    assert set(table["bars"]) == {"frp"}


def test_a_synthetic_tie_is_compared_at_its_levels_and_at_service_load(synthetic):
    tie = {"b_mm": 100, "h_mm": 100, "n_bars": 1, "bar_mm": 16, "fcm_MPa": 30, "fy_MPa": 500}
    tie |= {"length_mm": 1000}
    Pu, method = 500 * np.pi * 64 / 1e3, "discrete_crack_alvarez"
    loads = np.append(np.linspace(0, Pu, 300), 101)
    readings = pd.DataFrame({"specimen": "T", "P_kN": loads})
    for quantity, column in ("mean_strain", "mean_strain"), ("crack_width", "crack_width_mm"):
        readings[column] = 1.25 * calc(tie, method, quantity, P_kN=np.minimum(loads, Pu))["x_calc"]
    data = synthetic(pd.DataFrame([tie | {"specimen": "T"}]), readings, kind="tie")
    table = ratios(data, quantity=["mean_strain", "crack_width"], methods=method)
    np.testing.assert_allclose(table["ratio"], [0.8] * 22, rtol=2e-3)
    loads = table.groupby("level_name")["P_kN"].first()
    Pcr = calc(tie, method, "cracking_load")["x_calc"].item()
    assert list(loads[["0.5", "1.0", "Pser"]]) == pytest.approx([(Pcr + Pu) / 2, Pu, 0.55 * Pu])


def test_two_span_beams_are_compared_cycle_by_cycle(synthetic):
    beam = SECTION | MEMBER | {"loading": "two_span", "shear_span_mm": 2280, "specimen": "A"}
    cycles = {"cycle": [1, 1, 10, 10], "P_kN": [20, 90, 90, 20], "lambda": [0, 0, 0.5, 0.5]}
    readings = pd.DataFrame(cycles).assign(specimen="A", eta=0.6)
    readings["deflection_mm"] = (
        2 * calc(beam, "savitsky", "deflection", eta=0.6, **cycles)["x_calc"]
    )
    data = synthetic(pd.DataFrame([beam]), readings)
    table = ratios(data, sampling="cycles", methods="savitsky")
    assert list(table["level_name"]) == ["cycle 1", "cycle 10"]
    assert list(table["ratio"]) == pytest.approx([0.5, 0.5])
    assert table["x_calc"][1] > table["x_calc"][0]


def test_filters_and_tags_keep_the_rows_that_they_leave_out(synthetic):
    specimens, readings = synthetic_curves("ABCD", [1.0] * 4)
    extra = {
        "tags": ["", "sparse; mortar", "cyclic", "shear_failure"],
        "year": [1960, 1970, 1980, None],
    }
    data = synthetic(specimens.assign(**extra), readings)

    def statuses(**keys):
        return list(ratios(data, levels=[0.5], **keys)["status"])

    assert statuses() == ["ok", "left_out_mortar", "ok", "ok"]
    assert statuses(keep_tags="mortar", leave_out={"cyclic": "all"})[1:3] == [
        "ok",
        "left_out_cyclic",
    ]
    assert statuses(filters={"year": {"min": 1975}}) == [
        *["filtered_out"] * 2,
        "ok",
        "filtered_out",
    ]
    assert statuses(filters={"tags": {"not": "cyclic"}, "reinforcement": "steel"})[2:] == [
        *("filtered_out", "ok")
    ]
    with pytest.raises(InputError, match=r"filters.yaer: .*did you mean year"):
        statuses(filters={"yaer": 1960})
    with pytest.raises(InputError, match="'stele' is not one of"):
        statuses(filters={"reinforcement": "stele"})


def test_band_edges():
    rho = np.array([0.4994, 0.4996, 1.0004, 1.0006, np.nan])
    assert list(Bands(RHO, [0.5, 1]).of(rho)) == ["<0.5", "0.5-1.0", "0.5-1.0", ">1.0", ""]
    assert list(Bands(RHO, [1]).of([0.9, 1.0])) == Bands(RHO, [1]).names == ["<1.0", ">=1.0"]


def test_curves_for_the_figures(synthetic):
    curves = run(synthetic(*synthetic_curves(["A"], [2.0]))).curves
    ends = curves.groupby("method").last()
    assert list(ends["load"]) == [110, 110]
    assert ends["x"]["measured"] == pytest.approx(2 * ends["x"]["ec2_2004"])


def explained(data, shards=1, **uncertainty):
    keys = {"samples": 45, "shards": shards} | uncertainty
    own = run(data, levels=[0.9], uncertainty=keys)
    table = own.ratios
    blocks = [b for s in range(shards) for _, b in sample_shard(own.points, table, own.study, s)]
    return explained_scatter(table, stack_samples(blocks))


def test_uncertainty_passes_through_a_method_as_its_derivative_says(synthetic):
    specimens, readings = synthetic_curves("ABCDEFGHIJKL", np.linspace(0.8, 1.2, 12))
    data = synthetic(specimens, readings)
    row = explained(data, inputs={"Es_MPa": 0.05}, samples=200).iloc[0]
    low, high = calc(SECTION | MEMBER, "ec2_2004", "deflection", P_kN=86, Es_MPa=[198e3, 202e3])[
        "x_calc"
    ]
    assert row["cov_inputs"] == pytest.approx(0.05 * np.log(low / high) / 0.02, rel=0.05)
    assert row["share"] == pytest.approx((row["cov_inputs"] / row["cov_observed"]) ** 2)


def test_a_filled_value_has_its_own_uncertainty(synthetic):
    specimens, readings = synthetic_curves("ABC", [0.9, 1.0, 1.1])
    inputs = {"Ec_MPa": {"cov_if_filled": 0.2}}
    measured = explained(synthetic(specimens, readings), inputs=inputs)
    filled = explained(synthetic(specimens.drop(columns="Ec_MPa"), readings), inputs=inputs)
    assert measured["cov_inputs"][0] < 1e-12
    assert filled["cov_inputs"][0] > 0.01


def test_the_number_of_shards_changes_no_digit_and_the_seed_does(synthetic):
    data, inputs = (
        synthetic(*synthetic_curves("ABC", [0.9, 1.0, 1.1])),
        {"fct_MPa": 0.2, "d_mm": 0.06},
    )
    one = explained(data, inputs=inputs)
    for shards in 3, 7:
        pd.testing.assert_frame_equal(explained(data, shards, inputs=inputs), one, check_exact=True)
    assert "had no result" in one["note"][0], "some sampled bars lie outside the section"
    assert explained(data, inputs=inputs, seed=1)["cov_inputs"][0] != one["cov_inputs"][0]


def test_a_sampled_member_keeps_its_load_and_not_its_moment(synthetic):
    data = synthetic(*synthetic_curves("ABCDEFGHIJKL", np.linspace(0.8, 1.2, 12)))
    row = explained(data, inputs={"shear_span_mm": 0.02}, samples=200).iloc[0]
    spans = {"P_kN": 86, "shear_span_mm": [1386, 1414]}
    low, high = calc(SECTION | MEMBER, "ec2_2004", "deflection", **spans)["x_calc"]
    assert row["cov_inputs"] == pytest.approx(np.log(high / low), rel=0.06)
