"""The registry's data sets, downloaded on demand into a cache."""

import hashlib
import logging
import os
import re
import secrets
import time
from collections.abc import Callable
from pathlib import Path

from ...core._errors import InputError
from ...core._text import printable, quoted
from .._parse import count_records
from ._registry import DATASETS, SNAP, Counts

Progress = Callable[[int, int | None], object]

TIMEOUT = 30.0  # seconds without a byte
PAUSES = (1.0, 3.0)  # seconds before each further attempt
_MAX_BYTES = 1 << 30  # the largest data set is under 40 MB
_TRUST = "REQUESTS_CA_BUNDLE names the file of certificates to trust"

_log = logging.getLogger("dkcs_gt.io")


def fetch_dataset(name: str, progress: Progress | None = None) -> Path:
    """The path of a data set in the registry, which is downloaded unless it is already in the cache.

    The cache is ``DKCS_DATA``, or the user's cache folder. ``DKCS_MIRROR`` names a mirror, and with
    ``DKCS_OFFLINE=1`` nothing is downloaded. ``progress(done_bytes, total_bytes_or_None)`` follows a
    download, which enters the cache only once it has passed its check.
    """
    if name not in DATASETS:
        raise InputError(f"{quoted(name)} is not one of the SNAP graphs or other data sets: {', '.join(DATASETS)}")
    dataset = DATASETS[name]
    path = _cache() / dataset.file_name
    if os.path.isfile(path):
        return path
    addresses = _addresses(name)
    if is_offline():
        fault = "it is not in the cache, and DKCS_OFFLINE forbids a download"
    else:
        for url in addresses:
            try:
                _download(url, path, SNAP.get(name, dataset.check), progress)
            except InputError as error:
                fault = str(error)
            except OSError as error:
                fault = f"the cache cannot be written ({error.strerror}); DKCS_DATA names another folder"
            else:
                _log.info("%s is by %s", name, dataset.credit)
                return path
    advice = f"Fetch {addresses[-1]} by hand and save it as {path}"
    if is_offline():
        advice += ", or unset DKCS_OFFLINE"
    if addresses[-1] != dataset.address:
        advice += f". Its origin is {dataset.address}"
    else:
        advice += ". DKCS_MIRROR can name the address of a folder that holds it"
    raise InputError(printable(f"cannot get {name}: {fault}. {advice}"))


def is_offline() -> bool:
    return os.environ.get("DKCS_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")


def _addresses(name: str) -> list[str]:
    """Where to ask, in order. A mirror of SNAP need not hold other people's files, so their origin comes after it."""
    dataset, everything = DATASETS[name], os.environ.get("DKCS_MIRROR")
    folder = everything or os.environ.get("DKCS_SNAP_URL")
    if not folder:
        return [dataset.address]
    mirrored = f"{folder.rstrip('/')}/{dataset.file_name}"
    return [mirrored] if everything or name in SNAP else [mirrored, dataset.address]


def _cache() -> Path:
    if folder := os.environ.get("DKCS_DATA"):
        return Path(os.path.expanduser(folder))
    import pooch

    return Path(pooch.os_cache("dkcs_gt"))


def _download(url: str, path: Path, check: Counts | str, progress: Progress | None) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(6)}.part")
    _log.info("downloading %s", printable(url))
    try:
        for pause in (*PAUSES, None):
            fault, final = _attempt(url, draft, progress)
            fault = fault or _fault(draft, check)
            if fault is None:
                os.replace(draft, path)
                return
            if final or pause is None:
                raise InputError(fault)
            _log.info("%s; trying again", fault)
            time.sleep(pause)
    finally:
        draft.unlink(missing_ok=True)


def _attempt(url: str, draft: Path, progress: Progress | None) -> tuple[str | None, bool]:
    """What went wrong, if anything, and whether another attempt would go the same way."""
    import requests  # it comes with pooch

    try:
        with open(draft, "wb") as file, requests.get(url, stream=True, timeout=TIMEOUT) as answer:
            answer.raise_for_status()
            total = int(answer.headers.get("content-length", 0))
            for piece in answer.iter_content(1 << 16):
                file.write(piece)
                if file.tell() > _MAX_BYTES:
                    return "the download does not end", True
                if progress is not None:
                    progress(file.tell(), total if file.tell() <= total else None)
    except requests.HTTPError as error:
        status = 0 if error.response is None else error.response.status_code
        return f"the server answered with status {status}", status < 500 and status not in (408, 429)
    except requests.exceptions.SSLError as error:
        if "certificate" not in str(error).lower() and "X509" not in str(error):
            return "the secure connection failed or broke off", False
        reason = re.search(r"certificate verify failed: ([^(]+) \(", str(error))
        return f"the server's certificate could not be verified{f' ({reason[1]})' if reason else ''}; {_TRUST}", True
    except ValueError:
        return "the address or the server's answer is not valid", True
    except requests.RequestException as error:
        slow = isinstance(error, requests.Timeout) or "timed out" in str(error)
        return "the connection timed out" if slow else "the connection failed or broke off", False
    except OSError as error:
        if error.errno is not None:  # from the file that is being written
            raise
        return f"the trusted certificates cannot be read ({error}); {_TRUST}", True
    return None, False


def _fault(path: Path, check: Counts | str) -> str | None:
    content = path.read_bytes()
    blob = hashlib.sha1(b"blob %d\0%b" % (len(content), content), usedforsecurity=False).hexdigest()
    if isinstance(check, str):
        return None if blob == check else "the download's checksum is not the known copy's"
    if blob == check.blob:
        return None
    try:
        vertices, arcs = count_records(path)
    except InputError as error:
        return f"the download is not the graph ({str(error).partition('; ')[0]})"  # without the advice on flags
    if (vertices, arcs) != (check.vertices, check.arcs):
        return f"the download has {vertices:,} vertices and {arcs:,} arcs, not {check.vertices:,} and {check.arcs:,}"
    if check.blob is not None:
        _log.warning("the download has the right counts, but its bytes differ from the known copy's")
    return None
