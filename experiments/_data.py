"""The files that the experiments read. They are other people's, and not in the repository."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from dkcs_gt.core._text import printable
from dkcs_gt.io import fetch_dataset
from dkcs_gt.io.sources._datasets import Progress
from dkcs_gt.io.sources._registry import DATASETS

from ._script import shared_folder

FILES = {dataset.file_name: name for name, dataset in DATASETS.items()}


def data_path(file_name: str) -> Path:
    """One of the registry's files: from ``DKCS_SHARED`` if it is there, and else from the cache or a download.

    Raises:
        InputError: the file cannot be had. The message says what to fetch and where to put it.
    """
    for folder in ("data", "formats"):
        if (path := shared_folder() / folder / file_name).is_file():
            return path
    with download_bar(file_name) as progress:
        return fetch_dataset(FILES.get(file_name, file_name), progress)


@contextmanager
def download_bar(name: str) -> Iterator[Progress]:
    """A callback that shows a bar on a terminal from the moment that a download starts."""
    bars: list[tqdm] = []

    def progress(done: int, total: int | None) -> None:
        if not bars:
            bars.append(tqdm(desc=printable(name), total=total, unit="B", unit_scale=True, disable=None))
        bars[0].update(done - bars[0].n)

    try:
        yield progress
    finally:
        for bar in bars:
            bar.close()
