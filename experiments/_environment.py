"""What a measurement depends on besides its input."""

import os
import platform
from importlib import metadata
from pathlib import Path

import dkcs_gt
from dkcs_gt.core._gt import graph_tool


def package_versions() -> dict[str, str]:
    """The versions of Python, of this package and of the libraries that it computes and draws with."""
    own = {
        "python": platform.python_version(),
        "dkcs_gt": dkcs_gt.__version__,
        "graph-tool": graph_tool.__version__.split()[0],
    }
    return own | {name: metadata.version(name) for name in ("numpy", "scipy", "numba", "pulp", "matplotlib")}


def hardware() -> str:
    """The processor, the number of its cores and the system, and nothing that names the machine."""
    processor = platform.processor() or platform.machine()
    listing = Path("/proc/cpuinfo")
    if listing.is_file():
        processor = _processor(listing.read_text()) or processor
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}"


def _processor(listing: str) -> str:
    """A virtual machine may give one name to many generations of a processor, so the family and model follow it."""
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in listing.splitlines())}
    name = fields.get("model name", "")
    if name and {"cpu family", "model"} <= fields.keys():
        return f"{name} (family {fields['cpu family']}, model {fields['model']})"
    return name
