"""Records under a sustained load, as a study reads them. All figures are synthetic."""

import pandas as pd
import pytest

from studies.in_memory import ratios, run
from synthetic_beams import MEMBER, SECTION

STUDY = {"quantity": "long_term_deflection", "durations": [10, 100, 1000]}
RECORD = {"duration_days": [0, 10, 100, 1000], "long_term_deflection_mm": [5, 7, 9, 11]}


@pytest.fixture
def beam(synthetic):
    def tables(record, **own):
        row = SECTION | MEMBER | {"specimen": "A", "P_kN": 30, "loading_age_days": 28} | own
        return synthetic(pd.DataFrame([row]), pd.DataFrame({"specimen": "A", **RECORD, **record}))

    return tables


@pytest.mark.parametrize(
    ("logged", "stated", "used"),
    [
        ([50, 80, 40, 90], 55, [55, 55, 55]),
        ([50, 80, 40, 90], None, [65, 60.5, 64.55]),
        ([None, 60, None, 80], None, [60, 60, 69.9]),
    ],
)
def test_the_humidity_of_one_day_is_not_that_of_the_whole_time(beam, logged, stated, used):
    points = run(beam({"humidity_pct": logged}, humidity_pct=stated), **STUDY).points
    assert points["humidity_pct"].tolist() == pytest.approx(used)


@pytest.mark.parametrize("later", [(0, 0), (15, 15), (60, 60), (0, 30)])
def test_a_record_ends_when_its_load_changes(beam, later):
    record = {"duration_days": [0, 0, 10, 100, 101, 1000], "P_kN": [0, 30, 30, 29, *later]}
    record["long_term_deflection_mm"] = [0, 5, 7, 9, 4, 3]
    table = ratios(beam(record, humidity_pct=55), **STUDY)
    assert table["status"].tolist() == ["ok", "ok", "not_measured"]
    assert table["x_obs"].tolist()[:2] == pytest.approx([7, 9])
    assert not table["warning"].str.contains("starts at zero").any()


def test_the_ratios_of_a_record_from_zero_are_warned_of(beam):
    table = ratios(beam({"long_term_deflection_mm": [0, 2, 4, 6]}, humidity_pct=55), **STUDY)
    assert table["warning"].str.contains("starts at zero").tolist() == [True] * 3
