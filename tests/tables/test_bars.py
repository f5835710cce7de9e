"""Bar notation."""

from contextlib import suppress
from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcobs.core.bars import read_bars

TWO_OF_16 = (
    "2Ø16|2ø16|2 ⌀ 16|2∅16|2φ16|2Φ16|2Ф16|2ϕ16|2T16|2H16|2Y16|2N16|2HA16|2DB16|2-D16|2d16|2x16|"
    "2 × Ø16|2-16mm|2-16Ø|2 Ø16 mm|2 nos. 16 mm dia|2 bars of 16 mm|2 phi 16|2Ø16 A500|"
    "2Ø16 (B500B)|2Ø16 A-III|２Ø１６|1Ø16+1Ø16|1Ø16,1Ø16|1T16 & 1T16|2Ø16,0"
)


@pytest.mark.parametrize("text", TWO_OF_16.split("|"))
def test_two_bars_of_16_mm(text):
    assert read_bars(text) == pytest.approx((128 * pi, 2, 16))


@pytest.mark.parametrize(
    ("text", "area", "count", "diameter"),
    [
        ("2T12+1T10", 97 * pi, 3, 12),
        ("3#5", 600, 3, 15.875),
        ("3 No. 5", 600, 3, 15.875),
        ("2-#13", 258.06, 2, 12.7),
        ("2#8 + 1#6", 1303.2, 3, 25.4),
        ("4-15M", 800, 4, 16),
        ("2Ø12,5", 245.44, 2, 12.5),
        ('2Ø1/2"', 253.35, 2, 12.7),
        ("none", 0, 0, 0),
    ],
)
def test_sizes(text, area, count, diameter):
    assert read_bars(text) == pytest.approx((area, count, diameter), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Ø10@200", "spacing"),
        ("T12-150", "spacing"),
        ("2#12", "no standard size"),
        ("2 No. 10", "differs between standards"),
        ("2-D10", "Japan"),
        ("2Ø1.6", "no diameter"),
        ("2Ø8/15", "no diameter"),
        *((text, "not read as bars") for text in ("Ø16", "402", "2-16", "2Ø16/2Ø12", "2Ø16+", "")),
    ],
)
def test_what_leaves_a_doubt_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_bars(text)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from([*'0123456Ø#TM+-x/,. "²٣', "16", "mm", "No"]), max_size=7))
def test_any_text_gives_bars_or_a_cause(pieces):
    with suppress(ValueError):
        area, count, diameter = read_bars("".join(pieces))
        assert 0 <= area <= 1.02 * count * pi * diameter**2 / 4
