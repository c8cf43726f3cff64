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
        models = [line for line in listing.read_text().splitlines() if line.startswith("model name")]
        processor = models[0].partition(":")[2].strip() if models else processor
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}"
