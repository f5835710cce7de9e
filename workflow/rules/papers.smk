rule paper:
    """One part of a reproduced paper."""
    input:
        forced_if_stale("paper"),
        lambda w: expand("results/{file}", file=plan.parts[w.part].inputs(plan.studies)),
    output:
        "results/papers/{part}.json",
    log:
        "results/logs/paper.{part}.log",
    shell:
        JOB + " paper {wildcards.part} 2> {log}"


rule ledger:
    """Each published number beside the computed one."""
    input:
        forced_if_stale("ledger"),
        expand(rules.paper.output, part=plan.parts),
    output:
        report("results/papers/ledger.csv", "../report/ledger.rst", category="papers"),
    log:
        "results/logs/ledger.log",
    shell:
        JOB + " ledger 2> {log}"
