"""How the mean, the CoV and the ranking move when one programme is left out."""

from collections.abc import Iterator

import numpy as np

from calcobs.statistics.common_rows import CommonRows, common_rows
from calcobs.statistics.conventions import NO_ROWS, UNTESTED, notes
from calcobs.statistics.inference import moments_without_each
from calcobs.statistics.ranking import UNRANKED
from calcobs.statistics.sample import Sample
from calcobs.statistics.standings import standings
from calcobs.statistics.summary import moments
from calcobs.statistics.tables import Row
from calcobs.statistics.verdicts import verdicts

_NO_PLACE = UNRANKED | {"note": "too few rows in common: not ranked"}
_NO_COV = NO_ROWS, "one value: no CoV", "the mean is not positive: no CoV"


def leave_one_out(sample: Sample) -> Iterator[Row]:
    names = dict(zip(sample.programme.tolist(), sample.labels["programme"], strict=True))
    for band, in_band in sample.by_band():
        programmes = np.unique(sample.programme[in_band]).tolist()
        if len(programmes) < 2:
            continue
        common = common_rows(sample, in_band)
        places = _places_without_each(sample, common, programmes) if common else {}
        for j, method in enumerate(sample.methods):
            points = in_band & sample.ok[:, j]
            if not points.any():
                continue
            values, programme = sample.ratio[points, j], sample.programme[points]
            whole = {"cov": np.nan} | moments(values)
            rest = zip(*moments_without_each(values, programme), strict=True)
            without = dict(zip(np.unique(programme).tolist(), rest, strict=True))
            for left_out in programmes:
                n, mean, cov = without.get(left_out, (len(values), whole["mean"], whole["cov"]))
                place = places.get((left_out, j), _NO_PLACE)
                reason = _NO_COV[min(int(n), 2)] if np.isnan(cov - whole["cov"]) else ""
                row = sample.row(band=band, method=method, programme=names[left_out], **place)
                row |= {"n": int(n), "n_left_out": len(values) - int(n), "mean": mean, "cov": cov}
                row |= {f"{name}_change": row[name] - whole[name] for name in ("mean", "cov")}
                yield row | {"note": notes(reason, place["note"])}


def _places_without_each(
    sample: Sample, common: CommonRows, programmes: list[int]
) -> dict[tuple[int, int], Row]:
    """By the programme that is left out and the method's column."""
    whole, places = common.errors, {}
    ranks_before = whole.ranks
    for programme in programmes:
        errors = whole
        if programme in common.programmes:
            errors = whole.without(common.programmes.index(programme))
        if not len(errors.sums):
            continue
        ranks, older, judged = errors.ranks, standings(sample, errors), verdicts(sample, errors)
        for i, j in enumerate(common.columns):
            places[programme, j] = {
                "rank": ranks[i],
                "rank_change": ranks[i] - ranks_before[i],
                "standing": older.standing[i],
                "finding": older.finding[i],
                "verdict": judged[i]["verdict"],
                "note": "" if errors.can_be_tested else UNTESTED,
            }
    return places
