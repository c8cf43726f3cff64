"""The files that the experiments read. They are other people's, and not in the repository."""

from collections.abc import Iterable
from pathlib import Path

from dkcs_gt import InputError
from dkcs_gt.io import fetch_dataset
from dkcs_gt.io.sources._registry import DATASETS

from ._script import shared_folder, working

FILES = {dataset.file_name: name for name, dataset in DATASETS.items()}


def data_path(file_name: str) -> Path:
    """One of the registry's files: from ``DKCS_SHARED`` if it is there, and else from the cache or a download.

    Raises:
        InputError: the file cannot be had. The message says what to fetch and where to put it.
    """
    for folder in ("data", "formats", "dual"):
        if (path := shared_folder() / folder / file_name).is_file():
            return path
    with working(f"getting {file_name}") as terminal:
        return fetch_dataset(FILES.get(file_name, file_name), terminal.downloads())


def data_paths(file_names: Iterable[str]) -> list[Path]:
    """As ``data_path``, but the error has a line for every file that is missing, so that one attempt lists them all."""
    paths, errors = [], []
    for file_name in file_names:
        try:
            paths.append(data_path(file_name))
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n".join(errors))
    return paths
