"""The plan of a run, and each job's record of what it made from what. Both lie in results/.plan/.

A result is current if its job's record has the fingerprint that the plan gives, and the files
that the job read and wrote have the recorded hashes. Snakemake's `params` would not do: without
.snakemake/ a changed parameter reruns nothing, and an overwritten result passes by its date.
"""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_json
from calcobs.core.paths import RESULTS
from calcobs.papers.parts import PARTS
from calcobs.pipeline.fingerprints import Hashes, changed, digest, hashes

RECORDS = RESULTS / ".plan"
LOGS = RESULTS / "logs"


@dataclass
class Plan:
    """The configuration that the run began with, and its jobs by name, as `rule.wildcard`."""

    # What `questions.check` and `questions.survey` found, each with the `basis` that it rests on.
    checked: dict[str, Any] = field(default_factory=dict)
    surveys: dict[str, dict[str, Any]] = field(default_factory=dict)
    layers: dict[str, str] = field(default_factory=dict)
    fingerprints: dict[str, str] = field(default_factory=dict)
    needs: dict[str, list[str]] = field(default_factory=dict)
    # The user's files that each job rests on, as they were when the run began.
    inputs: dict[str, Hashes] = field(default_factory=dict)
    # For each study, what its methods' results rest on: see `planning._add_study`.
    method_bases: dict[str, dict[str, str]] = field(default_factory=dict)
    # The studies whose kept results may be used again.
    may_reuse: list[str] = field(default_factory=list)
    provenance: Hashes = field(default_factory=dict)

    @classmethod
    def read(cls) -> Self:
        stored = record_of("run")
        return cls(**stored) if stored.keys() == asdict(cls()).keys() else cls()

    def write(self) -> None:
        write_json(RECORDS / "run.json", vars(self))

    @property
    def config(self) -> dict[str, Any]:
        return dict(self.checked["config"])

    @property
    def studies(self) -> dict[str, Any]:
        return dict(self.config["studies"])

    @property
    def remote(self) -> bool:
        return bool(self.config["remote"])

    @property
    def parts(self) -> dict[str, Any]:
        return dict(PARTS) if self.config["papers"] else {}

    @property
    def with_data(self) -> list[str]:
        """A dry run may not know yet, and then takes a study to have data."""
        return [name for name in self.studies if self.surveys.get(name, {}).get("has_data", True)]

    def shards(self, study: str) -> range:
        shards = (self.studies[study].get("uncertainty") or {}).get("shards", 0)
        return range(shards if study in self.with_data else 0)

    def stale(self, jobs: Iterable[str] | None = None) -> set[str]:
        """The jobs that must run. A job follows those that it needs, so one pass finds all."""
        stale: set[str] = set()
        for job in self.needs if jobs is None else jobs:
            if stale.intersection(self.needs[job]) or not self.is_current(job):
                stale.add(job)
        return stale

    def is_current(self, job: str) -> bool:
        return self.has_same_inputs(job) and not changed(record_of(job)["files"])

    def has_same_inputs(self, job: str) -> bool:
        record = record_of(job)
        return record.get("made_from") == self._made_from(job) and not changed(record["read"])

    def record(self, job: str, written: Iterable[Path], read: Hashes) -> None:
        content = {
            "made_from": self._made_from(job),
            "read": read,
            "files": hashes(sorted(written)),
        }
        write_json(RECORDS / f"{job}.json", content)

    def _made_from(self, job: str) -> str:
        parts = [record_of(needed).get("files") for needed in self.needs[job]]
        return digest([self.fingerprints[job], parts])


def record_of(name: str) -> dict[str, Any]:
    try:
        return dict(json.loads((RECORDS / f"{name}.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def refuse_changes(known: Hashes) -> None:
    if names := changed(known):
        raise InputError(Problem("changed during the run; run again", name) for name in names)
