# Every study has the same files. A table that does not apply to it has its header alone.
from calcobs.statistics.tables import TABLES as CALCOBS_TABLES


rule ratios:
    """Run every method on every test of a study, or read its table; compare with a paper."""
    input:
        "results/datasets/specimens.parquet",
        "results/datasets/readings.parquet",
        changes=calcobs_changes("ratios"),
    output:
        "results/{study}/ratios.parquet",
        "results/{study}/ratios.csv",
        "results/{study}/variants.parquet",
        "results/{study}/curves.parquet",
        "results/{study}/study.json",
        "results/{study}/points.parquet",
        "results/{study}/points.csv",
        "results/{study}/fits.csv",
        "results/{study}/published.csv",
        "results/{study}/published_rows.csv",
        receipt="results/.receipts/ratios.{study}.json",
    log:
        "results/logs/ratios.{study}.log",
    priority: 2
    params:
        settings=calcobs_plan.settings,
        methods=calcobs_plan.methods,
        study_files=calcobs_plan.study_files,
        software=calcobs_plan.software,
    run:
        calcobs_run.do("ratios", wildcards, input, output, params, log)


rule samples:
    """One shard of a study's Monte Carlo samples."""
    input:
        expand(rules.ratios.output, study="{study}"),
        changes=calcobs_changes("samples"),
    output:
        "results/{study}/samples/{shard}.parquet",
        receipt="results/.receipts/samples.{study}.{shard}.json",
    log:
        "results/logs/samples.{study}.{shard}.log",
    params:
        settings=calcobs_plan.settings,
        methods=calcobs_plan.methods,
        study_files=calcobs_plan.study_files,
        software=calcobs_plan.software,
    run:
        calcobs_run.do("samples", wildcards, input, output, params, log)


rule summarise:
    """A study's statistics, tables, figures and documents."""
    input:
        expand(rules.ratios.output, study="{study}"),
        lambda w: expand(rules.samples.output, study=w.study, shard=calcobs_plan.shards(w.study)),
        expand(rules.datasets.output.catalogue),
        changes=calcobs_changes("summarise"),
    output:
        [f"results/{{study}}/{name}.csv" for name in CALCOBS_TABLES if name != "summary"],
        report("results/{study}/summary.csv", "../report/summary.rst", category="{study}"),
        report("results/{study}/table.csv", "../report/table.rst", category="{study}"),
        multiext("results/{study}/table", ".md", ".tex"),
        multiext("results/{study}/report", ".md", ".tex", ".docx"),
        "results/{study}/figures.json",
        # Which figures there are depends on the data, so their folder is the output.
        report(
            directory("results/{study}/figures"),
            "../report/figure.rst",
            category="{study}",
            patterns=["{name}.png"],
        ),
        receipt="results/.receipts/summarise.{study}.json",
    log:
        "results/logs/summarise.{study}.log",
    params:
        settings=calcobs_plan.settings,
        methods=calcobs_plan.methods,
        study_files=calcobs_plan.study_files,
        software=calcobs_plan.software,
    run:
        calcobs_run.do("summarise", wildcards, input, output, params, log)
