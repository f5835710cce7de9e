"""Specimens that lie far from a method's other results. They are listed, never removed."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.statistics.conventions import NOT_POSITIVE, ROUNDING
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row

LIMIT = 3.5
MIN_SPECIMENS = 5


def outliers(sample: Sample) -> Iterator[Row]:
    found = [flag for j in range(len(sample.methods)) for flag in _flagged(sample, j)]
    n_methods = Counter(specimen for specimen, _ in found)
    for specimen, row in found:
        yield row | {"n_methods": n_methods[specimen]}


def _flagged(sample: Sample, j: int) -> Iterator[tuple[int, Row]]:
    ratio = sample.ratio[:, j]
    if not sample.ok[:, j].any():
        return
    positive = ratio > 0
    score = np.where(ratio <= 0, -np.inf, 0.0)
    if sample.counts(positive)["n_specimens"] >= MIN_SPECIMENS:
        score[positive] = _robust_scores(np.log(ratio[positive]))

    far = np.flatnonzero(np.abs(score) > LIMIT)
    far = far[np.argsort(-np.abs(score[far]), kind="stable")]
    specimens = sample.specimen[far].tolist()
    median = np.nanmedian(ratio)
    for specimen, n_flagged in Counter(specimens).items():
        point = far[specimens.index(specimen)]
        row = sample.reading(point, j) | {"median": median, "n_flagged": n_flagged}
        row |= {"score": score[point]} if positive[point] else {"note": f"{NOT_POSITIVE}: no score"}
        yield specimen, row


def _robust_scores(values: Floats) -> Floats:
    """Each value's distance from the median, in robust standard deviations."""
    from statsmodels.robust.scale import mad

    distance = values - np.median(values)
    deviation = float(mad(values))
    # If most values are equal, as counts of cracks can be, the mean distance gives the scale.
    if deviation <= ROUNDING:
        deviation = np.sqrt(np.pi / 2) * np.mean(np.abs(distance))
    return np.asarray(distance / max(deviation, ROUNDING))
