"""A job as its rule describes it, and doing it in a worker."""

import os
from contextlib import chdir
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from calcobs.core import files
from calcobs.core.errors import InputError
from calcobs.pipeline.fingerprints import Hashes, digest, layers, left_unchanged
from calcobs.pipeline.ownership import check_owner
from calcobs.pipeline.plan import JobId, Plan
from calcobs.pipeline.receipts import Receipt, param_hashes, result_hashes

# Each rule's work is the function of its name in this module of the package. It takes the Job.
_MODULES = {
    **dict.fromkeys(("datasets", "ratios", "samples"), "study_jobs"),
    **dict.fromkeys(("summarise", "report"), "report_jobs"),
    **dict.fromkeys(("paper", "ledger"), "paper_jobs"),
}


@dataclass
class Job:
    """What a rule gives its job.

    Attributes:
        inputs: The results that it reads. In this list and the next, a path may be a folder.
        outputs: The results that it writes, apart from its receipt.
        earlier: The receipt of its last run, if the results of that were intact.
        cache: A folder in which it may keep work for its next run. That is no result.
    """

    id: JobId
    plan: Plan
    params: dict[str, dict[str, Any]]
    inputs: list[Path]
    outputs: list[Path]
    receipt: Path
    earlier: Receipt | None
    cache: Path
    # False if the user deleted a result or forced the job, and so wants it calculated anew.
    may_reuse: bool = False
    # The job sets this if a method raised an error, whose cause may have passed by the next run.
    has_failures: bool = False
    built_on_undeclared: list[str] = field(default_factory=list)

    @property
    def study(self) -> str:
        return self.id.wildcards["study"]

    @property
    def results(self) -> Path:
        """The folder of all results: results/, or another under a module's prefix."""
        return self.receipt.parents[1]

    def input(self, name: str) -> Path:
        """The input with this file name."""
        return _named(name, self.inputs, f"an input of the rule {self.id.rule}")

    def output(self, name: str) -> Path:
        """The output with this file name."""
        return _named(name, self.outputs, f"an output of the rule {self.id.rule}")


def _named(name: str, paths: list[Path], role: str) -> Path:
    for path in paths:
        if path.name == name:
            return path
    raise LookupError(f"{name} is not declared as {role}")


def run_job(job: Job) -> None:
    """Do the job, and write its receipt if all that it was made from is still as planned."""
    check_owner(Path.cwd())
    files.before_writing = partial(check_owner, Path.cwd())
    # A method may change the working folder.
    job.inputs, job.outputs = ([p.absolute() for p in paths] for paths in (job.inputs, job.outputs))
    job.receipt = job.receipt.absolute()
    params, inputs = param_hashes(job.params), result_hashes(job.results, job.inputs)
    if job.earlier:
        is_forced = digest([job.earlier.params, job.earlier.inputs]) == digest([params, inputs])
        undeclared = job.plan.undeclared_methods(job.id) or job.earlier.built_on_undeclared
        job.may_reuse = not is_forced or bool(undeclared)
    with left_unchanged(_users_files(job)), chdir(Path.cwd()):
        resolve_name(f"calcobs.pipeline.{_MODULES[job.id.rule]}:{job.id.rule}")(job)
    if layers() != job.plan.layers:
        raise InputError("calcobs itself changed during the run; run again")
    outputs = result_hashes(job.results, job.outputs)
    Receipt(params, inputs, outputs, job.has_failures, job.built_on_undeclared).write(job.receipt)


def _users_files(job: Job) -> Hashes:
    lists = [known for name, known in job.params.items() if name.endswith("_files")]
    return {file: hash for known in lists for file, hash in known.items()}


def correct_future_dates(paths: list[Path], clock: Path) -> None:
    """Snakemake fails a job whose input is dated after its output, as after a wrong clock.

    `clock` is a file whose date may be set. It tells the time, since a network folder has its own.
    """
    os.utime(clock)
    now = clock.stat().st_mtime
    for path in paths:
        # A folder's date is that of a hidden file in it.
        for each in path, *path.glob(".*"):
            if each.stat().st_mtime > now:
                os.utime(each, (now, now))
