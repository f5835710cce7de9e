"""The reproduced papers and their ledger."""

from pathlib import Path

from calcobs.core.files import remove_unwritten
from calcobs.core.paths import RESULTS
from calcobs.papers.run import run_part, write_ledger
from calcobs.pipeline.plan import Plan, record_of


def paper(plan: Plan, part: str) -> None:
    run_part(part, RESULTS)


def ledger(plan: Plan) -> None:
    write_ledger(RESULTS)
    of_parts = [Path(file) for part in plan.needs["ledger"] for file in record_of(part)["files"]]
    remove_unwritten(RESULTS / "papers", "*/*.csv", "*/*.png", "*/*.pdf", sparing=of_parts)
