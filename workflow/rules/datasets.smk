rule datasets:
    """Read, check and audit every dataset."""
    input:
        forced_if_stale("datasets"),
    output:
        specimens="results/datasets/specimens.parquet",
        readings="results/datasets/readings.parquet",
        catalogue="results/datasets/catalogue.json",
    log:
        "results/logs/datasets.log",
    priority: 2
    shell:
        JOB + " datasets 2> {log}"
