"""How each variant of a study, and the uncertainty of its inputs, move its figures."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from calcobs.core.arrays import Floats, Index
from calcobs.statistics.compute import Statistics, rows_of
from calcobs.statistics.conventions import NO_ROWS, notes
from calcobs.statistics.ranking import UNRANKED, ranking
from calcobs.statistics.sample import Sample, samples_of
from calcobs.statistics.summary import describe, mean_interval
from calcobs.statistics.tables import Row

_NOTHING: Row = dict.fromkeys(("mean", "cov", "rank", "share_unsafe"), np.nan)
_NOTHING |= UNRANKED | {"n": 0, "note": NO_ROWS}


def uncertainty(study: Statistics) -> Iterator[Row]:
    from calcobs.studies.uncertainty import explained_scatter  # which imports every method

    if study.monte_carlo is not None:
        yield from rows_of(explained_scatter(study.ratios, study.monte_carlo))


def sensitivity(study: Statistics) -> Iterator[Row]:
    if study.variants is None:
        return
    bases = {(base.quantity, base.bars): (base, _figures(base)) for base in study.samples}
    for variant in study.variants["variant"].unique():
        among = (study.variants["variant"] == variant).to_numpy()
        for sample in samples_of(study.variants, study.description, among):
            base, before = bases.get((sample.quantity, sample.bars), (None, {}))
            if not len(sample.point) and (base is None or not len(base.point)):
                continue
            after = _figures(sample)
            change = sample.ratio - (_aligned(base, sample) if base else np.nan)
            for row, j, points in sample.cells():
                cell = row["method"], row["band"]
                both = points & ~np.isnan(change[:, j])
                paired = _paired(change[both, j], sample.programme[both])
                moved = _moved(before.get(cell, _NOTHING), after[cell])
                note = notes(moved["note"], paired["note"] if points.any() else "")
                yield moved | paired | {"variant": variant, "note": note}


def _figures(sample: Sample) -> dict[tuple[str, str], Row]:
    """The pooled summary and the place in the ranking, by method and band."""
    places = {(row["method"], row["band"]): row for row in ranking(sample)}
    figures = {}
    for row, j, points in sample.cells():
        cell = row["method"], row["band"]
        own, place = describe(sample.ratio[points, j], sample.programme[points]), places[cell]
        if points.any() and sample.quantity in sample.study["unsafe"]:
            own["share_unsafe"] = sample.is_unsafe(points, j).mean()
        figures[cell] = (_NOTHING | row | own) | {
            "rank": place.get("rank", np.nan),
            "standing": place["standing"],
            "finding": place["finding"],
            "verdict": place["verdict"],
            "note": notes(own["note"], "" if "rank" in place else place["note"]),
        }
    return figures


def _moved(old: Row, new: Row) -> Row:
    differs = old["note"] not in ("", new["note"])
    return new | {
        **{f"{name}_base": old[name] for name in _NOTHING if name != "note"},
        **{f"{name}_change": new[name] - old[name] for name in ("mean", "cov")},
        "note": notes(new["note"], f"in the study itself, {old['note']}" if differs else ""),
    }


def _aligned(base: Sample, sample: Sample) -> Floats:
    """The study's own ratios at the variant's points and methods."""
    own = pd.DataFrame(base.ratio, base.point, base.methods)
    return own.reindex(index=sample.point, columns=sample.methods).to_numpy()


def _paired(change: Floats, programme: Index) -> Row:
    if len(change) == 0:
        return {"note": "no row is usable in both"}
    row: Row = {"n_paired": len(change), "paired_change": change.mean(), "note": ""}
    interval = mean_interval(change, programme)
    return row | {name.replace("ci_", "paired_"): cell for name, cell in interval.items()}
