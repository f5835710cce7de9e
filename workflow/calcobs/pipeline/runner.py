"""`calcobs run`: Snakemake in a study folder, with its chatter in a log and progress on screen."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.core.paths import HOME
from calcobs.pipeline import plan
from calcobs.pipeline.messages import LOGS, closing_message, failure_message
from calcobs.pipeline.progress import Progress

PROFILES = HOME / "workflow" / "profiles"
_LOG = LOGS / "snakemake.log"
# Snakemake's own command, less the garbage collector's rounds over its imports, which take a
# fifth of a run that has nothing to do.
_SNAKEMAKE = (
    "import gc; gc.disable(); from snakemake.cli import main; gc.freeze(); gc.enable(); main()"
)


class RunError(Exception):
    """A job failed for another reason than bad input."""


def run_study(folder: Path, *, remote: bool, cores: int | None, profile: str | None) -> str:
    """Returns what to print at the end."""
    if not (folder / "config.yaml").is_file():
        cause = "there is no config.yaml here; `calcobs init` makes a study folder"
        raise InputError(Problem(cause, str(folder.resolve())))
    snakefile = folder / "Snakefile" if (folder / "Snakefile").is_file() else HOME / "Snakefile"
    command = [
        *(sys.executable, "-P", "-X", "utf8", "-c", _SNAKEMAKE, "--nocolor", "--nolock"),
        *("--snakefile", str(snakefile.resolve()), "--cores", str(cores or "all")),
        *("--workflow-profile", str(PROFILES / "default")),
        *(("--profile", str(_profile_folder(profile))) if profile else ()),
        *(("--config", "remote=true") if remote else ()),
    ]
    if cache := os.environ.get("CALCOBS_CACHE"):  # as the user meant it, before the folder changes
        os.environ["CALCOBS_CACHE"] = str(Path(cache).expanduser().resolve())
    with chdir(folder), _only_run_here():
        for refusal in LOGS.glob("*.refused"):
            refusal.unlink()
        # Here, not in a job: faults come at once, and a cluster's nodes may have no network.
        if plan.Plan({"remote": True} if remote else {}).remote:
            _download()
        if _follow(command):
            raise InputError(refused) if (refused := failure_message()) else RunError(_failure())
        if not (plan.RESULTS / "headline.txt").exists():
            return "Done. This Snakefile's default target does not include the report."
        return closing_message()


def _profile_folder(profile: str) -> Path:
    for folder in Path(profile), PROFILES / profile:
        if (folder / "config.yaml").is_file():
            return folder.resolve()
    raise InputError(f"--cluster {profile}: give slurm, or a folder with a Snakemake config.yaml")


@contextmanager
def _only_run_here() -> Iterator[None]:
    """Snakemake's own lock outlives a killed run and blocks the next. The system's does not."""
    from filelock import FileLock, Timeout

    try:
        LOGS.mkdir(parents=True, exist_ok=True)
        lock = FileLock(LOGS / "run.lock").acquire(timeout=0)
    except Timeout:
        raise InputError(Problem("another run is at work here", str(Path.cwd()))) from None
    except OSError as error:
        raise InputError(Problem(f"cannot write: {error.strerror}", str(LOGS.resolve()))) from None
    with lock:
        yield


def _download() -> None:
    from calcobs.datasets.download import download_dataset

    for folder in plan.datasets().values():
        download_dataset(folder)


def _follow(command: list[str]) -> int:
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "errors": "replace"}
    with (
        subprocess.Popen(command, encoding="utf-8", **options) as process,  # type: ignore[call-overload]
        _LOG.open("w", encoding="utf-8", buffering=1) as log,
        Progress() as progress,
    ):
        with suppress(ValueError):  # only the main thread may set a handler
            signal.signal(signal.SIGTERM, lambda *_: process.send_signal(signal.SIGTERM))
        for line in process.stdout:
            log.write(line)
            progress.read(line)
    return int(process.returncode)


def _failure() -> str:
    text = _LOG.read_text(encoding="utf-8")
    logs = [Path(name) for name in dict.fromkeys(re.findall(r"log: (\S+) \(check log", text))]
    tails = [
        f"{log.resolve()} ends:\n{_tail(log.read_text(encoding='utf-8', errors='replace'))}"
        for log in logs
        if log.is_file() and log.stat().st_size
    ]
    said = tails or [_tail(text)]
    # Windows lets nobody replace a table that a spreadsheet has open.
    if any("PermissionError" in part for part in (text, *tails)):
        said.append("If a file in results/ is open in another program, close it and run again.")
    return "\n\n".join([*said, f"The run failed. Its log: {_LOG.resolve()}"])


def _tail(text: str) -> str:
    return "\n".join(text.splitlines()[-15:])
