"""Fetching a remote dataset's pinned files into the cache."""

import os
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import file_hash, whole_file
from calcobs.datasets.description import Download, read_description
from calcobs.tables import limits

# Seconds to wait for each of a host's addresses, and then for each block of the file.
TIMEOUT = (3.0, 30.0)
# A proxy must itself reach the server before it answers, and may scan the whole file first.
PROXY_TIMEOUT = (60.0, 120.0)
RETRIES, BACKOFF = 4, 1.0  # the pauses are 0, 2, 4 and 8 seconds
LONGEST_PAUSE = 60.0  # that a server may ask for
_ABANDONED_AFTER = 24 * 3600.0  # seconds since a draft last grew

_NO_ANSWER = "no network, or no answer from the server"
_CERTIFICATES = "Set REQUESTS_CA_BUNDLE to a file with the certificates that your network uses"


class _BrokeOff(Exception):
    """The file began to come, so another try may bring all of it."""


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


def download_unpinned(url: str, path: Path, label: str) -> None:
    """Fetch a file whose checksum is not known beforehand. `label` names it to the user."""
    if failure := _download(Download.model_construct(url=url, sha256=""), path, label):
        raise InputError(Problem(failure, label))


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

    _remove_abandoned_drafts(path.parent)
    # Inside a session, Retry would not see a body that breaks off. So it times this loop.
    retry = Retry(RETRIES, backoff_factor=BACKOFF)
    while True:
        asked = 0.0
        try:
            with whole_file(path) as draft:
                _stream(file, draft, label)
            return None
        except InputError as error:
            return error.problems[0].cause
        except _BrokeOff as error:
            cause = str(error)
        except (requests.RequestException, ValueError) as error:
            cause, may_pass = _diagnosis(error, _proxy_for(file.url))
            if not may_pass:
                return cause
            with suppress(Exception):  # no answer, or one that names no time
                asked = retry.parse_retry_after(vars(error)["response"].headers["Retry-After"])
        except OSError as error:
            if error.errno is None:  # requests' own, before it connects
                return f"the file of certificates is missing ({error}). {_CERTIFICATES}"
            return f"the cache cannot be written ({error.strerror}); CALCOBS_CACHE names another"
        if not retry.total:
            return f"{cause}, in {RETRIES + 1} tries"
        if asked > LONGEST_PAUSE:
            return f"{cause}, and asks to wait {asked:.0f} s"
        retry = retry.increment()
        time.sleep(max(asked, retry.get_backoff_time()))


def _remove_abandoned_drafts(folder: Path) -> None:
    """Remove what killed downloads left. A recent draft may be another run's, on any computer."""
    for draft in folder.glob(".*.part*"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()


def _proxy_for(url: str) -> str | None:
    """The proxy's host and port, without the password that its address may hold."""
    from requests.utils import get_environ_proxies, select_proxy

    address = select_proxy(url, get_environ_proxies(url))
    return address and address.rpartition("@")[2].rpartition("//")[2].rstrip("/")


def _diagnosis(error: Exception, proxy: str | None) -> tuple[str, bool]:
    """The cause in words, and whether another try may succeed."""
    from requests import exceptions

    tunnel = re.search(r"Tunnel connection failed: (\d+)", str(error))
    if tunnel or isinstance(error, exceptions.HTTPError):
        status = int(tunnel[1]) if tunnel else vars(error)["response"].status_code
        may_pass = status in (408, 429) or status >= 500
        if tunnel or status == 407:
            need = "; give your name and password in HTTPS_PROXY" * (status == 407)
            return f"the proxy {proxy} refused the connection with {status}{need}", may_pass
        return f"the server{f' or the proxy {proxy}' * bool(proxy)} answered {status}", may_pass
    if isinstance(error, exceptions.InvalidSchema) and "SOCKS" in str(error):
        remedy = "run `pip install pysocks`, or name an HTTP proxy in HTTPS_PROXY"
        return f"the proxy {proxy} is a SOCKS proxy, which needs a further package; {remedy}", False
    if isinstance(error, exceptions.ProxyError):
        return f"the proxy {proxy} does not answer; check HTTPS_PROXY and HTTP_PROXY", False
    if isinstance(error, exceptions.SSLError):
        if reason := re.search(r"certificate verify failed: ([^(]+)", str(error)):
            return f"a certificate is not trusted ({reason[1].strip()}). {_CERTIFICATES}", False
        if "CERTIFICATE" in str(error):
            return f"a certificate is missing. {_CERTIFICATES}", False
        return "no secure connection could be made", True
    if "Connection aborted" in str(error):
        return "the connection broke off", True
    if isinstance(error, exceptions.ConnectionError | exceptions.Timeout):
        silent = f"no answer through the proxy {proxy}" if proxy else _NO_ANSWER
        return f"could not be downloaded: {silent}", False
    return f"could not be downloaded: {type(error).__name__}", False


def _stream(file: Download, draft: Path, label: str) -> None:
    import requests
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    title = TextColumn("Downloading {task.description}", markup=False)
    timeout = PROXY_TIMEOUT if _proxy_for(file.url) else TIMEOUT
    with draft.open("wb") as out, requests.get(file.url, stream=True, timeout=timeout) as response:
        response.raise_for_status()
        # The length of a compressed answer is not the file's.
        packed = "content-encoding" in response.headers
        total = None if packed else int(response.headers.get("content-length", 0)) or None
        limits.check_bytes(label, total or 0)
        with Progress(
            title, BarColumn(20), DownloadColumn(), console=Console(stderr=True)
        ) as progress:
            task = progress.add_task(label, total=total)
            try:
                for block in response.iter_content(1 << 16):
                    out.write(block)
                    limits.check_bytes(label, out.tell())
                    progress.update(task, completed=out.tell())
            except requests.RequestException:
                raise _BrokeOff("the download broke off") from None
            progress.update(task, total=out.tell())
    if file.sha256 and not _is_intact(draft, file):
        cause = f"refused: its SHA-256 checksum is not the pinned {file.sha256}"
        # With no length given, a file that was cut short looks whole.
        raise InputError(cause) if total else _BrokeOff(cause)
