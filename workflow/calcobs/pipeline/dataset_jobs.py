"""All datasets as two tidy tables and a catalogue."""

import sys
from pathlib import Path

from calcobs.core.files import write_json, write_parquet
from calcobs.core.paths import RESULTS
from calcobs.datasets.collection import load_tests
from calcobs.pipeline.plan import Plan


def datasets() -> None:
    tests = load_tests(Path(), Plan.read().config["remote"])
    sys.stderr.writelines(f"warning: {t}\n" for entry in tests.catalogue for t in entry["warnings"])
    write_parquet(RESULTS / "datasets/specimens.parquet", tests.specimens)
    write_parquet(RESULTS / "datasets/readings.parquet", tests.readings)
    write_json(RESULTS / "datasets/catalogue.json", tests.catalogue)
