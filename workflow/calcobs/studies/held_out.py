"""Holding out: each row's result comes from a method that was trained without the row's fold.

A formula with fitted options and a learned model both go through this code.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.calc.results import Results
from calcobs.core.arrays import Floats, Mask
from calcobs.methods.beam import Formula
from calcobs.methods.options import format_options, parse_options
from calcobs.studies.folds import NO_FOLD, Folds, programmes_of
from calcobs.studies.method_list import StudyMethod
from calcobs.studies.settings import Study


class Trained(NamedTuple):
    """What a method takes from some rows: the values of its options, or a model's function."""

    values: dict[str, float]
    function: Formula | None = None


class HeldOut(NamedTuple):
    """A method as it was trained for each fold."""

    # By programme.
    fold_of: dict[str, int]
    # By fold: as trained on the others. It is empty if there are no others.
    without: dict[int, Trained]
    # As trained on all rows, for a programme that had no part in that.
    on_all: Trained

    @classmethod
    def from_ratios(cls, ratios: pd.DataFrame, chosen: StudyMethod) -> Self:
        """The values that gave these rows of a fitted method, as their `options` record them."""
        texts = dict(zip(programmes_of(ratios), ratios["options"], strict=True))
        used = map(parse_options, texts.values())
        trained = [Trained({name: float(own[name]) for name in chosen.fit}) for own in used]
        fold_of = {programme: fold for fold, programme in enumerate(texts)}
        return cls(fold_of, dict(enumerate(trained)), Trained({}))

    def results(self, inputs: pd.DataFrame, chosen: StudyMethod, study: Study) -> pd.DataFrame:
        """As `run_method`, with each row's `options`."""
        programme, results = programmes_of(inputs), Results(inputs)
        folds = np.array([self.fold_of.get(name, NO_FOLD) for name in programme], int)
        settings = chosen.method.read_options(chosen.settings(study))
        options = np.empty(len(inputs), object)
        for fold in pd.unique(folds):
            trained = self.without.get(fold, self.on_all)
            values = {option: trained.values[option] for option in chosen.fit}
            method = replace(chosen.method, function=trained.function or chosen.method.function)
            results.run(np.flatnonzero(folds == fold), method, settings | values)
            options[folds == fold] = format_options(chosen.shown_options(study) | values)
        table = results.table().assign(options=pd.array(options, "str"))
        seen = (table["status"] == "ok") & ((programme == "") | (not self.without))
        reason = np.where(programme == "", "cannot_be_held_out", "too_few_programmes")
        status = table["status"].mask(seen, reason)
        return table.assign(x_calc=table["x_calc"].mask(seen), status=status)


class Validation(NamedTuple):
    """A method trained on all rows and without each fold, and its errors ln(x_calc/x_obs)."""

    held_out: HeldOut
    folds: Folds
    # The rows that it was trained on and has a result for, and those that have no fold.
    used: Mask
    set_aside: Mask
    seen: Floats
    unseen: Floats

    def figures(self, study: Study) -> dict[str, Any]:
        """The columns of fits.csv that hold for the whole method."""
        figures: dict[str, Any] = {
            "n": self.used.sum(),
            "n_programmes": len(set(self.folds.programme[self.used]) - {""}),
            "n_folds": len(self.held_out.without),
            "n_repeats": self.folds.n_repeats,
        }
        for name, errors in ("fitted", self.seen[self.used]), ("held_out", self.unseen):
            ratios = pd.Series(study.ratio.divide(np.exp(errors), 1.0))
            figures[f"rms_log_{name}"] = rms(errors)
            figures[f"mean_{name}"] = ratios.mean()
            figures[f"cov_{name}"] = ratios.std() / ratios.mean()
        return figures

    def remarks(self, *inputs: pd.DataFrame) -> Iterator[str]:
        """What a reader must know of these figures. `inputs` are the rows, in their order."""
        if not self.used.any():
            yield "no row has a result to fit"
        elif not self.held_out.without:
            yield "too few programmes: it takes two to hold one out, so the method has no ratios"
        if count := self.folds.n_repeats:
            yield f"tests that repeat another are held out together with it ({count})"
        if count := self.set_aside.sum():
            yield f"rows that are duplicates or of unknown programme are not used ({count})"
        if self.held_out.without and (count := (self.used & np.isnan(self.unseen)).sum()):
            yield f"some rows have no result when they are held out ({count})"
        steel = np.concatenate([cases_of(rows).reinforcement == "steel" for rows in inputs])
        if len(set(steel[self.used])) > 1:
            yield "steel and FRP bars are pooled in the fit and its errors (filter to part them)"


def validate(
    folds: Folds,
    has_result: Mask,
    train: Callable[[Mask], Trained],
    errors_of: Callable[[Trained], Floats],
) -> Validation:
    """Train on all rows, and again without each fold.

    `has_result` marks the rows that the method can calculate before any training.
    """
    has_fold = folds.number != NO_FOLD
    can_hold_out = len(set(folds.number[has_fold & has_result])) > 1
    rows = has_fold if can_hold_out else np.ones(len(has_fold), bool)
    on_all = train(rows)
    seen = errors_of(on_all)
    used = rows & np.isfinite(seen)

    # A fold is held out even if it has no result now: it may have one without its own rows.
    numbers = np.unique(folds.number[has_fold & (used | has_result) & can_hold_out])
    without = {int(fold): train(rows & (folds.number != fold)) for fold in numbers}
    unseen = np.full(len(rows), np.nan)
    for fold, trained in without.items():
        unseen[folds.number == fold] = errors_of(trained)[folds.number == fold]
    fold_of = dict(zip(folds.programme[has_fold], folds.number[has_fold].tolist(), strict=True))
    held_out = HeldOut(fold_of, without, on_all)
    return Validation(held_out, folds, used, np.isfinite(seen) & ~rows, seen, unseen)


def log_errors(x_calc: Floats, x_obs: Floats) -> Floats:
    """ln(x_calc/x_obs), and NaN where the method gives no positive result."""
    ratio = x_calc / x_obs
    return np.log(np.where((ratio > 0) & np.isfinite(ratio), ratio, np.nan))


def rms(errors: Floats) -> float:
    known = errors[np.isfinite(errors)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.nan
