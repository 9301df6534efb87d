"""`verify` must reject whatever was altered."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import stored_with_paths, stored_with_trees
from hypercut import Hypergraph, generators
from hypercut.verification import enumeration
from truth import optimum, random_hypergraph

NETWORK, CUT_WITH_TREES = stored_with_trees("larger")
NETWORK_OF_PATHS, CUT_WITH_PATHS = stored_with_paths()


@pytest.fixture
def paper_cut():
    return CUT_WITH_PATHS


@pytest.fixture
def cut_with_trees():
    return CUT_WITH_TREES


def with_certificate(cut, **changes):
    return replace(cut, certificate=replace(cut.certificate, **changes))


def with_duals(cut, alter):
    return with_certificate(cut, duals=tuple(replace(dual, **alter(dual)) for dual in cut.certificate.duals))


def rejects(hypergraph, cut, message):
    with pytest.raises(hypercut.CertificateError, match=message):
        hypercut.verify(hypergraph, cut)


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (lambda paths: {"amounts": paths.amounts / 2}, "eigenvalue"),
        (lambda paths: {"amounts": paths.amounts * 2}, "claims a bound"),
        (lambda paths: {"amounts": -paths.amounts}, "amounts holds -"),
        (lambda paths: {"amounts": paths.amounts * np.nan}, "not finite"),
        (lambda paths: {"vertices": np.roll(paths.vertices, 1)}, "not in its edge"),
        (lambda paths: {"edges": paths.edges[::-1]}, "not in its edge"),
        (lambda paths: {"edges": paths.edges[1:]}, "one edge for each hop"),
        (lambda paths: {"edges": paths.edges + 10**6}, "malformed"),
        (lambda paths: {"starts": paths.starts[:-1]}, "do not fit"),
    ],
)
def test_an_altered_flow_or_path_is_rejected(paper_cut, alter, message):
    assert hypercut.verify(NETWORK_OF_PATHS, paper_cut) >= paper_cut.lower_bound
    rejects(
        NETWORK_OF_PATHS,
        with_duals(paper_cut, lambda dual: {"paths": replace(dual.paths, **alter(dual.paths))}),
        message,
    )


def test_one_way_paths_cannot_pass_for_two_way(paper_cut):
    rejects(
        NETWORK_OF_PATHS, with_duals(paper_cut, lambda dual: {"two_way_paths": dual.paths}), "not in its edge"
    )


def test_both_sides_of_the_pivot_are_needed(paper_cut):
    inside = paper_cut.certificate.duals[0]
    rejects(NETWORK_OF_PATHS, with_certificate(paper_cut, duals=(inside,)), "leave some sides out")
    rejects(
        NETWORK_OF_PATHS,
        with_certificate(paper_cut, duals=(replace(inside, pivot_side="either"),)),
        "eigenvalue",
    )


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (lambda dual: {"eigenvalue": dual.eigenvalue * 1.001}, "eigenvalue"),
        (lambda dual: {"eigenvalue": np.nan}, "not finite"),
        (lambda dual: {"trees": ()}, "eigenvalue"),
        (
            lambda dual: {"trees": tuple(replace(plan, factor=2 * plan.factor) for plan in dual.trees)},
            "claims",
        ),
        (
            lambda dual: {"trees": tuple(replace(plan, lengths=plan.lengths[::-1]) for plan in dual.trees)},
            "claims",
        ),
        (
            lambda dual: {"trees": tuple(replace(plan, hubs=plan.hubs + 99) for plan in dual.trees)},
            "hubs holds",
        ),
        (
            lambda dual: {"spreads": replace(dual.spreads, edges=np.roll(dual.spreads.edges, 1))},
            "leaves its edge",
        ),
        (lambda dual: {"spreads": replace(dual.spreads, amounts=dual.spreads.amounts / 2)}, "eigenvalue"),
    ],
)
def test_an_altered_eigenvalue_tree_or_spread_is_rejected(cut_with_trees, alter, message):
    rejects(NETWORK, with_duals(cut_with_trees, alter), message)


def test_the_randomised_test_rejects_an_eigenvalue_that_is_too_high():
    hypergraph = nx.random_regular_graph(12, 2100, seed=0)
    cut = hypercut.sparsest_cut(hypergraph, target_ratio=1.5)
    assert cut.certificate.kind == "flows"
    assert cut.certificate.failure_probability > 0
    rejects(hypergraph, with_duals(cut, lambda dual: {"eigenvalue": dual.eigenvalue * 1.02}), "eigenvalue")


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (lambda cut: {"value": cut.value * 0.99}, "sparsity is"),
        (lambda cut: {"cut_weight": 0.0}, "cut weight is"),
        (lambda cut: {"mask": ~cut.mask}, "other edges"),
        (lambda cut: {"lower_bound": cut.lower_bound * 1.001}, "claims a bound"),
        (lambda cut: {"lower_bound": np.nan}, "not finite"),
        (lambda cut: {"status": "optimal"}, "not proved optimal"),
        (lambda cut: {"balance": 0.51}, "balance"),
        (lambda cut: {"vertices": range(1, 25)}, "other vertices"),
        (lambda cut: {"certificate": replace(cut.certificate, kind="trivial")}, "claims a bound"),
        (lambda cut: {"certificate": replace(cut.certificate, ignored=np.array([0]))}, "ignores more weight"),
    ],
)
def test_an_altered_claim_is_rejected(cut_with_trees, alter, message):
    rejects(NETWORK, replace(cut_with_trees, **alter(cut_with_trees)), message)


def test_a_false_claim_of_enumeration_is_rejected():
    ring = generators.cycle(10)
    scores = hypercut.evaluate(ring, {0})
    claims = {"cut_edges": scores.cut_edges, "value": scores.sparsity, "lower_bound": scores.sparsity}
    rejects(ring, replace(hypercut.sparsest_cut(ring), mask=np.arange(10) == 0, **claims), "claims a bound")


@pytest.mark.parametrize("objective", ["sparsity", "expansion"])
@pytest.mark.parametrize("seed", range(16))
def test_enumeration_in_many_tiles_finds_the_optimum(seed, objective, monkeypatch):
    monkeypatch.setattr(enumeration, "_BLOCK", 5)
    rng, balance = np.random.default_rng(seed), 0.2 * (seed // 2 % 2)
    hypergraph, omega = (
        random_hypergraph(rng, 11, ("directed", "undirected")[seed % 2]),
        rng.uniform(1, 9, 11),
    )
    solve = hypercut.sparsest_cut if objective == "sparsity" else hypercut.expansion
    cut = solve(hypergraph, omega, balance=balance or None)
    assert cut.certificate.kind == "enumeration"
    assert hypercut.verify(hypergraph, cut) == pytest.approx(optimum(hypergraph, omega, objective, balance))


@pytest.mark.parametrize("objective", ["sparsity", "expansion"])
@pytest.mark.parametrize("seed", range(12))
def test_no_goal_above_the_optimum_passes_as_connectivity(seed, objective):
    chords = np.random.default_rng(seed).integers(10, size=(5 + seed, 2)).tolist()
    hypergraph = Hypergraph.directed([(vertex, (vertex + 1) % 10) for vertex in range(10)] + chords)
    solve = hypercut.sparsest_cut if objective == "sparsity" else hypercut.expansion
    goal = 1.001 * optimum(hypergraph, np.full(10, 0.1), objective)
    forged = with_certificate(solve(hypergraph, "uniform"), kind="connectivity", threshold=1.0, goal=goal)
    rejects(hypergraph, forged, "cut off more weight|beyond a search")


def test_a_connectivity_goal_that_would_take_for_ever_is_refused(cut_with_trees):
    rejects(
        NETWORK, with_certificate(cut_with_trees, kind="connectivity", threshold=1e-9, goal=1.0), "beyond"
    )


@pytest.mark.parametrize(
    ("target_ratio", "message"), [(1.1, r"claims a bound|threshold"), (1.01, "threshold")]
)
def test_a_certificate_does_not_carry_over_to_a_weaker_hypergraph(target_ratio, message):
    graph = nx.karate_club_graph()
    hypergraph = hypercut.as_hypergraph(graph)
    cut = hypercut.sparsest_cut(hypergraph, target_ratio=target_ratio)
    weights = hypergraph.edge_weights / 100
    weights[cut.cut_edges] = hypergraph.edge_weights[cut.cut_edges]
    rejects(Hypergraph.undirected(list(graph.edges), weights, vertices=hypergraph.vertices), cut, message)
