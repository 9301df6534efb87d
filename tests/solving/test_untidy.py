"""Every result verifies and is true: on untidy input, at any scale, and wherever the run is stopped."""

from itertools import count

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import judge, true_scores
from hypercut import Hypergraph
from truth import KINDS, all_sides, random_hypergraph

pytestmark = pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")

IDLE = [(([0, 5], [0, 5]), 0), (([1], [4]), 0), (([2], []), 1), (([3], [3]), 1), (([6], [0]), 1e-290)]


@pytest.mark.parametrize("seed", range(150))
def test_every_result_verifies_and_is_true(seed):
    rng = np.random.default_rng(seed)
    tidy = random_hypergraph(rng, 11, KINDS[seed % 3], spread=rng.choice([0, 0.3, 6, 40]), extra=seed % 2)
    extra, weight = IDLE[seed % 5]
    edges = [*map(tidy.edge, range(tidy.num_edges)), extra]
    weights = np.r_[tidy.edge_weights, weight] * 10.0 ** rng.choice([0, 0, -200, 200])
    hypergraph = Hypergraph.directed(edges, weights, vertices=range(11))
    solve, options = [
        (hypercut.sparsest_cut, {}),
        (hypercut.expansion, {}),
        (hypercut.sparsest_cut, {"balance": 0.2}),
        (hypercut.expansion, {"max_share": 0.4}),
        (hypercut.bisection, {"imbalance": 0.3}),
    ][rng.integers(5)]
    omega = 10 ** (rng.choice([0, 0.3] if options else [0, 3, 25]) * rng.uniform(-1, 1, 11))
    fixed = rng.permutation(11)[: rng.choice([0, 0, 2, 2 if options else 8])]
    rounds, last = count(), rng.choice([1, 3, 8, 30, 10**9])
    options |= {"inside": fixed[::2].tolist(), "outside": fixed[1::2].tolist(), "method": "primal-dual"}
    cut = solve(hypergraph, omega, progress=lambda _: next(rounds) >= last, effort=0.2, **options)
    assert judge(hypergraph, cut)
    assert np.all(np.diff(cut.diagnostics.lower_bound) >= -1e-9 * cut.value)
    assert cut.diagnostics.lower_bound.max() <= cut.lower_bound * (1 + 1e-7)


@pytest.mark.parametrize("light", [1e-60, 1e-150, 1e-290])
def test_a_bridge_far_lighter_than_the_other_edges_is_proved_at_its_own_scale(light):
    graph = nx.barbell_graph(15, 0)
    graph[14][15]["weight"] = light
    nx.set_edge_attributes(graph, {edge: 1 for edge in graph.edges if edge != (14, 15)}, "weight")
    cut = hypercut.sparsest_cut(graph)
    assert (cut.cut_weight, cut.status) == (light, "optimal")
    assert hypercut.verify(graph, cut) == pytest.approx(light / 225, rel=1e-6, abs=0)


def test_an_edge_that_is_given_up_in_the_bound_counts_in_the_cut():
    hypergraph = Hypergraph.undirected([(0, 1), (1, 2), (2, 3), (0, 3)], [5, 1, 5, 1e-290])
    cut = hypercut.sparsest_cut(hypergraph, method="primal-dual")
    assert cut.cut_edges.tolist() == [1, 3]
    assert cut.value == pytest.approx(true_scores(hypergraph, cut, all_sides(4)).min())
    assert judge(hypergraph, cut)


def test_a_small_optimum_has_a_proof_that_does_not_enumerate():
    grid = nx.grid_2d_graph(5, 6)
    cut = hypercut.sparsest_cut(grid, method="exact")
    assert cut.status == "optimal"
    assert cut.certificate.kind != "enumeration"
    assert hypercut.verify(grid, cut) == pytest.approx(5 / 225)


def test_a_longer_run_never_proves_less():
    def stopped_after(last):
        rounds = count()
        return hypercut.sparsest_cut(nx.grid_2d_graph(20, 25), progress=lambda _: next(rounds) >= last)

    bounds = [stopped_after(last).lower_bound for last in (2, 4, 8, 16, 32)]
    assert bounds[0] > 0
    assert bounds == sorted(bounds)
    assert bounds[-1] > 0.5 * 20 / (240 * 260)


@pytest.mark.parametrize("objective", ["sparsity", "expansion"])
def test_weights_that_fall_geometrically_cost_no_tightness(objective):
    weights = 0.5 ** np.arange(40)
    path = Hypergraph.undirected([(v, v + 1) for v in range(39)], weights[:-1])
    cut = (hypercut.sparsest_cut if objective == "sparsity" else hypercut.expansion)(path, weights)
    best = min(getattr(hypercut.evaluate(path, range(v + 1), weights), objective) for v in range(39))
    assert best / 1.03 <= hypercut.verify(path, cut) <= cut.value <= best * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_edges_near_the_underflow_of_single_precision_are_not_overloaded(seed):
    rng, pairs = np.random.default_rng(seed), list(nx.complete_graph(24).edges)
    weights = np.where(
        [b - a <= 3 for a, b in pairs], rng.uniform(1, 2, len(pairs)), 10 ** rng.uniform(-45, -41, len(pairs))
    )
    hypergraph = Hypergraph.undirected(pairs, weights)
    cut = hypercut.expansion(hypergraph, balance=0.1 * seed, inside=[3], outside=[7])
    assert hypercut.verify(hypergraph, cut) == pytest.approx(cut.lower_bound, rel=1e-5)
