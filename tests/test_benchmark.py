"""The benchmark's inputs and reports. No time is asserted."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import dkcs_gt as dk
from experiments.benchmark import command as benchmark
from experiments.benchmark import growth as benchmark_growth
from experiments.benchmark.graphs import SHAPES, power_law
from experiments.benchmark.scale import measure_file, write_arcs
from experiments.benchmark.tables import tables, with_tables

SAVED = Path(__file__).parents[1] / "figures" / "benchmark.json"


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.name)
def test_each_shape_has_its_size_and_is_feasible_at_its_k(shape):
    g = shape.build(100_000)
    assert g.num_edges() == pytest.approx(100_000, rel=0.1)
    for kind in ("vertex", "edge"):
        assert dk.k_connected_subgraphs(g, max(getattr(shape, kind)), connectivity=kind)


def test_generated_arcs_are_written_as_they_are(tmp_path):
    source, target = power_law(20_000)
    write_arcs(tmp_path / "arcs.txt", source, target)
    expected = [f"{u}\t{v}" for u, v in np.column_stack((source, target)).tolist()]
    assert (tmp_path / "arcs.txt").read_text().splitlines() == expected


def test_a_generated_file_is_solved_from_the_shell():
    run = measure_file(3000, 30_000)
    assert (run["status"], run["arcs"]) == ("optimal", 30_000)
    assert run["num_vertices"] <= 3000 and run["bytes"] > 10**7


def test_measuring_one_part_keeps_the_others_and_absent_data_is_skipped(tmp_path, monkeypatch, capsys):
    shutil.copy(SAVED, tmp_path)
    monkeypatch.setenv("DKCS_SHARED", str(tmp_path / "absent"))
    monkeypatch.setattr(benchmark_growth, "SIZES", (100, 1000))
    monkeypatch.setattr(benchmark_growth, "SHAPES", SHAPES[1:3])
    assert benchmark.main(["--parts", "speed", "growth", "--out", str(tmp_path)]) == 0
    record = json.loads((tmp_path / "benchmark.json").read_text())
    assert "Skipped speed" in capsys.readouterr().err
    assert record["speed"] == json.loads(SAVED.read_text())["speed"]
    assert {row["shape"] for row in record["growth"]["measured"]} == {"path", "cycle"}
    assert (tmp_path / "benchmark.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_shows_the_saved_measurements():
    page = benchmark.PAGE.read_text(encoding="utf-8")
    written = tables(json.loads(SAVED.read_text()), json.loads(benchmark.PEERS.read_text()))
    assert all(text in page for text in written.values())
    assert with_tables(page, written) == page != with_tables(page, {"speed": "changed\n"})
