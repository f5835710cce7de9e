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

    `tables` and `figures` are the names of those that it makes, separated by spaces, from which
    the workflow declares its files. Paths are relative to the results folder.
    """

    name: str
    paper: str
    module: str
    tables: str
    figures: str
    reads_datasets: bool = False

    @property
    def manifest(self) -> str:
        return f"papers/{self.name}.json"

    @property
    def files(self) -> list[str]:
        """Its tables and figures, relative to the papers' folder."""
        tables = [f"{name}.csv" for name in self.tables.split()]
        figures = [f"{name}.{kind}" for name in self.figures.split() for kind in ("png", "pdf")]
        return [f"{self.paper}/{file}" for file in (*tables, *figures)]


_PARTS = (
    Part(
        "girdzius_experiment",
        "girdzius",
        "experiment",
        tables="figs1to8 table1 law_readings regressions agreement_with_ec2 eq13_readings sections",
        figures="fig1 fig2 fig3 fig4 fig5 fig6 fig7 fig8 fig9 refit_of_A fig11",
    ),
    Part(
        "girdzius_tests",
        "girdzius",
        "tested_beams",
        tables="table2 accuracy nine_methods floors",
        figures="accuracy",
        reads_datasets=True,
    ),
    Part("savitsky", "savitsky", "two_spans", tables="along_span cycles", figures="fig1 cycles"),
    Part(
        "salys",
        "salys",
        "ties",
        tables="cracking_loads spacing_rules marching_steps table_2 concrete_force",
        figures="fig_3 fig_6 fig_7",
        reads_datasets=True,
    ),
    Part(
        "shkurupiy",
        "shkurupiy",
        "columns",
        tables="shapes rectangles rectangles_no_plateau",
        figures="figs_4_5_8 figs_6_7_9 eccentric",
    ),
    Part(
        "atutis",
        "atutis",
        "tendons",
        tables="ratios methods tendons collins_block",
        figures="figs_10_to_15 figs_16_to_21 figs_8_22",
    ),
)
PARTS = {part.name: part for part in _PARTS}
PAPERS = tuple(dict.fromkeys(part.paper for part in PARTS.values()))
