import pytest


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Reading every bundled dataset for each test would only cost time.
    monkeypatch.setattr("calcobs.datasets.audit.folder._neighbours", lambda *_: [])
