"""What a run tells its user at its end."""

import json
import sys
from collections.abc import Iterator
from typing import Any

from calcobs.core.paths import DATA, RESULTS
from calcobs.datasets.catalogue import TABLE_SUFFIXES
from calcobs.pipeline.plan import LOGS, Plan


def failure_message() -> str:
    """The bad input that stopped jobs, each fault once. It is empty if none did."""
    files = sorted(LOGS.glob("*.refused"))
    lines = (line for file in files for line in file.read_text(encoding="utf-8").splitlines())
    return "\n".join(dict.fromkeys(lines))


def closing_message() -> str:
    """The headline and the warnings. It is empty unless the report is current."""
    plan = Plan.read()
    if not plan.needs or plan.stale():
        return ""
    lines = [(RESULTS / "headline.txt").read_text(encoding="utf-8").rstrip()]
    if warnings := list(_warnings(plan.config)):
        lines += ["", *(f"warning: {text}" for text in warnings)]
    lines.append(f"\nThe report: {(RESULTS / 'report.html').resolve()}")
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
