"""One run owns a results folder, and nothing that it started writes there after it.

The run holds a lock that the system frees when it dies; Snakemake's own would outlive a killed run.
It also leaves its name in a file. Its jobs, on whatever machine, write only while that name stands.
"""

import errno
import os
import platform
import shutil
import sys
import threading
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from uuid import uuid4

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import remove_drafts, write_text
from calcobs.core.paths import RESULTS
from calcobs.pipeline.plan import LOGS, RECORDS

RUN = "CALCOBS_RUN"  # the variable that hands the run's name to its jobs
SILENCE = 120.0  # seconds without a sign of life, after which a run on another machine is dead
OWNER = RECORDS / "owner"
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


@cache
def take_folder() -> object:
    """Returns the lock, which the cache holds until the process ends."""
    from filelock import FileLock, Timeout

    LOGS.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(LOGS / "run.lock").acquire(timeout=0)
    except Timeout:
        raise InputError(Problem("another run is at work here", str(Path.cwd()))) from None
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in _NO_LOCKS:
            raise
        cause = "this network folder cannot lock files; copy the study to a local disk"
        raise InputError(Problem(cause, str(Path.cwd()))) from None
    os.environ[RUN] = f"{uuid4().hex}_{os.getpid()}_{_host()}"
    write_text(OWNER, os.environ[RUN])
    _tidy()
    threading.Thread(target=_show_life, args=[OWNER.absolute()], daemon=True).start()
    return lock


def _tidy() -> None:
    remove_drafts(RESULTS)
    # Snakemake copies a study's figures before its job, and fails on the copy of a stopped run.
    for copy in Path(".snakemake/backups", RESULTS).glob("*/figures"):
        shutil.rmtree(copy)
    now = OWNER.stat().st_mtime  # a network folder has its own clock
    for refusal in LOGS.glob("*.refused"):
        refusal.unlink()
    # Snakemake fails a job whose result is older than an input, as after a clock that was wrong.
    for path in RESULTS.rglob("*"):
        with suppress(OSError):
            if path.stat().st_mtime > now:
                os.utime(path, (now, now))


def check_owner() -> None:
    if _owner() != os.environ.get(RUN):
        cause = "this job's run has ended, or results/ was deleted or taken by another run"
        raise InputError(Problem(cause, str(Path.cwd())))


def join_run() -> None:
    """For the Snakemake that runs one job, as on a cluster's node: end when the run does."""
    os.environ.setdefault(RUN, _owner())
    check_owner()
    threading.Thread(target=_end_with_run, daemon=True).start()


def _host() -> str:
    return platform.node().encode().hex()


def _owner() -> str:
    try:
        return OWNER.read_text(encoding="utf-8")
    except FileNotFoundError:
        return ""


def _show_life(owner: Path) -> None:
    while True:
        time.sleep(5)
        with suppress(OSError):
            os.utime(owner)


def _end_with_run() -> None:
    import psutil

    _, pid, host = os.environ[RUN].split("_")
    # In a container of its own, a job does not see the run's process even while that lives.
    in_sight = host == _host() and psutil.pid_exists(int(pid))
    # Only that the date changes counts, so the two machines' clocks need not agree.
    date, heard = 0, time.monotonic()
    while time.monotonic() - heard < SILENCE and (not in_sight or psutil.pid_exists(int(pid))):
        with suppress(OSError):  # a network may falter
            if _owner() != os.environ[RUN]:
                break
            if date != (date := OWNER.stat().st_mtime_ns):
                heard = time.monotonic()
        time.sleep(0.5)
    print("This job's run has ended.", file=sys.stderr, flush=True)
    os._exit(1)  # Snakemake would delete the job's files, which may be the next run's by now
