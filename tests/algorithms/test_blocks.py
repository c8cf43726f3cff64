import pickle
import random
from fractions import Fraction
from itertools import combinations

import pytest
from brute import KINDS, Small, batches, build, cliques, mask, random_edges, small

import dkcs_gt as dk
from dkcs_gt.connectivity import _rounded_blocks


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_blocks_equal_brute_force_and_none_is_missing(seeds, kind):
    for case in map(small, seeds):
        tree, expected, cohesion = (
            dk.cohesive_blocks(case.g, connectivity=kind),
            case.blocks(kind),
            case.connectivity[kind],
        )
        sets = [mask(block.vertices) for block in tree]
        assert sorted(sets) == sorted(expected)
        for at, (block, s) in enumerate(zip(tree, sets, strict=True)):
            assert (block.cohesion, block.density) == (float(cohesion[s]), float(case.density(s)))
            holders = [t for t in expected if t != s and t & s == s]
            parent = min(holders, key=int.bit_count, default=None)
            assert block.parent is (parent and tree[sets[:at].index(parent)])
            assert block.children == tuple(other for other in tree if other.parent is block)
        for vertices in [*combinations(range(case.size), 1), (0, 1)]:
            holders = [(cohesion[s], case.density(s)) for s in expected if s & mask(vertices) == mask(vertices)]
            block, best = tree.around(*vertices), max(holders, default=None)
            assert (block and (block.cohesion, block.density)) == (best and tuple(map(float, best)))
            assert len(vertices) > 1 or tree.cohesion[vertices[0]] == (float(best[0]) if best else 0)


def test_blocks_and_a_single_block_survive_pickling():
    tree = dk.cohesive_blocks([*cliques("abcd", "def"), ("f", "g")])
    copy, block = pickle.loads(pickle.dumps((tree, tree[1])))
    assert copy == tree and copy.to_dict() == tree.to_dict() and block is copy[1]
    assert (block.labels, block.parent.cohesion, block.vertex_connectivity) == (list("abcd"), 1, 3)
    assert dk.densest_subgraph(block).labels == list("abcd") and block.view().num_edges() == 6
    assert [row["own_vertices"] for row in tree.to_dict()["blocks"]] == [["g"], list("abcd"), list("def")]
    assert tree.to_pandas()["parent"].fillna(-1).tolist() == [-1, 0, 0]


def test_asking_around_unknown_vertices():
    tree = dk.cohesive_blocks([("Marius", "Cosette"), ("x", "y")])
    assert tree.around("Marius", "x") is None and "x" in tree and "z" not in tree
    with pytest.raises(dk.InputError, match="did you mean 'Marius'"):
        tree.around("Mario")
    with pytest.raises(dk.InputError, match="at least one"):
        tree.around()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [0, 3])
def test_a_graph_with_no_edge_has_no_block(size, kind):
    tree = dk.cohesive_blocks(build(size, [], []), connectivity=kind)
    assert (len(tree), tree.cohesion.tolist(), tree.to_dict()["blocks"]) == (0, [0] * size, [])
    assert "blocks=0" in repr(tree) and len(tree.to_pandas()) == 0


CLOSE = [(0, 1, 1.00000000001), (1, 2, 1.0000001), (2, 3, 1e8)]


def test_a_heavy_edge_hides_no_block_of_light_ones():
    tree = dk.cohesive_blocks(CLOSE, connectivity="edge")
    assert [(block.cohesion, block.labels) for block in tree] == [(w, list(range(u, 4))) for u, _, w in CLOSE]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measured", [0, 10**6])
def test_close_cohesions_are_told_apart_and_equal_ones_are_not(measured, monkeypatch):
    monkeypatch.setattr("dkcs_gt.api._blocks._MEASURED_EDGES", measured)
    for seed in range(150):
        rng = random.Random(seed)
        size, step = rng.randint(4, 7), Fraction(1, 10 ** rng.randint(6, 12))
        edges = [*random_edges(rng, size), (0, size)]
        wholes = [rng.randint(1, 3) * (1 + step * rng.randint(0, 2)) for _ in edges[1:]] + [10 ** rng.randint(4, 12)]
        case = Small(size + 1, edges, [float(weight) for weight in wholes])  # exact, where the thirds are noisy
        g = build(size + 1, edges, [float(weight / 3) for weight in wholes])
        tree = dk.cohesive_blocks(g, connectivity="edge")
        assert sorted(mask(block.vertices) for block in tree) == sorted(case.blocks("edge")), seed
        for block in tree:
            assert block.num_edges == len(block.edges)
            assert block.parent is None or block.parent.cohesion < block.cohesion
        assert seed % 10 or not measured or dk.verify(g, tree)


def test_blocks_that_stay_merged_get_a_warning(monkeypatch):
    monkeypatch.setattr(_rounded_blocks, "_FINEST", 15 * 10**6)
    with pytest.warns(UserWarning, match="merged blocks"):
        assert len(dk.cohesive_blocks(CLOSE, connectivity="edge")) == 2
