"""What a run tells its user at its end."""

import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from calcobs.core.errors import InputError
from calcobs.core.files import barred, disk_full, why_not_written, write_text
from calcobs.core.paths import DATA, RESULTS
from calcobs.datasets.catalogue import TABLE_SUFFIXES
from calcobs.pipeline.fingerprints import changed
from calcobs.pipeline.ownership import STATE
from calcobs.pipeline.plan import JobId, Plan
from calcobs.pipeline.receipts import Checker
from calcobs.pipeline.workers import JobError

FAILURES = STATE / "failures"
# The same texts as in that folder, by file name, since the disk may be full.
_failures: dict[str, str] = {}


def note_failure(job: JobId, error: Exception) -> None:
    """Keep a job's error for the end of the run, which may be on another machine."""
    fault = why_not_written(error)
    name = f"{job.name}.{'refused' if fault or isinstance(error, InputError) else 'failed'}"
    _failures[name] = fault or str(error)
    with suppress(OSError):
        write_text(FAILURES / name, _failures[name])


def run_failure(errors: Sequence[str] = ()) -> InputError | JobError | None:
    """What stopped the run, if calcobs knows. `errors` are Snakemake's own messages."""
    stored = {file.name: file.read_text("utf-8") for file in FAILURES.glob("[!.]*")}
    failures = dict(sorted((stored | _failures).items()))
    said = "\n".join([*failures.values(), *errors])
    if re.search("disk is full|No space left|quota exceeded|not enough space|too large", said):
        return InputError(disk_full(RESULTS.absolute()))
    # Snakemake deletes a job's old results, which Windows refuses while Excel has one open.
    if not failures and (found := re.search(r"PermissionError.*?: '(.+?)'", said)):
        return InputError(barred(Path(found[1].replace("\\\\", "\\")).absolute()))
    if any(name.endswith(".failed") for name in failures):
        return JobError("\n".join(failures.values()))
    lines = dict.fromkeys(line for text in failures.values() for line in text.splitlines())
    return InputError("\n".join(lines)) if lines else None


def why_failed(jobs_logs: list[Path], run_log: Path) -> str:
    """The ends of the failed jobs' logs, or else of the run's."""
    said = []
    for log in [log for log in jobs_logs if log.is_file() and log.stat().st_size] or [run_log]:
        said += [f"{log.resolve()} ends:", *log.read_text("utf-8", "replace").splitlines()[-15:]]
    return "\n".join([*said, f"The run failed. Its log: {run_log.resolve()}"])


def closing_message(plan: Plan, results: Path) -> str:
    """The warnings, and then the headline. It is empty unless the report is up to date."""
    if Checker(plan, results).changes(JobId("report", {})):
        return ""
    edited = [f"{file} changed during the run; run again" for file in changed(plan.config_files)]
    warnings = dict.fromkeys([*_warnings(plan, results), *edited])
    lines = [f"warning: {text}" for text in warnings]
    lines += ["", (results / "headline.txt").read_text(encoding="utf-8").rstrip()]
    lines.append(f"The report: {(results / 'report.html').resolve()}")
    # A console that is not UTF-8 must not fail a run that has succeeded.
    encoding = sys.stdout.encoding or "utf-8"
    return "\n".join(lines).encode(encoding, "replace").decode(encoding)


def _warnings(plan: Plan, results: Path) -> Iterator[str]:
    """What the figures of the headline may hide. An idle run says it again."""
    for dataset in _json(results / "datasets/catalogue.json"):
        if dataset["status"] in ("own", "awaiting data") and (count := len(dataset["warnings"])):
            check = f"`calcobs check {(DATA / dataset['name']).as_posix()}`"
            word = "warning" if count == 1 else "warnings"
            yield f"{dataset['name']} has {count} {word}; see {check}"
    for path in sorted(DATA.glob("[!.~]*")):
        if path.suffix.lower() in TABLE_SUFFIXES and path.is_file():
            yield f"{path.as_posix()} is not read: a dataset is a folder, as `calcobs add` makes it"
    for name in plan.studies:
        yield from plan.sources[name]["warnings"]
        yield from _json(results / name / "study.json").get("warnings", ())
    asked = [*plan.studies, "papers"] if plan.parts else [*plan.studies]
    found = [*(file.parent for file in results.glob("*/study.json")), *results.glob("papers")]
    for folder in sorted(folder for folder in found if folder.name not in asked):
        yield f"{folder.as_posix()} is of an earlier run, and config.yaml no longer asks for it"


def _json(path: Path) -> Any:
    return json.loads(path.read_bytes())
