"""Matrices as R, pandas, NumPy and MATLAB write them."""

import itertools

import numpy as np
import pandas as pd
import pytest
from io_support import advised, contents, graph, read, refusal

from dkcs_gt import read_graph

pytestmark = pytest.mark.filterwarnings("error")

CORRELATIONS = ",a,b,c,d\na,1,0.8,-0.6,0.1\nb,0.8,1,0.5,-0.2\nc,-0.6,0.5,1,0.7\nd,0.1,-0.2,0.7,1\n"


def weights(size):
    rng = np.random.default_rng(size)
    upper = np.triu(rng.uniform(0.1, 0.9, (size, size)).round(3) * (rng.random((size, size)) < 0.7), 1)
    upper[0, 1:3] = 0.5
    return upper + upper.T


def expected(matrix, labels):
    pairs = zip(*np.triu(matrix, 1).nonzero(), strict=True)
    return set(labels), {tuple(sorted((labels[u], labels[v]))): matrix[u, v] for u, v in pairs}


@pytest.mark.parametrize("size", [3, 5, 12])
@pytest.mark.parametrize("labelled", ["nowhere", "top", "left", "both", "both, with no corner"])
@pytest.mark.parametrize("blank", ["diagonal", "upper", "lower", "upper and diagonal", "lower and diagonal"])
def test_a_diagonal_or_a_triangle_that_is_left_out(size, labelled, blank):
    matrix = weights(size)
    labels = [f"{'R' * (labelled != 'nowhere')}{at}" for at in range(size)]
    row, column = np.indices(matrix.shape)
    parts = {"diagonal": row == column, "upper": row < column, "lower": row > column}
    gaps = np.any([mask for name, mask in parts.items() if name in blank], axis=0)
    table = pd.DataFrame(matrix + np.eye(size), labels, labels).mask(gaps)
    for gap, separator in [*itertools.product(("NaN", "NA", ""), ",\t"), ("NA", ";")]:
        text = table.to_csv(
            sep=separator,
            na_rep=gap,
            header=labelled.startswith(("top", "both")),
            index=labelled.startswith(("left", "both")),
            index_label=False if "corner" in labelled else None,
        )
        assert read(text) == expected(matrix, labels), text


def test_a_gap_on_both_sides_of_the_diagonal_needs_a_flag():
    text = ",a,b,c\na,0,NA,2\nb,NA,0,3\nc,2,3,0\n"
    assert advised(text) == {"--missing NA": graph("a-c=2 b-c=3")}


@pytest.mark.parametrize("noise", [1e-16, 1e-12, 1e-8])
def test_symmetry_but_for_rounding(noise):
    noisy = weights(8) * (1 + noise * np.random.default_rng(0).normal(size=(8, 8)))
    text = pd.DataFrame(noisy).to_csv(header=False, index=False)
    assert read(text) == read(text, merge="sum") == expected(noisy, list("01234567"))


def test_a_real_asymmetry_needs_a_rule():
    text = ",a,b,c\na,0,0.5,1\nb,0.501,0,0\nc,1,0,0\n"
    assert "--merge" in refusal(text)
    assert read(text, merge="max") == graph("a-b=0.501 a-c=1")


def test_correlations():
    assert advised(CORRELATIONS) == {
        "--negative drop": graph("a-b=0.8 a-d=0.1 b-c=0.5 c-d=0.7"),
        "--negative absolute": graph("a-b=0.8 a-c=0.6 a-d=0.1 b-c=0.5 b-d=0.2 c-d=0.7"),
    }
    assert read(CORRELATIONS, min_weight=0.3) == graph("a-b=0.8 b-c=0.5 c-d=0.7")
    assert read(CORRELATIONS, min_weight=0.55, negative="absolute") == graph("a-b=0.8 a-c=0.6 c-d=0.7")
    assert "negative" in refusal(CORRELATIONS, min_weight=0)
    with pytest.warns(UserWarning, match="so are the negative ones"):
        assert len(read(CORRELATIONS, weight=None)[1]) == 6


def test_correlations_in_memory():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(7, 9)))
    labels = list("abcdefg")
    found = read_graph(pd.DataFrame(matrix, labels, labels), negative="absolute")
    assert contents(found) == expected(abs(matrix), labels)
    assert contents(read_graph(matrix, min_weight=0.2)) == expected(matrix * (matrix >= 0.2), list("0123456"))


def test_a_threshold_drops_negative_weights_after_merging():
    text = "a b 4\nb a -3\nb c 2\nc b -5\n"
    assert read(text, merge="sum", min_weight=1) == graph("a-b=1", "c")
    assert read(text, merge="sum", negative="drop") == graph("a-b=4 b-c=2")


@pytest.mark.parametrize("shape", [(3, 5), (5, 3), (8, 2), (18, 14), (400, 4)])
@pytest.mark.parametrize("largest", [1, 30])
@pytest.mark.parametrize("corner", [None, False])
def test_a_rectangular_matrix_is_two_mode(shape, largest, corner):
    rng = np.random.default_rng(0)
    counts = (rng.random(shape) < 0.5) * rng.integers(1, largest + 1, shape)
    plants, bees = [f"plant {at}" for at in range(shape[0])], [f"bee {chr(97 + at) * 2}" for at in range(shape[1])]
    edges = {(bees[v], plants[u]): counts[u, v] if largest > 1 else None for u, v in np.argwhere(counts)}
    text = pd.DataFrame(counts, plants, bees).to_csv(index_label=corner)
    assert advised(text)["--format two-mode"] == ({*plants, *bees}, edges)


def test_the_two_modes_of_a_matrix_with_no_labels_are_told_apart():
    found = advised("0 0 3 0\n0 2 0 0\n1 0 0 5\n0 0 0 4\n7 0 0 0\n0 6 8 0\n")["--format two-mode"]
    assert len(found[0]) == 10
    assert (len(found[1]), found[1]["column:2", "row:0"]) == (8, 3)
    assert read(",x,y\na,1,0\nb,1,1\n", format="two-mode") == graph("a-x b-x b-y")
    assert read("a,1,0\nb,1,1\n", format="two-mode") == graph("a-0 b-0 b-1")


def test_whole_numbers_along_the_top_of_a_two_mode_matrix_may_be_labels():
    with pytest.warns(UserWarning, match="read as the columns' labels; .* --no-header"):
        assert read("plot,2001,2002\na,3,0\nb,1,2\n", format="two-mode") == graph("2001-a=3 2001-b=1 2002-b=2")
    with pytest.warns(UserWarning, match="read as entries; .* --header"):
        assert read("a,7,0,4\nb,1,2,0\n", format="two-mode") == graph("0-a=7 2-a=4 0-b=1 1-b=2")


LAYOUTS = {
    "row numbers first": lambda table: table.rename_axis("term").reset_index().to_csv(na_rep="NA"),
    "the size first": lambda table: f"{len(table)}\n" + table.to_csv(sep=" ", header=False, na_rep="NA"),
    "typeset": lambda table: (-table).to_csv(na_rep="\u2014").replace("-", "\u2212"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_layouts_of_a_square_matrix(layout):
    labels = list("abcdefg")
    table = pd.DataFrame(weights(7), labels, labels).mask(np.tri(7, dtype=bool))
    assert read(LAYOUTS[layout](table), negative="absolute") == expected(weights(7), labels)


@pytest.mark.parametrize("style", [{}, {"sep": " ", "index_label": False}])
def test_r_s_names_for_a_matrix_that_has_none(style):
    labels = list("1234567")
    table = pd.DataFrame(weights(7), labels, [f"V{label}" for label in labels]).mask(np.tri(7, dtype=bool))
    assert read(table.to_csv(na_rep="NA", **style)) == expected(weights(7), labels)


def test_a_variable_with_no_correlation_leaves_an_empty_row():
    text = "1,,0.5,0.2\n,,,\n0.5,,1,0.7\n0.2,,0.7,1\n"
    assert read(text) == graph("0-2=0.5 0-3=0.2 2-3=0.7", "1")


def test_a_ragged_triangle_is_refused_with_the_cure():
    assert "save the whole square" in refusal("1 0.5 0.2 0.1\n1 0.3 0.4\n1 0.6\n1\n")


@pytest.mark.parametrize("corner", ["site", "id", "", "#OTU ID", "numbered"])
def test_two_modes_whose_rows_are_numbered(corner):
    counts = np.random.default_rng(1).poisson(0.8, (30, 5))
    rows = [f"{'OTU' * (corner in ('#OTU ID', 'numbered'))}{at}" for at in range(101, 131)]
    table = pd.DataFrame(counts, rows, [f"S{at}" for at in range(5)]).rename_axis(corner)
    text = (table.reset_index() if corner == "numbered" else table).to_csv(sep="\t")
    edges = {tuple(sorted((rows[u], f"S{v}"))): counts[u, v] for u, v in np.argwhere(counts)}
    assert advised(text)["--format two-mode"] == ({*rows, *table.columns}, edges)


def test_numbered_edges_under_r_s_names_are_no_matrix():
    found = advised("id,V1,V2,V3\n1,1,2,5\n2,1,3,1\n3,2,3,2\n4,3,4,2\n5,4,5,7\n")
    assert found["--weight V3"] == graph("1-2=5 1-3=1 2-3=2 3-4=2 4-5=7")


def test_the_margins_of_a_cross_table_are_no_vertices():
    visits = pd.crosstab(list("aabcc"), list("xyyzz"), margins=True)
    assert read(visits.to_csv(), format="two-mode") == graph("a-x=1 a-y=1 b-y=1 c-z=2")
    assert read(",a,b,c,Sum\na,0,2,1,3\nb,2,0,0,2\nc,1,0,0,1\nSum,3,2,1,6\n") == graph("a-b=2 a-c=1")
    assert read(",a,b,All\na,0,2,5\nb,2,0,0\nAll,5,0,0\n") == graph("a-b=2 All-a=5")


def test_a_bad_entry_in_the_first_row_does_not_make_it_a_header():
    text = '0.0,1.5,"1,250.5",0.0\n1.5,0.0,2.5,0.0\n"1,250.5",2.5,0.0,3.0\n0.0,0.0,3.0,0.0\n'
    assert "'1,250.5' is not a number" in refusal(text)
    assert "--unweighted" not in refusal(text)
