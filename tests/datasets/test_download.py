"""Downloads, against a server that the test starts. All figures are synthetic."""

import hashlib
import importlib.util
import os
import shutil
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from calcobs.core.errors import InputError
from calcobs.datasets import download
from calcobs.datasets.load import load_dataset
from calcobs.datasets.sources import describe
from calcobs.tables import limits
from synthetic_datasets import MEASUREMENTS, write_dataset

CONTENT = MEASUREMENTS.encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/silent":
            self.server.finished.wait(5)
            return
        if self.path == "/busy" and len(self.server.requests) < 3:
            self.send_error(429 if len(self.server.requests) == 1 else 503)
            return
        first = len(self.server.requests) == 1
        if self.path.startswith("/wait") and first:
            self.send_response(429)
            self.send_header("Retry-After", self.path.removeprefix("/wait"))
            self.end_headers()
            return
        if self.path == "/hung_up" and first:
            return
        if self.path.startswith("http://"):  # as a proxy
            self.server.finished.wait(0.3)
        self.send_response(404 if self.path == "/absent" else 200)
        if not self.path.startswith("/unsized"):
            self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        if self.path.endswith("_once") and first:
            self.wfile.write(CONTENT[:9])
            self.server.finished.wait(0.5 * (self.path == "/stalls_once"))
            return
        self.wfile.write({"/cut": CONTENT[:9], "/other": CONTENT[::-1]}.get(self.path, CONTENT))

    def do_CONNECT(self):
        self.server.requests.append(self.path)
        self.send_error(self.server.refusal)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "BACKOFF", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.finished = [], threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def cached(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCOBS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "synthetic" / "curves.csv"


@pytest.fixture
def remote(tmp_path, server, cached):
    def remote(path="/curves", file="curves.csv", scheme="http"):
        url, sha256 = f"{scheme}://127.0.0.1:{server.server_port}{path}", hashlib.sha256(CONTENT)
        pinned = f"remote: {{file: '{file}', url: '{url}', sha256: {sha256.hexdigest()}}}\n"
        yaml = pinned + "measurements: curves.csv"
        return write_dataset(tmp_path / "synthetic", yaml, measurements=None)

    return remote


def test_a_file_is_downloaded_once_with_progress(remote, server, cached, capsys):
    folder = remote()
    assert describe(folder).status == "not downloaded"
    for _ in range(2):
        dataset = load_dataset(folder, remote=True)
        assert (dataset.status, len(dataset.readings)) == ("remote", 5)
    assert (server.requests, cached.read_bytes()) == (["/curves"], CONTENT)
    assert describe(folder).status == "remote"
    assert "synthetic/curves.csv" in capsys.readouterr().err


def test_an_abandoned_draft_is_removed_and_another_run_s_is_kept(remote, cached):
    cached.parent.mkdir(parents=True)
    abandoned, growing = (cached.with_name(f".curves.{pid}.part.csv") for pid in (1, 2))
    abandoned.touch()
    growing.touch()
    os.utime(abandoned, (0, 0))
    download.download_dataset(remote())
    assert set(cached.parent.iterdir()) == {cached, growing}


def test_a_busy_server_is_asked_again(remote, server, cached):
    download.download_dataset(remote("/busy"))
    assert (len(server.requests), cached.read_bytes()) == (3, CONTENT)


@pytest.mark.parametrize("path", ["/cut_once", "/unsized_once", "/stalls_once", "/hung_up"])
def test_a_download_that_breaks_off_is_tried_again(remote, server, cached, monkeypatch, path):
    if path == "/stalls_once":
        monkeypatch.setattr(download, "TIMEOUT", (1, 0.3))
    download.download_dataset(remote(path))
    assert (len(server.requests), cached.read_bytes()) == (2, CONTENT)


def test_the_pause_that_a_server_asks_for_is_kept(remote, server, monkeypatch):
    pauses = []
    monkeypatch.setattr(download.time, "sleep", pauses.append)
    with pytest.raises(InputError, match="answered 429, and asks to wait 3600 s"):
        download.download_dataset(remote("/wait3600"))
    server.requests.clear()
    download.download_dataset(remote("/wait7"))
    assert pauses == [7]


@pytest.fixture
def proxy(server, monkeypatch):
    """The test's server is the proxy too."""
    for name in "no_proxy", "NO_PROXY":
        monkeypatch.delenv(name, raising=False)
    for name in "http_proxy", "https_proxy":
        monkeypatch.setenv(name, f"http://me:secret@127.0.0.1:{server.server_port}")
    return f"127.0.0.1:{server.server_port}"


def test_a_proxy_is_given_time(remote, proxy, cached, monkeypatch):
    monkeypatch.setattr(download, "TIMEOUT", (0.1, 0.1))
    download.download_dataset(remote())
    assert cached.read_bytes() == CONTENT


@pytest.mark.parametrize(("status", "tries"), [(403, 1), (407, 1), (502, 5)])
def test_a_proxys_refusal_is_named(remote, server, proxy, status, tries):
    server.refusal = status
    with pytest.raises(InputError, match=f"the proxy {proxy} refused .* {status}") as raised:
        download.download_dataset(remote(scheme="https"))
    assert "secret" not in str(raised.value)
    assert len(server.requests) == tries


def test_a_proxy_that_is_not_there_is_named(remote, server, proxy):
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match=f"the proxy {proxy} does not answer"):
        download.download_dataset(remote(scheme="https"))


def test_a_socks_proxy_is_named_with_the_package_that_it_needs(remote, proxy, monkeypatch):
    if importlib.util.find_spec("socks"):
        pytest.skip("PySocks is installed")
    monkeypatch.setenv("http_proxy", f"socks5://{proxy}")
    with pytest.raises(InputError, match=f"{proxy} is a SOCKS proxy.*pip install pysocks"):
        download.download_dataset(remote())


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_a_missing_certificate_is_named_and_the_advice_works(remote, server, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    files = ["subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *files], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    folder = remote(scheme="https")
    with pytest.raises(InputError, match=r"certificate is not trusted .*REQUESTS_CA_BUNDLE"):
        download.download_dataset(folder)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "absent.pem"))
    with pytest.raises(InputError, match="the file of certificates is missing"):
        download.download_dataset(folder)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    assert download.download_dataset(folder)["curves.csv"].read_bytes() == CONTENT


def test_the_default_run_neither_downloads_nor_uses_the_cache(remote, server, cached):
    folder = remote()
    assert load_dataset(folder).status == "not downloaded"
    assert not cached.parent.parent.exists()
    download.download_dataset(folder)
    dataset = load_dataset(folder)
    assert (dataset.status, len(dataset.specimens), len(dataset.readings)) == (
        "not downloaded",
        0,
        0,
    )


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/other", "checksum is not the pinned"),
        ("/cut", "broke off"),
        ("/absent", "answered 404"),
        ("/silent", "no answer"),
    ],
)
def test_a_bad_download_is_not_kept(remote, cached, monkeypatch, path, cause):
    if path == "/silent":
        monkeypatch.setattr(download, "TIMEOUT", (1, 0.1))
    with pytest.raises(InputError, match=cause) as raised:
        load_dataset(remote(path), remote=True)
    assert f"{path} by hand and save it as {cached}" in str(raised.value)
    assert list(cached.parent.iterdir()) == []


def test_with_no_server_a_copy_put_there_by_hand_works(remote, server, cached):
    folder = remote()
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match=r"curves.csv: could not be downloaded: no network"):
        load_dataset(folder, remote=True)
    cached.write_bytes(b"another file")
    with pytest.raises(InputError, match="the copy in the cache has the wrong"):
        load_dataset(folder, remote=True)
    assert cached.read_bytes() == b"another file"
    cached.write_bytes(CONTENT)
    assert len(load_dataset(folder, remote=True).readings) == 5


@pytest.mark.parametrize("path", ["/curves", "/unsized"])
def test_a_download_stops_at_the_limit(remote, cached, monkeypatch, path):
    monkeypatch.setattr(limits, "FILE_BYTES", 20)
    with pytest.raises(InputError, match="larger than the limit"):
        download.download_dataset(remote(path))
    assert not cached.exists()


def test_a_cache_that_cannot_be_written(remote, cached):
    cached.parent.parent.touch()
    with pytest.raises(InputError, match="the cache cannot be written"):
        download.download_dataset(remote())


@pytest.mark.parametrize("file", ["../curves.csv", "sub/curves.csv", ".."])
def test_a_file_name_cannot_leave_the_cache(remote, server, file):
    with pytest.raises(InputError, match=r"key remote\[0\].file"):
        download.download_dataset(remote(file=file))
    assert server.requests == []
