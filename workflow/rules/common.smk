# How to read the rules:
#
# - `input` has the results of other rules. The user's own files are in `params`, each with the hash
#   of its content, so that their dates do not count.
# - Each job writes a `receipt` with the hashes of its params, inputs and outputs. Its input
#   `changes` is newer than its outputs exactly if that receipt no longer matches.
# - Another rule's outputs go through `expand`, which gives plain paths. Without it, a module's rule
#   could not be changed on its own by `use rule ... with:`.
# - `calcobs_run.do` calls the function of the rule's name, in calcobs/pipeline/*_jobs.py.
#
# A user's Snakefile shares this namespace, so the names that the rules need have a prefix.
from calcobs.pipeline.ownership import RUN as CALCOBS_RUN
from calcobs.pipeline.plan import JobId as CalcobsJobId
from calcobs.pipeline.run import Run as CalcobsRun

calcobs_run = CalcobsRun.begin(workflow, config)
calcobs_plan = calcobs_run.plan
plan = calcobs_plan  # for users' own rules, which read `plan.studies`


def calcobs_changes(rule):
    """An input function: the file that says what has changed since the rule's job last ran."""

    def changes_file(wildcards):
        job = CalcobsJobId(rule, dict(wildcards.items()))
        return local(calcobs_run.changes_file(job).as_posix())

    return changes_file


# It tells a job on another machine which run it belongs to.
envvars:
    CALCOBS_RUN,


wildcard_constraints:
    study="|".join(calcobs_plan.studies),
    part="|".join(calcobs_plan.parts) or "none",
    shard=r"\d+",


onsuccess:
    calcobs_run.on_success()


onerror:
    calcobs_run.on_error()
