"""`calcobs methods` and `calcobs datasets`."""

import sys
import textwrap
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from calcobs.core.errors import InputError, did_you_mean


def load_own_methods() -> None:
    """Only in a study folder: elsewhere a methods/ folder may hold scripts not meant to be run."""
    from calcobs.methods.discovery import load_methods

    own = Path("methods")
    is_study = Path("config.yaml").is_file()
    if not is_study and any(own.glob("*.py")):
        cause = "is loaded only beside a config.yaml; `calcobs init .` makes one"
        print(f"warning: methods/ {cause}", file=sys.stderr)
    with redirect_stdout(sys.stderr):  # a file may print as it loads
        problems = load_methods(own if is_study else None)
    for problem in problems:
        print(f"warning: {problem}", file=sys.stderr)


def methods(
    id: Annotated[str | None, typer.Argument(metavar="[ID]", help="Show one in full.")] = None,
) -> None:
    """List the methods with their verification status, or show one's source and options."""
    from calcobs.methods.registry import VERIFICATION, Method, exact_id, facts, registered

    load_own_methods()
    id = id and exact_id(id)
    groups: dict[tuple[str, str, bool], list[Method]] = {}
    for entry in sorted(registered(), key=lambda entry: (entry.kinds, entry.id)):
        groups.setdefault((entry.id, ", ".join(entry.kinds), entry.built_in), []).append(entry)
    if id and id not in (ids := {key[0] for key in groups}):
        raise InputError(f"unknown method {id!r}{did_you_mean(id, ids)}")

    rows = [("method", "for", "status", "gives", "name")]
    for (label, kinds, _), entries in groups.items():
        told, gives = facts(entries), ", ".join(entry.quantity for entry in entries)
        rows.append((label, kinds, " ".join(told["letters"]), gives, told["name"]))
        if label == id:
            options = {key: o.describe() for entry in entries for key, o in entry.options.items()}
            lines = {
                "name": told["name"],
                "gives": gives,
                "source": told["citation"],
                "status": told["verification"],
                "range": told["valid"],
                "caveat": told["caveat"],
                "options": "; ".join(f"{key}={text}" for key, text in options.items()),
            }
            print(f"{label}, for a {' or '.join(entries[0].kinds)}")
            for key, text in lines.items():
                print(_wrapped(f"  {key:8} {text or '-'}", indent=11))
            print()
    if not id:
        _print_table(rows)
        print()
    for letter, meaning in VERIFICATION.items():
        print(f"{letter}: {meaning}")
    print("No standard's own text was at hand. `calcobs methods ID` shows source and options.")


def datasets(folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path()) -> None:
    """List the bundled datasets and those of a study folder, with their status."""
    from calcobs.datasets.catalogue import study_datasets
    from calcobs.datasets.sources import describe

    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    found, problems = [], []
    for path in study_datasets(folder).values():
        try:
            found.append(describe(path))
        except InputError as error:
            problems += error.problems
    rows = [(d.name, d.kind, d.status, " ".join(d.title.split())) for d in found]
    _print_table([("dataset", "kind", "status", "title"), *rows])
    if awaiting := [d.name for d in found if d.status == "awaiting data"]:
        text = (
            f"Awaiting data: {', '.join(awaiting)}. calcobs does not have their readings. "
            "Put specimens.csv and measurements.csv into "
            "data/experiments/<name>/, and the next run includes them."
        )
        print("\n" + _wrapped(text))
    print("\nRemote datasets are downloaded and used by `calcobs run --remote` alone.")
    if problems:
        raise InputError(problems)


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _wrapped(text: str, indent: int = 0) -> str:
    return textwrap.fill(text, 100, subsequent_indent=" " * indent)
