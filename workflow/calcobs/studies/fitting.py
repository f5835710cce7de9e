"""Fitting a method's options to a study's rows, and judging it on programmes that it has not seen.

A fit minimises the ranking's error, the root mean square of ln(x_calc/x_obs). It is repeated
without each programme in turn. Those values predict that programme, and give the jackknife.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.evaluate import CHUNK, Columns, cases_of, evaluate
from calcobs.core.arrays import Floats, Mask
from calcobs.studies.held_out import HeldOut, folds_of
from calcobs.studies.least_squares import NEGLIGIBLE, Search, Values
from calcobs.studies.method_list import StudyMethod
from calcobs.studies.settings import Study

FIT_COLUMNS = {
    **dict.fromkeys(["method", "option"], "str"),
    **dict.fromkeys(["value", "ci_low", "ci_high", "rms_log_fitted", "rms_log_held_out"], "float"),
    **{"low": "float", "high": "float", "n": "int64", "n_programmes": "int64", "note": "str"},
    **dict.fromkeys(["mean_fitted", "cov_fitted", "mean_held_out", "cov_held_out"], "float"),
}


class Rows(NamedTuple):
    """The points of one quantity that count in the study."""

    chosen: StudyMethod
    inputs: pd.DataFrame
    x_obs: Floats


class Fit(NamedTuple):
    held_out: HeldOut
    # The rows of fits.csv, one an option.
    table: list[dict[str, Any]]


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
        ratio = np.concatenate([np.empty(0), *x_calc]) / x_obs
        return np.log(np.where(ratio > 0, ratio, np.nan))

    start = {n: float(part.chosen.options[n]) for part in parts for n in part.chosen.fit}
    return Search(errors, {n: ends for p in parts for n, ends in p.chosen.fit.items()}, start)


def fit(parts: Sequence[Rows], study: Study) -> Fit:
    """One set of values for a method, over all the quantities that it gives in the study."""
    search = _search_for(parts, study)
    fold = np.concatenate([folds_of(part.inputs) for part in parts])
    named = fold != ""
    can_hold_out = len(set(fold[named & np.isfinite(search.at(search.start))])) > 1
    rows = named if can_hold_out else np.ones(len(fold), bool)
    values = search.minimum(rows)
    fitted = search.at(values)
    used = rows & np.isfinite(fitted)

    programmes = sorted(set(fold[used & named]))
    again = {name: search.minimum(rows & (fold != name)) for name in programmes if can_hold_out}
    unseen = np.full(len(fold), np.nan)
    for name, own in again.items():
        unseen[fold == name] = search.at(own)[fold == name]

    remarks = [*_remarks(used, np.isfinite(fitted) & ~rows, unseen, len(again)), *search.troubles]
    steel = np.concatenate([cases_of(part.inputs).reinforcement == "steel" for part in parts])[used]
    if steel.any() and not steel.all():
        remarks.append(
            "steel and FRP bars are pooled in the fit and its errors (filter to part them)"
        )
    shared = {"method": parts[0].chosen.label, "n": used.sum(), "n_programmes": len(programmes)}
    shared |= {"rms_log_fitted": _rms(fitted[used]), "rms_log_held_out": _rms(unseen)}
    for name, errors in ("fitted", fitted[used]), ("held_out", unseen):
        ratios = pd.Series(study.ratio.divide(np.exp(errors), 1.0))
        shared |= {f"mean_{name}": ratios.mean(), f"cov_{name}": ratios.std() / ratios.mean()}
    table = [
        shared | row | {"note": "; ".join(filter(None, [row["note"], *remarks]))}
        for row in _estimates(search, values, np.array([*again.values()]), used, fold)
    ]
    without = {name: search.named(own) for name, own in again.items()}
    return Fit(HeldOut(without, search.named(values)), table)


def fits_table(fits: Sequence[Fit]) -> pd.DataFrame:
    rows = [row for each in fits for row in each.table]
    return pd.DataFrame(rows, columns=list(FIT_COLUMNS)).astype(FIT_COLUMNS)


def _rms(errors: Floats) -> float:
    known = errors[np.isfinite(errors)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.nan


def _remarks(used: Mask, set_aside: Mask, unseen: Floats, folds: int) -> Iterator[str]:
    if not used.any():
        yield "no row has a result to fit"
    elif not folds:
        yield "too few programmes: it takes two to hold one out, so the method has no ratios"
    elif folds < 3:
        yield "too few programmes for an interval, which takes three"
    if count := set_aside.sum():
        yield f"rows that are duplicates or of unknown programme are not used ({count})"
    if folds and (count := (used & np.isnan(unseen)).sum()):
        yield f"some rows have no result when they are held out ({count})"


def _estimates(
    search: Search, values: Floats, again: Floats, used: Mask, fold: NDArray[Any]
) -> Iterator[dict[str, Any]]:
    """Each option's value, with its 95 % jackknife interval or the reason why it has none."""
    from scipy.special import stdtrit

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
    if _rms(own - rest @ weights) > 3 * NEGLIGIBLE:
        return ""
    alike = [names[j] for j, weight in zip(others, weights, strict=True) if abs(weight) > 0.01]
    return f"a change of {' and '.join(alike)} can make up for it"
