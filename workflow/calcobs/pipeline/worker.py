"""The inside of a worker: it takes requests from its run, one at a time, and ends with the run."""

import faulthandler
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from calcobs.core import files
from calcobs.core.errors import InputError

# The pipe to the run, by the id of the process that may use it: a fork of the worker may not.
_connections: dict[int, Any] = {}
_ran_users_code = threading.Event()
_busy = threading.Event()
_activities = [""]


class Request(NamedTuple):
    """A call of `function`, which is `module:name` in this package. `title` names it in errors."""

    title: str
    function: str
    arguments: tuple[Any, ...]
    runs_users_code: bool = False
    log: Path | None = None


def serve(connection: Any, lifeline: Any) -> None:
    """Answer each request with ("answer", value), ("refused", text) or ("failed", traceback)."""
    _connections[os.getpid()] = connection
    _set_up_process()
    threading.Thread(target=_end_with, args=[lifeline], daemon=True).start()
    _import_libraries()
    with suppress(EOFError, OSError):
        while True:
            request, folder, environment = connection.recv()
            _busy.set()
            if request.runs_users_code and not _ran_users_code.is_set():
                _ran_users_code.set()
                _start_sentinel(lifeline)
            os.chdir(folder)
            os.environ.update(environment)
            outcome = _outcome(request)
            gc.freeze()  # what a job has imported stays, so the collector need not visit it
            _busy.clear()
            connection.send(outcome)


def _set_up_process() -> None:
    # Ctrl-C on Windows reaches every process, and this one's death wakes Snakemake.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A method that starts processes gets its platform's usual way, and not that of the pool.
    multiprocessing.set_start_method(None, force=True)
    if sys.platform != "win32":
        os.setsid()  # so that the programs that a method starts can be ended as one group
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)


def _start_sentinel(lifeline: Any) -> None:
    """Have a shell kill this process group a second after the run has ended.

    `_end_with` does that at once, but gets no turn while a method's compiled code holds Python's
    interpreter lock.
    """
    if sys.platform != "win32":
        quiet = subprocess.DEVNULL
        command = ["/bin/sh", "-c", "read line; sleep 1; kill -KILL 0"]
        subprocess.Popen(command, stdin=lifeline.fileno(), stdout=quiet, stderr=quiet)


def _import_libraries() -> None:
    gc.disable()  # its rounds over the libraries' objects would add a fifth to the imports
    import_module("calcobs.pipeline.study_jobs")
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)
    gc.enable()


def _outcome(request: Request) -> tuple[str, Any]:
    try:
        with _logged(request.log):
            function = resolve_name(f"calcobs.pipeline.{request.function}")
            return "answer", function(*request.arguments)
    except InputError as error:
        return "refused", str(error)
    except Exception as error:
        if fault := files.why_not_written(error):
            return "refused", fault
        return "failed", f"{request.title} failed:\n{traceback.format_exc()}"


@contextmanager
def _logged(path: Path | None) -> Iterator[None]:
    """Send what is printed to a log, and also an error or the traceback of a crash."""
    if path is None:
        with redirect_stdout(sys.stderr):  # Snakemake's standard output may be a graph or a table
            yield
        return
    with (
        path.open("a", buffering=1, encoding="utf-8", errors="backslashreplace") as log,
        redirect_stdout(log),
        redirect_stderr(log),
        _programs_logged(log.fileno()),
    ):
        faulthandler.enable(log)
        try:
            yield
        except Exception as error:
            print(error if isinstance(error, InputError) else traceback.format_exc(), file=log)
            raise
        finally:
            faulthandler.disable()


@contextmanager
def _programs_logged(log: int) -> Iterator[None]:
    """Send the output of compiled code and of other programs to the log.

    Not on Windows, where Python's stream for a console fails once its descriptor is replaced.
    """
    originals = {} if sys.platform == "win32" else {number: os.dup(number) for number in (1, 2)}
    for number in originals:
        os.dup2(log, number)
    try:
        yield
    finally:
        for number, original in originals.items():
            os.dup2(original, number)
            os.close(original)


@contextmanager
def working_on(activity: str) -> Iterator[None]:
    """Tell the run what this process is doing, so that it can say so if the process dies."""
    _activities.append(activity)
    _report_activity()
    try:
        yield
    finally:
        _activities.pop()
        _report_activity()


def _report_activity() -> None:
    connection = _connections.get(os.getpid())
    if connection and threading.current_thread() is threading.main_thread():
        connection.send(("doing", _activities[-1]))


def _end_with(lifeline: Any) -> None:
    """When the run has ended, end too, with the programs that a method started."""
    with suppress(EOFError, OSError):
        lifeline.recv()
    if _busy.is_set():
        for draft in list(files.drafts):
            with suppress(OSError):
                draft.unlink()
        kill_with_children(os.getpid())
    elif _ran_users_code.is_set():
        return  # `serve` ends in order when its pipe closes, and the user's open files are flushed
    os._exit(0)


def kill_with_children(pid: int) -> None:
    """Kill a worker, and the programs that it has started."""
    with suppress(OSError):
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(pid)]
            subprocess.run(command, capture_output=True, check=False)
        else:
            os.killpg(pid, signal.SIGKILL)
