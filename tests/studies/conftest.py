import pytest

from calcobs.datasets.catalogue import bundled_root, dataset_folders
from calcobs.methods import registry
from calcobs.methods.discovery import load_methods
from studies.in_memory import tables
from synthetic_beams import write_dataset


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    """A method that a test registers is gone after it."""
    load_methods()
    monkeypatch.setattr(registry, "_METHODS", dict(registry._METHODS))


@pytest.fixture(scope="session")
def bundled():
    return tables(*dataset_folders([bundled_root()]).values())


@pytest.fixture
def synthetic(tmp_path):
    return lambda *parts, **keys: tables(write_dataset(tmp_path / "synthetic", *parts, **keys))
