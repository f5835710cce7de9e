"""Finding, by their values, the inputs of a learned model that were worked out from the result.

A table may repeat the observed value under any name: in another unit, as a stress, or as a ratio to
a code's value. Real tests scatter about every formula, so a column that removes all scatter is no
input of the test.

This is only a second net, under the user's word for each column that calcobs does not know. What is
nearly certain is refused, and what a strong true input might also do gets a remark.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError
from calcobs.core.quantities import Quantity
from calcobs.methods.learner import LOAD_SYMBOLS, Learner, column_meant, is_outcome, needs_vouching

# What stresses and codes' formulas are usually made of, the most usual first.
_SYMBOLS = ("b", "d", "fcm", "h", "As", "shear_span", "span", "fy", "Es", "e", "fu", "length")
# A column gives the result away if it brings the scatter of ln(x_obs) about a power law below
# _NO_SCATTER, and below this share of what it was.
_NO_SCATTER, _SHARE = 0.03, 0.2
# A column is doubted if it brings the scatter of most rows below this share of what it was.
_DOUBTFUL_SHARE = 0.5
# The rounding of a printed copy.
_ROUNDING = 0.005
# The share of rows that must agree; the others may be misprints.
_MOST = 0.8
# The rows that a power law needs beyond one for each of its terms.
_SPARE_ROWS = 6
# Fewer values than this may stand in the same order by chance.
_RANKED_VALUES, _SAME_ORDER = 20, 0.9995


def check_inputs(
    learner: Learner, features: Floats, rows: pd.DataFrame, x_obs: Floats, quantity: Quantity
) -> list[str]:
    """Remarks on inputs that may give the observed value away. The rows have all their inputs.

    Raises:
        InputError: An input does give it away.
    """
    inputs = dict(zip(learner.inputs, features.T, strict=True))
    suspects = {name: cells for name, cells in inputs.items() if needs_vouching(name, quantity)}
    known = [*_usual_inputs(rows, quantity), *(v for n, v in inputs.items() if n not in suspects)]
    others = {
        name: rows[name].to_numpy(float, na_value=np.nan)
        for name in rows.select_dtypes("number").columns
        if name not in inputs and not column_meant(name) and not is_outcome(name, quantity)
    }
    with np.errstate(all="ignore"):
        pairs = list(_revealing_pairs(suspects, others, known, x_obs))
        causes = chain(
            _leaks(inputs, suspects, pairs, known, x_obs), _stresses(suspects, rows, x_obs)
        )
        for cause in causes:
            advice = "a model may not read the observed value, or what was worked out from it"
            raise InputError(f"{learner.id}: {cause}; {advice}")
        if not pairs and _scatter(x_obs, list(inputs.values())) < _ROUNDING:
            return ["the inputs give the observed value exactly: was one worked out from it?"]
        doubts = list(_doubts(suspects, known, x_obs))
    return doubts + [
        f"{name} and {other} together give the observed value: was {name} worked out from it?"
        for name, other in pairs
    ]


def _leaks(
    inputs: Mapping[str, Floats],
    suspects: Mapping[str, Floats],
    pairs: Sequence[tuple[str, str]],
    known: Sequence[Floats],
    x_obs: Floats,
) -> Iterator[str]:
    for name, cells in inputs.items():
        factor = _factor(cells, x_obs)
        if name in suspects and not np.isnan(factor):
            yield f"the input {name} is the observed value, or a multiple of it"
        elif abs(factor - 1) < _ROUNDING:
            yield f"the input {name} equals the observed value"
    for name, cells in suspects.items():
        if _has_same_order(cells, x_obs):
            yield f"the input {name} follows from the observed value"
        if _reveals([cells], known, x_obs):
            yield f"the input {name} gives the observed value, with the member's other data"
    if len(suspects) > 1 and _reveals(list(suspects.values()), known, x_obs):
        yield f"the inputs {', '.join(suspects)} together give the observed value"
    if suspects and _is_a_sum(list(suspects.values()), x_obs):
        yield f"the observed value is a weighted sum of {', '.join(suspects)}"
    for name, other in pairs:
        # Of a calculated value and its ratio to the test, only the ratio holds the result.
        if 0.5 < np.median(suspects[name]) < 2:
            yield f"the input {name} is a ratio of the observed value and {other}"


def _stresses(suspects: Mapping[str, Floats], rows: pd.DataFrame, x_obs: Floats) -> Iterator[str]:
    """The inputs that stand in the order of a usual stress, however they were scaled."""
    b, d, fcm = map(cases_of(rows).get, ("b", "d", "fcm"))
    sizes = [area * fcm**power for area in (b * d, b * d**2) for power in (0, 0.5, 1)]
    for name, cells in suspects.items():
        if any(_has_same_order(cells, x_obs / size) for size in sizes if (size > 0).all()):
            yield f"the input {name} follows from the observed value as a stress"


def _doubts(
    suspects: Mapping[str, Floats], known: Sequence[Floats], x_obs: Floats
) -> Iterator[str]:
    """Remarks on inputs that explain too much, even if coarsely rounded or wrong in some rows."""
    from scipy.special import ndtri

    logarithms = [np.log(cells) for cells in known if (cells > 0).all() and np.ptp(cells) > 0]
    # The best-fitting rows must be many for each term, or any column would seem to explain them.
    terms = logarithms[: int(_MOST * len(x_obs)) // 4]
    if suspects and len(terms) < min(len(logarithms), 4):
        yield f"the rows are too few to check the values of {', '.join(suspects)}"
        return
    for name, cells in suspects.items():
        # Normal scores are the same for any scaling, and a misprint cannot lie far out in them.
        scores = ndtri(pd.Series(cells).rank().to_numpy() / (len(cells) + 1))
        before = _scatter_of_most(x_obs, terms)
        after = _scatter_of_most(x_obs, [*terms, scores])
        if before > _ROUNDING and after < _DOUBTFUL_SHARE * before:
            yield (
                f"{name} removes most of the scatter that the member's data leave: "
                "was it worked out from the observed value?"
            )


def _scatter_of_most(x_obs: Floats, terms: Sequence[Floats]) -> float:
    """The scatter of ln(x_obs) about a sum of the terms, in the rows that fit it best."""
    design, target = np.column_stack([np.ones(len(x_obs)), *terms]), np.log(x_obs)
    kept = np.arange(len(target))
    for _ in range(10):
        residuals = target - design @ np.linalg.lstsq(design[kept], target[kept])[0]
        kept = np.argsort(np.abs(residuals))[: int(_MOST * len(target)) + 1]
    return float(np.sqrt(np.mean(residuals[kept] ** 2)))


def _is_a_sum(columns: Sequence[Floats], x_obs: Floats) -> bool:
    """Whether the columns add up to the observed value, as a code's value and its residual do."""
    design = np.column_stack([np.ones(len(x_obs)), *columns]) / x_obs[:, None]
    if len(set(x_obs)) < design.shape[1] + _SPARE_ROWS or np.std(np.log(x_obs)) < 20 * _ROUNDING:
        return False
    shares = design @ np.linalg.lstsq(design, np.ones(len(x_obs)))[0]
    return bool(np.mean(np.abs(shares - 1) < 2 * _ROUNDING) >= _MOST)


def _revealing_pairs(
    suspects: Mapping[str, Floats],
    others: Mapping[str, Floats],
    known: Sequence[Floats],
    x_obs: Floats,
) -> Iterator[tuple[str, str]]:
    """Each input that gives the observed value together with a column that is no input."""
    for name, cells in suspects.items():
        for other, beside in others.items():
            if _reveals([cells], [beside, *known], x_obs) and _reveals(
                [beside], [cells, *known], x_obs
            ):
                yield name, other


def _usual_inputs(rows: pd.DataFrame, quantity: Quantity) -> list[Floats]:
    """Those that nearly all the rows have."""
    c, loads = cases_of(rows), LOAD_SYMBOLS.values() if quantity.action else ()
    with np.errstate(all="ignore"):
        columns = [c.get(symbol) for symbol in (*loads, *_SYMBOLS)]
    return [cells for cells in columns if (cells > 0).sum() >= _MOST * len(rows)]


def _factor(cells: Floats, x_obs: Floats) -> float:
    """The constant by which the column is a multiple of the observed value, or NaN."""
    factors = cells / x_obs
    factor = np.median(factors)
    agree = np.abs(factors / factor - 1) < 2 * _ROUNDING
    varies = len(set(x_obs[agree])) >= 3 and np.ptp(np.log(x_obs[agree])) > 20 * _ROUNDING
    return float(factor) if varies and agree.mean() >= _MOST else np.nan


def _has_same_order(cells: Floats, x_obs: Floats) -> bool:
    if min(len(set(cells)), len(set(x_obs))) < _RANKED_VALUES:
        return False
    return bool(abs(pd.Series(cells).rank().corr(pd.Series(x_obs).rank())) > _SAME_ORDER)


def _reveals(columns: Sequence[Floats], known: Sequence[Floats], x_obs: Floats) -> bool:
    """Whether the columns remove nearly all the scatter that the known ones leave."""
    # With few rows, only the most usual inputs can be afforded.
    varying = [cells for cells in known if len(set(cells[np.isfinite(cells)])) > 1]
    known = varying[: max(int(_MOST * len(x_obs)) - _SPARE_ROWS - len(columns) - 1, 0)]
    before = _scatter(x_obs, known)
    as_powers = _scatter(x_obs, [*known, *columns])
    as_logarithms = _scatter(x_obs, known, columns)
    after = np.fmin(as_powers, as_logarithms)
    return bool(before > _ROUNDING and after < min(_NO_SCATTER, _SHARE * before))


def _scatter(x_obs: Floats, factors: Sequence[Floats], terms: Sequence[Floats] = ()) -> float:
    """The standard deviation of ln(x_obs) about a power law of `factors`, without its outliers.

    `terms` enter that logarithm as they are. It is NaN if the rows are too few to tell.
    """
    logarithms = [np.log(np.abs(cells)) for cells in factors]
    design = np.column_stack([np.ones(len(x_obs)), *logarithms, *terms])
    complete = np.isfinite(design).all(axis=1)
    design, target = design[complete], np.log(x_obs[complete])
    count = int(_MOST * len(target))
    if count < max(design.shape[1] + _SPARE_ROWS, len(x_obs) / 4):
        return np.nan
    kept = np.arange(len(target))
    # Leaving out the worst of only a few rows would remove the scatter of any column.
    for _ in range(3 if len(target) >= 10 * design.shape[1] else 0):
        weights = np.linalg.lstsq(design[kept], target[kept])[0]
        kept = np.argsort(np.abs(target - design @ weights))[: int(0.95 * len(target))]
    weights, _, rank, _ = np.linalg.lstsq(design[kept], target[kept])
    residuals = target[kept] - design[kept] @ weights
    return float(np.sqrt(np.sum(residuals**2) / (len(kept) - rank)))
