import warnings

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import eigvalsh

import hypercut
from hypercut import Hypergraph, generators
from truth import KINDS, optimum, random_hypergraph, scores

SOLVERS = {"sparsity": hypercut.sparsest_cut, "expansion": hypercut.expansion}


def check_against_enumeration(hypergraph, omega, objective, balance=0, **options):
    cut = SOLVERS[objective](hypergraph, omega, balance=balance, **options)
    best = optimum(hypergraph, omega, objective, balance)
    assert cut.value == pytest.approx(
        scores(hypergraph, cut.mask[None], omega, objective, balance)[0], rel=1e-9
    )
    assert cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) <= best * (1 + 1e-8)
    assert cut.status != "optimal" or cut.value <= best * (1 + 1e-6)
    return cut, best


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("method", "worst_cut", "worst_gap"), [("exact", 1, 1), ("primal-dual", 1, 2.5), ("chan-sun", 4, 16)]
)
def test_every_method_is_true_and_near_the_optimum(method, worst_cut, worst_gap, kind, objective):
    for seed in range(3):
        rng = np.random.default_rng(seed)
        n = 4 + 3 * seed
        cut, best = check_against_enumeration(
            random_hypergraph(rng, n, kind), rng.uniform(1, 3, n), objective, method=method
        )
        assert cut.value <= worst_cut * best * (1 + 1e-9)
        assert best <= worst_gap * cut.lower_bound * (1 + 1e-9)


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("method", ["exact", "primal-dual", "chan-sun"])
@pytest.mark.parametrize("seed", range(6))
def test_wild_and_zero_weights_give_true_answers(seed, method, objective):
    rng = np.random.default_rng(seed)
    omega = 10 ** rng.uniform(-5, 5, 9) * np.r_[1, 1, rng.random(7) < 0.7]
    hypergraph = random_hypergraph(rng, 9, KINDS[seed % 3], spread=5)
    cut, _ = check_against_enumeration(hypergraph, omega, objective, method=method)
    assert method == "chan-sun" or cut.lower_bound > 0


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("spread", [0.3, 5])
@pytest.mark.parametrize("seed", range(6))
def test_a_loose_target_is_met_truly_before_any_branching(seed, spread, objective):
    rng = np.random.default_rng(seed)
    hypergraph, omega = random_hypergraph(rng, 10, KINDS[seed % 3], spread), 10 ** rng.uniform(0, spread, 10)
    cut, _ = check_against_enumeration(hypergraph, omega, objective, method="primal-dual", target_ratio=2)
    assert cut.ratio <= 2
    assert "branching" not in cut.diagnostics.oracle_case


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("method", ["exact", "primal-dual"])
@pytest.mark.parametrize("seed", range(6))
def test_a_balance_is_met_at_the_constrained_optimum(seed, method, objective):
    rng = np.random.default_rng(seed)
    hypergraph = random_hypergraph(rng, 12, KINDS[seed % 3], spread=1)
    cut, best = check_against_enumeration(hypergraph, rng.uniform(1, 2, 12), objective, 0.35, method=method)
    assert cut.value == pytest.approx(best)


@pytest.mark.parametrize(
    ("hypergraph", "value"),
    [
        (generators.cycle(200), 1 / 100**2),
        (generators.cycle(200, directed=False), 2 / 100**2),
        (generators.barbell(40), 1 / 40**2),
        (Hypergraph.undirected([range(3000)]), 1 / 1500**2),
        (nx.complete_graph(30), 1),
        (nx.convert_node_labels_to_integers(nx.hypercube_graph(6)), 1 / 32),
        (nx.grid_2d_graph(12, 20), 12 / 120**2),
    ],
)
def test_closed_forms_are_found_and_nearly_proved(hypergraph, value):
    cut = hypercut.sparsest_cut(hypergraph)
    assert cut.value == pytest.approx(value)
    assert value / 1.1 <= hypercut.verify(hypergraph, cut) <= value * (1 + 1e-9)


@pytest.mark.parametrize("objective", SOLVERS)
def test_a_planted_cut_is_found_and_proved(objective):
    hypergraph, communities = generators.planted(2400, crossing=0.02)
    planted = min(
        getattr(hypercut.evaluate(hypergraph, communities == c, "degree"), objective) for c in (0, 1)
    )
    cut = SOLVERS[objective](hypergraph, "degree", target_ratio=1.3)
    assert cut.value <= planted * (1 + 1e-9)
    assert cut.value / 1.3 <= hypercut.verify(hypergraph, cut) <= cut.value


def test_the_bound_is_at_least_the_spectral_one():
    graph = nx.random_regular_graph(6, 80, seed=1)
    spectral = eigvalsh(nx.laplacian_matrix(graph).toarray())[1] / 80
    assert hypercut.sparsest_cut(graph, effort=0.01).lower_bound >= spectral * (1 - 1e-6)


def test_expansion_keeps_the_factor_of_two_when_the_side_is_small():
    graph = nx.random_regular_graph(12, 150, seed=0)
    nx.add_path(graph, [0, *range(150, 154)], weight=6)
    cut = hypercut.expansion(graph, "uniform")
    assert cut.value == pytest.approx(1.5)
    assert cut.ratio < 1.1


def test_cuts_of_two_edges_are_ruled_out_by_connectivity():
    ladder = nx.DiGraph()
    for layer in range(30):
        ladder.add_edges_from(
            (3 * layer + a, 3 * ((layer + 1) % 30) + b) for a, b in [(0, 0), (1, 1), (2, 2)]
        )
        nx.add_cycle(ladder, range(3 * layer, 3 * layer + 3))
    cut = hypercut.sparsest_cut(ladder)
    assert (cut.value, cut.status, cut.certificate.kind) == (3 / 45**2, "optimal", "connectivity")
    assert hypercut.verify(ladder, cut) == pytest.approx(cut.value)


def test_weightless_vertices_outside_the_strong_component_do_not_make_a_zero_cut():
    graph = nx.DiGraph(nx.complete_graph(25))
    graph.add_edges_from([("input", 0), (1, "output")])
    weights = {vertex: float(isinstance(vertex, int)) for vertex in graph}
    cut = hypercut.sparsest_cut(graph, weights)
    assert cut.value == pytest.approx(1)
    assert 0.98 < hypercut.verify(graph, cut) <= 1


@pytest.mark.parametrize("method", ["exact", "primal-dual", "chan-sun"])
def test_an_acyclic_hypergraph_gets_its_most_balanced_zero_cut_and_one_warning(method):
    path = nx.path_graph(20, nx.DiGraph)
    with pytest.warns(hypercut.HypercutWarning, match=r"sizes 1, 1.*largest_strong_component\(\)") as caught:
        cut = hypercut.sparsest_cut(path, method=method)
    assert len(caught) == 1
    assert (cut.side, cut.value, cut.ratio, cut.status) == (frozenset(range(10, 20)), 0, 1, "optimal")
    assert hypercut.verify(path, cut) == 0


def test_under_a_balance_small_zero_cuts_are_passed_over_and_the_bound_says_so():
    graph = nx.DiGraph(nx.barbell_graph(30, 0))
    graph.add_edge(0, "sink")
    with warnings.catch_warnings(action="error"):
        cut = hypercut.sparsest_cut(graph, balance=0.4)
    assert cut.value == pytest.approx(1 / (30 * 31))
    assert cut.bound_scope == "balanced"
    assert cut.value / 1.1 < hypercut.verify(graph, cut) <= cut.value


def test_a_bound_that_does_not_use_the_balance_says_so():
    cut = hypercut.sparsest_cut(generators.barbell(30), balance=0.4)
    assert cut.bound_scope == "unconstrained"
    assert "unconstrained" in repr(cut)


@pytest.mark.parametrize(
    ("weights", "method", "message"),
    [
        ([10, 1, 1], "primal-dual", "exists.*alone holds"),
        ([1, 1, 1], "exact", "exists"),
        ([1, 1, 1], "primal-dual", "exists.*nearest share.*0.333333 or 0.666667"),
    ],
)
def test_an_impossible_balance_says_why(weights, method, message):
    with pytest.raises(hypercut.BalanceError, match=message):
        hypercut.sparsest_cut(generators.cycle(3), weights, balance=0.45, method=method)


@pytest.mark.parametrize("method", ["primal-dual", "chan-sun"])
def test_the_result_is_never_worse_than_the_initial_side(method):
    hypergraph, communities = generators.planted(200, crossing=0.03)
    for side in (communities == 0, communities == 1):
        cut = hypercut.sparsest_cut(hypergraph, initial=side, method=method, time_limit=1e-9)
        assert cut.value <= hypercut.evaluate(hypergraph, side).sparsity * (1 + 1e-12)


def test_diagnostics_close_in_on_the_result():
    hypergraph = generators.random(80, 400)
    cut = hypercut.sparsest_cut(hypergraph)
    found = cut.diagnostics
    assert len({len(getattr(found, name)) for name in hypercut.Round._fields}) == 1
    assert np.all(np.diff(found.value) <= 0) and np.all(np.diff(found.lower_bound) >= 0)
    assert (found.value[-1], found.lower_bound[-1]) == pytest.approx((cut.value, cut.lower_bound))
    assert found.embedding.shape[0] == 80
    assert np.all(found.edge_load <= hypergraph.edge_weights * (1 + 1e-12))


def test_labels_are_escaped_in_html():
    cut = hypercut.sparsest_cut(Hypergraph.undirected([["<b>", "<i>"]]))
    assert "&lt;" in cut._repr_html_() and "<b>" not in cut._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1] * 39 + [np.nan]}, "NaN"),
        ({"weights": [1] * 39 + [-1]}, "negative"),
        ({"weights": [1, 1]}, "40"),
        ({"weights": [1] + [0] * 39}, "two"),
        ({"weights": [1e200] * 40}, "beyond what a float"),
        ({"weights": [1e308] * 40}, "beyond what a float can hold"),
        ({"max_share": 0}, "max_share is 0"),
        ({"max_share": 2}, "max_share is 2"),
        ({"max_share": 0.2, "balance": 0.3}, "one is above the other"),
        ({"method": "fast"}, "primal-dual"),
        ({"method": 3}, "string"),
        ({"method": "chan-sun", "balance": 0.3}, "balance and max_share"),
        ({"balance": 0.6}, "balance is 0.6"),
        ({"balance": np.nan}, "balance is nan"),
        ({"initial": []}, "no cut"),
        ({"initial": ["z"]}, "'z'"),
        ({"initial": np.ones(3, bool)}, "shape"),
        ({"target_ratio": 0.5}, "at least 1"),
        ({"effort": 0}, "effort"),
        ({"effort": "high"}, "number"),
        ({"time_limit": -1}, "time_limit"),
        ({"seed": -1}, "seed"),
        ({"seed": 2**64}, "seed"),
        ({"threads": 0}, "threads"),
        ({"threads": 10**6}, "threads"),
        ({"certify": "no"}, "certify"),
        ({"progress": "yes"}, "progress"),
    ],
)
def test_bad_options_are_refused_by_name(options, message):
    with pytest.raises(hypercut.HypercutError, match=message) as refusal:
        hypercut.sparsest_cut(generators.cycle(40), **options)
    assert isinstance(refusal.value, ValueError | TypeError)
