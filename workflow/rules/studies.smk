from calcobs.statistics.tables import ALWAYS_WRITTEN


rule ratios:
    """Run every method on every test of a study."""
    input:
        forced_if_stale("ratios"),
        stored_tests,
    output:
        multiext("results/{study}/ratios", ".parquet", ".csv"),
        multiext("results/{study}/", "variants.parquet", "curves.parquet", "study.json"),
        multiext("results/{study}/points", ".parquet", ".csv"),
    log:
        "results/logs/ratios.{study}.log",
    priority: 2
    run:
        calcobs_workers.run(f"ratios.{wildcards.study}")


rule samples:
    """One shard of a study's Monte Carlo samples."""
    input:
        forced_if_stale("samples"),
        rules.ratios.output,
    output:
        "results/{study}/samples/{shard}.parquet",
    log:
        "results/logs/samples.{study}.{shard}.log",
    run:
        calcobs_workers.run(f"samples.{wildcards.study}.{wildcards.shard}")


rule summarise:
    """A study's statistics, tables and figures."""
    input:
        forced_if_stale("summarise"),
        rules.ratios.output,
        lambda w: expand(rules.samples.output, **w, shard=calcobs_plan.shards(w.study)),
    output:
        [f"results/{{study}}/{name}.csv" for name in ALWAYS_WRITTEN if name != "summary"],
        report("results/{study}/summary.csv", "../report/summary.rst", category="{study}"),
        report("results/{study}/table.csv", "../report/table.rst", category="{study}"),
        multiext("results/{study}/", "table.md", "table.tex"),
        # Left in place for the job, which draws only the figures that change.
        update("results/{study}/figures.json"),
        report(
            update(directory("results/{study}/figures")),
            "../report/figure.rst",
            category="{study}",
            patterns=["{name}.png"],
        ),
    log:
        "results/logs/summarise.{study}.log",
    # Larger inputs come first, but few ties have many figures.
    priority: lambda w: int(calcobs_plan.studies[w.study]["kind"] == "tie")
    run:
        calcobs_workers.run(f"summarise.{wildcards.study}")
