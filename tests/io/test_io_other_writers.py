"""What pandas, NetworkX and spreadsheets write reads as the graph that they were given."""

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from io_support import contents, graph, read, refusal

from dkcs_gt import InputError, densest_subgraph, read_graph, write_graph

NOVEL = nx.les_miserables_graph()  # one of its vertices is called Count
CLUB = nx.karate_club_graph()


def expected(g, weighted=True):
    edges = {tuple(sorted((str(u), str(v)))): w if weighted else None for u, v, w in g.edges(data="weight")}
    return set(map(str, g)), edges


@pytest.mark.parametrize("g", [NOVEL, CLUB])
def test_matrices_from_pandas(g):
    matrix = nx.to_pandas_adjacency(g)
    for text in (matrix.to_csv(index=False), matrix.to_csv(header=False), matrix.stack().to_csv()):
        assert read(text) == expected(g)
    for text in ((matrix > 0).to_csv(), (matrix > 0).to_csv().replace("True", "TRUE").replace("False", "FALSE")):
        assert read(text) == expected(g, weighted=False)
    assert "the entry 'NA'" in refusal(matrix.where(matrix > 0).to_csv(na_rep="NA"))


@pytest.mark.parametrize("g", [NOVEL, CLUB])
def test_a_shuffled_table_keeps_row_numbers_that_have_no_name(g):
    table = nx.to_pandas_edgelist(g).sample(frac=1, random_state=0)
    for text in (table.to_string(), table.to_csv(sep="\t", index_label=False)):
        assert read(text) == expected(g)


def test_a_cross_table_that_is_not_square_is_refused():
    edges = nx.to_pandas_edgelist(NOVEL)
    table = pd.crosstab(edges.source, edges.target)
    assert "--columns" in refusal(table.to_csv())
    with pytest.raises(InputError, match="looks like a matrix"):
        densest_subgraph(table)


def test_the_sheet_called_edges_comes_before_others_about_edges(tmp_path):
    book = openpyxl.Workbook()
    for title, row in (("Group Edges", ["G1", "G2"]), ("Edges", ["a", "b"])):
        sheet = book.create_sheet(title)
        sheet.append(["Vertex 1", "Vertex 2"])
        sheet.append(row)
    book.save(tmp_path / "g.xlsx")
    assert contents(read_graph(tmp_path / "g.xlsx")) == graph("a-b")


def test_infomap_calls_pajek_s_edges_links():
    assert read('*Vertices 2\n1 "a"\n2 "b"\n*Links\n1 2 1.5\n') == graph("a-b=1.5")


@pytest.mark.parametrize("obj", [NOVEL, nx.to_pandas_edgelist(NOVEL)])
def test_other_libraries_graphs_can_be_written(obj, tmp_path):
    write_graph(obj, tmp_path / "g.gml")
    assert contents(read_graph(tmp_path / "g.gml")) == expected(NOVEL)
