"""Downloads, against a server on loopback."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from dkcs_gt import InputError, read_graph
from dkcs_gt.io.sources import _datasets
from dkcs_gt.io.sources._datasets import SNAP, Counts, fetch_dataset

NAME = "web-Google"
TEXT = b"# FromNodeId\tToNodeId\n" + b"".join(b"%d\t%d\n" % (i, i + 1) for i in range(200))
GOOD = gzip.compress(TEXT)


class _Handler(BaseHTTPRequestHandler):
    """Gives the server's answers in turn, and then the last one again. ``None`` is silence."""

    def do_GET(self):
        answers, paths = self.server.answers, self.server.paths
        paths.append(self.path)
        answer = answers[min(len(paths), len(answers)) - 1]
        if answer is None:
            self.server.over.wait()
            return
        status, body, length = answer
        self.send_response(status)
        if length is not None:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        """The tests check that nothing is printed."""


@pytest.fixture
def server(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.answers, server.paths, server.over = [(200, GOOD, len(GOOD))], [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("DKCS_SNAP_URL", f"http://127.0.0.1:{server.server_port}/data/")
        monkeypatch.setenv("DKCS_DATA", str(tmp_path / "cache"))
        monkeypatch.setenv("DKCS_OFFLINE", "0")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setitem(SNAP, NAME, Counts(201, 200))
        monkeypatch.setattr(_datasets, "PAUSES", (0, 0))
        yield server
        server.over.set()
        server.shutdown()


@pytest.mark.parametrize("length", [len(GOOD), None])
def test_a_graph_is_downloaded_once(server, tmp_path, capfd, length):
    server.answers = [(200, GOOD, length)]
    reports = []
    assert read_graph(NAME, progress=lambda *report: reports.append(report)).num_edges() == 200
    assert reports[-1] == (len(GOOD), length)
    assert [fetch_dataset(NAME)] == list((tmp_path / "cache").iterdir())
    assert fetch_dataset(NAME).read_bytes() == GOOD
    assert server.paths == [f"/data/{NAME}.txt.gz"]
    assert capfd.readouterr() == ("", "")


def test_a_failure_is_tried_again(server):
    server.answers[:0] = [(503, b"", 0), (200, GOOD[:50], len(GOOD))]
    assert fetch_dataset(NAME).read_bytes() == GOOD


@pytest.mark.parametrize(
    ("answer", "message", "attempts"),
    [
        ((404, b"", 0), "status 404", 1),
        ((500, b"", 0), "status 500", 3),
        ((200, b"<!DOCTYPE html><p>Sign in</p>", None), "web page", 3),
        ((200, GOOD[:-9], None), "truncated", 3),
        ((200, GOOD[:50], len(GOOD)), "broke off|truncated", 3),
        ((200, b"", 0), "empty", 3),
        ((200, gzip.compress(TEXT + b"0\t5\n"), None), "201 vertices and 201 arcs, not 201 and 200", 3),
        (None, "timed out", 3),
    ],
)
def test_nothing_bad_stays_in_the_cache(server, tmp_path, monkeypatch, answer, message, attempts):
    server.answers = [answer]
    if answer is None:
        monkeypatch.setattr(_datasets, "TIMEOUT", 0.1)
    with pytest.raises(InputError, match=message) as caught:
        fetch_dataset(NAME)
    assert f"/data/{NAME}.txt.gz by hand and save it as {tmp_path}/cache/{NAME}.txt.gz" in str(caught.value)
    assert answer is None or len(server.paths) == attempts
    assert not list((tmp_path / "cache").iterdir())


def test_an_interrupted_download_leaves_nothing(server, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch_dataset(NAME, interrupt)
    assert not list((tmp_path / "cache").iterdir())


def test_another_hash_is_only_a_warning(server, monkeypatch, caplog):
    monkeypatch.setitem(SNAP, NAME, Counts(201, 200, "0" * 40))
    assert fetch_dataset(NAME).exists()
    assert "differ from the known copy" in caplog.text


def test_offline_and_read_only(server, tmp_path, monkeypatch):
    monkeypatch.setenv("DKCS_OFFLINE", "1")
    with pytest.raises(InputError, match=r"DKCS_OFFLINE.*by hand.*unset DKCS_OFFLINE"):
        read_graph(NAME)
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / f"{NAME}.txt.gz").write_bytes(gzip.compress(b"1 2\n"))
    (tmp_path / "cache").chmod(0o555)
    assert (read_graph(NAME).num_edges(), server.paths) == (1, [])


def test_a_cache_that_cannot_be_made(server, tmp_path):
    (tmp_path / "cache").write_text("a file")
    with pytest.raises(InputError, match="DKCS_DATA names another folder"):
        fetch_dataset(NAME)


def test_only_snap_s_names_are_fetched():
    with pytest.raises(InputError, match="not one of the SNAP graphs"):
        fetch_dataset("../lesmis")


def test_the_real_file_passes_the_checks(server, shared, caplog):
    content = (shared / "data" / "web-NotreDame.txt.gz").read_bytes()
    server.answers = [(200, content, len(content))]
    g = read_graph("web-NotreDame")
    assert (g.num_vertices(), g.num_edges()) == (325_729, 1_090_108)
    assert "differ" not in caplog.text
