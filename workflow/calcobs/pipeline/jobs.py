"""A worker: it takes jobs from its standard input, does them, and records what they made."""

import gc
import json
import os
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import psutil

from calcobs.core import files
from calcobs.core.errors import InputError
from calcobs.core.paths import RESULTS
from calcobs.pipeline.fingerprints import code, layers
from calcobs.pipeline.ownership import check_owner
from calcobs.pipeline.plan import Plan, refuse_changes
from calcobs.pipeline.watching import WATCH

# A rule's job is the function of its name in this module, which is imported only when needed.
# It takes the plan and the wildcards, and may return the hashes of further files that it read.
MODULES = {
    **dict.fromkeys(("check", "survey"), "questions"),
    **dict.fromkeys(("datasets", "ratios", "samples"), "study_jobs"),
    **dict.fromkeys(("summarise", "report"), "report_jobs"),
    **dict.fromkeys(("paper", "ledger"), "paper_jobs"),
}
# Imported in the time that a new worker would otherwise wait for planning.
_NEEDED_LATER = (
    "calcobs.pipeline.report_jobs",
    "calcobs.report.figures.plan",
    "calcobs.report.documents.word",
    "calcobs.report.page.write",
    "scipy.optimize",
)


def run_job(job: str) -> None:
    """Nothing is recorded unless the job's inputs and its code are still as planned."""
    check_owner()
    plan, (rule, *wildcards) = Plan.read(), job.split(".")
    sys.argv[1:] = rule, *wildcards  # as if the process were this job's alone
    files.written.clear()
    read = _function(rule)(plan, *wildcards) or {}
    refuse_changes(plan.inputs[job])
    refuse_changes(read)
    if code(rule, layers()) != code(rule, plan.layers):
        raise InputError("calcobs itself changed during the run; run again")
    plan.record(job, [path for path in files.written if path.is_relative_to(RESULTS)], read)


def _function(name: str) -> Any:
    return getattr(import_module(f"calcobs.pipeline.{MODULES[name]}"), name)


def _reply(request: dict[str, Any]) -> dict[str, Any]:
    try:
        _log_to(request.get("log", os.devnull), request.get("append", False))
        if "job" in request:
            run_job(request["job"])
            return {"answer": None}
        return {"answer": _function(request["question"])(*request["arguments"])}
    except InputError as error:
        reply = {"refused": str(error)}
    except Exception as error:
        fault = files.why_not_written(error)
        reply = {"refused": fault} if fault else {"failed": traceback.format_exc()}
    with suppress(OSError):
        print(*reply.values(), file=sys.stderr, flush=True)
    return reply


def _log_to(path: str, append: bool = False) -> None:
    with suppress(OSError):
        sys.stdout.flush()
    with Path(path).open("ab" if append else "wb") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)


def _stop() -> None:
    """End at once, with the programs that a method started, and leave no draft."""
    with suppress(psutil.Error):
        for child in psutil.Process().children(recursive=True):
            child.kill()
    for draft in list(files.drafts):
        with suppress(OSError):
            draft.unlink()
    os._exit(0)


def serve() -> None:
    # A method that prints or asks for input must not meet the pipes.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    waiting: SimpleQueue[bytes] = SimpleQueue()
    busy, folder = threading.Event(), Path.cwd()

    def listen() -> None:
        for line in requests:
            busy.set()
            waiting.put(line)
        if busy.is_set() or not WATCH.used:
            _stop()
        waiting.put(b"")  # an orderly end, in which users' open files are flushed

    threading.Thread(target=listen, daemon=True).start()
    files.before_writing = check_owner
    gc.disable()  # its rounds over the libraries' objects would add a fifth to the imports
    import_module("calcobs.pipeline.study_jobs")
    for module in _NEEDED_LATER:
        if waiting.empty():
            import_module(module)
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)
    gc.enable()
    while line := waiting.get():
        reply = _reply(json.loads(line)) | {"ran_users_code": WATCH.used}
        os.chdir(folder)
        _log_to(os.devnull)  # Windows lets nobody delete a log that is open
        busy.clear()
        with suppress(BrokenPipeError):
            replies.write(json.dumps(reply, default=str).encode() + b"\n")
            replies.flush()


if __name__ == "__main__":
    serve()
