"""The formats other than edge lists, in the forms that their specifications and their writers allow."""

import csv
import io
import pickle

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from graph_tool import Graph, GraphView
from io_support import contents, graph, read, refusal

from dkcs_gt import read_graph

NUMBERED = graph("1-2=2 2-3=0.5", "4")
NAMED = graph("a-b=2 b-c=0.5", "d")
BANNER = "%%MatrixMarket matrix "
GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'
YED = '<node id="{}"><data key="g"><y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></data></node>'

READABLE = [
    (BANNER + "coordinate real symmetric\n% note\n4 4 2\n2 1 2\n3 2 .5\n", NUMBERED),
    (BANNER + "coordinate real general\n\n4 4 4\n2 1 2\n1 2 2\n3 2 5e-1\n4 4 1\n", NUMBERED),
    (BANNER + "array real symmetric\n4 4\n0\n2\n0\n0\n0\n.5\n0\n0\n0\n0\n", NUMBERED),
    (BANNER + "array real skew-symmetric\n4 4\n2\n0\n0\n.5\n0\n0\n", NUMBERED),
    (BANNER + "array integer general\n2 2\n0\n1\n1\n0\n", graph("1-2")),
    ("%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", graph("1-2", "3")),
    (BANNER + "coordinate real general\n%4 4 2\n2 1 2\n3 2 .5\n", NUMBERED),
    ("% no banner\n4 4 2\n2 1\n3 2\n", graph("1-2 2-3", "4")),
    (BANNER + "coordinate pattern general\n2 2 0\n", graph("", "1 2")),
    ("c note\np sp 4 2\na 1 2 2\nc more\na 2 3 0.5\n", NUMBERED),
    ("p max 4 2\nn 1 s\nn 3 t\na 1 2 2\na 2 3 0.5\n", NUMBERED),
    ("p min 4 2\na 1 2 0 2 9\na 2 3 0 0.5 9\n", NUMBERED),
    ("p edge 3 1\ne 1 2\ne 2 1\n", graph("1-2", "3")),
    ("p tw 3 2\n1 2\n2 3\n", graph("1-2 2-3")),
    ("% note\n4 2 001\n2 2\n% inside\n1 2 3 0.5\n2 0.5\n\n", NUMBERED),
    ("4 2 11 2\n7 7 2 2\n7 7 1 2 3 0.5\n7 7 2 0.5\n7 7\n", NUMBERED),
    ("4 2\n\n3\n2 4\n3\n", graph("2-3 3-4", "1")),
    ("4 4\n2 4\n1 3\n2 4\n1 3\n", graph("1-2 2-3 3-4 1-4")),
    ('*Network n\n*Vertices 4\n1 "a" 0.1 0.2\n2 b\n3 "c"\n4 "d"\n*Arcs\n1 2 2 c Blue\n*Edges\n2 3 0.5\n', NAMED),
    ('*vertices 4\n*edges :1 "kind"\n1: 1 2 2 [1-5]\n2 3 .5\n', NUMBERED),
    ("*Vertices 4\n*Matrix\n0 2 0 0\n2 0 0.5 0\n0 0.5 0 0\n0 0 0 0\n", NUMBERED),
    ("*Vertices 3 1\n*Matrix\n1 1\n", graph("1-2 1-3")),
    ("*Vertices 3\n*Edgeslist\n1 2 3\n2\n*Partition p\n*Vertices 3\n1\n1\n2\n", graph("1-2 1-3")),
    ("*Vertices 3\n*Edges\n1 2 c Red\n2 3 4\n", graph("1-2=1 2-3=4")),
    ('*Vertices 2\n0 "a #1"\n1 "b"\n*Edges\n0 1\n', graph("a_#1-b")),
    ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2\n', graph("1-2")),
    ("a pp b c\nb pd c\nd\nc pp e\n", graph("a-b a-c b-c c-e", "d")),
    ("gene a\tbinds to\tgene b\ngene b\tbinds to\tc\n", graph("gene_a-gene_b gene_b-c")),
    ("0 2 0 0\n2 0 0.5 0\n0 0.5 0 0\n0 0 0 0\n", graph("0-1=2 1-2=0.5", "3")),
    (",1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", graph("0-1 1-2", "3")),
    ("0,1,1\n1,0,0\n1,0,0\n", graph("0-1 0-2")),
    ("0 1 0\n0 0 1\n1 0 0\n", graph("0-1 1-2 0-2")),
    ("1 0.5 0.2\n0.5 1 0\n0.2 0 1\n", graph("0-1=0.5 0-2=0.2")),
    ("0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", graph("0-1 1-2", "3")),
    (",a,b,c,d\na,0,2,0,0\nb,2,0,0.5,0\nc,0,0.5,0,0\nd,0,0,0,0\n", NAMED),
    ("Title\nname;a;b;c;d\nb;2;NA;0,5;\na;NA;2;;\nc;;0,5;NA;\nd;;;;NA\n", NAMED),
    ("\ta\tb\tc\td\na\t0\t2\t0\t0\nb\t0\t0\t0.5\t0\nc\t0\t0\t0\t0\nd\t0\t0\t0\t0\n", NAMED),
    ('"a" "b" "c" "d"\n"a" 0 2 0 0\n"b" 2 0 0.5 0\n"c" 0 0.5 0 0\n"d" 0 0 0 0\n', NAMED),
    ("a,b,c,d\n0,2,0,0\n2,0,0.5,0\n0,0.5,0,0\n0,0,0,0\n", NAMED),
    ("a,0,2,0,0\nb,2,0,0.5,0\nc,0,0.5,0,0\nd,0,0,0,0\n", NAMED),
    (",V1,V2,V3,V4\n1,0,2,0,0\n2,2,0,0.5,0\n3,0,0.5,0,0\n4,0,0,0,0\n", NUMBERED),
    (",0,1,2\n0,0,1,1\n1,1,0,0\n2,1,0,0\n", graph("0-1 0-2")),
    (
        'Creator "x"\n# note\ngraph [ edge [ source 1 target 2 value 3 graphics [ weight 9 ] ]\n'
        'node [ id 1 label "&#233; &amp; [x]" ] node [ id 2 label "R&D" ] ]',
        graph("é_&_[x]-R&D=3"),
    ),
    ('graph [ node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 ] ]', graph("1-2")),
    (
        GRAPHML.format(
            '<graph><node id="a"><data key="_Graph__save__vfilter">1</data></node>'
            '<node id="b"><data key="_Graph__save__vfilter">0</data></node></graph>'
        ),
        graph("", "a"),
    ),
    (
        GRAPHML.format(
            '<key id="w" for="edge" attr.name="Weight"><default>2</default></key><graph>'
            '<node id="a"/><node id="b"><graph><node id="c"/><node id="d"/></graph></node>'
            '<edge source="a" target="b"/><edge source="b" target="c"><data key="w">0x1p-1</data></edge>'
            "</graph>"
        ),
        NAMED,
    ),
    (
        GRAPHML.format(f'<graph>{YED.format(0, "a")}{YED.format(1, "b")}<edge source="0" target="1"/></graph>'),
        graph("a-b"),
    ),
    (
        '<?xml version="1.0" encoding="ISO-8859-1"?><gexf><graph><nodes><node id="1" label="é"/>'
        '<node id="2" label="b"/><node id="3" label="c"/></nodes><edges><edge source="1" target="2"/>'
        '<edge source="2" target="3" weight="4"/></edges></graph></gexf>'.encode("latin-1"),
        graph("é-b=1 b-c=4"),
    ),
]


@pytest.mark.parametrize(("text", "expected"), READABLE)
def test_the_content_alone_shows_the_format(text, expected):
    assert read(text) == expected
    if isinstance(text, str):
        assert read(text.replace("\n", "\r\n").encode("utf-16")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BANNER + "coordinate real general\n", "size is missing"),
        (BANNER + "coordinate real general\n3 3 2\n1 2 1\n", "declares 2 entries but has 1"),
        (BANNER + "coordinate real general\n3 3 1\n1 2\n", "line 3: the weight is missing"),
        (BANNER + "coordinate real general\n3 3 1\n0 2 1\n", "line 3: vertex '0' is not between 1 and 3"),
        (BANNER + "coordinate real general\n3 4 1\n1 2 1\n", "must be square"),
        (BANNER + "coordinate complex general\n3 3 1\n1 2 1 1\n", "--unweighted"),
        (BANNER + "array real general\n2 2\n0\n1\n1\n", "declares 4 entries but has 3"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "declares 3 edges but has 2"),
        ("p edge 3 4\ne 1 2\ne 2 1\n", "declares 4 edges but has 2"),
        ("p edge 3 1\ne 1 4\n", "line 2: vertex '4'"),
        ("p edge 3 1\ne 1\n", "line 2: expected an edge"),
        ("p cnf 3 1\n1 -2 0\n", "line 2"),
        ("5 4\n2\n1 3\n2 4\n", "declares 4 edges but has 2"),
        ('*Vertices 3\n1 "a"\n2 "b"\n', "declares 3 vertices but has 2"),
        ('*Vertices 3\n1 "a"\n2 "b\n', "line 3: a quote"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: vertex '3'"),
        ("*Vertices 2\n*Edges\n1 2 heavy\n", "line 3: the weight 'heavy'"),
        ("*Vertices 2\n*Matrix\n0 1\n", "declares 4 matrix entries but has 2"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: a second network"),
        ("0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n", "5 columns but 4 rows"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "3 columns but 2 rows"),
        (",e1,e2,e3\nAnn,0,1,1\nBob,1,1,0\nCy,1,0,0\nDi,0,0,1\n", "cannot have more rows"),
        (",e1,e2,e3\nAnn,0,1,1\nBob,1,1,0\nCy,0,1,0\n", "different labels"),
        (",a,b,c,d\na,0,2,0,0\nb,2,0,x,0\nc,0,1,0,0\nd,0,0,0,0\n", "line 3: the entry 'x'"),
        (",a,b,c,note\na,0,0,1,x\nb,0,0,1,y\nc,1,1,0,z\n", "looks like a matrix"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nb,1,0,0\n", "no row for 'c'"),
        ("0 2 3\n4 0 5\n6 7 0\n", "--format matrix or --format edgelist"),
        (",a,b\na,0,-1\nb,-1,0\n", "line 2: the weight '-1' is negative"),
        ("graph [ node [ id 1 ]\n", "truncated"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: no node has the id '2'"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: a second node"),
        ("graph [ ] graph [ ]", "a second graph"),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 1 value 1 ]\nedge [ source 1 target 1 ] ]",
            "line 2: the weight is missing",
        ),
        ('<graphml><graph><node id="a"/>', "truncated"),
        (GRAPHML.format("<graph/><graph/>"), "a second graph"),
        (GRAPHML.format("<graph><hyperedge/></graph>"), "hyperedges"),
        ('<?xml version="1.0"?><graph label="XGMML"/>', "XML other than"),
    ],
)
def test_damage_is_an_error_and_not_a_smaller_graph(text, message):
    assert message in refusal(text)


def test_a_symmetric_matrix_and_metis_list_each_edge_once():
    assert read("0 2 0\n2 0 3\n0 3 0\n", merge="sum") == graph("0-1=2 1-2=3")
    assert read("3 2 1\n2 2\n1 2 3 3\n2 3\n", merge="sum") == graph("1-2=2 2-3=3")
    assert read("*Vertices 2\n*Matrix\n0 2\n2 0\n", merge="sum") == graph("1-2=2")
    assert read("0 2 3\n4 0 5\n6 7 0\n", merge="max", format="matrix") == graph("0-1=4 0-2=6 1-2=7")
    assert "both of its ends" in refusal("3 1\n2\n3\n\n", format="metis")


def test_an_edge_list_under_another_format_s_extension(tmp_path):
    for extension in ("graph", "net", "mtx", "gr", "col"):
        (tmp_path / f"g.{extension}").write_text("1 2\n2 3\n3 4\n")
        assert contents(read_graph(tmp_path / f"g.{extension}")) == graph("1-2 2-3 3-4")


def _networkx():
    g = nx.Graph([("Zoë Q", "b&c", {"weight": 2.5, "cost": 1}), ("b&c", "007", {"weight": 1e-7, "cost": 2})])
    g.add_node("d")
    return g


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
@pytest.mark.filterwarnings("ignore:Edge attribute")
def test_what_networkx_writes(write):
    content = io.BytesIO()
    write(_networkx(), content)
    names, edges = read(content.getvalue())
    assert (names, edges) == ({"Zoë Q", "b&c", "007", "d"}, {("Zoë Q", "b&c"): 2.5, ("007", "b&c"): 1e-7})
    if write is not nx.write_pajek:
        assert read(content.getvalue(), weight="cost")[1] == {("Zoë Q", "b&c"): 1, ("007", "b&c"): 2}
    assert "no weight named 'price'" in refusal(content.getvalue(), weight="price")


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol"])
def test_what_igraph_writes(format, tmp_path):
    g = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": list("abc")}, edge_attrs={"weight": [2, 0.5]})
    if format == "pajek":
        g.vs["id"] = g.vs["name"]
    g.write(str(tmp_path / "g"), format)
    assert contents(read_graph(tmp_path / "g")) == graph("a-b=2 b-c=0.5")


@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(dense):
    matrix = np.array([[0, 2, 0, 0], [2, 0, 0.5, 0], [0, 0.5, 0, 0], [0, 0, 0, 0]])
    for symmetry in ("general", "symmetric"):
        content = io.BytesIO()
        scipy.io.mmwrite(content, matrix if dense else scipy.sparse.coo_matrix(matrix), symmetry=symmetry)
        assert read(content.getvalue()) == NUMBERED


def saved(g, format):
    content = io.BytesIO()
    g.save(content, fmt=format)
    return content.getvalue()


def small_graph(size=4, kind="double"):
    g = Graph()
    g.add_vertex(size)
    g.add_edge_list([(2, 1), (0, 1), (size - 1, 0)])
    g.vp["name"] = g.new_vertex_property("string", vals=[f"v{at}" for at in range(size)])
    g.ep["weight"] = g.new_edge_property(kind)
    for edge in g.edges():
        g.ep["weight"][edge] = g.edge_index[edge] + 1
    return g


@pytest.mark.parametrize("format", ["gt", "graphml", "gml"])
@pytest.mark.parametrize("kind", ["double", "int32_t", "long double"])
def test_what_graph_tool_writes(format, kind):
    g = small_graph(kind=kind)
    g.vp["pos"], g.ep["tags"] = g.new_vp("vector<double>", val=[1, 2]), g.new_ep("vector<string>", val=["x"])
    assert read(saved(g, format)) == graph("v1-v2=1 v0-v1=2 v0-v3=3")


@pytest.mark.parametrize("size", [255, 256, 257, 65535, 65536, 65537])
def test_gt_at_each_width_of_index(size):
    g = read_graph(io.BytesIO(saved(small_graph(size), "gt")))
    assert (g.num_vertices(), g.get_edges().tolist()) == (size, [[0, 1], [0, size - 1], [1, 2]])


@pytest.mark.parametrize("format", ["gt", "graphml"])
def test_a_saved_view_is_what_it_showed(format):
    g = small_graph()
    view = GraphView(g, vfilt=lambda v: int(v) != 2, efilt=lambda e: g.ep["weight"][e] != 3)
    assert read(saved(view, format)) == graph("v0-v1=2", "v3")


class _Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize("format", ["gt", "graphml", "gml"])
def test_pickles_are_never_loaded(format):
    g = small_graph()
    g.vp["trap"], g.gp["trap"] = g.new_vp("object"), g.new_gp("object")
    g.vp["trap"][0] = g.gp["trap"] = _Trap()
    with pytest.raises(pytest.fail.Exception):
        pickle.loads(pickle.dumps(_Trap()))
    assert read(saved(g, format)) == graph("v1-v2=1 v0-v1=2 v0-v3=3")


def test_every_truncation_of_a_gt_file_is_an_error():
    content = saved(small_graph(), "gt")
    for size in range(6, len(content)):
        assert "truncated" in refusal(content[:size])


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_workbooks():
    edges = [["My graph"], [], ["Source", "Target", "Weight"], ["007", 7.0, 0.1], ['#a "b"', 7, "2,5"]]
    assert "the comma" in refusal(workbook(one=edges))
    edges[-1][-1] = 2
    expected = graph('007-7=0.1 #a_"b"-7=2')
    assert read(workbook(one=edges)) == expected
    assert read(workbook(one=[[None, *row] for row in edges])) == expected
    assert read(workbook(people=[["Id", "Label"], [1, "a"]], ties=edges)) == expected
    assert read(workbook(one=[[None, "a", "b"], ["a", None, 3], ["b", 3]])) == graph("a-b=3")
    assert read(workbook(one=[[None, "a", "b"], [None, "b", "c"], [None, "a", "c"]])) == graph("a-b b-c a-c")
    assert "several sheets" in refusal(workbook(one=edges, two=edges))
    assert "line 6: the weight is missing" in refusal(workbook(one=[*edges, ["a", "b", "=1+1"]]))
    assert "empty" in refusal(workbook())


def test_real_files_are_recognised_without_their_names(shared):
    with open(shared / "formats" / "expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        flag, _, value = row["flags"].partition(" ")
        options = {"": {}, "--merge": {"merge": value}, "--unweighted": {"weight": None}}[flag]
        path = shared / "formats" / row["file"]
        g = read_graph(io.BytesIO(path.read_bytes()), **options)
        total = g.ep["weight"].a.sum() if "weight" in g.ep else g.num_edges()
        assert (g.num_vertices(), g.num_edges()) == (int(row["vertices"]), int(row["edges"])), path.name
        assert total == pytest.approx(float(row["total_weight"]), rel=1e-9), path.name
