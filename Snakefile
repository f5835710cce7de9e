# The calcobs workflow. A study folder's Snakefile includes this one.
include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.datasets.output,
        rules.ledger.output if plan.parts else [],
        expand(rules.summarise.output, study=plan.studies),
        expand(rules.ratios.output, study=plan.studies),
        expand(rules.paper.output, part=plan.parts),
    localrule: True
