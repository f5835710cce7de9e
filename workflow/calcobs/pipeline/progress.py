"""A run's progress on standard error, from the events of Snakemake's logger."""

import logging
import re
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from snakemake_interface_logger_plugins.common import LogEvent

_SECONDS_BETWEEN_REPORTS = 10


class Progress(logging.Handler):
    """Prints a line for each finished job, and keeps the errors and the failed jobs' logs."""

    def __init__(self) -> None:
        super().__init__()
        self.failed_logs: list[str] = []
        self.errors: list[str] = []
        self._start, self._finished = time.time(), ""
        self._running: dict[int, tuple[str, list[str]]] = {}  # each job's name and logs
        threading.Thread(target=self._watch_shards, daemon=True).start()

    def emit(self, record: logging.LogRecord) -> None:
        facts = vars(record)
        if record.levelno >= logging.ERROR:
            self.errors.append(record.getMessage())
        match facts.get("event"):
            case LogEvent.JOB_INFO:
                name = [facts["rule_name"], *facts["wildcards"].values()]
                self._running[facts["jobid"]] = " ".join(name), list(facts["log"])
            case LogEvent.JOB_FINISHED:
                self._finished = self._running.pop(facts["job_id"], ("", []))[0]
            case LogEvent.JOB_ERROR:
                self.failed_logs += facts["log"]
            case LogEvent.PROGRESS if facts["done"] < facts["total"]:  # the last is only the target
                self._say(f"{facts['done']}/{facts['total'] - 1} {self._finished}")

    def _watch_shards(self) -> None:
        """A shard can run for many minutes, so say how far each has come."""
        while True:
            time.sleep(_SECONDS_BETWEEN_REPORTS)
            for job, logs in list(self._running.values()):
                with suppress(OSError, IndexError):
                    log = Path(logs[0]).read_bytes()
                    self._say(f"{job}: {int(re.findall(rb'([0-9]+)% of', log)[-1])} %")

    def _say(self, text: str) -> None:
        print(f"[{time.time() - self._start:4.0f} s] {text}", file=sys.stderr, flush=True)
