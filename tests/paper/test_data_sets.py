"""The registry of data sets, its mirrors and its checks, against servers on loopback."""

import shutil
import ssl
import subprocess
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from dkcs_gt import InputError
from dkcs_gt.io._parse import count_records
from dkcs_gt.io.sources import _datasets
from dkcs_gt.io.sources._registry import DATASETS, Counts, Dataset
from experiments._data import FILES, data_path

CONTENT, BLOB = b"hello\n", "ce013625030ba8dba906f756967f9e9ca394464a"  # by `git hash-object`


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Serves a folder and gives its address. There is no shared folder, and no origin but on loopback."""

    def start(folder, context=None):
        handler = partial(SimpleHTTPRequestHandler, directory=folder)
        server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), handler))
        if context:
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        stack.callback(server.shutdown)
        return f"{'https' if context else 'http'}://127.0.0.1:{server.server_port}"

    for name in ("DKCS_OFFLINE", "DKCS_MIRROR", "DKCS_SNAP_URL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("DKCS_SHARED", str(tmp_path / "absent"))
    monkeypatch.setenv("DKCS_DATA", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(_datasets, "PAUSES", ())
    for folder in ("origin", "mirror"):
        (tmp_path / folder).mkdir()
    with ExitStack() as stack:
        origin = start(tmp_path / "origin")
        for name, dataset in DATASETS.items():
            monkeypatch.setitem(DATASETS, name, dataset._replace(address=f"{origin}/{dataset.file_name}"))
        monkeypatch.setitem(DATASETS, "tiny", Dataset(f"{origin}/tiny", BLOB, "nobody"))
        yield start


@pytest.mark.parametrize(
    ("variable", "holder", "found"),
    [
        (None, "origin", True),
        ("DKCS_MIRROR", "mirror", True),
        ("DKCS_MIRROR", "origin", False),
        ("DKCS_SNAP_URL", "mirror", True),
        ("DKCS_SNAP_URL", "origin", True),
    ],
)
def test_where_a_file_is_asked_for(serve, tmp_path, monkeypatch, variable, holder, found):
    (tmp_path / holder / "tiny").write_bytes(CONTENT)
    if variable:
        monkeypatch.setenv(variable, serve(tmp_path / "mirror"))
    if found:
        assert data_path("tiny") == tmp_path / "cache" / "tiny"
        assert data_path("tiny").read_bytes() == CONTENT
    else:
        with pytest.raises(InputError, match=r"status 404.*by hand.*Its origin is http"):
            data_path("tiny")


def test_a_pinned_file_must_match_byte_for_byte(serve, tmp_path):
    (tmp_path / "origin" / "tiny").write_bytes(CONTENT.upper())
    with pytest.raises(InputError, match=r"checksum.*DKCS_MIRROR"):
        data_path("tiny")
    assert not list((tmp_path / "cache").iterdir())


def test_the_shared_folder_comes_first(serve, tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "CYC2008.txt").touch()
    monkeypatch.setenv("DKCS_SHARED", str(tmp_path))
    assert data_path("CYC2008.txt") == tmp_path / "data" / "CYC2008.txt"


@pytest.mark.parametrize(
    ("bundle", "message"),
    [
        (None, r"certificate could not be verified \(self.signed"),
        ("empty.pem", "certificate could not be verified"),
        ("absent.pem", "trusted certificates cannot be read"),
        ("own.pem", None),
    ],
)
def test_a_certificate_error_is_reported_as_one(serve, tmp_path, monkeypatch, bundle, message):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out own.pem -subj /CN=test"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(["openssl", *request.split(), *names], cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "own.pem", tmp_path / "key.pem")
    (tmp_path / "empty.pem").touch()
    (tmp_path / "mirror" / "tiny").write_bytes(CONTENT)
    monkeypatch.setenv("DKCS_MIRROR", serve(tmp_path / "mirror", context))
    if bundle:
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / bundle))
    if message is None:
        assert data_path("tiny").read_bytes() == CONTENT
    else:
        with pytest.raises(InputError, match=f"{message}.*REQUESTS_CA_BUNDLE"):
            data_path("tiny")


def test_every_real_file_passes_its_check(serve, shared, monkeypatch, caplog):
    files = [path for path in shared.glob("[df]*/*") if path.name in FILES]
    assert {path.name for path in shared.glob("data/*") if path.suffix != ".jsonl"} <= set(FILES)
    for path in files:
        monkeypatch.setenv("DKCS_MIRROR", serve(path.parent))
        assert data_path(path.name).read_bytes() == path.read_bytes()
        if isinstance(check := DATASETS[FILES[path.name]].check, Counts):
            assert count_records(path) == check[:2]
    assert "differ" not in caplog.text
