"""What a run tells its user at its end."""

import json
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from calcobs.core.files import barred, disk_full
from calcobs.core.paths import DATA, RESULTS
from calcobs.datasets.catalogue import TABLE_SUFFIXES
from calcobs.pipeline.fingerprints import changed
from calcobs.pipeline.plan import LOGS, Plan
from calcobs.pipeline.workers import WORKERS


def failure_message(errors: Sequence[str] = ()) -> str:
    """What stopped the run that its user can mend, each fault once. `errors` are Snakemake's."""
    texts = WORKERS.refusals + [f.read_text("utf-8") for f in sorted(LOGS.glob("*.refused"))]
    said = "\n".join([*texts, *errors])
    if re.search("disk is full|No space left|quota exceeded|not enough space|too large", said):
        return disk_full(RESULTS.absolute())
    # Snakemake deletes a job's old results, which Windows refuses while Excel has one open.
    if not texts and (found := re.search(r"PermissionError.*?: '(.+?)'", said)):
        return barred(Path(found[1].replace("\\\\", "\\")).absolute())
    return "\n".join(dict.fromkeys(line for text in texts for line in text.splitlines()))


def why_failed(jobs_logs: list[Path], run_log: Path) -> str:
    """The ends of the failed jobs' logs, or else of the run's."""
    said = []
    for log in [log for log in jobs_logs if log.is_file() and log.stat().st_size] or [run_log]:
        said += [f"{log.resolve()} ends:", *log.read_text("utf-8", "replace").splitlines()[-15:]]
    return "\n".join([*said, f"The run failed. Its log: {run_log.resolve()}"])


def closing_message() -> str:
    """The warnings, and then the headline. It is empty unless the report is current."""
    plan = Plan.read()
    if not plan.needs or plan.stale():
        return ""
    edited = [
        f"{file} changed during the run; run again" for file in changed(plan.checked["files"])
    ]
    lines = [f"warning: {text}" for text in (*_warnings(plan.config), *edited)]
    lines += ["", (RESULTS / "headline.txt").read_text(encoding="utf-8").rstrip()]
    lines.append(f"The report: {(RESULTS / 'report.html').resolve()}")
    # A console that is not UTF-8 must not fail a run that has succeeded.
    encoding = sys.stdout.encoding or "utf-8"
    return "\n".join(lines).encode(encoding, "replace").decode(encoding)


def _warnings(config: dict[str, Any]) -> Iterator[str]:
    """What the figures above may hide. An idle run says it again."""
    for dataset in _result("datasets/catalogue.json"):
        if dataset["status"] in ("own", "awaiting data") and (count := len(dataset["warnings"])):
            check = f"`calcobs check {(DATA / dataset['name']).as_posix()}`"
            yield f"{dataset['name']} has {count} warning{'s' * (count > 1)}; see {check}"
    for path in sorted(DATA.glob("[!.~]*")):
        if path.suffix.lower() in TABLE_SUFFIXES and path.is_file():
            yield f"{path.as_posix()} is not read: a dataset is a folder, as `calcobs add` makes it"
    for name in config["studies"]:
        yield from _result(f"{name}/study.json").get("warnings", ())
    asked = [*config["studies"], *["papers"] * config["papers"]]
    found = [*(file.parent for file in RESULTS.glob("*/study.json")), *RESULTS.glob("papers")]
    for folder in sorted(folder for folder in found if folder.name not in asked):
        yield f"{folder.as_posix()} is of an earlier run, and config.yaml no longer asks for it"


def _result(name: str) -> Any:
    return json.loads((RESULTS / name).read_bytes())
