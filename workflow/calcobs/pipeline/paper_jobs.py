"""The reproduced papers and their ledger."""

import shutil

from calcobs.core.files import whole_file
from calcobs.papers.parts import PARTS
from calcobs.papers.run import run_part, write_ledger
from calcobs.pipeline.fingerprints import files_in
from calcobs.pipeline.jobs import Job


def paper(job: Job) -> None:
    part = PARTS[job.id.wildcards["part"]]
    folder = job.output(part.name)
    folder.mkdir(parents=True, exist_ok=True)
    run_part(part.name, job.results, files_to=folder)
    made = {path.relative_to(folder).as_posix() for path in files_in(folder)}
    if undeclared := made - set(part.files):
        raise LookupError(f"papers/parts.py does not list {', '.join(sorted(undeclared))}")


def ledger(job: Job) -> None:
    """Write the ledger, and put the parts' tables and figures in their papers' folders."""
    write_ledger(job.results)
    papers = job.output("ledger.csv").parent
    for part in PARTS.values():
        for file in part.files:
            with whole_file(papers / file) as draft:
                if (made := job.input(part.name) / file).exists():
                    shutil.copyfile(made, draft)
                else:  # the user has replaced the tests that it needs, as the ledger says
                    draft.touch()
