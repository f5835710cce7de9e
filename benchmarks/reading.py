"""Time and memory of reading, at the usual size and at ten times that. The tables are synthetic.

    python benchmarks/reading.py [--at-limit]

Each case runs in a process of its own, so that the peak memory is its own. Needs the test extra.
"""

import subprocess
import sys
import tempfile
import threading
import time
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from calcobs.datasets.load import load_dataset
from calcobs.tables import limits
from calcobs.tables.standard import standardise

SECTION = {"b_mm": 200.0, "h_mm": 300.0, "d_mm": 260.0, "As_mm2": 402.1, "fcm_MPa": 30.5}
MEMBER = {"span_mm": 3000.0, "loading": "three_point"}
# What is read, in which form, and the usual number of rows.
CASES = [
    ("readings", "csv", 100_000),
    ("readings", "semicolon csv", 100_000),
    ("readings", "parquet", 100_000),
    ("readings", "xlsx", 20_000),
    ("specimens", "csv", 1_000),
    ("specimens", "xlsx", 1_000),
]


def write_dataset(folder: Path, part: str, form: str, rows: int) -> None:
    folder.mkdir()
    description = "format: 1\ntitle: Synthetic\nkind: beam\ncitation: none\n"
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")
    marks = [f"S{i}" for i in range(rows if part == "specimens" else 10)]
    table = pd.DataFrame({"specimen": marks, **SECTION, **MEMBER, "obs_cracking_load_kN": 12.5})
    name = "specimens"
    if part == "readings":
        table.to_csv(folder / "specimens.csv", index=False)
        load = np.random.default_rng(0).uniform(0, 100, rows).round(4)
        readings = {"P_kN": load, "deflection_mm": (load / 7).round(5)}
        table = pd.DataFrame({"specimen": np.repeat(marks, rows // 10), **readings})
        name = "measurements"
    path = folder / f"{name}.{form.split()[-1]}"
    if form == "xlsx":
        table.to_excel(path, index=False)
    elif form == "parquet":
        table.to_parquet(path)
    else:
        table.to_csv(path, index=False, **({"sep": ";", "decimal": ","} if " " in form else {}))


def measure(folder: Path) -> None:
    """Prints the seconds of CPU and the megabytes that loading adds to those of the imports."""
    process, done = psutil.Process(), threading.Event()
    samples = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.005):
            samples.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    start = time.process_time()
    load_dataset(folder)
    seconds = time.process_time() - start
    done.set()
    print(f"{seconds:.2f} s, {(max(samples) - samples[0]) / 1e6:.0f} MB")


def in_own_process(part: str, form: str, rows: int) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "synthetic"
        write_dataset(folder, part, form, rows)
        command = [sys.executable, __file__, "--measure", str(folder)]
        return subprocess.check_output(command, text=True).strip()


def frame_time(rows: int) -> str:
    case = {"method": "ec2_2004", "quantity": "deflection", **SECTION, **MEMBER}
    frame = pd.DataFrame({**case, "P_kN": np.linspace(1, 50, rows)})
    times = timeit.repeat(lambda: standardise(frame), timer=time.process_time, number=1, repeat=20)
    return f"{1e3 * min(times):.1f} ms"


def main() -> None:
    print("| table | usual rows | usual size | ten times |\n|---|---|---|---|")
    for part, form, rows in CASES:
        usual, tenfold = (in_own_process(part, form, size) for size in (rows, 10 * rows))
        print(f"| {part}, {form} | {rows:,} | {usual} | {tenfold} |", flush=True)
    print(f"| a clean DataFrame | 4,500 | {frame_time(4_500)} | {frame_time(45_000)} |")
    if "--at-limit" in sys.argv:
        print(f"\n{limits.ROWS:,} readings, csv: {in_own_process('readings', 'csv', limits.ROWS)}")
        print(f"A clean DataFrame of a million rows: {frame_time(1_000_000)}")


if __name__ == "__main__":
    measure(Path(sys.argv[2])) if sys.argv[1:2] == ["--measure"] else main()
