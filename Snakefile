# The calcobs workflow. A study folder's Snakefile includes this one, or uses it as a module.
include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


# Compare the results with their receipts, before Snakemake decides which jobs to run.
calcobs_run.mark_changes(lambda job: expand(getattr(rules, job.rule).output, **job.wildcards))


rule calcobs_single_figure:
    """Refuse an outdated figure. Snakemake does not look for a file in a rule's output folder."""
    input:
        calcobs_run.refuse_single_figure,
    output:
        "results/{study}/figures/{file}",
    wildcard_constraints:
        study="|".join(calcobs_run.studies_out_of_date()) or "(?!)",


rule all:
    default_target: True
    input:
        expand(rules.report.output),
        expand(rules.datasets.output),
        expand(rules.summarise.output, study=calcobs_plan.studies),
        expand(rules.ratios.output, study=calcobs_plan.studies),
        expand(rules.paper.output, part=calcobs_plan.parts),
        expand(rules.ledger.output) if calcobs_plan.parts else [],
    localrule: True
