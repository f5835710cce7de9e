"""The processes that do a run's jobs. Each does many, since imports cost more than most jobs."""

import atexit
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

import psutil

from calcobs.core.errors import InputError
from calcobs.core.files import write_text
from calcobs.pipeline.plan import LOGS

# -P keeps a user's own numpy.py in the study folder from shadowing the real one.
_COMMAND = [sys.executable, "-P", "-X", "utf8", "-m", "calcobs.pipeline.jobs"]
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# glibc would hand each large array's memory back at once, and fault it in again for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**23), "MALLOC_TRIM_THRESHOLD_": str(2**26)}
_RUNS_METHODS = ("check", "survey", "ratios", "samples")
_LARGEST_IDLE = 500e6  # bytes; only by ending does a process give its memory back


class JobError(Exception):
    """A job failed for another reason than bad input."""


class Worker:
    """`jobs.serve` at the other end of two pipes. It ends when its input closes, for any reason."""

    def __init__(self) -> None:
        self.ran_users_code = False
        self.process = subprocess.Popen(
            _COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_KEEP_MEMORY | os.environ | _ONE_THREAD,
            start_new_session=True,  # to survive a kill of the run just long enough to clean up
        )

    def ask(self, request: object) -> dict[str, Any]:
        """The reply is empty if the process has died."""
        assert self.process.stdin and self.process.stdout
        with suppress(OSError, ValueError):
            self.process.stdin.write(json.dumps(request, default=str).encode() + b"\n")
            self.process.stdin.flush()
            return dict(json.loads(self.process.stdout.readline()))
        return {}

    def dismiss(self) -> None:
        assert self.process.stdin
        with suppress(OSError, RuntimeError):
            self.process.stdin.close()

    def end(self) -> int:
        self.dismiss()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(3)
        self.process.kill()
        return self.process.wait()


class Workers:
    """As many as are asked for at once. One that ran users' code takes no other work."""

    def __init__(self) -> None:
        # How many start with the first, so that their imports are done when their turn comes.
        self.at_first = 1
        self.refusals: list[str] = []
        self._all: list[Worker] = []
        self._idle: list[Worker] = []
        self._lock, self.ended = threading.Lock(), False
        atexit.register(self.end)

    @property
    def started(self) -> bool:
        return bool(self._all)

    def end(self) -> None:
        self.ended = True
        for worker in self._all:
            worker.dismiss()
        for worker in self._all:
            worker.end()

    def end_at_interrupt(self) -> None:
        """Ctrl-C does not reach the workers, and Snakemake would wait for their jobs."""

        def interrupt(*_: object) -> None:
            self.end()
            raise KeyboardInterrupt

        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, interrupt)

    def run(self, job: str, log: str | None = None) -> None:
        """Do a job of the plan. A refusal is also left in a file, for a run on another machine."""
        request = {"job": job, "log": str(LOGS / f"{log or job}.log"), "append": bool(log)}
        try:
            self._ask(job, request)
        except InputError as error:
            self.refusals.append(str(error))
            with suppress(OSError):
                write_text(LOGS / f"{job}.refused", f"{error}\n")
            raise

    def ask(self, function: str, *arguments: object) -> dict[str, Any]:
        """What a function of `questions` returns."""
        return dict(self._ask(function, {"question": function, "arguments": arguments}))

    def _ask(self, name: str, request: object) -> Any:
        worker = self._take(name.startswith(_RUNS_METHODS))
        if not (reply := worker.ask(request)):
            hint = " (killed: is memory short?)" if (code := worker.end()) == -9 else ""
            reply = {"failed": f"The process of the job {name} ended with {code}{hint}"}
        elif psutil.Process(worker.process.pid).memory_info().rss > _LARGEST_IDLE:
            worker.end()
        else:
            with self._lock:
                worker.ran_users_code = reply["ran_users_code"]
                self._idle.append(worker)
        if "refused" in reply:
            raise InputError(reply["refused"])
        if "failed" in reply:
            raise JobError(reply["failed"])
        return reply["answer"]

    def _take(self, for_users_code: bool) -> Worker:
        with self._lock:
            if self.ended:
                raise JobError("The run was interrupted.")
            if not self._all:
                self._all += (Worker() for _ in range(self.at_first))
                self._idle += reversed(self._all)
            fit = [worker for worker in self._idle if worker.ran_users_code <= for_users_code]
            if fit:
                self._idle.remove(worker := sorted(fit, key=lambda w: w.ran_users_code)[-1])
            else:
                self._all.append(worker := Worker())
            return worker


WORKERS = Workers()
