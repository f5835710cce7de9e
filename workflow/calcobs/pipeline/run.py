"""A run as the Snakefile sees it: it has a plan, marks what is out of date, and does the jobs.

Snakemake decides by dates, and calcobs by receipts. So each job has one more input, its `changes`
file, which is newer than the job's outputs exactly if its receipt no longer matches. These files
lie in .snakemake/, so a dry run changes nothing in results/.
"""

import json
import os
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

from calcobs.core.errors import InputError
from calcobs.core.files import remove_drafts, why_not_written, write_json
from calcobs.pipeline import ownership
from calcobs.pipeline.fingerprints import Hashes, refuse_changes
from calcobs.pipeline.jobs import Job, correct_future_dates
from calcobs.pipeline.messages import FAILURES, closing_message, note_failure, run_failure
from calcobs.pipeline.ownership import STATE
from calcobs.pipeline.plan import JobId, Plan, make_plan
from calcobs.pipeline.receipts import FOLDER, Checker, Receipt
from calcobs.pipeline.stopping import stop_at_signals
from calcobs.pipeline.workers import WORKERS, JobError, Request

BAD_INPUT = 2
_LONG_AGO = 1e9  # seconds; the year 2001, which every file system can store
_CHANGES_SHOWN = 3
_RULES_THAT_RUN_METHODS = ("ratios", "samples", "summarise")
# A worker that has handled more bytes than this is ended, since only that frees its memory.
_LARGE_FILES = 50e6
_TIDYING = threading.Lock()


class Refused(SystemExit):
    """The end of a run whose cause has been printed."""


class Run:
    """One inclusion of the workflow. Snakemake reads a module anew for each `use rule`."""

    # `calcobs run` sets this, since it prints its own messages.
    quiet: ClassVar[bool] = False
    # Those of the workflow that Snakemake has read last.
    included: ClassVar[list["Run"]] = []
    _workflow: ClassVar[object] = None

    def __init__(self, plan: Plan, state: Path, is_main: bool) -> None:
        """`state` is this inclusion's own folder in .snakemake/."""
        self.plan, self._state, self._is_main = plan, state, is_main
        self.results = Path()
        self._out_of_date: set[str] = set()
        self._needed: list[JobId] = []

    @classmethod
    def begin(cls, workflow: Any, config: Mapping[str, Any]) -> "Run":
        """Take the study folder and check its configuration. It exits with the input's faults."""
        if workflow is not cls._workflow:
            cls._workflow, cls.included = workflow, []
        state = STATE / str(len(cls.included) + 1)
        stored = state / "plan.json"
        try:
            stop_at_signals()
            # Snakemake may start another Snakemake for a job, as on a cluster's node. That one
            # keeps to the run's plan, since hours may have passed and config.yaml been edited.
            if ownership.is_started_by_a_run():
                ownership.join_run()
                run = cls(Plan(**json.loads(stored.read_bytes())), state, is_main=False)
            else:
                ownership.take_folder()
                plan = make_plan(config, [str(file) for file in workflow.configfiles])
                write_json(stored, vars(plan))
                # Read back, so that it is the same as in a job's own Snakemake.
                run = cls(Plan(**json.loads(stored.read_bytes())), state, is_main=True)
                for failure in FAILURES.glob("*"):
                    failure.unlink()
        except (InputError, JobError, OSError) as error:
            fault = why_not_written(error)
            if isinstance(error, OSError) and not fault:
                raise
            print(fault or error, file=sys.stderr)
            raise Refused(1 if isinstance(error, JobError) else BAD_INPUT) from None
        cls.included.append(run)
        return run

    def changes_file(self, job: JobId) -> Path:
        return self._state / "changes" / job.name

    def note_as_needed(self, job: JobId) -> None:
        """Snakemake's targets depend on this job, whether or not it has to run."""
        self._needed.append(job)

    def locate_results(self, receipt: str) -> None:
        """Take the results folder from a receipt's path, to which a module may add a prefix."""
        self.results = Path(receipt).parents[1]
        if self.results.is_relative_to(".snakemake/storage"):
            cause = "calcobs cannot use a default storage provider: its jobs share the study folder"
            print(cause, file=sys.stderr)
            raise Refused(BAD_INPUT)

    def mark_changes(self, outputs_of: Callable[[JobId], Iterable[str]]) -> None:
        """Write each job's `changes` file."""
        if not self._is_main:
            return
        checker_of = cache(lambda results: Checker(self.plan, results))
        for job in self.plan.jobs():
            outputs = [Path(file) for file in outputs_of(job)]
            # Of a module's rules, only those that a `use rule` names have its prefix.
            (results,) = (path.parents[1] for path in outputs if path.parent.name == FOLDER)
            self._mark(job, outputs, checker_of(results))

    def _mark(self, job: JobId, outputs: list[Path], checker: Checker) -> None:
        changes, earlier = checker.changes(job), checker.intact_receipt(job)
        for id in self.plan.undeclared_methods(job):
            changes.append(f"the method {id} does not declare its files with `reads`")
        # With the run's name in it, Snakemake cannot take it for the same as an earlier one.
        content = {"changes": changes, "earlier": earlier and vars(earlier)}
        write_json(file := self.changes_file(job), content | {"run": ownership.run_name()})
        if not changes:
            os.utime(file, (_LONG_AGO, _LONG_AGO))
            return
        self._out_of_date.add(job.name)
        if dates := [path.stat().st_mtime for path in outputs if path.exists()]:
            if file.stat().st_mtime <= max(dates):
                os.utime(file, (max(dates) + 2, max(dates) + 2))  # FAT counts in 2 s
            if not self.quiet:
                more = "; and more" if len(changes) > _CHANGES_SHOWN else ""
                _say_once(f"{job} is out of date: {'; '.join(changes[:_CHANGES_SHOWN])}{more}")

    def studies_out_of_date(self) -> list[str]:
        return [
            study
            for study in self.plan.studies
            if self._out_of_date & {"datasets", *(job.name for job in self.plan.jobs_of(study))}
        ]

    def refuse_single_figure(self, wildcards: Any) -> list[str]:
        """An input function that always raises, with the remedy."""
        folder = (self.results / wildcards.study / "figures").as_posix()
        raise InputError(
            f"{folder}/{wildcards.file} is out of date, and cannot be made on its own. Name its "
            f"folder, {folder}, as the target or as your rule's input"
        )

    def do(self, rule: str, wildcards: Any, input: Any, output: Any, params: Any, log: Any) -> None:
        """Do a rule's job in a worker, and wait for it. The arguments are those of `run:`."""
        id, changes = JobId(rule, dict(wildcards.items())), Path(input.changes)
        try:
            earlier = json.loads(changes.read_bytes())["earlier"]
            job = Job(
                id,
                self.plan,
                params=dict(params.items()),
                inputs=[Path(file) for file in input if file != input.changes],
                outputs=[Path(file) for file in output if file != output.receipt],
                receipt=Path(output.receipt),
                earlier=Receipt(**earlier) if earlier else None,
                cache=self._state / "cache" / id.name,
            )
            if self._is_main:
                with _TIDYING:
                    _remove_drafts_once(job.results.absolute())
            correct_future_dates(job.inputs, clock=changes)
            if rule == "datasets" and self.plan.config["remote"]:
                # Without a log, so that the user sees its progress.
                WORKERS.ask(Request("The download", "study_jobs:download", ()))
            self._ask_worker(job, Path(log[0]))
        except (InputError, JobError, OSError) as error:
            note_failure(id, error)
            raise

    def _ask_worker(self, job: Job, log: Path) -> None:
        runs_users_code = bool(self.plan.users_files) and job.id.rule in _RULES_THAT_RUN_METHODS
        study = job.id.wildcards.get("study")
        title = f"The job {job.id.rule} of the study {study}" if study else f"The job {job.id}"

        def is_large() -> bool:
            files = [path for path in (*job.inputs, *job.outputs) if path.is_file()]
            return sum(path.stat().st_size for path in files) > _LARGE_FILES

        WORKERS.ask(Request(title, "jobs:run_job", (job,), runs_users_code, log), is_large)

    def on_success(self) -> None:
        """A job that seemed up to date is not, if another rule has since rewritten its files."""
        known: Hashes = {}
        for job in self._needed:
            if job.rule == "datasets":
                known |= self.plan.data_files(job.wildcards)
            elif job.rule == "ratios":
                known |= self.plan.study_files(job.wildcards)
        try:
            refuse_changes(known)
        except InputError as error:
            print(error, file=sys.stderr)
            raise Refused(BAD_INPUT) from None
        if not self.quiet:
            print(closing_message(self.plan, self.results))

    def on_error(self) -> None:
        if not self.quiet and (failure := run_failure()):
            print(failure, file=sys.stderr)


@cache
def _remove_drafts_once(results: Path) -> None:
    """Before a folder's first job, remove the drafts that a power cut has left."""
    remove_drafts(results)


@cache
def _say_once(text: str) -> None:
    print(text, file=sys.stderr)
