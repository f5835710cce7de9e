"""How much of a method's scatter the uncertainty of its inputs alone would explain.

Suppose that the method were exact, and only the inputs were off. A test would then give what the
method gives for the true inputs, and the ratio would be x_calc(stated)/x_calc(true), or its inverse
in a turned study. Each sample draws true inputs for every specimen, and takes the CoV of that ratio
over the study's rows.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from calcobs.calc.results import run_method
from calcobs.core.arrays import Floats
from calcobs.core.quantities import LOADS
from calcobs.core.units import split_unit
from calcobs.datasets.model import KEY, values
from calcobs.methods.derived import SCATTER_PREFIX
from calcobs.studies.held_out import HeldOut
from calcobs.studies.method_list import methods_of
from calcobs.studies.points import inputs_of
from calcobs.studies.settings import Study, Uncertainty

# Samples are always calculated in the same blocks, so the number of shards changes no digit.
_BLOCK = 10
_GROUP = ["quantity", "bars", "method", "band"]
_SAMPLE_COLUMNS = [*_GROUP, "sample", "cov", "lost"]


def sample_shard(
    points: pd.DataFrame, ratios: pd.DataFrame, study: Study, shard: int
) -> Iterator[tuple[float, pd.DataFrame]]:
    """For each block of this shard, the share done and each sample's CoV by group."""
    assert study.uncertainty
    samples = range(study.uncertainty.samples)
    starts = samples[::_BLOCK][shard :: study.uncertainty.shards]
    for done, start in enumerate(starts, 1):
        block = samples[start : start + _BLOCK]
        parts = [
            part
            for quantity, own in points.groupby("quantity", sort=False)
            for part in _sample(own, ratios[ratios["quantity"] == quantity], study, block)
        ]
        yield done / len(starts), stack_samples(parts)


def all_samples(points: pd.DataFrame, ratios: pd.DataFrame, study: Study) -> pd.DataFrame:
    shards = range(study.uncertainty.shards if study.uncertainty else 0)
    return stack_samples([b for s in shards for _, b in sample_shard(points, ratios, study, s)])


def stack_samples(parts: list[pd.DataFrame]) -> pd.DataFrame:
    parts = [part for part in parts if len(part)]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=_SAMPLE_COLUMNS)


def explained_scatter(ratios: pd.DataFrame, samples: pd.DataFrame) -> pd.DataFrame:
    """uncertainty.csv: the observed CoV beside the root mean square of the samples' CoVs."""
    observed = _with_pooled_band(ratios[ratios["status"] == "ok"]).groupby(_GROUP, sort=False)
    table = observed.agg(n=("ratio", "size"), sd=("ratio", "std"), mean=("ratio", "mean"))
    samples = samples.astype({"cov": float, "lost": int}).sort_values("sample", kind="stable")
    drawn = samples.assign(square=samples["cov"] ** 2).groupby(_GROUP)
    table = table.join(drawn.agg(samples=("cov", "count"), square=("square", "mean")))
    lost = drawn["lost"].sum().reindex(table.index, fill_value=0)
    table["cov_observed"] = table["sd"] / table["mean"]
    table["cov_inputs"] = np.sqrt(table["square"])
    table["share"] = table["square"] / table["cov_observed"].where(table["sd"] > 0) ** 2
    table["samples"] = table["samples"].fillna(0).astype(int)
    notes: dict[str, Any] = {
        "its results come ready or from a learned model, so no input can be varied": (
            ~table.index.isin(drawn.size().index)
        ),
        "one value has no scatter": table["n"] < 2,
        "the ratios have no scatter to explain": table["sd"] == 0,
        "the stated uncertainty is more than the tests show": table["share"] > 1,
    }
    table["note"] = np.select(list(notes.values()), list(notes), "")
    failures = lost.astype(str) + " sampled rows had no result and are left out"
    table["note"] = (table["note"] + "; " + failures.where(lost > 0, "")).str.strip("; ")
    return table[["n", "samples", "cov_observed", "cov_inputs", "share", "note"]].reset_index()


def _sample(
    points: pd.DataFrame, ratios: pd.DataFrame, study: Study, samples: range
) -> Iterator[pd.DataFrame]:
    assert study.uncertainty
    inputs, quantity = inputs_of(points), methods_of(study, points["quantity"].iloc[0])[0].quantity
    if action := study.record.action_for(quantity):  # the other load follows the sampled member
        (other,) = set(LOADS) - {action}
        inputs[other] = inputs[other].where(inputs[action].isna())
    drawn = pd.concat([_draw(inputs, study.uncertainty, sample) for sample in samples])
    for chosen in methods_of(study, quantity.id):
        stated = ratios[ratios["method"] == chosen.label]
        counts = (stated["status"] == "ok").to_numpy()
        if chosen.predictions or chosen.learner or not counts.any():
            continue
        rows = drawn[np.tile(counts, len(samples))].reset_index(drop=True)
        if chosen.fit:
            held_out = HeldOut.from_ratios(stated[counts], chosen)
            true = held_out.results(rows, chosen, study)["x_calc"]
        else:
            true = run_method(rows, chosen.method, chosen.settings(study))["x_calc"]
        table = pd.concat([stated.loc[counts, [*_GROUP, "x_calc"]]] * len(samples))
        table = table.reset_index(drop=True).assign(sample=np.repeat(samples, counts.sum()))
        table["ratio"] = study.ratio.divide(table["x_calc"], true.where(true > 0))
        groups = _with_pooled_band(table).groupby([*_GROUP, "sample"])["ratio"]
        cov, lost = groups.std() / groups.mean(), groups.size() - groups.count()
        yield pd.DataFrame({"cov": cov, "lost": lost}).reset_index()


def _draw(inputs: pd.DataFrame, uncertainty: Uncertainty, sample: int) -> pd.DataFrame:
    """The inputs of one sample. All points of a specimen share its draw."""
    position = inputs.groupby(KEY, sort=False).ngroup().to_numpy()
    changed: dict[str, Floats] = {}
    for column, scatter in uncertainty.inputs.items():
        generator = np.random.default_rng([uncertainty.seed, sample, *column.encode()])
        z = generator.standard_normal(position.max() + 1)[position]
        filled = scatter.cov if scatter.cov_if_filled is None else scatter.cov_if_filled
        assumed = [column in cell.replace(" ", "").split(";") for cell in inputs["assumed"]]
        factor = _lognormal(z, np.where(assumed, filled, scatter.cov))
        changed[column] = values(inputs, column).to_numpy() * factor
        changed[SCATTER_PREFIX + split_unit(column)[0]] = _lognormal(z, filled)
    return inputs.assign(**changed)


def _lognormal(z: Floats, cov: Floats | float) -> Floats:
    """A factor with mean 1 and that CoV."""
    variance = np.log1p(np.square(cov))
    return np.asarray(np.exp(np.sqrt(variance) * z - variance / 2))


def _with_pooled_band(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([rows.assign(band="all"), rows[rows["band"] != ""]], ignore_index=True)
