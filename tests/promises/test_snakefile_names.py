"""The names that users' Snakefiles rely on: the rules, their wildcards, and `plan.studies`."""

import subprocess
import sys

SNAKEFILE = """
import calcobs

include: calcobs.SNAKEFILE

assert list(plan.studies) == ["loads"] and plan.studies["loads"]["quantity"] == ["cracking_load"]
assert rules.datasets.output.specimens == "results/datasets/specimens.parquet"
assert rules.datasets.output.readings == "results/datasets/readings.parquet"
assert rules.datasets.output.catalogue == "results/datasets/catalogue.json"
assert rules.ratios.output[0] == "results/{study}/ratios.parquet"
assert rules.samples.output[0] == "results/{study}/samples/{shard}.parquet"
assert "results/{study}/summary.csv" in rules.summarise.output
assert rules.paper.output[0] == "results/papers/{part}.json"
assert rules.ledger.output[0] == "results/papers/ledger.csv"
assert rules.report.output[0] == "results/report.html"
assert "results/report.html" in rules.all.input
"""
RULES = {"all", "datasets", "ratios", "samples", "summarise", "paper", "ledger", "report"}


def test_the_rules_keep_their_names_and_no_other_name_is_taken(tmp_path):
    (tmp_path / "Snakefile").write_text(SNAKEFILE, encoding="utf-8")
    config = "studies: {loads: {quantity: cracking_load}}"
    (tmp_path / "config.yaml").write_text(config, encoding="utf-8")
    command = [sys.executable, "-m", "snakemake", "--list-rules"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    names = {line.split()[0] for line in done.stdout.splitlines() if line.strip()}
    assert {name for name in names if not name.startswith("calcobs_")} == RULES
