"""An input that is swapped during a job, and then put back, stops the job."""

import sys
import time
from pathlib import Path

import pytest

from calcobs import InputError
from calcobs.pipeline.fingerprints import hashes, left_unchanged


@pytest.fixture
def known(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw").mkdir()
    Path("raw/k.txt").write_text("4", encoding="utf-8")
    time.sleep(0.02)  # a file system's clock moves in steps
    return hashes(["raw/k.txt"])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not date a rename")
@pytest.mark.parametrize("name", ["raw/k.txt", "raw"])
def test_a_file_or_its_folder_that_was_moved_away_and_back_is_refused(known, name):
    with pytest.raises(InputError, match=f"{name}: changed during the run"), left_unchanged(known):
        Path(name).rename("aside").rename(name)


def test_an_editors_file_beside_an_input_is_no_change(known):
    with left_unchanged(known):
        Path("raw/.k.txt.swp").write_text("", encoding="utf-8")
    assert hashes(known) == known
