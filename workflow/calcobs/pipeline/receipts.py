"""A job's receipt: the hashes of its params, of its inputs and of its outputs.

A job is up to date if all three still match. Snakemake's own records would not do: they are gone
with .snakemake/, and an overwritten result passes by its date.
"""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from calcobs.core.files import write_json
from calcobs.pipeline.fingerprints import Hashes, content_hash, digest, with_contents
from calcobs.pipeline.plan import JobId, Plan

FOLDER = ".receipts"


@dataclass(frozen=True)
class Receipt:
    """Paths are relative to the results folder, which may be moved or copied."""

    params: dict[str, dict[str, str]]
    inputs: Hashes
    outputs: Hashes
    has_failures: bool = False
    # The methods without `reads` that another method built on.
    built_on_undeclared: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, results: Path, job: JobId) -> Self | None:
        try:
            return cls(**json.loads((results / FOLDER / f"{job.name}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return None

    def write(self, path: Path) -> None:
        write_json(path, vars(self))


def param_hashes(params: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, str]]:
    """A hash for each entry of each param, so that a change can be named."""
    return {name: {key: digest(v) for key, v in param.items()} for name, param in params.items()}


def result_hashes(results: Path, paths: Iterable[Path]) -> Hashes:
    """The hashes of these results, and of the files in those that are folders."""
    return {
        Path(os.path.relpath(path, results)).as_posix(): content_hash(path)
        for path in with_contents(paths)
    }


class Checker:
    """Compares the receipts in a results folder with the plan and with the files."""

    def __init__(self, plan: Plan, results: Path) -> None:
        self._plan, self._results = plan, results
        self._hashes: Hashes = {}  # one job's output is the input of several others

    def changes(self, job: JobId) -> list[str]:
        """What has changed since the job last ran, in words. With none, it is up to date."""
        receipt = Receipt.read(self._results, job)
        if receipt is None:
            return ["it has no receipt of an earlier run"]
        files = self._changed_files(receipt.inputs | receipt.outputs)
        failures = ["a method failed in its last run"] if receipt.has_failures else []
        unwatched = [
            f"a method builds on {id}, which does not declare its files with `reads`"
            for id in receipt.built_on_undeclared
        ]
        return [*dict.fromkeys(self._changed_params(job, receipt)), *files, *failures, *unwatched]

    def intact_receipt(self, job: JobId) -> Receipt | None:
        """The job's receipt, unless one of its results was edited or deleted."""
        receipt = Receipt.read(self._results, job)
        return receipt if receipt and not self._changed_files(receipt.outputs) else None

    def _changed_params(self, job: JobId, receipt: Receipt) -> Iterable[str]:
        known = [name for name in receipt.params if hasattr(self._plan, name)]
        now = param_hashes({name: getattr(self._plan, name)(job.wildcards) for name in known})
        for name, then in receipt.params.items():
            values = now.get(name, {})
            for key in then | values:
                if then.get(key) == values.get(key):
                    continue
                if name in ("settings", "downloads"):
                    yield f"the setting {key} changed"
                elif key not in values:
                    yield f"{key} is no longer an input"
                else:
                    yield f"{key} changed" if key in then else f"{key} is a new input"

    def _changed_files(self, recorded: Hashes) -> list[str]:
        changes = []
        for name, then in recorded.items():
            path = self._results / name
            if name not in self._hashes:
                self._hashes[name] = content_hash(path)
            if (now := self._hashes[name]) != then:
                changes.append(f"{path.as_posix()} {'changed' if now else 'is missing'}")
        return changes


def changes_of_study(plan: Plan, results: Path, study: str) -> list[str]:
    """What has changed since a study's results were made. With none, they are fresh.

    What a method reads without declaring it cannot be seen: `plan.sources` names such methods.
    """
    checker, jobs = Checker(plan, results), [JobId("datasets", {}), *plan.jobs_of(study)]
    return [f"{job}: {change}" for job in jobs for change in checker.changes(job)]
