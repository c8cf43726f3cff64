"""The paper's four web graphs, downloaded from SNAP into a cache."""

import hashlib
import logging
import os
import secrets
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ...core._errors import InputError
from ...core._text import printable, quoted
from .._parse import count_records

Progress = Callable[[int, int | None], object]


class Counts(NamedTuple):
    """What a complete download holds. ``blob`` is the Git blob id of a known copy of the file."""

    vertices: int
    arcs: int
    blob: str | None = None


SNAP = {
    "web-BerkStan": Counts(685_230, 7_600_595, "bfc13626b33b84f3c7f6b753b5fa1b7399bb954e"),
    "web-Google": Counts(875_713, 5_105_039, "a87f8b7b1c6491b84c6321863117ef2a6b624bdb"),
    "web-NotreDame": Counts(325_729, 1_497_134, "f39f3aed686a6f85dbb5c90b5a41243f19073307"),
    "web-Stanford": Counts(281_903, 2_312_497, "2ea760f194746a4eb828ded01fdbc0f253e5f5ef"),
}
SNAP_URL = "https://snap.stanford.edu/data"
TIMEOUT = 30.0  # seconds without a byte
PAUSES = (1.0, 3.0)  # seconds before each further attempt
_MAX_BYTES = 1 << 30  # the largest of the four is under 40 MB

_log = logging.getLogger("dkcs_gt.io")


def fetch_dataset(name: str, progress: Progress | None = None) -> Path:
    """The path of a SNAP web graph, which is downloaded unless it is already in the cache.

    The cache is ``DKCS_DATA``, or the user's cache folder. ``DKCS_SNAP_URL`` names a mirror, and with
    ``DKCS_OFFLINE=1`` nothing is downloaded. ``progress(done_bytes, total_bytes_or_None)`` follows a
    download, which enters the cache only once its vertices and arcs have been counted.

    A test can put a small stand-in at ``DKCS_DATA/NAME.txt.gz``: a file that is there is used as it is.
    To download a stand-in, serve it at ``DKCS_SNAP_URL`` and set its counts with
    ``monkeypatch.setitem(SNAP, name, Counts(vertices, arcs))``.
    """
    if name not in SNAP:
        raise InputError(f"{quoted(name)} is not one of the SNAP graphs: {', '.join(SNAP)}")
    path = _cache() / f"{name}.txt.gz"
    if os.path.isfile(path):
        return path
    url = f"{(os.environ.get('DKCS_SNAP_URL') or SNAP_URL).rstrip('/')}/{path.name}"
    if os.environ.get("DKCS_OFFLINE", "").strip().lower() not in ("", "0", "false", "no"):
        fault = "it is not in the cache, and DKCS_OFFLINE forbids a download"
    else:
        try:
            _download(url, path, SNAP[name], progress)
            return path
        except InputError as error:
            fault = str(error)
        except OSError as error:
            fault = f"the cache cannot be written ({error.strerror}); DKCS_DATA names another folder"
    raise InputError(printable(f"cannot get {name}: {fault}. Fetch {url} by hand and save it as {path}"))


def _cache() -> Path:
    if folder := os.environ.get("DKCS_DATA"):
        return Path(os.path.expanduser(folder))
    import pooch

    return Path(pooch.os_cache("dkcs_gt"))


def _download(url: str, path: Path, counts: Counts, progress: Progress | None) -> None:
    import pooch

    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(6)}.part")
    _log.info("downloading %s", printable(url))
    try:
        for pause in (*PAUSES, None):
            with open(draft, "wb") as stream:
                meter = _Meter(stream.tell, progress)
                download = pooch.HTTPDownloader(progressbar=meter, chunk_size=1 << 16, timeout=TIMEOUT)
                fault, final = _attempt(lambda: download(url, stream, None))  # noqa: B023
            fault = fault or _fault(draft, counts)
            if fault is None:
                os.replace(draft, path)
                return
            if final or pause is None:
                raise InputError(fault)
            _log.info("%s; trying again", fault)
            time.sleep(pause)
    finally:
        draft.unlink(missing_ok=True)


def _attempt(download: Callable[[], object]) -> tuple[str | None, bool]:
    """What went wrong, if anything, and whether another attempt would go the same way."""
    import requests  # pooch's downloader raises its exceptions

    try:
        download()
    except requests.HTTPError as error:
        status = 0 if error.response is None else error.response.status_code
        return f"the server answered with status {status}", status < 500 and status not in (408, 429)
    except ValueError:
        return "the address or the server's answer is not valid", True
    except requests.RequestException as error:
        slow = isinstance(error, requests.Timeout) or "timed out" in str(error)
        return "the connection timed out" if slow else "the connection failed or broke off", False
    return None, False


def _fault(path: Path, counts: Counts) -> str | None:
    try:
        vertices, arcs = count_records(path)
    except InputError as error:
        return f"the download is not the graph ({str(error).partition('; ')[0]})"  # without the advice on flags
    if (vertices, arcs) != (counts.vertices, counts.arcs):
        return f"the download has {vertices:,} vertices and {arcs:,} arcs, not {counts.vertices:,} and {counts.arcs:,}"
    content = path.read_bytes()
    blob = hashlib.sha1(b"blob %d\0%b" % (len(content), content), usedforsecurity=False).hexdigest()
    if counts.blob not in (None, blob):
        _log.warning("the download has the right counts, but its bytes differ from the known copy's")
    return None


class _Meter:
    """The part of a progress bar that pooch calls. It reports the bytes that reached the file."""

    total = 0

    def __init__(self, position: Callable[[], int], progress: Progress | None) -> None:
        self._position, self._progress = position, progress

    def update(self, _: int) -> None:
        done = self._position()
        if done > _MAX_BYTES:
            raise InputError("the download does not end")
        if self._progress is not None:
            self._progress(done, self.total if done <= self.total else None)

    def reset(self) -> None:
        """pooch calls this and ``close`` after the last byte, when there is nothing more to report."""

    close = reset
