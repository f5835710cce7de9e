"""Three ways to give a command: on Windows in a console, on Windows through pipes, and on Linux."""

import os
import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pexpect

PATIENCE = 1800  # seconds; Wine is slow on a busy machine
_ESCAPE_SEQUENCE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|\x1b\][^\x07]*\x07")


@dataclass
class Outcome:
    """How a command ended. `text` is all that it showed, `stdout` the piped part of that."""

    code: int
    text: str
    stdout: str = ""

    def shows(self, words: str) -> bool:
        """White space is ignored, because a console may move its cursor in place of a space."""
        return "".join(words.split()) in "".join(self.text.split())

    def expect(self, code: int, *phrases: str) -> "Outcome":
        """Check the exit code, that each phrase was shown, and that no traceback was."""
        assert self.code == code, self.text[-4000:]
        assert "Traceback" not in self.text, self.text[-4000:]
        for phrase in phrases:
            assert self.shows(phrase), f"{phrase!r} is not in:\n{self.text}"
        return self


def _words(line: str) -> list[str]:
    """The words of a line as cmd.exe takes it: double quotes group, and a backslash is plain."""
    return [word.strip('"') for word in shlex.split(line, posix=False)]


class Console:
    """A Windows program at work in a console, which Wine draws on a pseudo-terminal."""

    def __init__(self, line: str, folder: Path, **variables: str) -> None:
        self._terminal = pexpect.spawn(
            "wine", _words(line), cwd=folder, env=os.environ | variables, dimensions=(200, 500)
        )

    def is_running(self) -> bool:
        return bool(self._terminal.isalive())

    def press_ctrl_c(self) -> None:
        self._terminal.sendintr()

    def outcome(self, patience: float = PATIENCE) -> Outcome:
        self._terminal.expect(pexpect.EOF, timeout=patience)
        text = _ESCAPE_SEQUENCE.sub("", self._terminal.before.decode("utf-8"))
        return Outcome(self._terminal.wait(), text.replace("\r", ""))


def in_console(line: str, folder: Path, **variables: str) -> Outcome:
    return Console(line, folder, **variables).outcome()


def piped(line: str, folder: Path) -> Outcome:
    return _through_pipes(["wine", *_words(line)], folder, {})


def on_linux(line: str, folder: Path, checkout: Path) -> Outcome:
    """The same line of `calcobs` or `python`, with Linux's Python and the code in `checkout`."""
    program, *arguments = _words(line.replace("\\", "/"))
    module = ["-m", "calcobs"] if program == "calcobs" else []
    command = [sys.executable, *module, *arguments]
    return _through_pipes(command, folder, {"PYTHONPATH": str(checkout / "workflow")})


def _through_pipes(command: list[str], folder: Path, variables: dict[str, str]) -> Outcome:
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | variables,
        input="",
        capture_output=True,
        encoding="utf-8",
        errors="backslashreplace",
        timeout=PATIENCE,
    )
    return Outcome(done.returncode, done.stdout + done.stderr, done.stdout)


def wait_for_file(path: Path, console: Console) -> None:
    """Wait until the program in the console has made this file."""
    deadline = time.monotonic() + PATIENCE
    while not path.exists():
        assert console.is_running(), console.outcome().text
        assert time.monotonic() < deadline, f"{path} did not appear"
        time.sleep(0.2)
