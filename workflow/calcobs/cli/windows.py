"""What the commands must do differently on Windows."""

import errno
import glob
import os
import re
from collections.abc import Collection, Sequence

from calcobs.core.errors import InputError

# PowerShell completes a folder as '.\my study\'. Windows reads the \" that it is passed on as a
# plain quote, so the argument becomes `.\my study"` and swallows the rest of the line.
_QUOTED_FOLDER = re.compile(r'((?:\.\.?|[A-Za-z]:|\\)\\[^"]*)"(.*)')


def as_a_shell_gives(words: Sequence[str], options_with_values: Collection[str]) -> list[str]:
    """The arguments with ~, * and ? expanded, which the shells of Windows leave to the program.

    Typer's own expansion would take `beam[1].csv` for beam1.csv, and `--specimen B1*` for B1.csv.
    Here brackets are plain characters, and an option's value is never a pattern.
    """
    arguments: list[str] = []
    for word in map(_without_stray_quote, words):
        if re.match(r"~([\\/]|$)", word):
            word = os.path.expanduser(word)  # noqa: PTH111 (the rest of the word stays as it is)
        is_value = bool(arguments) and arguments[-1] in options_with_values
        arguments += [word] if is_value else _matching_files(word) or [word]
    return arguments


def _matching_files(word: str) -> list[str]:
    if "*" not in word and "?" not in word:
        return []
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True))  # noqa: PTH207 (any root)


def _without_stray_quote(word: str) -> str:
    if not (match := _QUOTED_FOLDER.fullmatch(word)):
        return word
    folder, swallowed = match.groups()
    if swallowed.strip():
        raise InputError(
            f"{folder}\\: Windows misreads a backslash before a closing quote. Leave out the "
            "backslash at the end of this folder's name"
        )
    return folder


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of the output has gone, which Windows reports as an invalid argument."""
    if error.errno != errno.EINVAL:
        return False
    try:  # any other call can raise that error too, so ask the output itself
        print(flush=True)
    except OSError:
        return True
    return False
