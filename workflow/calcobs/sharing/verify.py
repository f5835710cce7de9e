"""`calcobs verify`: run a study's archive again in a scratch folder, and compare its tables."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import calcobs
from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_json
from calcobs.core.paths import DATA, RESULTS
from calcobs.datasets.catalogue import DESCRIPTION, bundled_root, dataset_folders
from calcobs.datasets.description import read_description
from calcobs.sharing.archive import MANIFEST, REMOTE, STUDY, TABLES, Manifest, read_manifest, unpack
from calcobs.sharing.pack import datasets_of_study
from calcobs.sharing.result_tables import differences, read_table, without_single_tests


@dataclass(frozen=True)
class Verdict:
    """How many tables were compared, and each difference in words."""

    n_tables: int
    differences: list[str]


def verify_archive(path: Path, say: Callable[[str], None]) -> Verdict:
    """Run the archive with the installed calcobs. `say` is told what is being done."""
    with TemporaryDirectory(prefix="calcobs-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        unpack(path, folder)
        manifest = _manifest_of_study(folder, str(path))
        found = [f"{name}: {cause}" for name, cause in _changes_since_packing(manifest, folder)]
        say("This runs the archive's code, with your rights, in a scratch folder.")
        if manifest.version != calcobs.__version__:
            say(f"It was packed by calcobs {manifest.version}, and runs in {calcobs.__version__}.")
        if manifest.withheld:
            names = ", ".join(manifest.withheld)
            say(f"It has no single tests of {names}; the statistics over them are compared.")
        _hide_other_datasets(folder / STUDY, manifest.datasets)
        if not _run(folder, manifest):
            return Verdict(0, [*found, "the study did not run to its end; the cause is above"])
        tables = sorted((folder / TABLES).rglob("*.csv"))
        found += _differences_of_tables(folder, tables, manifest)
        return Verdict(len(tables), found)


def _manifest_of_study(folder: Path, place: str) -> Manifest:
    manifest = read_manifest(folder, place)
    if manifest is None:
        raise InputError(Problem(f"was not made by `calcobs pack`: it has no {MANIFEST}", place))
    if manifest.holds != "study":
        cause = "holds a dataset, and no study. `calcobs add NAME FILE` checks it and takes it in"
        raise InputError(Problem(cause, place))
    if (folder / STUDY / RESULTS).exists():  # a run would take them as its own
        raise InputError(Problem(f"has {STUDY}/{RESULTS}, which `pack` never writes", place))
    return manifest


def _changes_since_packing(manifest: Manifest, folder: Path) -> Iterator[tuple[str, str]]:
    for name in manifest.altered_files(folder):
        yield name, "was changed or removed after the archive was packed"
    for path in sorted(filter(Path.is_file, (folder / STUDY).rglob("*"))):
        if (name := path.relative_to(folder).as_posix()) not in manifest.files:
            yield name, "was added after the archive was packed"


def _hide_other_datasets(study: Path, packed: list[str]) -> None:
    """An empty dataset replaces each bundled one that the archive's results do not rest on.

    So none is downloaded in vain, and those of a later calcobs do not join the study.
    """
    for name, folder in dataset_folders([bundled_root()]).items():
        if name not in packed and not (study / DATA / name).exists():
            kind = read_description(folder).kind
            empty = {"format": 1, "title": name, "kind": kind, "citation": "not in the archive"}
            write_json(study / DATA / name / DESCRIPTION, empty)  # JSON is YAML too


def _run(folder: Path, manifest: Manifest) -> bool:
    """Whether the run succeeded. Its progress and its errors go to the standard error."""
    environment = dict(os.environ)
    if (folder / REMOTE).is_dir():
        environment["CALCOBS_CACHE"] = str(folder / REMOTE)
    command = [sys.executable, "-P", "-m", "calcobs", "run", str(folder / STUDY)]
    command += ["--remote"] if manifest.remote else []
    done = subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=False)
    return done.returncode == 0


def _differences_of_tables(folder: Path, tables: list[Path], manifest: Manifest) -> Iterator[str]:
    results = folder / STUDY / RESULTS
    names = [path.relative_to(folder / TABLES) for path in tables]
    for summary in sorted(results.glob("*/summary.csv")):
        if summary.relative_to(results) not in names:
            yield f"{summary.parent.name}: the archive has no summary.csv of this study"
    for name, path in zip(names, tables, strict=True):
        if not (results / name).is_file():
            yield f"{name.as_posix()}: this run did not write it"
            continue
        withheld = set(manifest.withheld) & set(datasets_of_study(results, name.parts[0]))
        new = without_single_tests(name.stem, read_table(results / name), withheld)
        yield from (f"{name.as_posix()}: {text}" for text in differences(read_table(path), new))
