"""The parts of the papers' run, one workflow job each.

The Snakefile imports this, so it needs only the standard library.
"""

from dataclasses import dataclass

SPECIMENS = "datasets/specimens.parquet"
READINGS = "datasets/readings.parquet"
LEDGER = "papers/ledger.csv"
CONCLUSIONS = "papers/conclusions.csv"


@dataclass(frozen=True)
class Part:
    """`module`, in the paper's folder, has `compute(found: Findings, results: Path) -> None`.

    Paths are relative to the results folder.
    """

    name: str
    paper: str
    module: str
    reads_datasets: bool = False

    @property
    def manifest(self) -> str:
        return f"papers/{self.name}.json"


PARTS = {
    part.name: part
    for part in (
        Part("girdzius_experiment", "girdzius", "experiment"),
        Part("girdzius_tests", "girdzius", "tested_beams", reads_datasets=True),
        Part("savitsky", "savitsky", "two_spans"),
        Part("salys", "salys", "ties", reads_datasets=True),
        Part("shkurupiy", "shkurupiy", "columns"),
        Part("atutis", "atutis", "tendons"),
    )
}
PAPERS = tuple(dict.fromkeys(part.paper for part in PARTS.values()))
