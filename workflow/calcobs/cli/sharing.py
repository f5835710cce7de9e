"""`calcobs pack` and `calcobs verify`, and `calcobs add` of a whole dataset."""

from pathlib import Path
from typing import Annotated

import typer

from calcobs.cli.check import counted, say, tally
from calcobs.core.errors import InputError

_DIFFERENCES_SHOWN = 40


def pack(
    study: Annotated[Path, typer.Argument(help="The study folder.", metavar="[DIR]")] = Path(),
    out: Annotated[
        Path | None,
        typer.Option(help="The zip to write; default: study.zip or NAME.zip.", metavar="FILE"),
    ] = None,
    dataset: Annotated[
        str | None, typer.Option(help="Pack only this dataset.", metavar="NAME")
    ] = None,
    with_remote_files: Annotated[
        bool,
        typer.Option(
            "--with-remote-files",
            help="Include the public databases' files and single tests. Mind their licences.",
        ),
    ] = False,
) -> None:
    """Write a study, or one dataset, as a zip for a co-author or a journal."""
    from calcobs.core.files import file_hash
    from calcobs.sharing.pack import pack_dataset, pack_study

    out = out or Path(f"{dataset or 'study'}.zip")
    if out.suffix.lower() != ".zip":
        raise InputError(f"--out {out}: the archive's name must end in .zip")
    if dataset is not None and with_remote_files:
        raise InputError("--with-remote-files is for a study; a dataset keeps its files as pins")
    if dataset is None:
        packed = pack_study(study, out, with_remote_files)
    else:
        packed = pack_dataset(study, dataset, out)
    for warning in packed.warnings:
        say(f"warning: {warning}", err=True)
    say(f"Datasets: {', '.join(packed.manifest.datasets) or 'none'}")
    if withheld := packed.manifest.withheld:
        say(f"Only as pins, and without their single tests: {', '.join(withheld)}")
    say(f"Wrote {out}, with the SHA-256 {file_hash(out)}")


def verify(
    archive: Annotated[Path, typer.Argument(help="A zip from `calcobs pack`.", metavar="FILE")],
) -> None:
    """Run a packed study again, and compare its tables. This runs the archive's code.

    Exits with 0 if no table differs, with 1 if one does, and with 2 if the archive is refused.
    """
    from calcobs.sharing.verify import verify_archive

    verdict = verify_archive(archive, say)
    for line in verdict.differences[:_DIFFERENCES_SHOWN]:
        say(f"differs: {line}")
    if verdict.differences:
        say(f"Not verified: {counted(len(verdict.differences), 'difference')}.")
        raise typer.Exit(1)
    say(f"Verified: all {verdict.n_tables:,} tables come out the same, within rounding.")


def add_whole_dataset(name: str, source: str, study: Path) -> None:
    from calcobs.datasets.catalogue import bundled_root
    from calcobs.sharing.receive import ORIGIN, receive_dataset

    dataset = receive_dataset(name, source, study)
    for problem in dataset.problems:
        say(f"{problem.severity}: {problem}")
    content = counted(len(dataset.specimens), "specimen")
    if dataset.status == "not downloaded":
        content = "remote, so `calcobs run --remote` will download its tables"
    say(f"Wrote {dataset.folder}: {content}; {tally(dataset.problems)}")
    say(f"Its {ORIGIN} says where it came from.")
    if (bundled_root() / name).is_dir():
        say(f"{name} is also a bundled dataset, which this one replaces in this study.")
