"""The scatter of the log ratio, split into programme, specimen and reading by a mixed model."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.common_rows import first_identical
from calcobs.statistics.conventions import (
    FEW_PROGRAMMES,
    MIN_PROGRAMMES,
    NO_ROWS,
    NOT_POSITIVE,
    notes,
)
from calcobs.statistics.sample import Sample
from calcobs.statistics.tables import Row

# A part with a smaller share of the variance is on the boundary: the search stops short of zero.
SINGULAR = 1e-4
# The optimiser supports no more, and more would differ from machine to machine.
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
    if len(np.unique(programme)) < MIN_PROGRAMMES:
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

    fit = _fit(y, programme, specimen if len(parts) == 3 else None)
    if fit is None:
        return {"note": "the model did not converge"}
    log_mean, variances = fit
    total = sum(variances)
    figures = {"log_mean": log_mean, "sd_total": np.sqrt(total)}
    for part, variance in zip(parts, variances, strict=True):
        if variance > SINGULAR * total or part == parts[-1]:
            figures |= {f"sd_{part}": np.sqrt(variance), f"share_{part}": variance / total}
        else:
            reasons.append(f"singular fit: the {part}'s part cannot be told from zero")
    rounded = {name: round(value, DECIMALS) + 0.0 for name, value in figures.items()}
    return rounded | {"note": notes(*reasons)}


def _means(y: Floats, group: Index) -> tuple[Floats, Floats]:
    """Each group's mean, and each value's distance from its group's."""
    index = np.unique(group, return_inverse=True)[1]
    means = np.bincount(index, y) / np.bincount(index)
    return means, y - means[index]


def _varies_within(y: Floats, group: Index) -> bool:
    return bool(np.abs(_means(y, group)[1]).max() > 1e-6)


def _start(y: Floats, programme: Index, specimen: Index | None) -> list[float]:
    """Rough variances over the residual's. From its default, statsmodels may stop far off."""
    means, residuals = _means(y, programme if specimen is None else specimen)
    residual = residuals @ residuals / (len(y) - len(means))
    if specimen is None:
        variances = [means.var(ddof=1)]
    else:
        outer, inner = _means(means, programme[np.unique(specimen, return_index=True)[1]])
        variances = [outer.var(ddof=1), inner @ inner / (len(means) - len(outer))]
    return [max(variance / residual, 0.1) for variance in variances]


def _fit(y: Floats, programme: Index, specimen: Index | None) -> tuple[float, list[float]] | None:
    """The intercept and the REML variances, from the programme's inwards."""
    from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams, VCSpec

    nested: Any = None
    if specimen is not None:
        members = [specimen[programme == group] for group in np.unique(programme)]
        names = [np.unique(member) for member in members]
        dummies = [1.0 * (m[:, None] == name) for m, name in zip(members, names, strict=True)]
        nested = VCSpec(["specimen"], [names], [dummies])
    ones = np.ones((len(y), 1))
    model = MixedLM(y, ones, programme, exog_re=ones, exog_vc=nested)
    outer, *inner = _start(y, programme, specimen)
    start = MixedLMParams.from_components(np.zeros(1), np.array([[outer]]), vcomp=np.array(inner))
    # statsmodels warns of every variance below 0.01; convergence and the boundary are judged here.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            fit = model.fit(start, method=["bfgs", "nm"], gtol=1e-7, maxiter=500)
        except np.linalg.LinAlgError:
            return None
    variances = [float(v) for v in (fit.cov_re[0, 0], *fit.vcomp, fit.scale)]
    if not fit.converged or not np.isfinite(variances).all():
        return None
    return float(fit.fe_params[0]), variances
