"""The README's lines of Python run as they stand."""

import re
import subprocess
import sys
from pathlib import Path


def test_the_example_runs_and_saves_its_comparison(tmp_path):
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"My formula" in done.stdout
    assert (tmp_path / "comparison" / "fits.csv").stat().st_size
