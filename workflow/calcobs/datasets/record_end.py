"""Where a record under a rising load stops being a measurement, and which way its gauge counts.

Both are judged on the rising branch, the readings whose load exceeds every earlier one. Unloading
loops and whatever follows the peak therefore have no say. The values may be in any unit.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.datasets.first_loading import Curve, direction, rising

# The tag of a specimen whose readings are all to be kept, however they look.
WHOLE_RECORD = "whole_record"
# A reading has fallen back if it has lost this share of its growth so far,
FALL = 0.25
# and this share of the whole record's range. Smaller losses are seating or a misreading.
LEAST_FALL = 0.05
# A gauge has stopped if it stands still while the load rises by this share of its peak.
STANDSTILL = 0.15
# Below this share of the peak load, a specimen is still settling on its supports.
SEATING = 0.1
# The rising branch is compared at this many even steps of load.
_STEPS = 20


class End(NamedTuple):
    """The position of the first reading that is no measurement, and what shows it."""

    position: int
    cause: str


def sensor_codes(values: Floats) -> Mask:
    """The values by which a logger says "out of range": 9999, -999.9, 32767 or 9.9e37."""
    size = np.abs(values)
    codes = size >= 999
    if not codes.any():
        return codes
    large = size[codes]
    mantissa = large / 10 ** np.floor(np.log10(large))
    nines = np.isin(np.round(mantissa, 7), 10 - 10.0 ** -np.arange(2, 8))
    codes[codes] = nines | np.isin(large, (32767, 32768, 65535)) | (large >= 1e15)
    # A load in newtons may pass through 9999 on its way.
    others = size[~codes & ~np.isnan(size)]
    return codes & (size > 3 * others.max()) if others.any() else np.zeros(len(size), bool)


def gauge_direction(curve: Curve) -> int:
    """-1 for a gauge that counts downwards as the load rises. A leap has one vote, like a step."""
    curve = _without_codes(curve)
    at = np.flatnonzero(rising(curve.load))
    if len(at) < 3:
        return direction(curve.x)
    steps = np.diff(curve.x[_at_even_loads(curve.load, at)])
    sizes = np.sort(np.abs(steps))
    usual = sizes[-3] if len(sizes) > 4 else sizes[(len(sizes) - 1) // 2]
    vote = np.clip(steps, -usual, usual).sum()
    return int(np.sign(vote)) or direction(curve.x)


def end_of(curve: Curve, column: str) -> End | None:
    """The end of a record of that column, or None if all of it can be a measurement.

    Codes before the first true reading are no end: the gauge was not yet in its range.
    """
    coded = sensor_codes(curve.x) | sensor_codes(curve.load)
    if coded.all():
        return None
    start = int(coded.argmin())
    stop = start + int(coded[start:].argmax()) if coded[start:].any() else len(coded)
    sound = Curve(curve.load[start:stop], curve.x[start:stop])
    # A crack may close when another opens beside it, and is read in coarse steps.
    if column != "crack_width_mm" and (end := _end_of_movement(sound, column)):
        return end._replace(position=start + end.position)
    if stop == len(coded):
        return None
    code = curve.x[stop] if sensor_codes(curve.x)[stop] else curve.load[stop]
    return End(stop, f"holds {code:g}, which is a sensor's code for out of range")


def _without_codes(curve: Curve) -> Curve:
    sound = ~(sensor_codes(curve.x) | sensor_codes(curve.load) | np.isnan(curve.load + curve.x))
    return curve if sound.all() else Curve(curve.load[sound], curve.x[sound])


def _at_even_loads(load: Floats, at: Index) -> Index:
    """Those of the rising readings `at` that first reach each even step of the load."""
    steps = np.linspace(load[at[0]], load[at[-1]], _STEPS + 1)
    return at[np.unique(np.searchsorted(load[at], steps))]


def _end_of_movement(curve: Curve, column: str) -> End | None:
    at = np.flatnonzero(rising(curve.load))
    if len(at) < 4 or curve.load[at[-1]] <= 0:
        return None
    sign = gauge_direction(curve)
    share, x = curve.load[at] / curve.load[at[-1]], sign * curve.x[at]
    leaps = [_fall(share, x, curve.x), _leap_to_a_stop(share, x)]
    if column == "deflection_mm":
        leaps.append(_slip(share, x))
    if found := [step for step in leaps if step is not None]:
        before, after = at[min(found) - 1], at[min(found)]
        cause = f"leaps from {curve.x[before]:.4g} to {curve.x[after]:.4g} while the load rises"
        return End(int(before) + 1, f"{cause}, as when a gauge slips or is taken off")
    if (step := _standstill(share, x)) is not None:
        cause = f"stays at {curve.x[at[step]]:.4g} while the load rises"
        return End(int(at[step]), f"{cause}, as when a gauge has run out of travel")
    return _end_after_the_peak(Curve(curve.load, sign * curve.x), at)


def _first(found: Mask) -> int | None:
    """`found` has an item for each step. Returns the position of the reading after the first."""
    return int(found.argmax()) + 1 if found.any() else None


def _fall(share: Floats, x: Floats, all_readings: Floats) -> int | None:
    """Where the reading falls back for good. `share` is the load over its peak."""
    reached = np.maximum.accumulate(x)[:-1]
    # One low reading between two sound ones is a slip of the pen.
    loss = reached - np.maximum(x[1:], np.append(x[2:], x[-1]))
    fallen = (loss > FALL * (reached - x[0])) & (loss > LEAST_FALL * np.ptp(x))
    fallen &= (share[:-1] >= SEATING) & (np.arange(len(loss)) >= 2)
    if fallen.any() and len(all_readings) >= 20:
        fallen &= loss > 5 * np.median(np.abs(np.diff(all_readings, 2)))  # 8 times the noise
    if (step := _first(fallen)) is None:
        return None
    # A gauge that is drawn out slowly has been wrong since its greatest reading.
    top = step - 1 - int(x[:step][::-1].argmax())
    # If the record then goes on from where it was, that reading itself was the leap.
    return top if top and x[top + 1] > x[top - 1] else top + 1


def _leap_to_a_stop(share: Floats, x: Floats) -> int | None:
    """Where the reading leaps ahead and then hardly moves. After yielding it would move faster."""
    growth, to_come = x[:-1] - x[0], 1 - share[1:]
    later = np.maximum.accumulate(x[::-1])[::-1] - np.minimum.accumulate(x[::-1])[::-1]
    leaps = (np.diff(x) > FALL * growth) & (growth > 0) & (share[:-1] >= SEATING)
    stops = (to_come >= 0.02) & (later[1:] < 0.1 * growth * to_come)
    stops[-2:] = False  # two equal readings may be chance
    return _first(leaps & stops)


def _slip(share: Floats, x: Floats) -> int | None:
    """Where a deflection leaps ahead and goes on as before. A crack would have made it softer."""
    steps = np.diff(x)
    leaps = (steps > 0.5 * (x[:-1] - x[0])) & (steps > LEAST_FALL * np.ptp(x))
    leaps &= (share[:-1] > 0.3) & (share[1:] < 0.85) & (np.diff(share) < 0.05)
    for step in np.flatnonzero(leaps).tolist():
        before = x[step] - np.interp(share[step] - 0.1, share, x)
        after = np.interp(share[step + 1] + 0.1, share, x) - x[step + 1]
        if steps[step] > 3 * before > 0 and after < 1.1 * before:
            return step + 1
    return None


def _standstill(share: Floats, x: Floats) -> int | None:
    """Where the last value is first read, if the gauge then stands still for long."""
    moving = np.flatnonzero(x != x[-1])
    # A coarse gauge, which has shown few values, may well repeat its last.
    if len(np.unique(x)) < 8 or len(x) - moving[-1] <= 3:
        return None
    first = int(moving[-1]) + 1
    return first if 1 - share[first] >= STANDSTILL else None


def _end_after_the_peak(curve: Curve, at: Index) -> End | None:
    """Under a load that never reverses, a member does not pass its starting point."""
    peak, start = at[-1], curve.x[at[0]]
    reach = curve.x[peak] - start
    beyond = curve.x[peak:] < min(start, 0) - FALL * reach
    if reach <= 0 or not beyond.any() or curve.load.min() < -SEATING * curve.load[peak]:
        return None
    cause = "runs against the load's direction after the peak, as when a gauge is taken off"
    return End(int(peak + beyond.argmax()), cause)
