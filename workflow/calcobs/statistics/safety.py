"""safety.csv: how far a method can be trusted as the model of a resistance.

Its figures are of θ = x_obs/x_calc, whichever way the study's ratio is.
"""

from collections.abc import Iterator

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics.conventions import FEW_PROGRAMMES, NO_ROWS, NOT_POSITIVE, ROUNDING, notes
from calcobs.statistics.distribution import MIN_FOR_FRACTILES, stretched_interval
from calcobs.statistics.inference import can_test, moments_without_each
from calcobs.statistics.resistance import CHARACTERISTIC, DESIGN, demerits, log_model_factor
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Description, Row
from calcobs.studies.settings import Safety

UNCHECKED = "not checked against the text of EN 1990, and no basis for design"
# The sizes for which Shapiro and Wilk's p is given.
FEWEST_FOR_LOGNORMALITY, MOST_FOR_LOGNORMALITY = 8, 5000


def options_of(study: Description) -> Safety:
    """The study's options, or the defaults for a capacity that it gives none for."""
    return Safety.model_validate(study.get("safety", {}))


def safety(sample: Sample) -> Iterator[Row]:
    if sample.quantity not in sample.study["unsafe"]:
        return
    options = options_of(sample.study)
    for row, j, points in sample.cells():
        if not points.any():
            yield row | {"note": NO_ROWS}
            continue
        unsafe = sample.is_unsafe(points, j)
        row |= {"n_unsafe": unsafe.sum(), "share_unsafe": unsafe.mean()}
        has_zero = (row["method"], row["band"]) in sample.left_out_zeros
        if has_zero or (sample.ratio[points, j] <= 0).any():
            yield row | {"note": f"{NOT_POSITIVE}: no b, V_δ or other figure of θ"}
        else:
            yield row | _figures(sample, j, points, options)


def _figures(sample: Sample, j: int, points: Mask, options: Safety) -> Row:
    row: Row = {}
    calculated, observed = sample.x_calc[points, j], sample.x_obs[points, j]
    theta = observed / calculated
    parts = (
        _distribution(theta, options),
        _annex_d(calculated, observed, options),
        model_factor(theta, sample.programme[points], options),
    )
    for part in parts:
        row |= part
    reasons = [part.get("note", "") for part in parts]
    if len(theta) > len(np.unique(sample.specimen[points])):
        reasons.append("a specimen gives several ratios, which are taken as independent tests")
    return row | options.model_dump() | {"note": notes(*reasons, UNCHECKED)}


def _distribution(theta: Floats, options: Safety) -> Row:
    spread, logs = moments(theta), np.log(theta)
    row: Row = {"theta_mean": spread["mean"], "theta_cov": spread.get("cov", np.nan)}
    row |= {"theta_min": theta.min(), "theta_max": theta.max()}
    row["demerit_points"], shares = demerits(theta, options.demerit_scale)
    row |= {f"share_{name}": share for name, share in shares.items()}
    if FEWEST_FOR_LOGNORMALITY <= len(theta) <= MOST_FOR_LOGNORMALITY and np.ptp(logs) > ROUNDING:
        from scipy.stats import shapiro

        row["lognormal_p"] = shapiro(logs).pvalue
    if len(theta) < MIN_FOR_FRACTILES:
        return row | {"note": f"fewer than {MIN_FOR_FRACTILES} values: no fractile"}
    return row | {"theta_05": np.quantile(theta, 0.05)}


def _annex_d(calculated: Floats, observed: Floats, options: Safety) -> Row:
    n, b = len(observed), float(observed @ calculated / (calculated @ calculated))
    if n == 1:
        return {"b": b, "note": "one value: no V_δ, characteristic value, design value or factor"}
    v_delta = np.sqrt(np.expm1(np.log(observed / (b * calculated)).var(ddof=1)))
    characteristic = CHARACTERISTIC.value(n, b, v_delta, options.v_rt)
    design = DESIGN.value(n, b, v_delta, options.v_rt)
    row = {"b": b, "v_delta": v_delta, "characteristic": characteristic, "design": design}
    if n < CHARACTERISTIC.fewest_tests:
        return row | {"note": "two values: no characteristic or design value"}
    if n < DESIGN.fewest_tests:
        return row | {"note": "three values: no design value"}
    return row | {"gamma_m": characteristic / design}


def model_factor(theta: Floats, programme: Index, options: Safety) -> Row:
    """γRd, and its interval by the jackknife over programmes."""
    if len(theta) == 1:
        return {}
    whole = moments(theta)
    log_factor = log_model_factor(whole["mean"], whole["cov"], options.alpha_r, options.beta)
    row = {"gamma_rd": np.exp(log_factor)}
    if not can_test(programme):
        return row | {"note": f"{FEW_PROGRAMMES}: no interval of the model factor"}
    _, means, covs = moments_without_each(theta, programme)
    without_each = log_model_factor(means, covs, options.alpha_r, options.beta)
    low, high = np.exp(stretched_interval(log_factor, without_each))
    return row | {"gamma_rd_low": low, "gamma_rd_high": high}
