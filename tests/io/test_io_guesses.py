"""Where a table's meaning is in doubt the user is told, and each flag that is advised gives what it says."""

import csv
import shlex

import networkx as nx
import pytest
from io_support import advised, graph, read, read_with_flags, refusal

pytestmark = pytest.mark.filterwarnings("error")

PAIRS = [("ana", "bo"), ("ana", "cy"), ("bo", "cy"), ("cy", "di"), ("di", "ed"), ("bo", "ed")]
PLAIN = graph(" ".join(map("-".join, PAIRS)))
SOURCES, TARGETS = zip(*PAIRS, strict=True)
IDS = {"ana": 11, "bo": 12, "cy": 13, "di": 14, "ed": 15}
FLAGS, STRENGTHS = [0, 1, 1, 0, 1, 0], [0.9, 0.5, 0.95, 0.25, 0.6, 0.3]
P_VALUES = [1e-3, 4e-9, 1e-4, 0.02, 3e-5, 2e-12]


def table(header, *columns, separator="\t"):
    rows = [*([header.split(",")] if header else []), *zip(*columns, strict=True)]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def weighted(weights):
    return PLAIN[0], {pair: weight for pair, weight in zip(PAIRS, weights, strict=True) if weight}


def test_flags_are_not_weights():
    assert read(table("gene_a,gene_b,screen_1,screen_2", SOURCES, TARGETS, FLAGS, FLAGS[::-1])) == PLAIN
    assert read(table("gene_a,gene_b,known,score", SOURCES, TARGETS, FLAGS, STRENGTHS)) == weighted(STRENGTHS)
    assert advised(table("gene_a,gene_b,known,rho", SOURCES, TARGETS, FLAGS, STRENGTHS)) == {
        "--unweighted": PLAIN,
        "--weight known": weighted(FLAGS),
        "--weight rho": weighted(STRENGTHS),
    }


def test_many_flags_do_not_make_a_matrix():
    header = "gene_a,gene_b," + ",".join(f"in_screen_{at}" for at in range(12))
    flags = [[int(row == at) for row in range(6)] for at in range(12)]
    assert read(table(header, SOURCES, TARGETS, *flags)) == PLAIN


@pytest.mark.parametrize("name", ["pvalue", "P.Value", "adj.P.Val", "FDR", "q_value", "E-value", "bonferroni"])
def test_a_p_value_is_not_taken_for_the_weight_in_silence(name):
    found = advised(table(f"gene1,gene2,{name},cor", SOURCES, TARGETS, P_VALUES, STRENGTHS, separator=","))
    assert (found["--weight cor"], found["--unweighted"]) == (weighted(STRENGTHS), PLAIN)


@pytest.mark.parametrize(
    "values",
    [
        [30, 140, 2900, 3304, 4523, 7926],
        [1999, 1987, 2004, 2011, 1990, 2004],
        [410_020, 290_400, 655_180, 512_000, 380_940, 700_120],
        P_VALUES,
    ],
)
def test_an_unnamed_column_that_looks_like_something_else(values):
    found = advised(table("", SOURCES, TARGETS, values, separator=" "))
    assert found == {"--weight 3": weighted(values), "--unweighted": PLAIN}


def test_times_of_a_pair_that_comes_again_are_not_to_be_added_up():
    assert advised("5 8 30\n2 7 140\n8 5 2900\n7 5 3304\n")["--unweighted"] == graph("5-8 2-7 5-7")


@pytest.mark.parametrize(
    "header",
    [
        "Bait GeneID,Bait Symbol,Prey GeneID,Prey Symbol",
        "source_id,source_name,target_id,target_name",
        "drug_id,drug_name,target_id,target_name",
        "id1,name1,id2,name2",
        "query_orf,query_gene,array_orf,array_gene",
        "",
    ],
)
def test_each_end_has_an_id_and_a_name(header):
    text = table(header, map(IDS.get, SOURCES), SOURCES, map(IDS.get, TARGETS), TARGETS)
    by_id = graph(" ".join(f"{IDS[u]}-{IDS[v]}" for u, v in PAIRS))
    if header.startswith("query") or not header:
        assert advised(text) == {"--columns 1,3": by_id, "--columns 2,4": PLAIN}
    else:
        assert read(text) == by_id


def test_a_column_that_never_varies_is_a_doubtful_end():
    text = table("organism,gene,partner", [9606] * 6, SOURCES, TARGETS)
    assert advised(text)["--columns 2,3"] == PLAIN
    with pytest.warns(UserWarning, match="column 1 is taken as an end, but never varies"):
        read(table("organism,drug,disease", [9606] * 6, SOURCES, map(str.upper, TARGETS)))
    assert len(read(table("", ["hub"] * 5, IDS))[1]) == 5


@pytest.mark.parametrize("separator", "\t,")
def test_a_kind_of_edge_between_the_ends(separator):
    def triples(header):
        return table(header, SOURCES, ["binds", "blocks"] * 3, TARGETS, separator=separator)

    assert read(triples("subject,predicate,object")) == read(triples("head,relation,tail")) == PLAIN
    found = advised(triples("h,r,t"))
    first = "--columns 1,3 " * (separator == ",")
    assert found[f"{first}--header"] == PLAIN
    assert found[f"{first}--no-header"][1].keys() == {*PAIRS, ("h", "t")}


@pytest.mark.parametrize("gap", ["-", "--", "NA", "", "nan", "NULL", "#N/A", "Unknown", "#REF!", "\u2013", "-999"])
def test_an_end_that_stands_for_no_value_is_no_hub(gap):
    flag = f"--missing={gap}" if gap in ("--", "-999") else f"--missing {shlex.quote(gap)}"
    columns = [*SOURCES, "flo", "ana"], [*TARGETS, gap, gap]
    assert advised(table("from,to", *columns, separator=",")) == {flag: ({*IDS, "flo"}, PLAIN[1])}
    found = advised(table("from,to,weight", *columns, [*STRENGTHS, *[1 if gap == "-999" else gap] * 2]))
    assert found == {flag: ({*IDS, "flo"}, weighted(STRENGTHS)[1])}


def test_none_is_a_word_among_words():
    assert read("all none\nnone some\n") == graph("all-none none-some")
    assert advised("G1 none\nG2 none\nG1 G2\n") == {"--missing none": graph("G1-G2")}


def test_a_missing_weight_has_two_readings():
    assert advised("a,b,1.5\nb,c,NA\n") == {"--unweighted": graph("a-b b-c"), "--missing NA": graph("a-b=1.5", "c")}


LISTS = {
    "blanks": lambda v, others: " ".join([v, *others]),
    "commas": lambda v, others: ",".join([v, *others]),
    "colon": lambda v, others: f"{v}: {', '.join(others)}",
    "one cell": lambda v, others: f"{v}\t{','.join(others)}",
    "quoted cell": lambda v, others: f'{v},"{others}"',
}


@pytest.mark.parametrize("style", LISTS)
@pytest.mark.parametrize("prefix", ["", "v"])
@pytest.mark.parametrize(
    "g", [nx.petersen_graph(), nx.karate_club_graph(), nx.circulant_graph(500, [7, 100])], ids=lambda g: str(len(g))
)
def test_adjacency_lists(g, prefix, style):
    text = "".join(LISTS[style](f"{prefix}{v}", [f"{prefix}{u}" for u in g[v]]) + "\n" for v in g)
    assert advised(text)["--format adjlist"] == graph(" ".join(f"{prefix}{u}-{prefix}{v}" for u, v in g.edges))


def test_the_forms_of_an_adjacency_list():
    assert read("a b c\nb c\nd\n", format="adjlist") == graph("a-b a-c b-c", "d")
    assert read("a b\nb a\n", format="adjlist", merge="sum") == graph("a-b=1")
    assert read("node,neighbours\na,b,c\nb,c\n", format="adjlist") == graph("a-b a-c b-c")
    assert read("who,knows\na,b,c\n", format="adjlist", header=True) == graph("a-b a-c")
    assert read("St Ives\tNew Quay\nNew Quay\tRye\n", format="adjlist") == graph("St_Ives-New_Quay New_Quay-Rye")
    assert "attributes" in refusal("a 1\nb {'weight': 2}\n", format="adjlist")


@pytest.mark.parametrize("header", ["id,choice1,choice2,choice3", ",0,1,2"])
def test_a_survey_with_a_row_for_each_respondent(header):
    text = table(header, *([(v + step) % 9 for v in range(9)] for step in (0, 1, 2, 4)), separator=",")
    assert advised(text)["--format adjlist"] == graph(
        " ".join(f"{u}-{v}" for u, v in nx.circulant_graph(9, [1, 2, 4]).edges)
    )


def test_numbered_edges_are_no_adjacency_list():
    rows = [(at, f"n{at}", f"n{at + 1}") for at in range(9)]
    assert len(read(table("id,hero,villain", *zip(*rows, strict=True)))[1]) == 9


def test_gaps_among_neighbours():
    assert advised("a pp b\nb pp c\nc pp NA\n") == {"--missing NA": graph("a-b b-c")}


@pytest.mark.parametrize("header", ["ENTITYA,TYPEA,ENTITYB,TYPEB", "bodyId_pre,type_pre,bodyId_post,type_post"])
def test_each_end_has_a_kind(header):
    assert read(table(header, SOURCES, ["x"] * 6, TARGETS, "xyxyxy")) == PLAIN


def test_several_columns_describe_each_end():
    text = table("FID1,IID1,FID2,IID2", "ffffgf", SOURCES, "fffggg", TARGETS)
    with pytest.warns(UserWarning, match="'IID1' and column 'IID2' are taken"):
        assert read(text) == PLAIN
    assert advised(text) == {"--columns 2,4": PLAIN}


def test_ends_that_share_no_label_where_other_columns_do():
    assert advised(table("", "xxyyxy", SOURCES, TARGETS, STRENGTHS, separator=","))["--columns 2,3,4"] == weighted(
        STRENGTHS
    )
    keyed = table(
        "Record ID,miRNA name,Species,Target Gene",
        [f"MIRT{at}" for at in range(6)],
        SOURCES,
        ["human"] * 6,
        map(str.upper, TARGETS),
    )
    assert advised(keyed)["--columns 2,4"] == graph(" ".join(f"{u}-{v.upper()}" for u, v in PAIRS))


def test_a_header_in_an_extended_sif_file(tmp_path):
    path = tmp_path / "extended.sif"
    path.write_text(
        table("PARTICIPANT_A,INTERACTION_TYPE,PARTICIPANT_B,SOURCE_DB", SOURCES, "xxyyxy", TARGETS, "d" * 6)
    )
    assert read_with_flags(path) == (PLAIN, "")


def test_pandas_writes_a_column_that_had_a_gap_as_floats():
    assert read("source,target\n1,2.0\n2,3.0\n3,1.0\n") == graph("1-2 2-3 1-3")
    assert advised("source,target\n1,2.0\n2,3.0\n4,\n") == {"--missing ''": graph("1-2 2-3", "4")}
    assert read("1 1.0\n1.0 2\n") == graph("1-1.0 1.0-2")


@pytest.mark.parametrize("between", [["TRUE", "FALSE"] * 3, [28, 29, 30] * 2])
def test_a_measure_further_along_is_not_passed_over_in_silence(between):
    found = advised(table("gene1,gene2,n,cor", SOURCES, TARGETS, between, STRENGTHS))
    assert (found["--weight cor"], found["--unweighted"]) == (weighted(STRENGTHS), PLAIN)


@pytest.mark.parametrize(
    "values", [[9606] * 12, [0, 1, 2] * 4, [0] * 12, [-61, -75] * 6, [at / 250 for at in range(12, 0, -1)]]
)
def test_codes_signal_strengths_and_p_values_that_were_cut_off(values):
    text = table("", range(12), [(7 * at + 5) % 12 + 20 for at in range(12)], values)
    assert advised(text)["--unweighted"] == read(text, columns="1,2")


@pytest.mark.parametrize("folder", ["inputs", "formats", "misread"])
def test_real_files_have_their_known_counts(shared, folder, monkeypatch):
    def counts(found):
        return len(found[0]), len(found[1]), sum(1 if weight is None else weight for weight in found[1].values())

    with open(shared / folder / "expected.tsv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    monkeypatch.chdir(shared / folder)  # a flag may name a file beside the graph
    for row in rows:
        path = shared / folder / row["file"]
        known = pytest.approx([float(row[name]) for name in ("vertices", "edges", "total_weight")], rel=1e-9)
        found, told = read_with_flags(path, row["flags"])
        if row.get("or_told") and (found is None or counts(found) != known):
            assert row["or_told"] in told, path.name
            found, _ = read_with_flags(path, f"{row['flags']} {row['or_told']}")
        assert counts(found) == known, path.name
