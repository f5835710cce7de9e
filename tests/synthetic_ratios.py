"""Synthetic ratios, in the shape that a study writes. None of this is a measurement."""

import json

import numpy as np
import pandas as pd

from calcobs.core.files import write_parquet
from calcobs.report.results import StudyResults
from calcobs.statistics.compute import Statistics
from calcobs.statistics.files import analyse, read_tables

BANDS = ["<0.5", "0.5-1.0", ">1.0"]


def synthetic_points(sizes=(3, 5, 2, 4, 6), levels=4, seed=0, sd=(0.1, 0.08, 0.05)):
    """Programmes of `sizes` specimens. `noise` is the sum of the three parts of the scatter."""
    rng = np.random.default_rng(seed)
    rows = []
    for p, size in enumerate(sizes):
        laboratory = rng.normal(0, sd[0])
        for s in range(size):
            rho, fcm, h, own = *rng.uniform((0.55, 20, 150), (1.6, 60, 600)), rng.normal(0, sd[1])
            for level in np.arange(1, levels + 1) / 10 if levels else [np.nan]:
                rows.append(
                    {
                        "programme": f"P{p}",
                        "specimen": f"S{s}",
                        "level": level,
                        "level_name": f"{level:.1f}" if levels else "",
                        "rho_pct": rho,
                        "band": BANDS[1 + (rho > 1)],
                        "fcm_MPa": fcm,
                        "h_mm": h,
                        "x_obs": rng.uniform(5, 50),
                        "noise": laboratory + own + rng.normal(0, sd[2]),
                    }
                )
    return pd.DataFrame(rows)


def synthetic_rows(points, ratios, **columns):
    """A row for each point and method of `ratios`; a NaN ratio is a declined row."""
    rows = pd.concat(
        [
            points.assign(method=method, ratio=ratio, point=points.index)
            for method, ratio in ratios.items()
        ],
        ignore_index=True,
    )
    defaults = {
        "dataset": "synthetic",
        "quantity": "deflection",
        "bars": "steel",
        "unit": "mm",
        "warning": "",
        "axial_ratio": np.nan,
        "axial_band": "",
        "outside_range": False,
        "programme_unknown": False,
        "x_calc": rows["ratio"] * rows["x_obs"],
        "status": np.where(rows["ratio"].isna(), "rectangles_only", "ok"),
    }
    return rows.assign(**{k: v for k, v in defaults.items() if k not in rows}).assign(**columns)


def _description(rows, variants):
    quantities = list(rows["quantity"].unique())
    return {
        "kind": "beam",
        "quantities": dict.fromkeys(quantities, "mm"),
        "levels": sorted(set(rows["level_name"]) - {""}),
        "bands": BANDS,
        "axial_bands": [],
        "methods": [{"label": m, "quantities": quantities} for m in rows["method"].unique()],
        "variants": [{"name": name} for name in variants or {}],
        "unsafe": [],
    }


def in_memory(rows, variants=None, *, about=None, fits=None, **settings):
    """The results of a study of `rows`. `about` has further facts of some methods."""
    facts = _description(rows, variants) | {"name": "s", "title": "Synthetic", "failures": []}
    facts |= {"sampling": "levels", **settings}
    facts["methods"] = [m | (about or {}).get(m["label"], {}) for m in facts["methods"]]
    facts["variants"] = [variant | {"description": "a change"} for variant in facts["variants"]]
    varied = [table.assign(variant=name) for name, table in (variants or {}).items()]
    points = rows.drop_duplicates("point").set_index("point").sort_index()
    tables = Statistics(rows, facts, pd.concat(varied) if varied else None, points=points)
    return StudyResults(facts, rows, tables, points=points, fits=fits)


def analysed(folder, rows, variants=None, **settings):
    """The tables of a study of `rows`, through the files."""
    study = _description(rows, variants)
    (folder / "study.json").write_text(json.dumps(study | settings), encoding="utf-8")
    rows.to_parquet(folder / "ratios.parquet")
    points = rows.drop_duplicates("point").set_index("point")
    points.reindex(range(rows["point"].max() + 1 if len(rows) else 0)).to_parquet(
        folder / "points.parquet"
    )
    varied = [table.assign(variant=name) for name, table in (variants or {}).items()]
    pd.concat(varied or [rows[:0].assign(variant="")]).to_parquet(folder / "variants.parquet")
    if settings.get("uncertainty"):  # one sample, in which the inputs give every method 4 %
        cells = rows[["quantity", "bars", "method"]].drop_duplicates()
        samples = cells.assign(band="all", sample=0, cov=0.04, lost=0)
        write_parquet(folder / "samples/0.parquet", samples)
    analyse(folder)
    return dict(read_tables(folder, study | settings))


def the_row(table, **cells):
    found = table.loc[(table[list(cells)] == pd.Series(cells)).all(axis=1)]
    assert len(found) == 1, found
    return found.iloc[0]
