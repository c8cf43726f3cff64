"""The paper's Table 1 and Figure 1 together, reading each graph once.

Each subgraph is found three ways, and the run stops if they differ.
The exit status is 1 if a row differs from the published one, if nothing was measured, or if a graph
could not be had. DKCS_OFFLINE=1 without --graphs asks only for the graphs in the cache: the others are
named, and do not fail the run.
"""

from collections.abc import Sequence

from dkcs_gt.io.sources._datasets import is_offline

from . import figure1, table1
from ._script import run
from ._web_graphs import NAMES, arguments, check_no_row_is_lost, survey


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments("paper", __doc__, argv)
    found = survey(options.graphs, three_ways=True)
    check_no_row_is_lost(found, options)
    table1.write(found, options.out)
    figure1.write(found, options.out)
    agreed = table1.compare(found)
    excused = is_offline() and options.graphs is NAMES
    return 0 if agreed and found.densest and (excused or not found.missing) else 1


if __name__ == "__main__":
    run(main)
