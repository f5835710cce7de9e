"""Fitting a method's options to a study's rows, and judging it on programmes that it has not seen.

A fit minimises the ranking's error, the root mean square of ln(x_calc/x_obs). It is repeated
without each programme in turn. Those values predict that programme, and give the jackknife.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import CHUNK, Columns, evaluate
from calcobs.core.arrays import Floats
from calcobs.datasets.model import KEY
from calcobs.studies.folds import Repeats, folds_of
from calcobs.studies.held_out import HeldOut, Trained, Validation, log_errors, rms, validate
from calcobs.studies.least_squares import NEGLIGIBLE, Search, Values
from calcobs.studies.method_list import StudyMethod
from calcobs.studies.settings import Study

FIT_COLUMNS = {
    **dict.fromkeys(["method", "option"], "str"),
    **dict.fromkeys(["value", "ci_low", "ci_high", "rms_log_fitted", "rms_log_held_out"], "float"),
    **{"low": "float", "high": "float", "n": "int64", "n_programmes": "int64", "note": "str"},
    **dict.fromkeys(["mean_fitted", "cov_fitted", "mean_held_out", "cov_held_out"], "float"),
    **{"n_folds": "int64", "n_repeats": "int64", "quantity": "str"},
}


class Rows(NamedTuple):
    """The points of one quantity that count in the study."""

    chosen: StudyMethod
    inputs: pd.DataFrame
    x_obs: Floats


class Fit(NamedTuple):
    held_out: HeldOut
    # The rows of fits.csv, one for each option, or one for a learned model.
    table: list[dict[str, Any]]
    # Why a model's inputs may hold the result.
    doubts: Sequence[str] = ()


def _search_for(parts: Sequence[Rows], study: Study) -> Search:
    """Its errors are ln(x_calc/x_obs), and NaN where the method gives no positive result."""
    x_obs = np.concatenate([part.x_obs for part in parts])
    chunks = [
        (chosen, chosen.method.read_options(chosen.settings(study)), Columns(rows), len(rows))
        for chosen, inputs, _ in parts
        for rows in (inputs.iloc[i : i + CHUNK] for i in range(0, len(inputs), CHUNK))
    ]

    def errors(values: Values) -> Floats:
        x_calc = [
            evaluate(
                table, size, chosen.method, options | {n: values[n] for n in chosen.fit}
            ).x_calc
            for chosen, options, table, size in chunks
        ]
        return log_errors(np.concatenate([np.empty(0), *x_calc]), x_obs)

    start = {n: float(part.chosen.options[n]) for part in parts for n in part.chosen.fit}
    return Search(errors, {n: ends for p in parts for n, ends in p.chosen.fit.items()}, start)


def fit(parts: Sequence[Rows], study: Study, repeats: Repeats) -> Fit:
    """One set of values for a method, over all the quantities that it gives in the study."""
    search, inputs = _search_for(parts, study), [part.inputs for part in parts]
    tests = pd.concat([rows.filter([*KEY, "tags", "programme_unknown"]) for rows in inputs])
    folds = folds_of(tests.reset_index(drop=True), np.ones(len(tests), bool), repeats)
    validation = validate(
        folds,
        has_result=np.isfinite(search.at(search.start)),
        train=lambda rows: Trained(search.named(search.minimum(rows))),
        errors_of=lambda trained: search.at(_array(trained)),
    )
    remarks = [*validation.remarks(*inputs), *search.troubles]
    if 0 < len(validation.held_out.without) < 3:
        remarks.insert(0, "too few programmes for an interval, which takes three")
    shared = {"method": parts[0].chosen.label, "quantity": "", **validation.figures(study)}
    table = [
        shared | row | {"note": "; ".join(filter(None, [row["note"], *remarks]))}
        for row in _estimates(search, validation)
    ]
    return Fit(validation.held_out, table)


def fits_table(fits: Sequence[Fit]) -> pd.DataFrame:
    rows = [row for each in fits for row in each.table]
    return pd.DataFrame(rows, columns=list(FIT_COLUMNS)).astype(FIT_COLUMNS)


def _array(trained: Trained) -> Floats:
    return np.array(list(trained.values.values()))


def _estimates(search: Search, validation: Validation) -> Iterator[dict[str, Any]]:
    """Each option's value, with its 95 % jackknife interval or the reason why it has none."""
    from scipy.special import stdtrit

    held_out, used, fold = validation.held_out, validation.used, validation.folds.number
    values, again = _array(held_out.on_all), np.array([*map(_array, held_out.without.values())])
    slopes, count = search.slopes(values, used), len(again)
    for i, (name, low, high) in enumerate(zip(search.names, search.low, search.high, strict=True)):
        row: dict[str, Any] = {"option": name, "low": low, "high": high, "note": ""}
        if not used.any():
            yield row
            continue
        row["value"] = values[i]
        if cause := _why_unidentified(slopes, i, search.names):
            row["note"] = f"cannot be identified: {cause}"
        elif values[i] in (low, high):
            row["note"] = f"on its {'lower' if values[i] == low else 'upper'} bound"
        elif count >= 3 and len(set(fold[used][slopes[:, i] != 0])) == 1:
            row["note"] = "too few programmes: it changes the results of only one"
        elif count >= 3:
            half = stdtrit(count - 1, 0.975) * np.sqrt((count - 1) * again[:, i].var())
            row |= {"ci_low": max(low, values[i] - half), "ci_high": min(high, values[i] + half)}
            if (row["ci_low"], row["ci_high"]) == (low, high):
                row["note"] = "cannot be identified: its interval fills its bounds"
            elif row["ci_low"] == low or row["ci_high"] == high:
                row["note"] = "the interval is cut at a bound"
        yield row


def _why_unidentified(slopes: Floats, i: int, names: list[str]) -> str:
    sizes = np.sqrt(np.mean(slopes**2, axis=0))
    has_effect = sizes > NEGLIGIBLE**2
    if not has_effect[i]:
        return "it does not change these results"
    others = [j for j in np.flatnonzero(has_effect) if j != i]
    own, rest = slopes[:, i] / sizes[i], slopes[:, others] / sizes[others]
    weights = np.linalg.lstsq(rest, own, rcond=NEGLIGIBLE / 10)[0]
    if rms(own - rest @ weights) > 3 * NEGLIGIBLE:
        return ""
    alike = [names[j] for j, weight in zip(others, weights, strict=True) if abs(weight) > 0.01]
    return f"a change of {' and '.join(alike)} can make up for it"
