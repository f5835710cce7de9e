# The calcobs workflow. A study folder's Snakefile includes this one, or uses it as a module.
include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


# Now that the rules say where the results lie, compare these with their receipts.
calcobs_run.mark_changes(
    results=Path(rules.datasets.output.receipt).parents[1],
    outputs_of=lambda job: expand(getattr(rules, job.rule).output, **job.wildcards),
)


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.datasets.output,
        expand(rules.summarise.output, study=calcobs_plan.studies),
        expand(rules.ratios.output, study=calcobs_plan.studies),
        expand(rules.paper.output, part=calcobs_plan.parts),
        rules.ledger.output if calcobs_plan.parts else [],
    localrule: True
