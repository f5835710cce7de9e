"""One study of many synthetic beams. None of its figures is a measurement.

`python -m benchmarks.large_study BEAMS FOLDER` only writes the study folder.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import calcobs
from benchmarks.measure import COST_HEADINGS, command_cost, markdown
from calcobs.core.paths import DATA
from calcobs.pipeline.new_study import make_study_folder

READINGS, BEAMS_IN_A_PROGRAMME = 20, 25
METHODS = [
    *("ec2_2004", "ec2_2023", "mc2010", "mc90_curvature", "mc90_bar", "mc90_layered"),
    *("aci318_14", "aci318_19", "str_2005", "sp52_101", "girdzius_bilinear", "girdzius_law"),
    *("hsu", "vecchio_collins", "collins_mitchell", "bentz", "fields_bischoff", "kaklauskas_2001"),
]


def _specimens(beams: int, random: np.random.Generator) -> pd.DataFrame:
    h = random.uniform(200, 600, beams)
    b, d, span = h * random.uniform(0.4, 0.8, beams), 0.88 * h, h * random.uniform(8, 16, beams)
    As = b * d * np.exp(random.uniform(np.log(0.003), np.log(0.02), beams))
    sizes = {"b_mm": b, "h_mm": h, "d_mm": d, "As_mm2": As, "span_mm": span}
    return pd.DataFrame(sizes).assign(
        specimen=[f"B{number}" for number in range(beams)],
        programme=[f"P{number // BEAMS_IN_A_PROGRAMME}" for number in range(beams)],
        shear_span_mm=span / 3,
        bar_mm=np.sqrt(As / np.pi),
        fcm_MPa=random.uniform(25, 60, beams),
        fy_MPa=500.0,
        Es_MPa=200_000.0,
        loading="four_point",
    )


def _readings(specimens: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """The deflections of EN 1992-1-1 up to near yield, with a scatter of 12 % between beams."""
    rows = specimens.loc[specimens.index.repeat(READINGS)]
    share = np.tile(np.arange(1, READINGS + 1) / READINGS, len(specimens))
    moment = 0.88 * rows["As_mm2"] * rows["fy_MPa"] * rows["d_mm"]
    rows = rows.assign(P_kN=share * 2 * moment / rows["shear_span_mm"] / 1e3)
    cases = rows.assign(method="ec2_2004", quantity="deflection").reset_index(drop=True)
    scatter = random.lognormal(0, 0.12, len(specimens)).repeat(READINGS)
    deflections = calcobs.calculate(cases)["x_calc"].to_numpy() * scatter
    return rows[["programme", "specimen", "P_kN"]].assign(deflection_mm=deflections)


def write_study(beams: int, folder: Path) -> None:
    """The shipped `deflection` study, with its variants, on these beams and 18 methods."""
    make_study_folder(folder)
    config = yaml.safe_load((folder / "config.yaml").read_bytes())
    study = config["studies"]["deflection"] | {"methods": METHODS, "datasets": "synthetic"}
    config |= {"papers": False, "studies": {"deflection": study}}
    (folder / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")

    dataset, random = folder / DATA / "synthetic", np.random.default_rng(1)
    dataset.mkdir(exist_ok=True)
    about = "format: 1\ntitle: Synthetic beams\nkind: beam\ncitation: made by a benchmark\n"
    (dataset / "dataset.yaml").write_text(about, encoding="utf-8")
    specimens = _specimens(beams, random).round(1)
    specimens.to_csv(dataset / "specimens.csv", index=False)
    _readings(specimens, random).round(3).to_csv(dataset / "measurements.csv", index=False)


def large_studies() -> Iterator[str]:
    rows = []
    for beams in 500, 5000:
        with tempfile.TemporaryDirectory() as scratch:
            write_study(beams, Path(scratch))
            cost = command_cost([sys.executable, "-m", "calcobs", "run"], Path(scratch))
            page = Path(scratch, "results/report.html").stat().st_size / 1e6
            sizes = [f.stat().st_size / 1e6 for f in Path(scratch).glob("results/*/figures/*")]
        rows.append(
            [f"{beams:,}", *cost.cells(), f"{page:.1f} MB", len(sizes), f"{max(sizes):.1f} MB"]
        )
    yield markdown(["beams", *COST_HEADINGS, "page", "figure files", "the largest"], rows)


if __name__ == "__main__":
    write_study(int(sys.argv[1]), Path(sys.argv[2]))
