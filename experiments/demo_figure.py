"""The densest subgraph of Les Misérables beside the densest 5-connected one.

Writes lesmis.pdf and lesmis.png.
"""

from collections.abc import Sequence

import dkcs_gt as dk

from ._script import make_folder, parser_for, run, write_figure


def main(argv: Sequence[str] | None = None) -> int:
    options = parser_for("demo_figure", __doc__).parse_args(argv)
    make_folder(options.out)
    g = dk.read_graph("lesmis")
    densest, robust = dk.densest_subgraph(g), dk.densest_k_connected(g, 5)
    heaviest = max(float(s.weights.max()) for s in (densest, robust) if s.weights is not None)
    with dk.figure_style():
        figure, (left, right) = dk.panels(2, height=66)
        dk.draw(densest, left, title="Densest subgraph", max_weight=heaviest)
        dk.draw(robust, right, title="Densest 5-vertex-connected subgraph", max_weight=heaviest)
    write_figure(figure, options.out, "lesmis")
    return 0


if __name__ == "__main__":
    run(main)
