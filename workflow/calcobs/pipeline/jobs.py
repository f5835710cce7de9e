"""The workflow's jobs: `python -m calcobs.pipeline.jobs RULE WILDCARD...` in the study folder."""

import sys
from importlib import import_module

from calcobs.core import files
from calcobs.core.errors import InputError
from calcobs.pipeline.plan import LOGS, Plan

BAD_INPUT = 2
# A rule's job is the function of its name in this module, which is imported only when needed.
MODULES = {
    "datasets": "pipeline.dataset_jobs",
    **dict.fromkeys(("ratios", "samples"), "pipeline.study_jobs"),
    **dict.fromkeys(("paper", "ledger"), "pipeline.paper_jobs"),
    **dict.fromkeys(("summarise", "report"), "pipeline.report_jobs"),
}


def run_job(rule: str, *wildcards: str) -> None:
    """Run a job and record it. Bad input is left in a file, for the end of the run to show."""
    job = ".".join([rule, *wildcards])
    try:
        getattr(import_module(f"calcobs.{MODULES[rule]}"), rule)(*wildcards)
    except InputError as error:
        files.write_text(LOGS / f"{job}.refused", f"{error}\n")
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    Plan.read().record(job, files.written)


if __name__ == "__main__":
    run_job(*sys.argv[1:])
