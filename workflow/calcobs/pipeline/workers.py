"""The pool of processes in which a run's jobs are done.

Each worker does many jobs, since its imports cost more than most jobs do. The standard
`ProcessPoolExecutor` would not do: if one of its processes dies, all jobs fail and none says why.
"""

import atexit
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from calcobs.core.errors import InputError
from calcobs.pipeline.worker import Request as Request
from calcobs.pipeline.worker import kill_with_children, serve

# The one way to start a process that every platform has.
_SPAWN = multiprocessing.get_context("spawn")
# These count only if they are set when Python starts.
_ENVIRONMENT = {
    "PYTHONUTF8": "1",
    "PYTHONSAFEPATH": "1",  # a user's random.py in the study folder must not hide the real one
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # glibc would hand each large array's memory back at once, and fault it in again for the next.
    "MALLOC_MMAP_THRESHOLD_": str(2**23),
    "MALLOC_TRIM_THRESHOLD_": str(2**26),
}
# Snakemake puts the Snakefile's folder first on the path, where a user's file could hide a library.
_IMPORT_PATH = [folder for folder in sys.path if folder]
_SECONDS_TO_END = 2


class JobError(Exception):
    """A job failed for another reason than bad input."""


class Worker:
    """A process that runs `worker.serve`. It ends when its lifeline closes, for any reason."""

    def __init__(self) -> None:
        self.ran_users_code = self._is_asked = False
        self._connection, far_end = _SPAWN.Pipe()
        far_lifeline, self._lifeline = _SPAWN.Pipe(duplex=False)
        self._process = _SPAWN.Process(target=serve, args=(far_end, far_lifeline))
        with _settings_of_a_worker():
            self._process.start()
        far_end.close()
        far_lifeline.close()

    def ask(self, request: Request) -> tuple[str, Any]:
        """The kind of outcome and its value, as `worker.serve` sends them."""
        doing, self._is_asked = "", True
        with suppress(OSError, EOFError):
            self._connection.send((request, Path.cwd(), dict(os.environ) | _ENVIRONMENT))
            # A process that the worker has forked may hold the pipe open after the worker's death.
            while (has_news := self._connection.poll(0.5)) or self._process.is_alive():
                if has_news:
                    kind, value = self._connection.recv()
                    if kind != "doing":
                        self._is_asked = False
                        return kind, value
                    doing = value
        self._process.join(_SECONDS_TO_END)
        return "died", _why_it_died(request, doing, self._process.exitcode)

    def dismiss(self) -> None:
        with suppress(OSError):
            self._lifeline.close()
            if not self._is_asked:
                self._connection.close()

    def end(self) -> None:
        self.dismiss()
        self._process.join(_SECONDS_TO_END)
        if self._process.pid and (sys.platform != "win32" or self._process.is_alive()):
            kill_with_children(self._process.pid)
        self._process.kill()


@contextmanager
def _settings_of_a_worker() -> Iterator[None]:
    """A spawned process inherits the environment and the import path of this moment."""
    environment, path = {name: os.environ.get(name) for name in _ENVIRONMENT}, sys.path
    asked_for = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    unwanted = {Path.cwd()} - {Path(folder).absolute() for folder in asked_for}
    os.environ.update(_ENVIRONMENT)
    sys.path = [folder for folder in _IMPORT_PATH if Path(folder).absolute() not in unwanted]
    try:
        yield
    finally:
        sys.path = path
        for name, value in environment.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


def _why_it_died(request: Request, doing: str, exit_code: int | None) -> str:
    """One line that says which job died, in which method and why."""
    cause = f"its process ended with the exit code {exit_code}"
    if exit_code and exit_code < 0:
        with suppress(ValueError):
            cause = f"{signal.Signals(-exit_code).name} ({signal.strsignal(-exit_code)})"
        if cause.startswith("SIGKILL"):
            cause += "; memory may be short"
    elif exit_code and exit_code > 0xFF:  # Windows' codes are known in hexadecimal
        cause = f"its process ended with the code 0x{exit_code:X}"
    place = f" in {doing}" if doing else ""
    log = f". Its log: {request.log.absolute()}" if request.log else ""
    return f"{request.title} died{place}: {cause}{log}"


class Workers:
    """There are as many as are asked for at once. One that ran users' code takes no other work."""

    def __init__(self) -> None:
        self.stopped = False
        self._all: list[Worker] = []
        self._idle: list[Worker] = []
        self._lock = threading.Lock()

    def start_one(self) -> None:
        """Start a worker before it is needed, so that it has done its imports by then."""
        with self._lock:
            self._idle.append(self._new())

    def ask(self, request: Request, then_end: Callable[[], bool] = lambda: False) -> Any:
        """What the request's function returns. Its worker is kept, unless `then_end()`."""
        worker = self._take(request.runs_users_code)
        kind, value = worker.ask(request)
        if kind == "died" or then_end():
            self._all.remove(worker)
            worker.end()
        else:
            with self._lock:
                self._idle.append(worker)
        if kind == "answer":
            return value
        if self.stopped:
            raise JobError("The run was stopped.")
        raise InputError(value) if kind == "refused" else JobError(value)

    def stop(self) -> None:
        """End all workers with their jobs, and start no more."""
        self.stopped = True
        workers = list(self._all)
        for worker in workers:
            worker.dismiss()
        for worker in workers:
            worker.end()

    def _take(self, for_users_code: bool) -> Worker:
        with self._lock:
            if self.stopped:
                raise JobError("The run was stopped.")
            fit = [worker for worker in self._idle if for_users_code or not worker.ran_users_code]
            if fit:
                worker = max(reversed(fit), key=lambda each: each.ran_users_code)
                self._idle.remove(worker)
            else:
                worker = self._new()
            worker.ran_users_code |= for_users_code
            return worker

    def _new(self) -> Worker:
        self._all.append(worker := Worker())
        # This must be registered after multiprocessing's own, which waits for every process.
        atexit.unregister(self.stop)
        atexit.register(self.stop)
        return worker


WORKERS = Workers()
