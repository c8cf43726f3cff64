"""The comparison with the yeast complexes: its scores by their definitions, and the script on stand-in networks."""

import random
import shutil
from itertools import combinations, permutations
from pathlib import Path

import pytest

import dkcs_gt as dk
from experiments import complexes
from experiments.complexes import NETWORKS, Scores, complexes_in, score, split, who_leads

needs_mcl = pytest.mark.skipif(not shutil.which("mcl"), reason="mcl is not installed")


@pytest.mark.parametrize("seed", range(30))
def test_the_scores_follow_their_definitions(seed):
    rng = random.Random(seed)
    groups, known = ([frozenset(rng.sample(range(12), rng.randint(3, 6))) for _ in range(n)] for n in (5, 4))

    def overlap(a, b):
        return len(a & b) ** 2 / len(a) / len(b)

    precision = sum(any(4 * len(a & b) ** 2 > len(a) * len(b) for b in known) for a in groups) / 5
    recall = sum(any(4 * len(a & b) ** 2 > len(a) * len(b) for a in groups) for b in known) / 4
    ratio = max(sum(map(overlap, chosen, known)) for chosen in permutations(groups, 4)) / 4
    f = 2 / (1 / precision + 1 / recall) if precision else 0
    assert score([*groups, {0, 1}], known) == pytest.approx((4, 5, precision, recall, f, ratio))


def test_a_complex_counts_with_three_proteins_and_half():
    catalogue = map(frozenset, ["abc", "abx", "abcxyz", "abcwxyz"])
    assert complexes_in(set("abcd"), catalogue) == [set("abc"), set("abc")]


def test_a_module_is_split_where_its_blocks_branch_and_is_otherwise_whole():
    left, right, tail = list(combinations("abcd", 2)), list(combinations("wxyz", 2)), [("a", "t"), ("b", "t")]
    joined = dk.cohesive_blocks([*left, *right, *tail, ("c", "w"), ("d", "x")])[0]
    assert sorted(map(sorted, split(joined))) == [list("abcd"), list("wxyz")]
    assert split(dk.cohesive_blocks(left + tail)[0]) == [list("abcdt")]


def test_it_is_said_where_another_method_is_ahead():
    ours = {"N": {"k = 1": Scores(9, 9, 0.2, 0.5, 0.3, 0.3), "k = 2": Scores(9, 9, 0.9, 0.4, 0.6, 0.2)}}
    theirs = {"N": {"MCL": Scores(9, 9, 0.5, 0.8, 0.6, 0.4), "Other": Scores(9, 9, 0.5, 0.6, 0.6, 0.4)}}
    precision, recall, *_ = who_leads(ours, theirs).splitlines()
    assert "Other is ahead of all our rows on N (0.60 against 0.50)" in recall
    assert "MCL" not in precision and "MCL is ahead of all our rows on N (0.80 against 0.50)" in recall


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """Each network is a clique of five and one of three, and both are complexes."""
    for file_name in NETWORKS.values():
        pairs = [*combinations("abcde", 2), *combinations("xyz", 2)]
        (tmp_path / file_name).write_text("".join(f"{u}\t{v}\t0.5\n" for u, v in pairs))
    (tmp_path / "CYC2008.txt").write_text("a b c d e \nx y z \n")
    for variable in ("DKCS_SHARED", "DKCS_DATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    return tmp_path


def test_our_rows_are_measured_and_the_others_are_labelled_as_recorded(cache, monkeypatch):
    monkeypatch.setenv("PATH", str(cache))
    assert complexes.main(["--out", str(cache / "out")]) == 0
    assert {file.suffix for file in (cache / "out").glob("complexes.*")} == {".md", ".tex", ".pdf", ".png"}
    table = (cache / "out" / "complexes.md").read_text()
    assert table.count("| Modules, k = 2 | 2 | 1.00 | 1.00 | 1.00 | 1.00 |") == 3
    assert table.count("| Modules, k = 3 | 1 | 1.00 | 0.50 | 0.67 | 0.50 |") == 3
    assert table.count("| Modules, k = 2, split | 2 | 1.00 |") == 3
    assert table.count("| Modules, k = 2, significant | 0 |") == 3  # in eight vertices, no clique is remarkable
    assert table.count("| MCL (recorded) |") == table.count("| ClusterONE (recorded) |") == 3


@needs_mcl
def test_mcl_is_run_where_it_is_installed(cache):
    assert complexes.main(["--out", str(cache / "out")]) == 0
    table = (cache / "out" / "complexes.md").read_text()
    assert table.count("| MCL | 2 | 1.00 | 1.00 | 1.00 | 1.00 |") == 3 and "MCL (recorded)" not in table


def test_an_mcl_that_fails_ends_the_run(cache, monkeypatch):
    (cache / "mcl").write_text("#!/bin/sh\necho out of memory >&2\nexit 1\n")
    (cache / "mcl").chmod(0o755)
    monkeypatch.setenv("PATH", str(cache))
    with pytest.raises(dk.SolverError, match="mcl failed: out of memory"):
        complexes.main(["--out", str(cache / "out")])
    assert not list((cache / "out").iterdir())


def test_every_missing_file_is_named_and_nothing_is_written(cache):
    (cache / "CYC2008.txt").unlink()
    (cache / "krogan2006_core.txt").unlink()
    with pytest.raises(dk.InputError, match=r"CYC2008\.txt by hand.*\n.*krogan2006_core\.txt by hand"):
        complexes.main(["--out", str(cache / "out")])
    assert not list((cache / "out").iterdir())


@needs_mcl
def test_the_committed_table_follows_from_the_real_networks(shared, tmp_path):
    def figures_in(table):
        rows = [line.split("|")[-5:-1] for line in table.read_text().splitlines() if line.startswith("|")]
        return [float(cell) for row in rows[2:] for cell in row]

    assert complexes.main(["--out", str(tmp_path)]) == 0
    committed = figures_in(Path(__file__).parents[2] / "figures/complexes.md")
    assert len(committed) == 3 * 14 * 4
    # Modules of equal density may be taken in either order, which can change what is left for the later ones.
    assert figures_in(tmp_path / "complexes.md") == pytest.approx(committed, abs=0.025)
