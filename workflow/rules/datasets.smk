rule datasets:
    """Download, read, check and audit every dataset."""
    input:
        changes=calcobs_changes("datasets"),
    output:
        specimens="results/datasets/specimens.parquet",
        readings="results/datasets/readings.parquet",
        catalogue="results/datasets/catalogue.json",
        receipt="results/.receipts/datasets.json",
    log:
        "results/logs/datasets.log",
    priority: 3
    localrule: True  # a cluster's nodes may have no network
    params:
        data_files=calcobs_plan.data_files,
        downloads=calcobs_plan.downloads,
        software=calcobs_plan.software,
    run:
        calcobs_run.do("datasets", wildcards, input, output, params, log)


calcobs_run.locate_results(rules.datasets.output.receipt)
