"""Bisection, small sides, vertex expansion and several bottlenecks, against enumeration and closed forms."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import judge, true_scores
from hypercut import BalanceError, CertificateError, Hypergraph, InputError, generators
from truth import KINDS, all_sides, random_hypergraph


@pytest.mark.parametrize("method", ["exact", "primal-dual"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("solve", "options"),
    [
        (hypercut.bisection, {"imbalance": 0}),
        (hypercut.bisection, {"imbalance": 0.25, "inside": [0], "outside": [1]}),
        (hypercut.bisection, {"penalty": 2}),
        (hypercut.sparsest_cut, {"max_share": 0.25}),
        (hypercut.expansion, {"max_share": 0.5, "balance": 0.2}),
    ],
)
def test_the_optimum_is_found_and_proved(solve, options, kind, method):
    rng = np.random.default_rng(len(kind))
    hypergraph = random_hypergraph(rng, 9, kind, extra=1)
    cut = solve(hypergraph, rng.integers(1, 4, 9), method=method, **options)
    assert cut.value == pytest.approx(float(true_scores(hypergraph, cut, all_sides(9)).min()))
    assert cut.status == "optimal"
    assert judge(hypergraph, cut)


@pytest.mark.parametrize(("n", "imbalance", "most"), [(21, 0, 11), (200, 0.03, 103), (50, 0.03, 25)])
def test_a_part_weighs_at_most_what_the_partitioners_allow(n, imbalance, most):
    """The lightest edge of a path is one step beyond the limit, and the next lightest is at it."""
    weights = np.full(n - 1, 3)
    weights[[most - 1, most]] = 2, 1
    cut = hypercut.bisection(Hypergraph.undirected(nx.path_graph(n).edges, weights), imbalance=imbalance)
    assert (cut.value, max(len(cut.side), n - len(cut.side))) == (2, most)


def test_weights_that_allow_no_bisection_are_refused_with_the_nearest_share():
    with pytest.raises(BalanceError, match=r"imbalance 0.03 exists.*nearest share.* 0\.4 or 0\.6"):
        hypercut.bisection(generators.cycle(5), [10] * 5)


@pytest.mark.parametrize("change", [{"imbalance": 0.9}, {"imbalance": None}])
def test_a_bisections_proof_does_not_pass_for_a_wider_range(change):
    graph = nx.lollipop_graph(16, 8)
    with pytest.raises(CertificateError):
        hypercut.verify(graph, replace(hypercut.bisection(graph), **change))


def test_a_small_side_is_not_taken_for_its_complement():
    """Only the first vertex is a cheap small side, and branching may not assume it outside."""
    graph = nx.star_graph(24)
    cut = hypercut.expansion(graph, "uniform", max_share=0.1, method="exact")
    assert (cut.value, cut.status) == (1, "optimal")
    with pytest.raises(CertificateError, match="breaks the balance"):
        hypercut.verify(graph, replace(cut, max_share=0.01))


def test_a_bisection_is_saved_whole(tmp_path):
    graph = nx.grid_2d_graph(6, 8)
    hypercut.bisection(graph, imbalance=0).save(tmp_path / "half.cut")
    cut = hypercut.load_cut(tmp_path / "half.cut")
    assert (cut.objective, cut.imbalance, cut.value) == ("cut_weight", 0, 6)
    assert hypercut.verify(graph, cut) == pytest.approx(6)


@pytest.mark.parametrize(
    ("graph", "value"),
    [(nx.petersen_graph(), 4 / 5), (nx.cycle_graph(41), 2 / 20), (nx.cycle_graph(50, nx.DiGraph), 1 / 25)],
)
def test_vertex_expansion_meets_closed_forms(graph, value):
    cut = hypercut.vertex_expansion(graph, method="exact")
    assert (cut.value, set(cut.boundary.labels)) == (pytest.approx(value), nx.node_boundary(graph, cut.side))
    assert hypercut.verify(hypercut.as_hypergraph(graph).neighbourhoods(), cut) == pytest.approx(value)
    with pytest.raises(InputError, match=r"at most 0\.5"):
        hypercut.vertex_expansion(graph, max_share=0.6)


def test_bottlenecks_are_the_bridges_in_order():
    graph = nx.disjoint_union_all([nx.complete_graph(n) for n in (20, 5, 5, 5)])
    nx.set_edge_attributes(graph, 20, "weight")
    graph.add_weighted_edges_from((k, 20 + 5 * k, 3 - k) for k in range(3))
    assert [cut.cut_weight for cut in hypercut.bottlenecks(graph, 3)] == [1, 2, 3]


@pytest.mark.parametrize("options", [{}, {"objective": "expansion", "balance": 0.3}, {"penalty": 2}])
def test_bottlenecks_are_distinct_and_each_verifies(options):
    hypergraph = random_hypergraph(np.random.default_rng(0), 12)
    cuts = hypercut.bottlenecks(hypergraph, 4, **options)
    assert len(cuts) > 1
    assert [cut.value for cut in cuts] == sorted(cut.value for cut in cuts)
    assert cuts[0].status == "optimal"
    assert all(judge(hypergraph, cut) for cut in cuts)
    for first, second in combinations(cuts, 2):
        common = hypergraph.edge_weights[np.intersect1d(first.cut_edges, second.cut_edges)].sum()
        assert common <= min(first.cut_weight, second.cut_weight) / 2


@pytest.mark.parametrize(
    ("solve", "options"), [(hypercut.bisection, {"imbalance": 0.5}), (hypercut.expansion, {"max_share": 0.3})]
)
def test_the_papers_algorithm_refuses_a_range(solve, options):
    with pytest.raises(InputError, match="cannot limit a side's share"):
        solve(generators.cycle(8), method="chan-sun", **options)


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
def test_a_small_side_that_nothing_leaves_is_found_at_once():
    cut = hypercut.sparsest_cut(nx.path_graph(500, nx.DiGraph), max_share=0.1)
    assert (cut.side, cut.diagnostics.oracle_case.tolist()) == (set(range(450, 500)), ["components"])


def test_infinite_effort_still_branches():
    hypergraph = generators.random(40, 160, directed=False)
    assert hypercut.bisection(hypergraph, effort=np.inf, time_limit=600).status == "optimal"
