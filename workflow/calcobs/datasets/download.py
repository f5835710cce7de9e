"""Fetching a remote dataset's pinned files into the cache."""

import os
from collections.abc import Sequence
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import file_hash, whole_file
from calcobs.datasets.description import Download, read_description
from calcobs.tables import limits

# Seconds to wait for each of a host's addresses, and then for each block of the file.
TIMEOUT = (2.0, 10.0)
RETRIES, BACKOFF = 4, 1.0  # the pauses are 0, 2, 4 and 8 seconds


def cache_folder(name: str) -> Path:
    if given := os.environ.get("CALCOBS_CACHE"):
        return Path(given).expanduser() / name
    from platformdirs import user_cache_path

    return user_cache_path("calcobs", appauthor=False) / name


def download_dataset(folder: Path) -> dict[str, Path]:
    """Makes sure that the cache holds the dataset's files, and gives their paths by name."""
    return fetch(folder.resolve().name, read_description(folder).remote)


def fetch(name: str, pinned: Sequence[Download]) -> dict[str, Path]:
    """A cache that holds the right files is only read, and no connection is made."""
    paths = {file.file: cache_folder(name) / file.file for file in pinned}
    wanted = [file for file in pinned if not _is_intact(paths[file.file], file)]
    for done, file in enumerate(wanted):
        if failure := _download(file, paths[file.file], f"{name}/{file.file}"):
            # The next file would wait just as long for the same answer.
            left = [(file, failure), *((f, "not downloaded either") for f in wanted[done + 1 :])]
            raise InputError(_by_hand(file, paths[file.file], cause) for file, cause in left)
    return paths


def _by_hand(file: Download, path: Path, cause: str) -> Problem:
    if os.path.isfile(path):  # noqa: PTH113 (this one never raises)
        cause = f"the copy in the cache has the wrong SHA-256 checksum; {cause}"
    return Problem(f"{cause}. Fetch {file.url} by hand and save it as {path}", file.file)


def _is_intact(path: Path, file: Download) -> bool:
    return file_hash(path) == file.sha256.lower()


def _download(file: Download, path: Path, label: str) -> str | None:
    """Why it failed, if it did."""
    import requests
    from urllib3 import Retry

    # Inside a session, Retry would not see a body that breaks off. So it times this loop.
    retry = Retry(RETRIES, backoff_factor=BACKOFF)
    while True:
        try:
            with whole_file(path) as draft:
                _stream(file.url, draft, label)
                if not _is_intact(draft, file):
                    raise InputError(
                        f"refused: its SHA-256 checksum is not the pinned {file.sha256}"
                    )
            return None
        except InputError as error:
            return error.problems[0].cause
        except (requests.RequestException, ValueError) as error:
            cause, may_pass = _diagnosis(error)
            if not (may_pass and retry.total):
                return cause
            retry = retry.increment()
            retry.sleep()
        except OSError as error:
            return f"the cache cannot be written ({error.strerror}); CALCOBS_CACHE names another"


def _diagnosis(error: Exception) -> tuple[str, bool]:
    """The cause in words, and whether another try may succeed."""
    from requests import exceptions

    if isinstance(error, exceptions.HTTPError):
        status = getattr(error.response, "status_code", 0)
        return f"the server answered {status}", status == 429 or status >= 500
    if isinstance(error, exceptions.SSLError):
        return "the server's certificate could not be verified", False
    if isinstance(error, exceptions.ConnectionError | exceptions.Timeout):
        return "could not be downloaded: no network, or no answer from the server", False
    return f"the download broke off ({type(error).__name__})", True


def _stream(url: str, draft: Path, label: str) -> None:
    import requests
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    title = TextColumn("Downloading {task.description}", markup=False)
    with draft.open("wb") as out, requests.get(url, stream=True, timeout=TIMEOUT) as response:
        response.raise_for_status()
        # The length of a compressed answer is not the file's.
        packed = "content-encoding" in response.headers
        total = None if packed else int(response.headers.get("content-length", 0)) or None
        limits.check_bytes(label, total or 0)
        with Progress(
            title, BarColumn(20), DownloadColumn(), console=Console(stderr=True)
        ) as progress:
            task = progress.add_task(label, total=total)
            for block in response.iter_content(1 << 16):
                out.write(block)
                limits.check_bytes(label, out.tell())
                progress.update(task, completed=out.tell())
            progress.update(task, total=out.tell())
