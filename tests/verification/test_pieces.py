"""Bounds from pieces, from heavy vertices and from counts, against closed forms and enumeration."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import TRIANGLES, altered, judge, leaves, with_change, with_worst_side
from hypercut import Hypergraph
from truth import KINDS, all_sides, optimum, random_hypergraph, scores

PIECES = ("certificate", "cases", "pieces")


@pytest.mark.parametrize(
    ("graph", "least"),
    [
        (nx.disjoint_union_all([nx.complete_graph(12)] * 3), 36),
        (nx.disjoint_union_all([nx.cycle_graph(6)] * 41), 2),
        (nx.ring_of_cliques(5, 12), 36),
    ],
)
@pytest.mark.parametrize("weight", [1, 0.1])
def test_an_odd_number_of_equal_pieces_has_one_halved(graph, least, weight):
    cut = hypercut.bisection(graph, np.full(len(graph), weight), imbalance=0, target_ratio=1.1)
    assert cut.certificate.cases.pieces is not None
    assert hypercut.verify(graph, cut) == cut.lower_bound == least


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
def test_no_bound_from_pieces_is_above_the_optimum():
    used = 0
    for seed in range(24):
        rng = np.random.default_rng(seed)
        parts = [random_hypergraph(rng, 4, KINDS[seed % 3]) for _ in range(3)]
        edges = [
            [np.add(list(side), 4 * k) for side in it.edge(e)]
            for k, it in enumerate(parts)
            for e in range(it.num_edges)
        ]
        network = Hypergraph.directed([*edges, ([0], [5])], vertices=range(12))
        weights = rng.integers(2, 4, 12) * (1 if seed % 2 else rng.uniform(0.9, 1, 12))
        cut = hypercut.sparsest_cut(network, weights, balance=0.44, method="primal-dual", target_ratio=3)
        used += cut.certificate.cases is not None and cut.certificate.cases.pieces is not None
        assert (
            cut.lower_bound / (1 + 1e-8)
            <= hypercut.verify(network, cut)
            <= optimum(network, weights, balance=0.44) * (1 + 1e-9)
        )
    assert used >= 12


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda it: replace(it, labels=np.arange(9) // 2), "may be in range"),
        (lambda it: replace(it, proved=it.proved[1:], proofs=it.proofs[1:]), "lacks its proof"),
        (lambda it: replace(it, labels=np.arange(9) % 3), "claims a bound"),
    ],
)
def test_other_pieces_do_not_prove_the_same(change, message):
    cut = hypercut.bisection(TRIANGLES, imbalance=0, method="primal-dual")
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(TRIANGLES, with_change(cut, PIECES, change))


def test_pieces_are_saved_with_their_proofs(tmp_path):
    hypercut.bisection(TRIANGLES, imbalance=0, method="primal-dual").save(tmp_path / "saved.cut")
    cut = hypercut.load_cut(tmp_path / "saved.cut")
    assert len(cut.certificate.cases.pieces.proofs) == 3 and hypercut.verify(TRIANGLES, cut) == 2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("is_inside", [False, True])
def test_with_half_of_the_weight_fixed_one_flow_proves_expansion(seed, is_inside):
    rng = np.random.default_rng(seed)
    network, weights = random_hypergraph(rng, 10, KINDS[seed % 3]), np.r_[20, 10 ** rng.uniform(-9, 0, 9)]
    fixed = {"inside" if is_inside else "outside": [0]}
    cut, sides = hypercut.expansion(network, weights, method="primal-dual", **fixed), all_sides(10)
    least = scores(network, sides[sides[:, 0] == is_inside], weights, "expansion").min()
    assert (
        least / 1.0001 <= cut.lower_bound <= hypercut.verify(network, cut) * (1 + 1e-8) <= least * (1 + 2e-8)
    )
    assert "vectors" not in cut.diagnostics.oracle_case


def wide_edges(rng, n, count, size):
    members = [rng.choice(n, 2 * size, replace=False) for _ in range(count)]
    return Hypergraph.directed([(pins[:size], pins[size:]) for pins in members], vertices=range(n))


def test_counts_prove_what_hops_cannot():
    """Hops alone charge such an edge little more than a quarter of its weight."""
    network = wide_edges(np.random.default_rng(0), 60, 400, 6)
    cut = hypercut.sparsest_cut(network, balance=0.4, target_ratio=1.6)
    assert cut.value / hypercut.verify(network, cut) <= 1.6


@pytest.mark.filterwarnings("ignore")
def test_no_altered_count_proves_a_false_bound():
    rng = np.random.default_rng(0)
    network = wide_edges(rng, 10, 40, 3)
    cut = hypercut.sparsest_cut(network, balance=0.4, method="primal-dual", target_ratio=1.3)
    path = ("certificate", "cases", "floors", 0, "counts")

    def choose(items):
        return items[rng.integers(len(items))]

    fields = list(leaves(cut.certificate.cases.floors[0].counts, choose, path))
    forged = [altered(cut, field, choose) for field in fields * 20]
    forged += [with_change(cut, (*path, "levels"), lambda levels: levels * 0)]
    verdicts = [judge(network, with_worst_side(network, it)) for it in forged]
    assert len(fields) == 5 and 0 < sum(verdicts) < len(verdicts)
    with pytest.raises(hypercut.CertificateError, match="leaves its edge"):
        hypercut.verify(network, with_change(cut, (*path, "vertices"), lambda vertices: (vertices + 1) % 10))


def rings(*sizes):
    return nx.disjoint_union_all(map(nx.cycle_graph, sizes))


def test_a_cut_of_few_edges_is_proved_though_a_union_of_pieces_is_nearly_in_range():
    graph = rings(900, 700, 590, 400, 30)
    cut = hypercut.bisection(graph, imbalance=0)
    assert cut.certificate.cases.pieces.splits == 2
    assert hypercut.verify(graph, cut) == cut.lower_bound == cut.value == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda it: replace(it, splits=3), "more than the gap"),
        (lambda it: replace(it, reach=2 * it.reach), "more than the gap"),
        (lambda it: replace(it, labels=np.r_[it.labels[1:], it.labels[0]]), "in pieces"),
    ],
)
def test_other_splits_are_refused(change, message):
    graph = rings(210, 190)
    cut = hypercut.bisection(graph, imbalance=0)
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(graph, with_change(cut, PIECES, change))
