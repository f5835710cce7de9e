from pathlib import Path

import pytest

from calcobs.datasets.audit.folder import check_folder
from synthetic_datasets import DESCRIPTION


@pytest.fixture
def checked(tmp_path, monkeypatch):
    """What `calcobs check` makes of a stored folder, or of tables given as CSV text."""
    monkeypatch.setattr("calcobs.datasets.audit.folder._neighbours", lambda *_: [])

    def check(specimens, measurements=None, yaml="", kind="beam"):
        if isinstance(specimens, Path):
            return check_folder(specimens)
        folder = tmp_path / "synthetic"
        folder.mkdir(exist_ok=True)
        text = DESCRIPTION.replace("kind: beam", f"kind: {kind}") + yaml
        (folder / "dataset.yaml").write_text(text, encoding="utf-8")
        for name, table in ("specimens", specimens), ("measurements", measurements):
            if table is not None:
                (folder / f"{name}.csv").write_text(table, encoding="utf-8")
        return check_folder(folder)

    return check
