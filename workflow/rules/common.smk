from snakemake.io import IOFile

from calcobs.pipeline.messages import closing_message, failure_message
from calcobs.pipeline.runner import begin_run
from calcobs.pipeline.workers import WORKERS as calcobs_workers

# A user's Snakefile shares these names, so what the rules need later has a prefix.
calcobs_plan, calcobs_stale = begin_run(workflow, config)
calcobs_parts = calcobs_plan.parts
plan = calcobs_plan  # for users' own rules


def forced_if_stale(rule):
    """An input function that adds no file, and has Snakemake run a job whose record is stale."""

    def force(wildcards):
        files = expand(getattr(rules, rule).output, **wildcards)
        empty = wildcards.get("study") not in (None, *calcobs_plan.with_data)
        if ".".join([rule, *wildcards]) in calcobs_stale:
            workflow.dag.forcefiles.update(files)
        elif workflow.is_main_process and (rule == "datasets" or empty):
            for file in files:  # planning made it, so Snakemake's notes are of an older one
                workflow.persistence.cleanup_metadata(IOFile(file, getattr(rules, rule).rule))
        return []

    return force


def stored_tests(wildcards):
    """Planning has made them, and knows by hashes which jobs they change. So their dates do not
    count, unless the user forces the rule."""
    files = [Path(file).as_posix() for file in rules.datasets.output]
    if "datasets" in {rule.name for rule in workflow.dag.forcerules}:
        return files
    return [ancient(file) for file in files]


wildcard_constraints:
    study="|".join(calcobs_plan.studies),
    part="|".join(calcobs_parts) or "none",
    shard=r"\d+",


# `calcobs run` asks for quiet, and says these itself.
if "all" not in map(str, workflow.output_settings.quiet or ()):

    onsuccess:
        print(closing_message())

    onerror:
        print(failure_message(), file=sys.stderr)
