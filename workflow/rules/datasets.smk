def forget_datasets_job(wildcards):
    """An input function that adds no file. Snakemake's notes are of files since made anew."""
    if workflow.is_main_process and "datasets" not in calcobs_stale:
        for file in rules.datasets.output:
            workflow.persistence.cleanup_metadata(file)
    return []


rule datasets:
    """Read, check and audit every dataset. Planning does that; this rule runs only when forced."""
    input:
        forced_if_stale("datasets"),
        forget_datasets_job,
    output:
        specimens="results/datasets/specimens.parquet",
        readings="results/datasets/readings.parquet",
        catalogue="results/datasets/catalogue.json",
    log:
        "results/logs/datasets.log",
    priority: 3
    run:
        WORKERS.run("datasets")
