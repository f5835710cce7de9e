"""The scatter of the log ratio, split into programme, specimen and reading by a mixed model."""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.common_rows import first_identical
from calcobs.statistics.conventions import FEW_PROGRAMMES, NO_ROWS, NOT_POSITIVE, notes
from calcobs.statistics.inference import can_test
from calcobs.statistics.mixed_model import fit_nested
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row

# A part with a smaller share of the variance cannot be told from zero.
SINGULAR = 1e-4
# More would differ from machine to machine.
DECIMALS = 4


def scatter(sample: Sample) -> Iterator[Row]:
    first = first_identical(sample.ratio)
    fits: dict[int, Row] = {}
    for j, method in enumerate(sample.methods):
        points = sample.ok[:, j]
        if first[j] == j:
            fits[j] = _split(
                sample.ratio[points, j], sample.programme[points], sample.specimen[points]
            )
        yield sample.row(method=method, **sample.counts(points), **fits[first[j]])


def _split(ratio: Floats, programme: Index, specimen: Index) -> Row:
    if len(ratio) == 0:
        return {"note": NO_ROWS}
    if not can_test(programme):
        return {"note": f"{FEW_PROGRAMMES}: no model"}
    if (ratio <= 0).any():
        return {"note": f"{NOT_POSITIVE}: no model"}

    y, parts, reasons = np.log(ratio), ["programme", "specimen", "reading"], []
    if not _varies_within(y, specimen):
        one_each = np.unique(specimen, return_index=True)[1]
        cause = "one reading a specimen" if len(one_each) == len(y) else "equal readings"
        reasons.append(f"{cause}: the specimen's part includes the reading's")
        y, programme, specimen = y[one_each], programme[one_each], specimen[one_each]
        parts.remove("reading")
        if not _varies_within(y, programme):
            return {"note": "no scatter within a programme: nothing to split"}
    elif len(np.unique(specimen)) == len(np.unique(programme)):
        reasons.append("one specimen a programme: the programme's part includes the specimen's")
        parts.remove("specimen")

    log_mean, variances = fit_nested(y, programme, specimen if len(parts) == 3 else None)
    total = sum(variances)
    figures = {"log_mean": log_mean, "sd_total": np.sqrt(total)}
    for part, variance in zip(parts, variances, strict=True):
        if variance > SINGULAR * total or part == parts[-1]:
            figures |= {f"sd_{part}": np.sqrt(variance), f"share_{part}": variance / total}
        else:
            reasons.append(f"singular fit: the {part}'s part cannot be told from zero")
    rounded = {name: round(value, DECIMALS) + 0.0 for name, value in figures.items()}
    return rounded | {"note": notes(*reasons)}


def _varies_within(y: Floats, group: Index) -> bool:
    _, first, index = np.unique(group, return_index=True, return_inverse=True)
    return bool(np.abs(y - y[first][index]).max() > 1e-6)
