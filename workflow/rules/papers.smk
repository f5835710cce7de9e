from calcobs.papers.parts import PARTS as CALCOBS_PARTS


rule paper:
    """One part of a reproduced paper: its findings, and a folder with its tables and figures."""
    input:
        lambda w: expand(rules.datasets.output) if CALCOBS_PARTS[w.part].reads_datasets else [],
        changes=calcobs_changes("paper"),
    output:
        "results/papers/{part}.json",
        directory("results/papers/.parts/{part}"),
        receipt="results/.receipts/paper.{part}.json",
    log:
        "results/logs/paper.{part}.log",
    priority: 1  # some are long, and must not be left to the end
    params:
        software=calcobs_plan.software,
    run:
        calcobs_run.do("paper", wildcards, input, output, params, log)


rule ledger:
    """Each published number beside the computed one, and the papers' tables and figures."""
    input:
        expand(rules.paper.output, part=calcobs_plan.parts),
        changes=calcobs_changes("ledger"),
    output:
        report("results/papers/ledger.csv", "../report/ledger.rst", category="papers"),
        "results/papers/conclusions.csv",
        [f"results/papers/{file}" for part in CALCOBS_PARTS.values() for file in part.files],
        receipt="results/.receipts/ledger.json",
    log:
        "results/logs/ledger.log",
    params:
        software=calcobs_plan.software,
    run:
        calcobs_run.do("ledger", wildcards, input, output, params, log)
