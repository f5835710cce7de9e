"""Starting a run: `calcobs run`, and what the Snakefile does first, whoever runs it."""

import gc
import logging
import os
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import why_not_written
from calcobs.core.paths import BUNDLED
from calcobs.datasets.catalogue import study_datasets
from calcobs.pipeline.messages import closing_message, failure_message, why_failed
from calcobs.pipeline.new_study import SNAKEFILE
from calcobs.pipeline.ownership import join_run, take_folder
from calcobs.pipeline.plan import LOGS, Plan
from calcobs.pipeline.planning import Planner
from calcobs.pipeline.workers import WORKERS, JobError

BAD_INPUT = 2
_LOG = LOGS / "snakemake.log"
_EARLY: list[Future[Plan | None]] = []


class _Told(SystemExit):
    """The end of a run whose cause has been printed."""


def begin_run(workflow: Any, config: Mapping[str, Any]) -> tuple[Plan, set[str]]:
    """For the Snakefile: the plan and its stale jobs. It exits with the faults of the input."""
    try:
        WORKERS.end_at_interrupt()
        if not workflow.is_main_process:  # a node keeps to the run's plan, perhaps hours later
            join_run()
            return Plan.read(), set()
        configfiles = [*map(str, [*workflow.configfiles, *(workflow.overwrite_configfiles or ())])]
        cores = workflow.resource_settings.cores or 1
        dry = workflow.output_settings.dryrun
        early = _EARLY.pop().result() if _EARLY else None
        plan = early or _plan(config, configfiles, cores, dry)
    except (InputError, JobError, OSError) as error:
        fault = why_not_written(error)
        if isinstance(error, OSError) and not fault:
            raise
        print(fault or error, file=sys.stderr)
        raise _Told(1 if isinstance(error, JobError) else BAD_INPUT) from None
    return plan, plan.stale()


def _plan(config: Mapping[str, Any], configfiles: Sequence[str], cores: int, dry: bool) -> Plan:
    if not dry:
        take_folder()
    planner = Planner(config, configfiles, cores)
    if planner.plan.config["remote"] and not dry:  # here, since a node may have no network
        from calcobs.datasets.download import download_dataset

        for folder in study_datasets(Path()).values():
            download_dataset(folder)
    return planner.make(dry)


def run_study(folder: Path, *, remote: bool, cores: int | None, profile: str | None) -> str:
    """Run Snakemake in a study folder, with its chatter in a log. Returns the closing message."""
    if not (folder / "config.yaml").is_file():
        cause = "there is no config.yaml here; `calcobs init` makes a study folder"
        raise InputError(Problem(cause, str(folder.resolve())))
    snakefile = "Snakefile" if (folder / "Snakefile").is_file() else BUNDLED / "Snakefile"
    os.environ.pop("SNAKEMAKE_PROFILE", None)
    arguments = [
        *("--snakefile", str(snakefile), "--cores", str(cores or "all")),
        # The default scheduler's solver is often broken, and these jobs need no more.
        *("--scheduler", "greedy", "--rerun-incomplete", "--nolock", "--quiet", "all"),
        *("--workflow-profile", "none"),
        *(("--config", "remote=true") if remote else ()),
    ]
    if profile:
        from calcobs.pipeline.cluster import find_profile

        arguments += ["--profile", find_profile(profile, folder)]
    if cache := os.environ.get("CALCOBS_CACHE"):  # as the user meant it, before the folder changes
        os.environ["CALCOBS_CACHE"] = str(Path(cache).expanduser().resolve())
    os.chdir(folder)
    try:
        take_folder()
        if not (profile or remote):
            _plan_early(cores or os.cpu_count() or 1)
        _snakemake(arguments)
    except OSError as error:
        if fault := why_not_written(error):
            raise InputError(fault) from None
        raise
    return closing_message() or "Done. This Snakefile's default target does not include the report."


def _plan_early(cores: int) -> None:
    """Plan while Snakemake is imported. A Snakefile that the user changed may add to `config`."""

    def plan() -> Plan | None:
        planner = Planner({}, [], cores)
        # A download is left to the main thread, which hears Ctrl-C.
        return None if planner.plan.config["remote"] else planner.make(dry=False)

    snakefile = Path("Snakefile")
    plain = SNAKEFILE, (BUNDLED / snakefile).read_text("utf-8")
    if not snakefile.is_file() or snakefile.read_text("utf-8", "replace") in plain:
        WORKERS.end_at_interrupt()
        _EARLY.append(planning := ThreadPoolExecutor(1).submit(plan))
        # The import would slow the planning down, and with it the start of the workers.
        while not (WORKERS.started or planning.done()):
            time.sleep(0.01)


def _snakemake(arguments: list[str]) -> None:
    gc.disable()  # its rounds over the imported objects would be a fifth of an idle run
    from snakemake.cli import main
    from snakemake.logging import DefaultFormatter

    from calcobs.pipeline.progress import Progress

    gc.freeze()
    gc.enable()
    progress, log = Progress(), logging.FileHandler(_LOG, "w", encoding="utf-8")
    log.setFormatter(DefaultFormatter())
    logging.getLogger("snakemake").handlers += [progress, log]
    logging.raiseExceptions = False  # on a full disk, each line of a log would print a traceback
    try:
        main(arguments)
    except _Told:
        raise
    except SystemExit as end:
        if end.code:
            if WORKERS.ended:
                sys.exit("The run was stopped. The next one goes on from here.")
            if refused := failure_message(progress.errors):
                raise InputError(refused) from None
            sys.exit(why_failed([*map(Path, dict.fromkeys(progress.failed_logs))], _LOG))
    finally:  # the scheduler leaves a timer, which would hold the exit for up to a second
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
