rule report:
    """The page, the workbook, the bibliography and the record of this run."""
    input:
        expand(rules.datasets.output),
        expand(rules.ratios.output, study=calcobs_plan.studies),
        expand(rules.summarise.output, study=calcobs_plan.studies),
        expand(rules.paper.output, part=calcobs_plan.parts),
        expand(rules.ledger.output) if calcobs_plan.parts else [],
        changes=calcobs_changes("report"),
    output:
        report("results/report.html", "../report/report.rst", category="report"),
        "results/tables.xlsx",
        "results/references.bib",
        "results/provenance.json",
        multiext("results/headline", ".txt", ".md"),
        directory("results/report_data"),  # the data that a large page has no room for
        receipt="results/.receipts/report.json",
    log:
        "results/logs/report.log",
    params:
        settings=calcobs_plan.settings,
        all_files=calcobs_plan.all_files,
        users_code=calcobs_plan.users_code,
        software=calcobs_plan.software,
    run:
        calcobs_run.do("report", wildcards, input, output, params, log)
