"""Starting a run: `calcobs run`, and what the Snakefile does first, whoever runs it."""

import logging
import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from calcobs.core.errors import InputError, Problem
from calcobs.core.paths import BUNDLED
from calcobs.datasets.catalogue import study_datasets
from calcobs.pipeline.jobs import BAD_INPUT
from calcobs.pipeline.messages import closing_message, failure_message
from calcobs.pipeline.plan import LOGS, Plan
from calcobs.pipeline.planning import make_plan
from calcobs.pipeline.progress import Progress

_LOG = LOGS / "snakemake.log"


def begin_run(overrides: Mapping[str, Any], dry: bool) -> Plan:
    """Take the folder and store the plan, or exit with the faults of the configuration."""
    try:
        if dry:
            return make_plan(overrides)
        _hold_folder()
        plan = make_plan(overrides)
        plan.write()
        for refusal in LOGS.glob("*.refused"):
            refusal.unlink()
        if plan.config["remote"]:  # here, since a cluster's nodes may have no network
            from calcobs.datasets.download import download_dataset

            for folder in study_datasets(Path()).values():
                download_dataset(folder)
    except InputError as error:
        print(error, file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
    return plan


def run_study(folder: Path, *, remote: bool, cores: int | None, profile: str | None) -> str:
    """Run Snakemake in a study folder, with its chatter in a log. Returns the closing message."""
    if not (folder / "config.yaml").is_file():
        cause = "there is no config.yaml here; `calcobs init` makes a study folder"
        raise InputError(Problem(cause, str(folder.resolve())))
    snakefile = folder / "Snakefile" if (folder / "Snakefile").is_file() else BUNDLED / "Snakefile"
    arguments = [
        *("--snakefile", str(snakefile.resolve()), "--cores", str(cores or "all")),
        # The default scheduler's solver is often broken, and these jobs need no more.
        *("--scheduler", "greedy", "--rerun-incomplete", "--nolock", "--quiet", "all"),
        *("--workflow-profile", "none", "--profile", _profile(profile) if profile else "none"),
        *(("--config", "remote=true") if remote else ()),
    ]
    if cache := os.environ.get("CALCOBS_CACHE"):  # as the user meant it, before the folder changes
        os.environ["CALCOBS_CACHE"] = str(Path(cache).expanduser().resolve())
    os.chdir(folder)
    _hold_folder()
    _snakemake(arguments)
    return closing_message() or "Done. This Snakefile's default target does not include the report."


def _profile(name: str) -> str:
    for folder in Path(name), BUNDLED / "workflow" / "profiles" / name:
        if (folder / "config.yaml").is_file():
            return str(folder.resolve())
    raise InputError(f"--cluster {name}: give slurm, or a folder with a Snakemake config.yaml")


@cache
def _hold_folder() -> object:
    """Snakemake's own lock outlives a killed run and blocks the next. The system's does not."""
    try:
        LOGS.mkdir(parents=True, exist_ok=True)
        return FileLock(LOGS / "run.lock").acquire(timeout=0)
    except Timeout:
        raise InputError(Problem("another run is at work here", str(Path.cwd()))) from None
    except OSError as error:
        raise InputError(Problem(f"cannot write: {error.strerror}", str(LOGS.resolve()))) from None


def _snakemake(arguments: list[str]) -> None:
    from snakemake.cli import main
    from snakemake.logging import DefaultFormatter

    progress, log = Progress(), logging.FileHandler(_LOG, "w", encoding="utf-8")
    log.setFormatter(DefaultFormatter())
    logging.getLogger("snakemake").handlers += [progress, log]
    try:
        main(arguments)
    except SystemExit as end:
        if end.code == BAD_INPUT:
            raise
        if end.code:
            if refused := failure_message():
                raise InputError(refused) from None
            sys.exit(_failure([*map(Path, dict.fromkeys(progress.failed_logs))]))


def _failure(logs: list[Path]) -> str:
    said = []
    for log in [log for log in logs if log.is_file() and log.stat().st_size] or [_LOG]:
        said += [f"{log.resolve()} ends:", *log.read_text("utf-8", "replace").splitlines()[-15:]]
    # Windows lets nobody replace a table that a spreadsheet has open.
    if any("PermissionError" in part for part in said):
        said.append("If a file in results/ is open in another program, close it and run again.")
    return "\n".join([*said, f"The run failed. Its log: {_LOG.resolve()}"])
