"""`compare` and `calcobs run` give the same tables, for a study that uses every way to a result."""

import pandas as pd
import yaml

import calcobs
from calcobs.pipeline.new_study import make_study_folder
from study_folders import run
from synthetic_beams import synthetic_curves, write_dataset

STUDY = {
    "quantity": "deflection",
    "datasets": "synthetic",
    "methods": [
        "aci318_14",
        {"id": "ec2_2004", "fit": {"cracked_factor": [0.5, 2]}},
        {"id": "fe", "predictions": "fe.csv"},
    ],
    "group_by": ["series"],
    "sensitivity": {"common": {"profile": "common"}},
    "uncertainty": {"samples": 12, "inputs": {"fct_MPa": 0.1}},
}


def test_compare_gives_the_tables_of_a_run(tmp_path):
    make_study_folder(tmp_path)
    specimens, readings = synthetic_curves("ABCD", [0.9, 1.0, 1.1, 1.3])
    specimens = specimens.assign(programme=list("PQRS"), series=list("aabb")).drop(columns="Ec_MPa")
    write_dataset(tmp_path / "data/experiments/synthetic", specimens, readings)
    readings.assign(deflection_mm=readings["P_kN"] / 7).to_csv(tmp_path / "fe.csv", index=False)
    config = {"papers": False, "profile": "native", "levels": [0.3, 0.8], "studies": {"s": STUDY}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    run(tmp_path)

    result = calcobs.compare(tests=calcobs.load_tests(tmp_path), **STUDY)
    assert result.ratios.groupby("method")["ratio"].count().tolist() == [8, 8, 8]
    pd.testing.assert_frame_equal(
        result.ratios, pd.read_parquet(tmp_path / "results/s/ratios.parquet")
    )
    saved = result.save(tmp_path / "saved")
    for name in "fits", "summary", "ranking", "sensitivity", "uncertainty":
        assert (saved / f"{name}.csv").read_bytes() == (
            tmp_path / f"results/s/{name}.csv"
        ).read_bytes()
