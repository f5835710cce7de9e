"""The `calcobs` command. Each command imports its work late, so that `--help` stays quick.

Private: programs use the commands, or the names that `calcobs` itself exports.
"""

import io
import os
import sys
from typing import Annotated, Any

import typer

import calcobs
from calcobs.cli.add import add
from calcobs.cli.calc import calc
from calcobs.cli.check import check
from calcobs.cli.invert import invert
from calcobs.cli.listings import datasets, methods
from calcobs.cli.sharing import pack, verify
from calcobs.cli.stats import stats
from calcobs.cli.study import init, run
from calcobs.cli.windows import as_a_shell_gives, is_closed_pipe
from calcobs.core.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in init, run, calc, stats, add, check, pack, verify, invert, methods, datasets:
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(calcobs.__version__)
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """How well calculation methods for reinforced concrete predict real tests."""


def _options_with_values() -> set[str]:
    """The names of all commands' options that take a value, such as --specimen."""
    group: Any = typer.main.get_command(app)
    return {
        name
        for command in group.commands.values()
        for parameter in command.params
        if parameter.param_type_name == "option" and not parameter.is_flag
        for name in parameter.opts
    }


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # Windows would write its code page to a pipe
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        arguments = sys.argv[1:]
        if sys.platform == "win32":
            arguments = as_a_shell_gives(arguments, _options_with_values())
        try:
            app(arguments, prog_name="calcobs")
        finally:
            sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        if not (isinstance(error, BrokenPipeError) or is_closed_pipe(error)):
            raise
        # The reader has gone, as under `| head`. Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
