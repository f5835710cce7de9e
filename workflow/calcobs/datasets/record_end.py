"""Where a record under a rising load stops being a measurement, and which way its gauge counts.

Both are judged on the rising branch, the readings whose load exceeds every earlier one. Unloading
loops and whatever follows the peak therefore have no say. The values may be in any unit.
"""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.datasets.first_loading import DENSE, Curve, direction, noise, rising

# The tag of a specimen whose readings are all to be kept, however they look.
WHOLE_RECORD = "whole_record"
# No sensor's code for out of range is smaller than this.
LEAST_CODE = 999
# A reading has fallen back if it has lost this share of its growth so far,
FALL = 0.25
# and this share of the whole record's range. Smaller losses are seating or a misreading.
LEAST_FALL = 0.05
# A gauge has stopped if it stands still while the load rises by this share of its peak.
STANDSTILL = 0.15
# A deflection that leaps ahead by this share of its growth so far has slipped.
SLIP = 0.4
# A leap of this share may be a slip, or creep during a pause in the readings.
DOUBTFUL_SLIP = 0.15
# Below this share of the peak load, a specimen is still settling on its supports.
SEATING = 0.1
# The rising branch is compared at this many even steps of load.
_STEPS = 20


class End(NamedTuple):
    """The position of the first reading that is no measurement, and what shows it."""

    position: int
    cause: str
    # Whether it is the load's cell that shows it.
    of_load: bool = False


class _Branch(NamedTuple):
    """The rising branch of a record, with the gauge counting upwards."""

    record: Curve
    # The positions of its readings in the record.
    at: Index
    # Each one's load over the peak load, and its value.
    share: Floats
    x: Floats
    # The standard deviation of the gauge's noise.
    scatter: float

    def value(self, step: int) -> str:
        """That reading as the file has it."""
        return f"{self.record.x[self.at[step]]:.4g}"

    def leap(self, start: int, end: int) -> End:
        cause = f"leaps from {self.value(start)} to {self.value(end)} while the load rises"
        return End(int(self.at[start]) + 1, f"{cause}, as when a gauge slips or is taken off")

    def stop(self, step: int) -> End:
        cause = f"stays at {self.value(step)} while the load rises"
        return End(int(self.at[step]), f"{cause}, as when a gauge has run out of travel")


def sensor_codes(values: Floats) -> Mask:
    """The values by which a logger says "out of range": 9999, -999.9, 32767 or 9.9e37."""
    size = np.abs(values)
    codes = size >= LEAST_CODE
    if not codes.any():
        return codes
    large = size[codes]
    mantissa = large / 10 ** np.floor(np.log10(large))
    nines = np.isin(np.round(mantissa, 7), 10 - 10.0 ** -np.arange(2, 8))
    codes[codes] = nines | np.isin(large, (32767, 32768, 65535)) | (large >= 1e15)
    # A load in newtons may pass through 9999 on its way.
    others = size[~codes & ~np.isnan(size)]
    return codes & (size > 3 * others.max()) if others.any() else np.zeros(len(size), bool)


def movement(curve: Curve) -> float:
    """How far the gauge moves on the rising branch. A leap counts like an ordinary step."""
    curve = _without_codes(curve)
    at = np.flatnonzero(rising(curve.load))
    if len(at) < 3:
        return 0.0
    steps = np.diff(curve.x[_at_even_loads(curve.load, at)])
    sizes = np.sort(np.abs(steps))
    usual = sizes[-3] if len(sizes) > 4 else sizes[(len(sizes) - 1) // 2]
    return float(np.clip(steps, -usual, usual).sum())


def gauge_direction(curve: Curve) -> int:
    """-1 for a gauge that counts downwards as the load rises."""
    return int(np.sign(movement(curve))) or direction(_without_codes(curve).x)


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
    of_load = bool(sensor_codes(curve.load)[stop])
    code = curve.load[stop] if of_load else curve.x[stop]
    return End(stop, f"holds {code:g}, which is a sensor's code for out of range", of_load)


def doubt_of(curve: Curve, column: str) -> tuple[int, str] | None:
    """The position and the cause of what may be a gauge's fault, but does not prove one.

    `curve` holds the readings before the record's end.
    """
    if column == "crack_width_mm" or (branch := _rising_branch(curve)) is None:
        return None
    if _is_dead(branch):
        return 0, "does not move with the load; if the gauge was dead, leave its readings out"
    if column == "deflection_mm" and (step := _slip(branch, proved=False)) is not None:
        return int(branch.at[step]), (
            f"leaps from {branch.value(step - 1)} to {branch.value(step)}, and the beam is no "
            "softer afterwards. The later readings are used; if the gauge slipped, blank them"
        )
    return None


def _without_codes(curve: Curve) -> Curve:
    sound = ~(sensor_codes(curve.x) | sensor_codes(curve.load) | np.isnan(curve.load + curve.x))
    return curve if sound.all() else Curve(curve.load[sound], curve.x[sound])


def _at_even_loads(load: Floats, at: Index) -> Index:
    """Those of the rising readings `at` that first reach each even step of the load."""
    steps = np.linspace(load[at[0]], load[at[-1]], _STEPS + 1)
    return at[np.unique(np.searchsorted(load[at], steps))]


def _scatter(values: Floats) -> float:
    """The standard deviation of their noise, or 0 if they are too few to show it."""
    if len(values) < 20:
        return 0.0
    middle = np.arange(1, len(values) - 1, len(values) // 500 + 1)
    bends = np.abs(values[middle - 1] - 2 * values[middle] + values[middle + 1])
    # The median is deaf to leaps, but also to the flicker of a coarse converter's last digit.
    return float(np.median(bends)) / 1.65 or (noise(values) if len(values) > DENSE else 0.0)


def _rising_branch(curve: Curve) -> _Branch | None:
    """None if it is too short to be judged."""
    at = np.flatnonzero(rising(curve.load))
    if len(at) < 4 or curve.load[at[-1]] <= 0:
        return None
    load, x = curve.load[at], curve.x[at]
    return _Branch(
        curve, at, load / load[-1], gauge_direction(Curve(load, x)) * x, _scatter(curve.x)
    )


def _is_dead(branch: _Branch) -> bool:
    """Whether the gauge shows one value throughout, or a logger's noise and nothing else."""
    band = 10 * branch.scatter if len(branch.record.x) > DENSE else 0
    # Noise goes to and fro. Readings that leap with their load only look noisy.
    wanders = np.abs(np.diff(branch.x)).sum() >= 3 * abs(branch.x[-1] - branch.x[0])
    return bool(np.ptp(branch.x) <= band and wanders)


def _end_of_movement(curve: Curve, column: str) -> End | None:
    if (branch := _rising_branch(curve)) is None or _is_dead(branch):
        return None
    ends = [_fall(branch), _leap_to_a_stop(branch), _standstill(branch)]
    if column == "deflection_mm" and (step := _slip(branch, proved=True)) is not None:
        ends.append(branch.leap(step - 1, step))
    if found := [end for end in ends if end is not None]:
        return min(found, key=lambda end: end.position)
    sign = gauge_direction(Curve(branch.share, curve.x[branch.at]))
    return _end_after_the_peak(Curve(curve.load, sign * curve.x), branch.at)


def _first(found: Mask) -> int | None:
    """`found` has an item for each step. Returns the position of the reading after the first."""
    return int(found.argmax()) + 1 if found.any() else None


def _fall(branch: _Branch) -> End | None:
    """Where the reading falls back for good."""
    share, x = branch.share, branch.x
    reached = np.maximum.accumulate(x)[:-1]
    # One low reading between two sound ones is a slip of the pen.
    loss = reached - np.maximum(x[1:], np.append(x[2:], x[-1]))
    fallen = (loss > FALL * (reached - x[0])) & (loss > LEAST_FALL * np.ptp(x))
    fallen &= (share[:-1] >= SEATING) & (np.arange(len(loss)) >= 2)
    fallen &= loss > 8 * branch.scatter
    if (step := _first(fallen)) is None:
        return None
    # A gauge that is drawn out slowly has been wrong since its greatest reading.
    top = step - 1 - int(x[:step][::-1].argmax())
    # If the record then goes on from where it was, that reading itself was the leap.
    if top and x[top + 1] > x[top - 1] and x[top] - x[top + 1] > 0.5 * loss[step - 1]:
        return branch.leap(top - 1, top)
    return branch.leap(top, step)


def _leap_to_a_stop(branch: _Branch) -> End | None:
    """Where the reading leaps ahead and then hardly moves. After yielding it would move faster."""
    share, x = branch.share, branch.x
    growth, to_come = x[:-1] - x[0], 1 - share[1:]
    later = np.maximum.accumulate(x[::-1])[::-1] - np.minimum.accumulate(x[::-1])[::-1]
    leaps = (np.diff(x) > FALL * growth) & (growth > 0) & (share[:-1] >= SEATING)
    stops = (to_come >= 0.02) & (later[1:] < 0.1 * growth * to_come)
    stops[-2:] = False  # two equal readings may be chance
    if (step := _first(leaps & stops)) is None:
        return None
    # Between a few readings, an ordinary step is large too.
    ordinary = growth[step - 1] * (share[step] / share[step - 1] - 1)
    return (
        branch.leap(step - 1, step) if x[step] - x[step - 1] > 3 * ordinary else branch.stop(step)
    )


def _slip(branch: _Branch, *, proved: bool) -> int | None:
    """Where a deflection leaps ahead and goes on as before. A crack would have made it softer.

    A slip is proved by a large leap that no pause and no unloading accounts for.
    """
    share, x = branch.share, branch.x
    steps, growth = np.diff(x), x[:-1] - x[0]
    leaps = (steps > DOUBTFUL_SLIP * growth) & (steps > 8 * branch.scatter)
    leaps &= (share[:-1] > 0.3) & (share[1:] < 0.85) & (np.diff(share) < 0.15)
    if not leaps.any():
        return None
    # A coarse gauge moves by its whole division at once.
    division = np.abs(steps[steps != 0]).min()
    for step in np.flatnonzero(leaps).tolist():
        # The movement under a tenth of the peak load, on either side.
        before = x[step] - np.interp(share[step] - 0.1, share, x)
        after = np.interp(share[step + 1] + 0.1, share, x) - x[step + 1]
        excess = steps[step] - before * (share[step + 1] - share[step]) / 0.1
        if before <= 0 or not 0 <= after < 1.1 * before or excess < max(2.5 * division, before / 2):
            continue
        is_large = excess > max(SLIP * growth[step], 1.5 * before)
        is_sudden = _is_sudden(branch, step, excess)
        if is_large and is_sudden:
            return step + 1
        if not proved and (is_large or (is_sudden and excess > DOUBTFUL_SLIP * growth[step])):
            return step + 1
    return None


def _is_sudden(branch: _Branch, step: int, excess: float) -> bool:
    """Whether that step's excess came at once, and not under a held load or in a loop."""
    start, end = branch.at[step : step + 2]
    load, x = (values[start : end + 1] for values in branch.record)
    if len(branch.record.x) <= DENSE:
        return len(load) == 2
    # A logger's noise puts a few readings between two of the rising branch.
    return bool(load.min() > 0.9 * load[0] and np.abs(np.diff(x)).max() > 0.8 * excess)


def _standstill(branch: _Branch) -> End | None:
    """Where the last value is first read, if the gauge then stands still for long."""
    share, x = branch.share, branch.x
    last = np.median(x[-3:])
    growth, away = last - x[0], np.abs(x - last)
    # A gauge at rest still shows its noise, or flickers in its last digit.
    band = max(6 * branch.scatter, 0.003 * growth)
    moving = np.flatnonzero(away > band)
    if not len(moving) or len(x) - moving[-1] <= 3:
        return None
    first = int(moving[-1]) + 1
    to_come = 1 - share[first]
    # As stiff as it was so far, the member would have moved far out of that band.
    if to_come < STANDSTILL or growth * to_come / share[first].clip(SEATING) < 5 * band:
        return None
    # A coarse gauge, which has shown few values, may well repeat its last.
    return branch.stop(first) if len(np.unique(x)) >= 8 else None


def _end_after_the_peak(curve: Curve, at: Index) -> End | None:
    """Under a load that never reverses, a member does not pass its starting point."""
    peak, start = at[-1], curve.x[at[0]]
    reach = curve.x[peak] - start
    beyond = curve.x[peak:] < min(start, 0) - FALL * reach
    if reach <= 0 or not beyond.any() or curve.load.min() < -SEATING * curve.load[peak]:
        return None
    cause = "runs against the load's direction after the peak, as when a gauge is taken off"
    return End(int(peak + beyond.argmax()), cause)
