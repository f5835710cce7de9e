rule report:
    """The page, the workbook, the bibliography and the record of this run."""
    input:
        forced_if_stale("report"),
        rules.datasets.output,
        expand(rules.summarise.output, study=plan.studies),
        rules.ledger.output if plan.parts else [],
    output:
        report("results/report.html", "../report/report.rst", category="report"),
        multiext("results/", "tables.xlsx", "references.bib", "provenance.json"),
        multiext("results/headline", ".txt", ".md"),
    log:
        "results/logs/report.log",
    shell:
        JOB + " report 2> {log}"
