"""`calcobs init` and `calcobs run`."""

from pathlib import Path
from typing import Annotated

import typer


def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Make a study folder for your own tests, methods and settings."""
    from calcobs.pipeline.new_study import make_study_folder

    for name in make_study_folder(folder):
        print(f"Kept your {folder / name}")
    print(f"The study folder is ready: {folder}")
    print("Edit its config.yaml, add tests with `calcobs add`, and run it with `calcobs run DIR`.")


def run(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path(),
    remote: Annotated[
        bool, typer.Option("--remote", help="Download the public databases, and use them too.")
    ] = False,
    cores: Annotated[
        int | None, typer.Option("--cores", "-c", min=1, help="Jobs at a time; default: all cores.")
    ] = None,
    profile: Annotated[
        str | None,
        typer.Option(
            "--cluster", metavar="PROFILE", help="slurm, or the folder of a Snakemake profile."
        ),
    ] = None,
) -> None:
    """Run the studies of a folder, on the bundled tests and its own."""
    from calcobs.pipeline.runner import run_study

    print(run_study(folder, remote=remote, cores=cores, profile=profile))
