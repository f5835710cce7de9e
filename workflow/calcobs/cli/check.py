"""`calcobs check`: every fault of a dataset at once."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from calcobs.cli.pictures import check_picture_name, draw_dataset
from calcobs.core.errors import Problem


def check(
    dataset_dir: Annotated[Path, typer.Argument(help="The dataset's folder.", show_default=False)],
    print_: Annotated[
        bool, typer.Option("--print", help="Print the specimens as read, as CSV.")
    ] = False,
    readings: Annotated[
        bool, typer.Option("--readings", help="Print the readings in their place.")
    ] = False,
    remote: Annotated[
        bool, typer.Option("--remote", help="Download the dataset's files, if it is remote.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the tests as read: png, pdf or svg.")
    ] = None,
) -> None:
    """Validate a dataset and audit its physics. Exits with 2 on an error, not on a warning."""
    from calcobs.core.columns import COLUMNS
    from calcobs.core.files import csv_text
    from calcobs.datasets.audit.folder import check_folder
    from calcobs.datasets.derived import derivations, derive_inputs
    from calcobs.datasets.model import KEY

    if plot:
        check_picture_name(plot)
    folder = dataset_dir.parent if dataset_dir.name == "dataset.yaml" else dataset_dir
    dataset, as_csv = check_folder(folder, remote=remote), print_ or readings
    if as_csv:
        table = dataset.readings if readings else derive_inputs(dataset.specimens)[0]
        if not readings and not table["programme_unknown"].any():
            table = table.drop(columns="programme_unknown")
        # In the standard order, so that two files of the same content print the same.
        first = [name for name in dict.fromkeys([*KEY, *COLUMNS]) if name in table]
        table = table[[*first, *sorted(table.columns.drop([*first, "_file", "_row"]))]]
        # As bytes, since Windows would write a redirected table in its own code page.
        typer.echo(csv_text(table).encode("utf-8"), nl=False)
    for words, count in derivations(dataset.specimens).items():
        say(f"assumed: {words} ({counted(count, 'specimen')})", err=as_csv)
    for problem in dataset.problems:
        say(f"{problem.severity}: {problem}", err=as_csv or problem.severity == "error")
    if plot:
        say(draw_dataset(dataset, plot), err=as_csv)
    failed = any(problem.severity == "error" for problem in dataset.problems)
    sizes = counted(len(dataset.specimens), "specimen"), counted(len(dataset.readings), "reading")
    state = {
        "not downloaded": "remote, so its tables were not checked (give --remote)",
        "awaiting data": f"awaiting data (`calcobs add {dataset.name} FILE...` fills it)",
    }.get(dataset.status, ", ".join(sizes))
    say(f"{dataset.name}: {state}; {tally(dataset.problems)}", err=as_csv or failed)
    if failed:
        raise typer.Exit(2)


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def tally(problems: Sequence[Problem]) -> str:
    errors = sum(problem.severity == "error" for problem in problems)
    return f"{counted(errors, 'error')}, {counted(len(problems) - errors, 'warning')}"


def say(line: str, *, err: bool = False) -> None:
    """One line of plain text: a user's cell can neither break it nor steer the terminal."""
    typer.echo(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line), err=err)
