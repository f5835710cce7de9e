rule datasets:
    """Read, check and audit every dataset. Planning does that; this rule runs only when forced."""
    input:
        forced_if_stale("datasets"),
    output:
        specimens="results/datasets/specimens.parquet",
        readings="results/datasets/readings.parquet",
        catalogue="results/datasets/catalogue.json",
    log:
        "results/logs/datasets.log",
    priority: 3
    run:
        calcobs_workers.run("datasets")
