"""A proof for the caller's own side, a cut as a row, and a vertex expansion against its graph."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import CertificateError, Hypergraph, InputError, generators
from truth import all_sides, random_hypergraph, scores

RING = generators.cycle(10)
STORED = Path(__file__).parents[1] / "stored"


def test_every_side_is_graded_or_refused_by_the_balance(tmp_path):
    hypergraph, omega = random_hypergraph(np.random.default_rng(1), 6), np.arange(1.0, 7)
    hypercut.expansion(hypergraph, omega, balance=0.3).save(tmp_path / "best.cut")
    best, sides = hypercut.load_cut(tmp_path / "best.cut"), all_sides(6)
    for side, score in zip(sides, scores(hypergraph, sides, omega, "expansion", 0.3), strict=True):
        if score == np.inf:
            with pytest.raises(InputError, match="balance"):
                best.with_side(hypergraph, side)
            continue
        graded = best.with_side(hypergraph, side)
        assert (graded.value, hypercut.verify(hypergraph, graded)) == pytest.approx((score, best.value))
        assert (graded.status == "optimal") == np.array_equal(side, best.mask)
        assert not np.shares_memory(graded.mask, sides)


def test_a_side_that_the_proof_does_not_cover_is_refused():
    tasks, tied = Hypergraph.directed([(0, 1), (1, 2), (2, 3)]), RING.reweighted({0: np.inf})
    plain = hypercut.sparsest_cut(RING, inside=5)
    [other] = np.setdiff1d(range(10), plain.cut_edges)[:1].tolist()
    for cut, hypergraph, side, message in [
        (plain, RING, [0], "fixed inside"),
        (plain, RING, range(10), "rest has no weight"),
        (plain, generators.cycle(9), [5], "other vertices"),
        (plain, RING.reweighted({other: 0.01}), [5], "other edges or edge weights"),
        (replace(plain, lower_bound=9.0), RING, [5], "refutes"),
        (hypercut.sparsest_cut(tied), tied, [0], "infinite weight"),
        (hypercut.bisection(tasks, one_way=True), tasks, [2, 3], "leads back.*complement"),
    ]:
        with pytest.raises(hypercut.HypercutError, match=message):
            cut.with_side(hypergraph, side)


def test_an_older_cut_grades_a_side_and_gives_a_row():
    hypergraph, cut = (
        hypercut.read(STORED / "v1_directed.json"),
        hypercut.load_cut(STORED / "v1_directed.cut"),
    )
    assert hypercut.verify(hypergraph, cut.with_side(hypergraph, ~cut.mask)) == pytest.approx(cut.lower_bound)
    assert (cut.to_dict()["seed"], cut.to_dict()["version"]) == (None, None)
    with pytest.raises(InputError, match="other edges"):
        cut.with_side(hypergraph.reweighted(2 * hypergraph.edge_weights), ~cut.mask)


@pytest.mark.parametrize(
    ("solve", "method"),
    [
        (lambda seed: hypercut.sparsest_cut(RING, seed=seed, method="exact"), "exact"),
        (lambda seed: hypercut.vertex_expansion(RING, seed=seed), "auto"),
        (lambda seed: hypercut.local_cut(RING, [0], seed=seed), "local"),
        (lambda seed: hypercut.profile(RING, balances=[0.2], seed=seed)[0], "auto"),
        (lambda seed: hypercut.cluster(RING, 2, seed=seed, certify=False).cuts[0], "auto"),
    ],
)
def test_a_row_has_plain_values_that_a_saved_cut_keeps(tmp_path, solve, method):
    (cut := solve(np.uint64(2**64 - 1))).save(tmp_path / "a.cut")
    row = cut.to_dict()
    assert row == json.loads(json.dumps(row)) == hypercut.load_cut(tmp_path / "a.cut").to_dict()
    assert (row["seed"], row["method"], row["version"]) == (2**64 - 1, method, hypercut.__version__)
    assert (row["value"], row["ratio"]) == (cut.value, cut.ratio) and row["seconds"] >= 0


@pytest.mark.parametrize("weights", [None, [0, 1, 2, 3, 0, 1, 2, 3, 4, 5]])
def test_a_vertex_expansion_speaks_of_its_graph_or_of_the_neighbourhoods(weights):
    graph, omega = nx.petersen_graph(), np.array(weights or [1] * 10)
    cut = hypercut.vertex_expansion(graph, weights)
    for source in (graph, hypercut.as_hypergraph(graph).neighbourhoods(weights)):
        graded = cut.with_side(source, [1, 2])
        assert graded.value == omega[list(nx.node_boundary(graph, [1, 2]))].sum() / omega[[1, 2]].sum()
        assert hypercut.verify(source, graded) == pytest.approx(cut.value)
        assert set(cut.edges_frame(source)["label"]) == nx.node_boundary(graph, cut.side)
    assert cut.to_dict()["objective"] == "vertex_expansion" and "vertex expansion" in repr(cut)


def test_neither_expansion_passes_for_the_other():
    graph = nx.petersen_graph()
    by_vertices, by_edges = hypercut.vertex_expansion(graph), hypercut.expansion(graph, None, max_share=0.5)
    for forged in (
        replace(by_vertices, is_vertex_expansion=False),
        replace(by_vertices, max_share=None),
        replace(by_edges, is_vertex_expansion=True),
    ):
        with pytest.raises(CertificateError):
            hypercut.verify(graph, forged)
