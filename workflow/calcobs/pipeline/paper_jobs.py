"""The reproduced papers and their ledger."""

from calcobs.core.paths import RESULTS
from calcobs.papers.run import run_part, write_ledger


def paper(part: str) -> None:
    run_part(part, RESULTS)


def ledger() -> None:
    write_ledger(RESULTS)
