"""Comparing the results of Windows with those of Linux."""

from pathlib import Path

import pandas as pd

# The two systems' exp, log and pow differ in the last bit, and solvers enlarge that.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
# The extremal criterion finds its strain `ebu` at a flat maximum, whose place is less certain.
RELATIVE_AT_A_MAXIMUM = 1e-4


def assert_same_table(windows: pd.DataFrame, linux: pd.DataFrame, name: str) -> None:
    relative = RELATIVE_AT_A_MAXIMUM if "ebu" in linux else RELATIVE
    pd.testing.assert_frame_equal(windows, linux, rtol=relative, atol=ABSOLUTE, obj=name)


def assert_same_results(windows: Path, linux: Path) -> None:
    """The same files, the same numbers in each CSV table, and the same printed tables."""
    names = _result_names(linux)
    assert _result_names(windows) == names
    tables = [name for name in names if name.endswith((".csv", ".tex", ".md", ".bib"))]
    assert tables
    differences = []
    for name in tables:
        try:
            _assert_same_file(windows / name, linux / name)
        except AssertionError as difference:
            differences.append(f"{name}: {str(difference)[:500]}")
    assert not differences, "\n".join(differences)
    print(f"{len(names)} files, of which {len(tables)} tables and texts agree with Linux's.")


def _assert_same_file(windows: Path, linux: Path) -> None:
    if windows.read_bytes() != linux.read_bytes():
        assert windows.suffix == ".csv", "the texts differ"
        assert_same_table(pd.read_csv(windows), pd.read_csv(linux), windows.name)


def _result_names(folder: Path) -> list[str]:
    """Without logs and hidden files, which are a run's own records."""
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(
        file.as_posix()
        for file in files
        if not any(part.startswith(".") or part == "logs" for part in file.parts)
    )
