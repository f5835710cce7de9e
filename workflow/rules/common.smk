# How to read the rules:
#
# - `input` has the results of other rules. The user's own files are in `params`, each with the hash
#   of its content, so that their dates do not count. The params are functions of the wildcards:
#
#     settings      the study's entry in config.yaml, or all of that file for the report
#     data_files    the files of the datasets: those in data/experiments/ and the bundled ones
#     downloads     whether the public databases are added
#     methods       the study's methods and, if one is the user's, the files in methods/
#     study_files   the files that the study's settings and its methods' `reads` name
#     all_files     data_files, and the study_files of every study
#     users_code    the files in methods/, and those of plug-ins
#     software      calcobs, Python and the installed packages
#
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
        calcobs_run.note_as_needed(job)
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
