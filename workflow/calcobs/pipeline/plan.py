"""The plan of a run, and each job's record of what it made from what. Both lie in results/.plan/.

A result is current if its job's record has the fingerprint that the plan gives, and its files
have the recorded hashes. Snakemake's `params` would not do: without .snakemake/ a changed
parameter reruns nothing, and a result that was overwritten passes by its date.
"""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from calcobs.core.files import file_hash, write_json
from calcobs.core.paths import RESULTS
from calcobs.pipeline.fingerprints import digest

RECORDS = RESULTS / ".plan"
LOGS = RESULTS / "logs"


@dataclass
class Plan:
    """The configuration that the run began with, and its jobs by name, as `rule.wildcard`."""

    config: dict[str, Any] = field(default_factory=dict)
    checked_from: str = ""
    fingerprints: dict[str, str] = field(default_factory=dict)
    needs: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def read(cls) -> Self:
        return cls(**_read("run"))

    def write(self) -> None:
        write_json(RECORDS / "run.json", asdict(self))

    @property
    def studies(self) -> dict[str, Any]:
        return dict(self.config["studies"])

    def shards(self, study: str) -> range:
        return range((self.studies[study].get("uncertainty") or {}).get("shards", 0))

    def stale(self) -> set[str]:
        """The jobs that must run. A job follows those that it needs, so one pass finds all."""
        stale: set[str] = set()
        for job, needs in self.needs.items():
            if stale.intersection(needs) or not self._is_current(job):
                stale.add(job)
        return stale

    def record(self, job: str, files: set[Path]) -> None:
        hashes = {path.as_posix(): file_hash(path) for path in sorted(files)}
        write_json(RECORDS / f"{job}.json", {"made_from": self._made_from(job), "files": hashes})

    def _made_from(self, job: str) -> str:
        return digest([self.fingerprints[job], [_read(n).get("files") for n in self.needs[job]]])

    def _is_current(self, job: str) -> bool:
        record = _read(job)
        return record.get("made_from") == self._made_from(job) and all(
            file_hash(Path(name)) == known for name, known in record["files"].items()
        )


def _read(name: str) -> dict[str, Any]:
    try:
        return dict(json.loads((RECORDS / f"{name}.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
