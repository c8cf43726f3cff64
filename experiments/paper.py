"""The paper's Table 1 and Figure 1 together, reading and solving each graph once.

The exit status is 1 if a row differs from the published one, if nothing was measured, or if a graph
could not be had. With DKCS_OFFLINE=1 missing graphs are expected: they are named, and do not fail the run.
"""

import os
from collections.abc import Sequence

from . import figure1, table1
from ._script import run
from ._web_graphs import arguments, report_missing, survey


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments("paper", __doc__, argv)
    found = survey(options.graphs)
    table1.write(found, options.out)
    figure1.write(found, options.out)
    agreed = table1.compare(found)
    report_missing(found)
    excused = os.environ.get("DKCS_OFFLINE") == "1"
    return 0 if agreed and found.densest and (excused or not found.missing) else 1


if __name__ == "__main__":
    run(main)
