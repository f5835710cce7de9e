"""One user's dataset goes to another as a zip, a folder or a URL. A bad archive leaves nothing."""

import json
import stat
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from zipfile import ZIP_BZIP2, ZipFile, ZipInfo

import pytest
from typer.testing import CliRunner

from calcobs.cli import app
from calcobs.core.errors import InputError
from calcobs.core.files import file_hash
from calcobs.core.paths import DATA
from calcobs.sharing import archive
from calcobs.sharing.pack import pack_dataset
from calcobs.sharing.receive import receive_dataset

FILES = {
    "dataset.yaml": "format: 1\ntitle: T\nkind: beam\ncitation: synthetic\n",
    "specimens.csv": "specimen,b_mm,h_mm,d_mm,As_mm2,fcm_MPa,obs_moment_capacity_kNm\n"
    "007,200,300,260,600,30,75\n",
    "code.py": "open('ran', 'w')",
}


@pytest.fixture
def study(tmp_path, monkeypatch):
    """The receiver's empty study folder. The sender's, and its mine.zip, lie beside it."""
    (folder := tmp_path / "sender" / DATA / "mine").mkdir(parents=True)
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    # Reading every bundled dataset, to look for repeated tests, would take most of the time.
    monkeypatch.setattr("calcobs.datasets.audit.folder.bundled_root", lambda: tmp_path / "none")
    pack_dataset(Path("sender"), "mine", Path("mine.zip"))
    (tmp_path / "receiver").mkdir()
    return tmp_path / "receiver"


@pytest.fixture
def address(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as web:
        threading.Thread(target=web.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{web.server_port}"
        web.shutdown()


def origin(study):
    return json.loads((study / DATA / "theirs/origin.json").read_bytes())


@pytest.mark.parametrize("source", ["mine.zip", "sender/data/experiments/mine"])
def test_a_dataset_arrives_whole_and_runs_no_code(study, source):
    done = CliRunner().invoke(app, ["add", "theirs", source, "--study", str(study)])
    assert "1 specimen" in done.output
    for name, text in FILES.items():
        assert (study / DATA / "theirs" / name).read_text(encoding="utf-8") == text
    assert origin(study)["from"] == source
    assert not Path("ran").exists()
    with pytest.raises(InputError, match="exists already"):
        receive_dataset("Theirs", source, study)


def test_an_address_is_recorded_without_its_token(study, address):
    with pytest.raises(InputError, match="404"):
        receive_dataset("theirs", f"{address}/none.zip", study)
    receive_dataset("theirs", f"{address}/mine.zip?token=secret", study)
    assert origin(study)["from"] == f"{address}/mine.zip"
    assert origin(study)["sha256"] == file_hash(Path("mine.zip"))


def entry(name, **attributes):
    member = ZipInfo(name)
    for key, value in attributes.items():
        setattr(member, key, value)
    return member


@pytest.mark.parametrize(
    ("member", "text", "cause"),
    [
        *((name, "x", "leaves") for name in ("../x", "/x", "a\\..\\..\\x", "C:x", "a/.. /x")),
        (entry("link", external_attr=stat.S_IFLNK << 16), "..", "is a link"),
        (entry("x", compress_type=ZIP_BZIP2), "x", "deflate"),
        ("SPECIMENS.csv", "x", "twice"),
        ("large.txt", "0" * 20_000, "the limit is"),
        ("calcobs-archive.json", '{"format": 2}', "needs a newer calcobs"),
        ("measurements.csv", "specimen,P_kN,deflection_mm\nB9,1,1\n", r"bad\.zip.measurements"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_archive_is_refused_and_leaves_nothing(study, monkeypatch, member, text, cause):
    monkeypatch.setattr(archive, "MOST_BYTES", 10_000)
    with ZipFile("bad.zip", "w") as bad:
        for name, content in [*FILES.items(), (member, text)]:
            bad.writestr(name, content)
    with pytest.raises(InputError, match=cause):
        receive_dataset("theirs", "bad.zip", study)
    assert not list(study.iterdir())


def test_a_file_that_was_changed_after_packing_is_refused(study):
    with ZipFile("mine.zip") as good, ZipFile("changed.zip", "w") as changed:
        for name in good.namelist():
            changed.writestr(name, good.read(name).replace(b",600,", b",700,"))
    with pytest.raises(InputError, match=r"specimens\.csv was changed"):
        receive_dataset("theirs", "changed.zip", study)
