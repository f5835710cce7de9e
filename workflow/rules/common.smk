from calcobs.papers.parts import PARTS
from calcobs.pipeline.messages import closing_message, failure_message
from calcobs.pipeline.plan import Plan
from calcobs.pipeline.runner import begin_run

# A cluster's node reads this again for each job, perhaps hours later, and keeps to the run's plan.
if workflow.is_main_process:
    plan = begin_run(config, dry=workflow.output_settings.dryrun)
    stale_jobs = plan.stale()
else:
    plan, stale_jobs = Plan.read(), set()
plan.parts = PARTS if plan.config["papers"] else {}

# -P keeps a user's own numpy.py in the study folder from shadowing the real one.
PYTHON = sys.executable
JOB = "{PYTHON:q} -P -X utf8 -m calcobs.pipeline.jobs"


def forced_if_stale(rule):
    """An input function that adds no file, and has Snakemake run a job whose record is stale."""

    def force(wildcards):
        if ".".join([rule, *wildcards]) in stale_jobs:
            workflow.dag.forcefiles.update(expand(getattr(rules, rule).output, **wildcards))
        return []

    return force


wildcard_constraints:
    study="|".join(plan.studies),
    part="|".join(plan.parts) or "none",
    shard=r"\d+",


# `calcobs run` asks for quiet, and says these itself.
if "all" not in map(str, workflow.output_settings.quiet or ()):

    onsuccess:
        print(closing_message())

    onerror:
        print(failure_message(), file=sys.stderr)
