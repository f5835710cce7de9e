"""`calcobs run`: Snakemake, with its chatter in a log and with calcobs' own messages."""

import gc
import logging
import os
import re
import sys
import threading
from pathlib import Path, PurePath
from urllib.parse import urlsplit

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import why_not_written
from calcobs.core.paths import BUNDLED, RESULTS, make_cache_path_absolute
from calcobs.pipeline.messages import closing_message, run_failure, why_failed
from calcobs.pipeline.ownership import take_folder
from calcobs.pipeline.run import Refused, Run
from calcobs.pipeline.stopping import stop_at_signals
from calcobs.pipeline.workers import WORKERS

_LOG = RESULTS / "logs" / "snakemake.log"
_STOPPED = "The run was stopped. The next one goes on from here."


def run_study(folder: Path, *, remote: bool, cores: int | None, profile: str | None) -> str:
    """Run Snakemake in a study folder, and return the closing message."""
    if not (folder / "config.yaml").is_file():
        cause = "there is no config.yaml here; `calcobs init` makes a study folder"
        raise InputError(Problem(cause, str(folder.resolve())))
    if sys.platform == "win32":
        _check_path_on_windows(folder.resolve())
        _check_path_on_windows(BUNDLED)
    arguments = _arguments(folder, remote, cores, profile)
    os.environ.pop("SNAKEMAKE_PROFILE", None)
    make_cache_path_absolute()
    os.chdir(folder)
    Run.quiet = True
    try:
        stop_at_signals()
        take_folder()
        WORKERS.start_one()
        _snakemake(arguments)
    except KeyboardInterrupt:
        sys.exit(_STOPPED)
    except OSError as error:
        if fault := why_not_written(error):
            raise InputError(fault) from None
        raise
    messages = dict.fromkeys(closing_message(run.plan, run.results) for run in Run.included)
    no_report = "Done. This Snakefile's default target does not include the report."
    return "\n".join(filter(None, messages)) or no_report


def _check_path_on_windows(folder: PurePath) -> None:
    """On Windows, Snakemake parses the path of a Snakefile as a URL's host, which may fail."""
    try:
        urlsplit(f"file://{folder}")
    except ValueError:
        cause = (
            "on Windows, Snakemake cannot work under a path with square brackets or full-width "
            "punctuation. Rename the folder that has them"
        )
        raise InputError(Problem(cause, str(folder))) from None


def _arguments(folder: Path, remote: bool, cores: int | None, profile: str | None) -> list[str]:
    has_own = (folder / "Snakefile").is_file()
    arguments = [
        *("--snakefile", "Snakefile" if has_own else str(BUNDLED / "Snakefile")),
        *("--cores", str(cores or "all"), "--workflow-profile", "none", "--quiet", "all"),
        # The default scheduler's solver is often broken, and these jobs need no more.
        *("--scheduler", "greedy", "--rerun-incomplete", "--nolock"),
    ]
    if not (has_own and _needs_processes(folder / "Snakefile")):
        arguments.append("--force-use-threads")
    if remote:
        arguments += ["--config", "remote=true"]
    if profile:
        from calcobs.pipeline.cluster import find_profile

        arguments += ["--profile", find_profile(profile, folder)]
    else:
        # This is Snakemake's usual rate, but over a minute. For each job that has ended, its
        # scheduler looks at all waiting jobs' inputs once in every such span until the run ends.
        arguments += ["--max-jobs-per-timespan", "6000/1m"]
    return arguments


def _needs_processes(snakefile: Path) -> bool:
    """Whether the user's own rules may be unsafe in threads, as with pyplot or a change of folder.

    Snakemake then starts another Snakemake for each job, which is slower.
    """
    if snakefile.samefile(BUNDLED / "Snakefile"):  # a checkout, whose includes are our own rules
        return False
    text = snakefile.read_text("utf-8", "replace")
    return bool(re.search(r"(?m)^\s*(run:|shadow:|include:(?!\s*calcobs\.SNAKEFILE))", text))


def _snakemake(arguments: list[str]) -> None:
    gc.disable()  # its rounds over the imported objects would be a fifth of an idle run
    from snakemake.cli import main
    from snakemake.logging import DefaultFormatter

    from calcobs.pipeline.progress import Progress

    gc.freeze()
    gc.enable()
    _LOG.parent.mkdir(parents=True, exist_ok=True)
    progress, log = Progress(), logging.FileHandler(_LOG, "w", encoding="utf-8")
    log.setFormatter(DefaultFormatter())
    for handler in progress, log:
        logging.getLogger("snakemake").addHandler(handler)
    logging.raiseExceptions = False  # on a full disk, each line of a log would print a traceback
    try:
        main(arguments)
    except Refused:
        raise
    except SystemExit as end:
        if end.code:
            if WORKERS.stopped:
                sys.exit(_STOPPED)
            if isinstance(failure := run_failure(progress.errors), InputError):
                raise failure from None
            logs = [Path(log) for log in dict.fromkeys(progress.failed_logs)]
            sys.exit(str(failure) if failure else why_failed(logs, _LOG))
    finally:  # the scheduler leaves timers, which would hold the exit
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
