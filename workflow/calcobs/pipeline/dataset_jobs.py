"""All datasets as two tidy tables and a catalogue."""

import sys
from pathlib import Path

from calcobs.core.files import write_json, write_parquet
from calcobs.datasets.collection import load_tests
from calcobs.pipeline.plan import RESULTS, read_order


def datasets() -> None:
    tests = load_tests(Path(), read_order("datasets")["remote"])
    for entry in tests.catalogue:
        sys.stderr.writelines(f"warning: {text}\n" for text in entry["warnings"])
    write_parquet(RESULTS / "datasets/specimens.parquet", tests.specimens)
    write_parquet(RESULTS / "datasets/readings.parquet", tests.readings)
    write_json(RESULTS / "datasets/catalogue.json", tests.catalogue)
