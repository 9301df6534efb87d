"""Penalties and paired arcs, against enumeration."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import Hypergraph
from hypercut.problem.penalties import tabulated
from hypercut.problem.reduction import Reduction, opposite_arcs
from truth import KINDS, all_sides, cut_weights

PENALTIES = {
    "one": lambda count, size: np.minimum(count, 1),
    "half": lambda count, size: np.minimum(count, 0.5),
    "between": lambda count, size: np.minimum(count, 2.5),
    "linear": lambda count, size: 0.1 * count,
    "root": lambda count, size: np.sqrt(count) / size,
    "clique": lambda count, size: count * (size - count),
}


def wide_hypergraph(seed, kind, n=10):
    """Tails and heads overlap, and some edges can never be cut."""
    rng = np.random.default_rng(seed)
    edges = [[rng.permutation(n)[: rng.integers(1, n + 1)].tolist() for _ in "th"] for _ in range(6)]
    edges += [[[a], [(a + 1) % n]] for a in range(n)] + [[[0], [0]], [[], [1, 2]], [list(range(n))] * 2]
    chance = {"directed": 0, "mixed": 0.5, "undirected": 1}[kind]
    edges = [(tail + head,) * 2 if rng.random() < chance else (tail, head) for tail, head in edges]
    return Hypergraph.directed(edges, rng.uniform(0.5, 2, len(edges)), vertices=range(n))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", PENALTIES)
def test_the_gadgets_cost_what_the_penalty_does(name, kind):
    hypergraph, penalty = wide_hypergraph(len(name), kind), PENALTIES[name]
    reduction = Reduction(hypergraph, tabulated(hypergraph, penalty), None)
    sides = all_sides(10)[::13]
    for side, cost in zip(sides, cut_weights(hypergraph, sides, penalty), strict=True):
        cheapest = hypercut.max_flow(reduction.hypergraph, np.flatnonzero(side), np.flatnonzero(~side)).value
        placed = hypercut.evaluate(reduction.hypergraph, reduction.side(side)).cut_weight
        scored = hypercut.evaluate(hypergraph, side, penalty=penalty).cut_weight
        assert [cheapest, placed, scored] == pytest.approx([cost] * 3, rel=1e-9)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["between", "linear", "root"])
def test_a_penalised_cut_is_the_best_and_its_bound_is_true(tmp_path, name, kind):
    hypergraph, penalty, sides = wide_hypergraph(7, kind), PENALTIES[name], all_sides(10)
    best = np.min(cut_weights(hypergraph, sides, penalty) / sides.sum(axis=1) / (~sides).sum(axis=1))
    hypercut.sparsest_cut(hypergraph, penalty=penalty, effort=0.3).save(tmp_path / "saved.cut")
    cut = hypercut.load_cut(tmp_path / "saved.cut")
    assert cut.value == pytest.approx(best)
    assert best / 3 < cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) <= best * (1 + 2e-9)
    assert cut.edges_frame().cost.sum() == pytest.approx(cut.cut_weight)
    assert len(cut.mask) == len(cut.diagnostics.embedding) == 10
    assert np.all(cut.diagnostics.edge_load <= hypergraph.edge_weights * (1 + 1e-9))
    with pytest.raises(hypercut.CertificateError):
        hypercut.verify(hypergraph, replace(cut, penalty=None))


def test_a_number_caps_the_count_and_an_initial_side_is_kept():
    hypergraph = wide_hypergraph(1, "mixed").simplified()
    cut = hypercut.expansion(hypergraph, penalty=2.5, certify=False)
    assert cut.value == hypercut.evaluate(hypergraph, cut, "degree", penalty=PENALTIES["between"]).expansion
    assert (
        hypercut.expansion(hypergraph, penalty=cut.penalty, initial=cut, time_limit=1e-9).value <= cut.value
    )


@pytest.mark.parametrize(("penalty", "gadgets"), [(1, 0), (0.3, 0), (np.inf, 1), (3, 1), (2, 6)])
def test_gadgets_leave_undirected_input_undirected(penalty, gadgets):
    hypergraph = Hypergraph.undirected([range(6), range(3)])
    reduction = Reduction(hypergraph, tabulated(hypergraph, penalty), None)
    assert (reduction.hypergraph._is_undirected, reduction.gadget_count) == (True, gadgets)


@pytest.mark.parametrize(
    ("penalty", "message"),
    [
        (lambda count, size: count**2, "not concave at size 8 and count 2: from count 0 it runs 0, 1, 4"),
        (lambda count, size: np.array([0, 2, 3, 5, 5])[count], "not concave at size 8 and count 3"),
        (lambda count, size: 1 / count, "decreasing at size 8 and count 2"),
        (lambda count, size: count - 1, "not positive and finite at size 8 and count 1"),
        (lambda count, size: count * np.nan, "not positive and finite"),
        (lambda count, size: min(count, 2), "must take two arrays"),
        (lambda count: count, "must take two arrays"),
        (lambda count, size: count[1:], "one number for each count"),
        (0, "must be above 0"),
        ("linear", "a number or a function"),
    ],
)
def test_a_bad_penalty_is_refused(penalty, message):
    with pytest.raises(hypercut.HypercutError, match=message):
        hypercut.sparsest_cut(Hypergraph.undirected([range(8)]), penalty=penalty)


def test_gadgets_that_would_use_up_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr("hypercut.problem.reduction._MOST_PINS", 1000)
    with pytest.raises(hypercut.InputError, match="bends at so many counts"):
        hypercut.expansion(Hypergraph.undirected([range(100)]), penalty=PENALTIES["root"])


def test_arcs_both_ways_are_solved_as_the_undirected_graph():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 7))
    edges = list(graph.edges)
    arcs = Hypergraph.directed(edges + [edge[::-1] for edge in edges])
    cut, plain = hypercut.sparsest_cut(arcs), hypercut.sparsest_cut(Hypergraph.undirected(edges))
    assert cut.certificate.pairs_arcs
    assert (cut.side, cut.lower_bound) == (plain.side, plain.lower_bound)
    assert np.array_equal(cut.diagnostics.edge_load, np.tile(plain.diagnostics.edge_load, 2))
    assert all(arcs.edge(edge)[0] <= cut.side for edge in cut.cut_edges)
    assert hypercut.verify(arcs, cut) * (1 + 1e-9) >= cut.lower_bound


@pytest.mark.parametrize("seed", range(30))
def test_arcs_are_paired_only_when_every_side_keeps_its_weight(seed):
    rng = np.random.default_rng(seed)
    ends, weights = rng.integers(5, size=(8, 2)).tolist(), rng.integers(1, 3, 8).tolist()
    edges, weights = [*ends, *(pair[::-1] for pair in ends), ([0, 1, 2],) * 2], [*weights, *weights, 1]
    extra = [[], [(0, 1), (1, 2), (2, 0)], [(0, 1), (1, 0)], [([0, 1], 2), (2, [0, 1])]][seed % 4]
    hypergraph = Hypergraph.directed(edges + extra, weights + [1, 2, 1][: len(extra)], vertices=range(5))
    partners = opposite_arcs(hypergraph)
    assert (partners is None) == bool(extra)
    reduced, sides = Reduction(hypergraph, None, partners).hypergraph, all_sides(5)
    assert np.array_equal(cut_weights(reduced, sides), cut_weights(hypergraph, sides))
