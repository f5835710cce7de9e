"""Whether a few specimens or ratios, or one programme, decide what the answer says."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.statistics.common_rows import CommonRows, Errors, common_rows, error_of, errors_on
from calcobs.statistics.conventions import NO_VERDICTS, notes
from calcobs.statistics.sample import Sample
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row

# With normal errors, a fifth of the values make this share of the sum of their squares.
SHARE_OF_ERROR = 2 / 3
# "A few" are at most this many, and at most this share of the specimens or of the ratios.
FEW, FEW_SPECIMENS, FEW_RATIOS = 10, 0.15, 0.05
# Specimens that are picked only for their effect on the order must be fewer still.
VERY_FEW = 3
LEADING_PLACES = 3
# A programme decides if the error moves by this share of itself without it.
LARGE_CHANGE = 0.25
_TRAITS = ("fcm_MPa", "rho_pct", "h_mm", "axial_ratio")


def influence(sample: Sample) -> Iterator[Row]:
    common = common_rows(sample, np.ones(len(sample.ratio), bool))
    if common is None or (best := common.errors.closest) is None or sample.study.get(NO_VERDICTS):
        return
    if (own := _worst_specimens(sample, common, best)).any():
        yield _without(sample, common, best, own, "specimens")
    elif (gone := _worst_ratios(sample, common, best)).any():
        yield _without(sample, common, best, gone, "ratios")
    programme = _one_programme(sample, common, best) & common.points
    if deciding := _deciding_a_place(sample, common, best):
        method, gone = deciding
        if not any(np.array_equal(gone, told) for told in (own, programme)):
            yield _without(sample, common, method, gone, "specimens")
    if programme.any():
        yield _without(sample, common, best, programme, "programme")


def _worst(sample: Sample, points: Mask, unit: Index, deviation: Floats, share: float) -> Mask:
    """The points of the few units that make most of the squared deviations, if there are such."""
    own = unit[points]
    squares = np.bincount(own, deviation**2)
    order = np.argsort(-squares, kind="stable")
    count = 1 + np.searchsorted(squares[order].cumsum(), SHARE_OF_ERROR * squares.sum())
    few = count <= min(FEW, share * len(np.unique(own)))
    matters = np.sqrt(squares.sum() / len(own)) > max(sample.margin, 1e-6)
    return np.isin(unit, order[: count if few and matters else 0]) & points


def _logs(sample: Sample, common: CommonRows, i: int) -> Floats:
    return np.asarray(np.log(sample.ratio[common.points, common.columns[i]]))


def _worst_specimens(sample: Sample, common: CommonRows, i: int) -> Mask:
    return _worst(sample, common.points, sample.specimen, _logs(sample, common, i), FEW_SPECIMENS)


def _worst_ratios(sample: Sample, common: CommonRows, i: int) -> Mask:
    """A high ratio weighs far more in the CoV than in the error."""
    ratio = sample.ratio[common.points, common.columns[i]]
    each_point = np.arange(len(sample.ratio))
    return _worst(sample, common.points, each_point, ratio / ratio.mean() - 1, FEW_RATIOS)


def _deciding_a_place(sample: Sample, common: CommonRows, best: int) -> tuple[int, Mask] | None:
    """A rival that a few specimens keep from a leading place, and the points of those specimens.

    Each rival's own worst specimens are tried first. Of several cases, one that changes the
    closest method is taken, and then the one in which the rival gains most.
    """
    before, cases = common.errors, []
    rivals = np.flatnonzero(before.is_rival & (before.original != before.original[best])).tolist()
    for i in rivals:
        if (gone := _worst_specimens(sample, common, i)).any():
            after = _errors_without(sample, common, gone)
            if _leading_places_change(before, after, sample.margin):
                gain = before.values[i] - after.values[i]
                cases.append((after.places[best] > 1, after.places[i] <= LEADING_PLACES, gain, i))
    if cases:
        rival = max(cases)[-1]
        return rival, _worst_specimens(sample, common, rival)
    return _fewest_that_reverse_the_lead(sample, common, best, rivals)


def _leading_places_change(before: Errors, after: Errors, margin: float) -> bool:
    """Whether a rival passes another to reach a leading place, gaining more than the margin."""
    gap_before = before.values[:, None] - before.values[None, :]
    gap_after = after.values[:, None] - after.values[None, :]
    passes = (gap_before > 0) & (gap_after < 0) & (gap_before - gap_after > margin)
    leads_after = before.is_rival & (after.places <= LEADING_PLACES)
    led_before = before.is_rival & (before.places <= LEADING_PLACES)
    return bool(passes[leads_after][:, led_before].any())


def _fewest_that_reverse_the_lead(
    sample: Sample, common: CommonRows, best: int, rivals: list[int]
) -> tuple[int, Mask] | None:
    """A rival that leads by the margin without the very few specimens that favour the closest."""
    specimen, squares = sample.specimen[common.points], _logs(sample, common, best) ** 2
    most = int(min(VERY_FEW, FEW_SPECIMENS * common.errors.n_specimens.sum()))
    orders = {
        i: np.argsort(np.bincount(specimen, squares - _logs(sample, common, i) ** 2), kind="stable")
        for i in rivals
    }
    for count in range(1, most + 1):
        for i, order in orders.items():
            gone = np.isin(sample.specimen, order[:count]) & common.points
            kept = sample.ratio[common.points & ~gone]
            lead = error_of(kept[:, common.columns[best]]) - error_of(kept[:, common.columns[i]])
            if lead > sample.margin:
                return i, gone
    return None


def _one_programme(sample: Sample, common: CommonRows, best: int) -> Mask:
    """The points of a programme without which another method leads, or the error moves."""
    if len(common.programmes) > 1:
        error, again = common.errors.values[best], common.errors.without_each
        lead = again[:, best] - again[:, common.errors.is_rival].min(axis=1)
        for effect, limit in (lead, 0), (np.abs(again[:, best] - error), LARGE_CHANGE * error):
            if effect.max() > max(limit, sample.margin):
                return np.asarray(sample.programme == common.programmes[effect.argmax()])
    return np.zeros(len(sample.ratio), bool)


def _errors_without(sample: Sample, common: CommonRows, gone: Mask) -> Errors:
    errors = errors_on(sample, common.points & ~gone, common.columns, common.errors.is_rival)
    return replace(errors, original=common.errors.original)


def _without(sample: Sample, common: CommonRows, i: int, gone: Mask, left_out: str) -> Row:
    """The row that gives method i's figures, and the new order, without the points `gone`."""
    kept, j = common.points & ~gone, common.columns[i]
    before, after = common.errors, _errors_without(sample, common, gone)
    closest = after.closest or 0
    squares = np.log(np.where(common.points, sample.ratio[:, j], 1.0)) ** 2
    names = sample.labels["programme"][gone]
    if left_out != "programme":
        names = sample.labels["specimen"][gone] + " of " + names
        levels = sample.labels["level_name"][gone]
        if left_out == "ratios":
            names = np.where(levels == "", names, names + " at " + levels)
        names = names[np.argsort(-squares[gone])]
    figures = moments(sample.ratio[kept, j])
    trait = _shared_trait(sample, gone, kept) if left_out == "specimens" else {}
    figures["note"] = notes(figures["note"], "" if trait else "no variable is named")
    return sample.row(
        method=sample.methods[j],
        left_out=left_out,
        names="; ".join(dict.fromkeys(names)),
        n_specimens_left_out=sample.counts(gone)["n_specimens"],
        share_of_error=squares[gone].sum() / (squares.sum() or 1),
        rms_log=after.values[i],
        closest=sample.methods[common.columns[closest]],
        behind=after.values[i] - after.values[closest],
        place=after.places[i],
        place_of_former_closest=after.places[before.closest or 0],
        **sample.counts(kept),
        **figures,
        **trait,
    )


def _shared_trait(sample: Sample, gone: Mask, kept: Mask) -> Row:
    """A variable in which all the specimens that are left out lie beyond all the others."""
    for name in _TRAITS:
        own, others = sample.variables[name][gone], sample.variables[name][kept]
        if own.min() > others.max() or own.max() < others.min():
            return {"variable": name, "x_min": own.min(), "x_max": own.max()}
    return {}
