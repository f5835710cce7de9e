"""Specimens that lie far from a method's other results. They are listed, never removed."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from calcobs.statistics.conventions import NOT_POSITIVE, ROUNDING
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row

LIMIT = 3.5
MIN_SPECIMENS = 5
# Turns the median absolute deviation of a normal sample into its standard deviation.
MAD_TO_SD = 1.4826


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
        distance = np.log(ratio[positive]) - np.median(np.log(ratio[positive]))
        # If most ratios are equal, as counts of cracks can be, the mean distance gives the scale.
        spread = MAD_TO_SD * np.median(np.abs(distance))
        if spread <= ROUNDING:
            spread = np.sqrt(np.pi / 2) * np.mean(np.abs(distance))
        score[positive] = distance / max(spread, ROUNDING)

    far = np.flatnonzero(np.abs(score) > LIMIT)
    far = far[np.argsort(-np.abs(score[far]), kind="stable")]
    specimens = sample.specimen[far].tolist()
    median = np.nanmedian(ratio)
    for specimen, n_flagged in Counter(specimens).items():
        point = far[specimens.index(specimen)]
        row = sample.reading(point, j) | {"median": median, "n_flagged": n_flagged}
        row |= {"score": score[point]} if positive[point] else {"note": f"{NOT_POSITIVE}: no score"}
        yield specimen, row
