from calcobs.statistics.tables import ALWAYS_WRITTEN


rule ratios:
    """Run every method on every test of a study."""
    input:
        forced_if_stale("ratios"),
        rules.datasets.output,
    output:
        multiext("results/{study}/ratios", ".parquet", ".csv"),
        multiext("results/{study}/", "variants.parquet", "curves.parquet", "study.json"),
        multiext("results/{study}/points", ".parquet", ".csv"),
    log:
        "results/logs/ratios.{study}.log",
    priority: 1
    shell:
        JOB + " ratios {wildcards.study} 2> {log}"


rule samples:
    """One shard of a study's Monte Carlo samples."""
    input:
        forced_if_stale("samples"),
        rules.ratios.output,
    output:
        "results/{study}/samples/{shard}.parquet",
    log:
        "results/logs/samples.{study}.{shard}.log",
    shell:
        JOB + " samples {wildcards.study} {wildcards.shard} 2> {log}"


rule summarise:
    """A study's statistics, tables and figures."""
    input:
        forced_if_stale("summarise"),
        rules.ratios.output,
        lambda w: expand(rules.samples.output, study=w.study, shard=plan.shards(w.study)),
    output:
        [f"results/{{study}}/{name}.csv" for name in ALWAYS_WRITTEN if name != "summary"],
        report("results/{study}/summary.csv", "../report/summary.rst", category="{study}"),
        report("results/{study}/table.csv", "../report/table.rst", category="{study}"),
        multiext("results/{study}/", "table.md", "table.tex", "figures.json"),
        report(
            directory("results/{study}/figures"),
            "../report/figure.rst",
            category="{study}",
            patterns=["{name}.png"],
        ),
    log:
        "results/logs/summarise.{study}.log",
    shell:
        JOB + " summarise {wildcards.study} 2> {log}"
