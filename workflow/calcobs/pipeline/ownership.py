"""One run owns a study folder, and nothing that it started writes there after it.

The run holds a lock that the system frees when it dies; Snakemake's own would outlive a killed run.
It also leaves its name in a file. Its jobs, on whatever machine, write only while that name stands.
"""

import errno
import os
import platform
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_text
from calcobs.pipeline.fingerprints import digest

# What a run keeps besides its results. It may be deleted between runs.
STATE = Path(".snakemake", "calcobs")
OWNER = STATE / "owner"
RUN = "CALCOBS_RUN"  # the environment variable that hands the run's name to its jobs
SILENCE = 120.0  # seconds without a sign of life, after which a run on another machine is dead
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)
# For each folder that this process owns, its lock and the name of its run.
_owned: dict[Path, tuple[object, str]] = {}


def take_folder() -> None:
    """Own the current folder until this process ends."""
    if (folder := Path.cwd()) not in _owned:
        lock = _lock()
        name = "_".join([uuid4().hex, str(os.getpid()), _host(), _folder_id()])
        write_text(OWNER, name)
        _owned[folder] = lock, name
        threading.Thread(target=_show_life, args=[folder / OWNER], daemon=True).start()
    os.environ[RUN] = _owned[folder][1]


def _lock() -> object:
    from filelock import FileLock, Timeout

    STATE.mkdir(parents=True, exist_ok=True)
    try:
        return FileLock((STATE / "run.lock").absolute()).acquire(timeout=0)
    except Timeout:
        raise InputError(Problem("another run is at work here", str(Path.cwd()))) from None
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in _NO_LOCKS:
            raise
        cause = "this network folder cannot lock files; copy the study to a local disk"
        raise InputError(Problem(cause, str(Path.cwd()))) from None


def give_up_folders() -> None:
    """Tell the jobs of this process's run, wherever they are, that it has ended."""
    for folder in _owned:
        with suppress(OSError):
            (folder / OWNER).unlink()


def run_name() -> str:
    return os.environ.get(RUN, "")


def is_started_by_a_run() -> bool:
    """Whether this process does one job for a run in this folder, which may since have ended."""
    if Path.cwd() in _owned or not run_name():
        return False
    return run_name() == _owner(OWNER) or run_name().endswith(_folder_id())


def check_owner(folder: Path) -> None:
    if _owner(folder / OWNER) != run_name():
        cause = "this job's run has ended, or another run has taken the folder"
        raise InputError(Problem(cause, str(folder)))


def join_run() -> None:
    """For the Snakemake that does one job, as on a cluster's node: end when the run does."""
    check_owner(Path.cwd())
    threading.Thread(target=_end_with_run, args=[OWNER.absolute()], daemon=True).start()


def _host() -> str:
    return platform.node().encode().hex()


def _folder_id() -> str:
    return digest(Path.cwd().resolve())[:12]


def _owner(file: Path) -> str | None:
    try:
        return file.read_text(encoding="utf-8")
    except FileNotFoundError:
        return None


def _show_life(owner: Path) -> None:
    while True:
        time.sleep(5)
        with suppress(OSError):
            os.utime(owner)


def _is_alive(pid: int) -> bool:
    """Whether a process is known to exist. Windows has no such probe in the standard library."""
    if sys.platform == "win32":
        return False
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True


def _end_with_run(owner: Path) -> None:
    name = run_name()
    _, pid, host, _ = name.split("_")
    # In a container of its own, a job does not see the run's process even while that lives.
    is_visible = host == _host() and _is_alive(int(pid))
    # Only that the date changes counts, so the two machines' clocks need not agree.
    date, heard = 0, time.monotonic()
    while time.monotonic() - heard < SILENCE and (not is_visible or _is_alive(int(pid))):
        with suppress(OSError):  # a network may falter
            if _owner(owner) != name:
                break
            if date != (date := owner.stat().st_mtime_ns):
                heard = time.monotonic()
        time.sleep(0.5)
    print("This job's run has ended.", file=sys.stderr, flush=True)
    os._exit(1)  # Snakemake would delete the job's files, which may be the next run's by now
