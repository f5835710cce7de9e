rule report:
    """The page, the workbook, the bibliography and the record of this run."""
    input:
        forced_if_stale("report"),
        stored_tests,
        expand(rules.summarise.output, study=calcobs_plan.with_data),
        rules.ledger.output if calcobs_parts else [],
    output:
        report("results/report.html", "../report/report.rst", category="report"),
        multiext("results/", "tables.xlsx", "references.bib", "provenance.json"),
        multiext("results/headline", ".txt", ".md"),
    log:
        "results/logs/report.log",
    run:
        calcobs_workers.run("report")
