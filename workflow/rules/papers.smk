rule paper:
    """One part of a reproduced paper."""
    input:
        forced_if_stale("paper"),
        lambda w: stored_tests(w) if calcobs_parts[w.part].reads_datasets else [],
    output:
        "results/papers/{part}.json",
    log:
        "results/logs/paper.{part}.log",
    priority: 1  # some are long, and must not be left to the end
    run:
        calcobs_workers.run(f"paper.{wildcards.part}")


rule ledger:
    """Each published number beside the computed one."""
    input:
        forced_if_stale("ledger"),
        expand(rules.paper.output, part=calcobs_parts),
    output:
        report("results/papers/ledger.csv", "../report/ledger.rst", category="papers"),
    log:
        "results/logs/ledger.log",
    run:
        calcobs_workers.run("ledger")
