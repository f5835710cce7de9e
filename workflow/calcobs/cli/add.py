"""`calcobs add`: a dataset from the user's own files."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from calcobs.cli.check import say, tally
from calcobs.cli.pictures import draw_added
from calcobs.cli.sharing import add_whole_dataset
from calcobs.core.errors import InputError, Problem

# The rest are for `calcobs check`, so that what is missing stays on the screen.
_LISTED = 15


def _option(text: str, metavar: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, **more)


Texts = list[str] | None


def add(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="The dataset's name, such as smith_2020.")],
    files: Annotated[
        list[str],
        typer.Argument(
            help="Tables of specimens, and curves; or one dataset's zip, folder or URL."
        ),
    ],
    column: Annotated[
        Texts,
        _option("What a column holds, and in which unit: Y=P_kN, or FILE:Y=P_kN.", "HEADER=NAME"),
    ] = None,
    ignore: Annotated[Texts, _option("A column to drop.", "HEADER")] = None,
    units: Annotated[
        str, _option("Units of the columns that state none: mm,mm2,MPa,kN.", "LIST")
    ] = "",
    constants: Annotated[
        Texts, _option("A value for all specimens: loading=four_point.", "NAME=VALUE", "--set")
    ] = None,
    specimen: Annotated[
        Texts, _option("Whose curve it is; of several curves, CURVE=MARK.", "MARK")
    ] = None,
    zero: Annotated[
        bool, typer.Option("--zero", help="Subtract each curve's first reading from the rest.")
    ] = False,
    kind: Annotated[
        str | None,
        _option("beam (the default), tie, column, or a word of your own such as slab.", "KIND"),
    ] = None,
    title: Annotated[str | None, _option("The dataset's title.", "TEXT")] = None,
    citation: Annotated[str | None, _option("Where the tests were published.", "TEXT")] = None,
    study: Annotated[Path, _option("The study folder.", "DIR")] = Path(),
    sheet: Annotated[str | None, _option("The sheet to read.", "NAME")] = None,
    header_row: Annotated[int | None, _option("The header's row; 0 for none.", "N", min=0)] = None,
    skip_rows: Annotated[str, _option("Rows that are not data: 2,3.", "LIST")] = "",
    encoding: Annotated[str | None, _option("Such as cp1257.", "NAME")] = None,
    delimiter: Annotated[str | None, _option("Such as ; or tab.", "CHAR")] = None,
    decimal: Annotated[str | None, _option("A point or a comma.", "CHAR")] = None,
) -> None:
    """Make a dataset from your own files, or add them to one. Your files stay as they are."""
    from calcobs.datasets.add.build import add_files
    from calcobs.datasets.add.request import Request
    from calcobs.sharing.receive import is_whole_dataset
    from calcobs.tables.layout import Layout, row_numbers

    if any(map(is_whole_dataset, files)):
        sources = {key: context.get_parameter_source(key) for key in context.params}
        given = {key for key, source in sources.items() if source and source.name != "DEFAULT"}
        if files[1:] or given - {"name", "files", "study"}:
            raise InputError("a zip, a folder or a URL is added alone, with no flag but --study")
        add_whole_dataset(name, files[0], study)
        return
    marks = [text if "=" in text else f"={text}" for text in specimen or []]
    request = Request(
        *(name, [Path(file) for file in files], study, kind, title, citation),
        columns=_pairs("--column", column),
        units=[unit for unit in units.split(",") if unit.strip()],
        constants=_pairs("--set", constants),
        marks=_pairs("--specimen", marks),
        zero=zero,
        layout=Layout(encoding, delimiter, decimal, sheet, header_row, row_numbers(skip_rows)),
        ignore=[header.strip() for header in ignore or []],
    )
    account, problems = add_files(request)
    for table, lines in account.read.items():
        say(table)
        for line in lines:
            say(f"  {line}")
    for line in ("", f"Wrote {account.folder}", draw_added(account.folder), *account.notes):
        say(line)
    for line in _in_short(problems)[:_LISTED]:
        say(line)
    if problems:
        say(f"In all: {tally(problems)}")
    if account.missing:
        say(f"Still missing, to be given in {account.folder / 'dataset.yaml'}:")
    for line in account.missing:
        say(f"  {line}")
    if account.missing or problems:
        say(f"Next: settle these, and run `calcobs check {_quoted(account.folder)}`.")
    else:
        say("Nothing is missing, and the audit finds nothing. Next: `calcobs run`.")


def _quoted(path: Path) -> str:
    """A path as it is typed in a command. Double quotes are those that every shell knows."""
    return str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'


def _in_short(problems: list[Problem]) -> list[str]:
    """Errors first, and of many findings that differ only in their figures, the first."""
    alike: dict[object, list[Problem]] = {}
    for problem in sorted(problems, key=lambda problem: problem.severity):
        kind = (
            problem.severity,
            problem.file,
            problem.column,
            re.sub(r"\S*\d\S*", "", problem.cause),
        )
        alike.setdefault(kind, []).append(problem)
    return [
        f"{problem.severity}: {problem}"
        + (f" (and {len(same) - 1:,} more like it)" if same[3:] else "")
        for same in alike.values()
        for problem in (same[:1] if same[3:] else same)
    ]


def _pairs(flag: str, texts: Texts) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts or []:
        # A header may hold = itself, and so may a value; a column's name does not.
        parts = text.partition("=") if flag == "--set" else text.rpartition("=")
        key, sign, value = map(str.strip, parts)
        if not (sign and value and (key or flag == "--specimen")):
            raise InputError(f"{flag} {text}: needs a name and a value, with = between them")
        if pairs.setdefault(key, value) != value:
            raise InputError(f"{flag} is given twice for {key or 'one curve'}")
    return pairs
