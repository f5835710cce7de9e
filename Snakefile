# The calcobs workflow. A study folder's Snakefile includes this one.
include: "workflow/rules/common.smk"
include: "workflow/rules/datasets.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


# These rules only hand their job to a worker. Snakemake would start a second Snakemake for each,
# unless it takes them for shell commands.
for calcobs_rule in "datasets", "ratios", "samples", "summarise", "paper", "ledger", "report":
    workflow.get_rule(calcobs_rule).shellcmd = f"# {calcobs_rule}, in a worker of calcobs"


rule all:
    default_target: True
    input:
        rules.report.output,
        rules.datasets.output,
        rules.ledger.output if calcobs_parts else [],
        expand(rules.summarise.output, study=calcobs_plan.with_data),
        expand(rules.ratios.output, study=calcobs_plan.with_data),
        expand(rules.paper.output, part=calcobs_parts),
    localrule: True
