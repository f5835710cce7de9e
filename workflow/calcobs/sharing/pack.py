"""`calcobs pack`: a study folder, or one of its datasets, as a zip."""

import json
import platform
from collections.abc import Iterator
from contextlib import chdir, suppress
from dataclasses import dataclass, field
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.paths import DATA, METHODS, RESULTS, make_cache_path_absolute
from calcobs.datasets.catalogue import (
    DESCRIPTION,
    bundled_root,
    dataset_files,
    dataset_folders,
    study_datasets,
)
from calcobs.datasets.description import read_description
from calcobs.datasets.download import download_dataset
from calcobs.datasets.load import load_dataset
from calcobs.pipeline.fingerprints import files_in
from calcobs.pipeline.plan import Plan, make_plan
from calcobs.pipeline.receipts import Checker
from calcobs.sharing.archive import REMOTE, STUDY, TABLES, Contents, Manifest, write_archive
from calcobs.sharing.portability import named_files, refuse_fixed_paths
from calcobs.sharing.result_tables import read_table, without_single_tests
from calcobs.sharing.software import WHEEL, software_files

_CHANGES_SHOWN = 5


@dataclass
class Packed:
    """What an archive holds, and what its sender should know."""

    manifest: Manifest
    warnings: list[str] = field(default_factory=list)


def pack_dataset(study: Path, name: str, out: Path) -> Packed:
    """A remote dataset goes in as its dataset.yaml, which pins its files."""
    folders = study_datasets(study)
    if name not in folders:
        raise InputError(f"--dataset: {study} has no dataset {name}{did_you_mean(name, folders)}")
    load_dataset(folders[name])
    files = _dataset_contents(folders[name], name)
    contents = {key: path for key, path in files.items() if not _is_same_file(path, out)}
    manifest = Manifest(holds="dataset", datasets=[name])
    write_archive(out, manifest, dict(contents))
    return Packed(manifest)


def pack_study(study: Path, out: Path, with_remote_files: bool) -> Packed:
    """Raises InputError, with nothing written, if a result is missing or out of date."""
    if not (study / "config.yaml").is_file():
        raise InputError(Problem("is no study folder: it has no config.yaml", str(study)))
    out = out.absolute()
    make_cache_path_absolute()
    with chdir(study):
        plan = make_plan({"remote": True} if _ran_with_remote_data() else {})
        _refuse_stale_results(plan)
        datasets = _needed_datasets(plan)
        remote = {
            name: folder
            for name, folder in datasets.items()
            if plan.config["remote"] and read_description(folder).remote
        }
        withheld = [] if with_remote_files else list(remote)
        manifest = Manifest(
            holds="study", datasets=list(datasets), remote=plan.config["remote"], withheld=withheld
        )
        contents = _study_contents(plan, datasets) | _tables(plan, withheld)
        if with_remote_files:
            for name, folder in remote.items():
                copies = download_dataset(folder).items()
                contents |= {f"{REMOTE}/{name}/{file}": path for file, path in copies}
        contents["README.md"] = _readme(plan, manifest, datasets, list(remote), out.name)
        write_archive(out, manifest, contents)
        warnings = [*_warnings_of_methods(plan)]
        if with_remote_files:
            warnings += [_licence_warning(name, folder) for name, folder in remote.items()]
    return Packed(manifest, warnings)


def datasets_of_study(results: Path, study: str) -> list[str]:
    """The datasets whose tests a study has taken. None for a folder that is no study's."""
    with suppress(FileNotFoundError):
        return list(json.loads((results / study / "study.json").read_bytes()).get("datasets", ()))
    return []


def _ran_with_remote_data() -> bool:
    """`calcobs run --remote` leaves no trace in config.yaml."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return bool(json.loads((RESULTS / "provenance.json").read_bytes())["config"]["remote"])
    return False


def _refuse_stale_results(plan: Plan) -> None:
    checker = Checker(plan, RESULTS)
    changes = [f"{job}: {change}" for job in plan.jobs() for change in checker.changes(job)]
    if changes:
        command = "calcobs run --remote" if plan.config["remote"] else "calcobs run"
        advice = f"The results are missing or out of date. Run `{command}`, and pack again."
        raise InputError([Problem(advice), *map(Problem, changes[:_CHANGES_SHOWN])])


def _needed_datasets(plan: Plan) -> dict[str, Path]:
    """Those that a study has taken tests from or names. The papers read all the bundled ones."""
    names = set(dataset_folders([bundled_root()])) if plan.parts else set()
    for study, settings in plan.studies.items():
        names |= {*datasets_of_study(RESULTS, study), *(settings["datasets"] or ())}
    return {name: folder for name, folder in study_datasets(Path()).items() if name in names}


def _study_contents(plan: Plan, datasets: dict[str, Path]) -> Contents:
    """The study folder without its results, and the software that runs it."""
    own = _users_files(plan)
    files = {path: path for path in own}
    bundled = []
    for name, folder in datasets.items():
        if folder.parent == bundled_root():
            bundled += dataset_files(folder)
        else:
            of_dataset = _dataset_contents(folder, f"{DATA.as_posix()}/{name}")
            files |= {Path(place): path for place, path in of_dataset.items()}
    refuse_fixed_paths(plan, files)
    contents: Contents = {f"{STUDY}/{place.as_posix()}": path for place, path in files.items()}
    return contents | software_files(bundled, [path for path in own if path.suffix == ".py"])


def _users_files(plan: Plan) -> list[Path]:
    """config.yaml, the methods, and the files that the studies name or their methods declare."""
    files = [Path("config.yaml"), *files_in(METHODS)]
    for named in named_files(plan):
        path = named
        if path.is_absolute() and path.is_relative_to(Path.cwd()):
            path = path.relative_to(Path.cwd())  # a method may find it from its own `__file__`
        if path.is_absolute() or ".." in path.parts:
            cause = (
                "lies outside the study folder, so it cannot be packed. Move it in, and run again"
            )
            raise InputError(Problem(cause, str(named)))
        if path.is_file():
            files.append(path)
    return files


def _dataset_contents(folder: Path, place: str) -> dict[str, Path]:
    """A folder that fills a bundled dataset may have no dataset.yaml of its own, and gets that."""
    contents = {}
    for path in dataset_files(folder):
        inside = path.relative_to(folder).as_posix() if path.is_relative_to(folder) else DESCRIPTION
        contents[f"{place}/{inside}"] = path
    return contents


def _is_same_file(path: Path, other: Path) -> bool:
    return other.exists() and path.samefile(other)


def _tables(plan: Plan, withheld: list[str]) -> Contents:
    contents: Contents = {}
    for folder in [*plan.studies, *(["papers"] if plan.parts else [])]:
        used = set(withheld) & set(datasets_of_study(RESULTS, folder))
        for path in _written_tables(plan, folder):
            name = f"{TABLES}/{path.relative_to(RESULTS).as_posix()}"
            if used:
                rows = without_single_tests(path.stem, read_table(path), used)
                contents[name] = rows.to_csv(index=False, lineterminator="\n").encode("utf-8-sig")
            else:
                contents[name] = path
    return contents


def _written_tables(plan: Plan, folder: str) -> list[Path]:
    """The tables that the jobs wrote into a folder of results/. The user's own files stay out."""
    checker = Checker(plan, RESULTS)
    jobs = [job for job in plan.jobs() if job.wildcards.get("study") == folder]
    jobs = jobs or [job for job in plan.jobs() if job.rule == "ledger"]
    receipts = filter(None, map(checker.intact_receipt, jobs))
    return [RESULTS / name for each in receipts for name in each.outputs if name.endswith(".csv")]


def _warnings_of_methods(plan: Plan) -> Iterator[str]:
    for id in sorted({id for sources in plan.sources.values() for id in sources["undeclared"]}):
        yield (
            f"the method {id} does not declare its files with `reads`. If it reads any outside "
            "methods/, they were neither checked nor packed. `calcobs verify` will show that"
        )
    if any(not Path(name).is_relative_to(METHODS) for name in plan.users_files):
        yield "plug-ins are named in requirements.txt, and not packed; the reader must install them"


def _licence_warning(name: str, folder: Path) -> str:
    licence = read_description(folder).licence or "none stated"
    return (
        f"the archive holds copies of the files of {name}, and its single tests. Check that you "
        f"may pass them on. Its licence: {licence}"
    )


def _readme(
    plan: Plan, manifest: Manifest, datasets: dict[str, Path], remote: list[str], file: str
) -> bytes:
    text = Path(__file__).with_name("readme.md.jinja").read_text(encoding="utf-8")
    template = Environment(trim_blocks=True, undefined=StrictUndefined).from_string(text)
    readme = template.render(
        manifest=manifest,
        studies=plan.studies,
        datasets={name: read_description(folder) for name, folder in datasets.items()},
        remote=remote,
        wheel=WHEEL,
        file=file,
        python=platform.python_version(),
    )
    return readme.encode()
