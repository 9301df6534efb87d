"""Edges that no side may cut, and bisections into two stages, against enumeration."""

import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import BalanceError, CertificateError, Hypergraph, InputError, generators
from hypercut.problem.grains import grain_of
from hypercut.problem.ties import stand_in_for
from truth import KINDS, all_sides, cut_weights, random_hypergraph

INF = np.inf
PATH = Hypergraph.undirected([(i, i + 1) for i in range(59)]).reweighted({28: INF, 29: INF})
TASKS = Hypergraph.directed([(0, 1), (1, 2), (2, 3), (0, 3)], [1, 5, 1, 2])


def with_ties(rng, n, kind, spread=1):
    hypergraph = random_hypergraph(rng, n, kind, spread)
    return hypergraph.reweighted(dict.fromkeys(rng.choice(hypergraph.num_edges, 3).tolist(), INF))


@pytest.mark.parametrize("seed", range(60))
def test_the_best_side_that_cuts_no_infinite_edge_is_found_or_none_exists(seed):
    rng, n = np.random.default_rng(seed), 9
    hypergraph, omega = with_ties(rng, n, KINDS[seed % 3], 1 + 20 * (seed % 7 == 0)), rng.integers(1, 30, n)
    options = [{}, {"balance": 0.42}, {"max_share": 0.2}, {"inside": [0], "outside": [1]}, {"penalty": 2}][
        seed % 5
    ]
    sides = all_sides(n)
    held, total = sides @ omega, omega.sum()
    lighter = np.minimum(held, total - held)
    allowed = (lighter >= options.get("balance", 0) * total) & (held <= options.get("max_share", 1) * total)
    allowed &= (sides[:, 0] & ~sides[:, 1]) | ("inside" not in options)
    solve, demand = [(hypercut.expansion, lighter), (hypercut.sparsest_cut, held * (total - held))][seed % 2]
    costs = cut_weights(
        hypergraph, sides, (lambda count, _: np.minimum(count, 2)) if "penalty" in options else None
    )
    best = (costs / demand)[allowed].min(initial=INF)
    method = "primal-dual" if seed % 4 == 0 else "exact"
    if best == INF:
        with pytest.raises(InputError, match=r"every side.*infinite weight|no side with"):
            solve(hypergraph, omega, method=method, **options)
    else:
        cut = solve(hypergraph, omega, method=method, **options)
        assert cut.value == pytest.approx(best)
        assert 0 < cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) <= best * (1 + 1e-8)


def test_a_tie_holds_where_only_a_tiny_side_avoids_it():
    ring = Hypergraph.undirected([(i, (i + 1) % 40) for i in range(40)], [1, 1] + [INF] * 38)
    for options in ({}, {"method": "chan-sun", "effort": 0.05}, {"time_limit": 1e-9}):
        cut = hypercut.sparsest_cut(ring, [1, 1e-9] + [1] * 38, **options)
        assert cut.cut_weight == 2 and hypercut.verify(ring, cut) <= cut.value
    with pytest.warns(hypercut.HypercutWarning, match="initial.*cuts an edge of infinite weight"):
        assert hypercut.sparsest_cut(ring, initial=range(20)).cut_weight == 2


@pytest.mark.parametrize(
    ("weights", "options", "error", "message"),
    [
        ([INF] * 3, {}, InputError, "every side cuts an edge of infinite weight"),
        ([INF, 1, 1], {"inside": 0, "outside": 1}, InputError, "obeys inside and outside cuts"),
        ([INF, INF, 1], {"balance": 0.5}, BalanceError, r"0.75 of the weight must stay together \(0, 1, 2\)"),
    ],
)
def test_the_refusal_says_that_every_side_cuts_one(weights, options, error, message):
    with pytest.raises(error, match=message):
        hypercut.sparsest_cut(Hypergraph.undirected([(0, 1), (1, 2), (2, 3)], weights), **options)


def test_three_tied_pairs_have_no_even_halves():
    ring = Hypergraph.undirected([(i, (i + 1) % 6) for i in range(6)], [INF, 1] * 3)
    with pytest.raises(BalanceError, match="every side with imbalance 0 cuts an edge of infinite weight"):
        hypercut.bisection(ring, imbalance=0)
    assert [cut.balance for cut in hypercut.profile(ring, "uniform")][-1] == 0.3


def test_several_cuts_all_keep_the_ties():
    cuts = [
        *hypercut.bottlenecks(PATH, 3, effort=0.2),
        *hypercut.profile(PATH, "uniform", balances=[0, 0.45]),
    ]
    assert len(cuts) == 5 and cuts[0].cut_edges.tolist() == [30]
    assert all(cut.cut_weight == 1 and hypercut.verify(PATH, cut) > 0 for cut in cuts)


def test_a_vertex_expansion_keeps_the_ties():
    path = Hypergraph.undirected([(i, i + 1) for i in range(8)]).reweighted({3: INF})
    cut = hypercut.vertex_expansion(path, inside=0)
    assert (cut.side, cut.boundary.labels) == ({0, 1, 2}, (3,))
    assert hypercut.verify(path, cut) == hypercut.verify(path.neighbourhoods(), cut) == pytest.approx(1 / 3)


def test_an_infinite_edge_in_the_hypergraphs_own_terms():
    pipes = pickle.loads(pickle.dumps(Hypergraph.directed([(0, 1), (1, 0), (0, 1), (1, 2)], [INF, 2, 1, 4])))
    assert pipes.degrees.tolist() == [3, 7, 4]
    assert pipes.simplified().edge_weights.tolist() == [INF, 2, 4]
    assert pipes.strong_components() == [{0, 1}, {2}]
    assert pipes.to_digraph().weights.tolist() == [INF, 2, 1, 4] + [INF] * 8
    scores = hypercut.evaluate(pipes, [0], penalty=2)
    assert (scores.cut_weight, scores.sparsity, scores.expansion) == (INF, INF, INF)
    with pytest.raises(InputError, match="largest float"):
        pipes.reweighted([1e308] * 4).simplified()


@pytest.mark.parametrize(
    "call",
    [
        hypercut.cluster,
        lambda path: hypercut.local_cut(path, [0]),
        lambda path: hypercut.sdp.primal_dual(path, 1e-3),
    ],
)
def test_what_cannot_keep_a_tie_says_so(call):
    with pytest.raises(InputError, match="edge 28 has infinite weight"):
        call(PATH)


@pytest.mark.parametrize("weights", [[3, 6, 9, INF], [INF], [0, INF], [0.1, INF], [1e-300, 1e300, INF]])
def test_a_stand_in_outweighs_the_rest_and_keeps_their_grain(weights):
    finite, heavy = np.array(weights[:-1]), stand_in_for(np.array(weights))
    assert finite.sum() < heavy < INF
    assert not finite.any() or grain_of(np.r_[finite, heavy]) == grain_of(finite)


@pytest.mark.parametrize("seed", range(30))
def test_two_stages_are_the_best_of_all(seed):
    rng, n = np.random.default_rng(seed), 10
    edges = [([u], rng.integers(u + 1, n, 2).tolist()) for u in rng.integers(n - 1, size=12)]
    edges += [tuple(rng.integers(n, size=2).tolist())] * (seed % 2)
    order = rng.permutation(n).tolist()
    tasks = Hypergraph.directed(edges, rng.integers(0, 9, len(edges)), vertices=range(n))
    omega, sides = np.array(order) % (1 + seed % 4) + 1, all_sides(n)
    is_even = np.maximum(sides @ omega, ~sides @ omega) <= -(-omega.sum() // 2)
    allowed = is_even & (cut_weights(tasks.reweighted(np.ones(len(edges))), ~sides) == 0)
    options = {"imbalance": 0, "one_way": True, "method": "primal-dual" if seed % 3 else "auto"}
    if not allowed.any():
        with pytest.raises(BalanceError, match="leads back"):
            hypercut.bisection(tasks, omega, **options)
        return
    cut = hypercut.bisection(tasks, omega, **options)
    assert cut.value == cut_weights(tasks, sides[allowed]).min() >= hypercut.verify(tasks, cut)
    assert (sides[allowed] == cut.mask).all(axis=1).any()
    assert len(cut.diagnostics.edge_load) == len(edges) > cut.cut_edges.max(initial=0)


def test_two_stages_are_named_where_they_are_needed_or_impossible():
    with pytest.raises(InputError, match="one_way=True"):
        hypercut.bisection(TASKS)
    for hypergraph in (generators.cycle(6), nx.path_graph(6)):
        with pytest.raises(BalanceError, match="every side has an edge that leads back"):
            hypercut.bisection(hypergraph, one_way=True)


def test_a_stored_cut_keeps_its_stages(tmp_path):
    hypercut.bisection(TASKS, one_way=True).save(tmp_path / "a.cut")
    cut = pickle.loads(pickle.dumps(hypercut.load_cut(tmp_path / "a.cut")))
    assert (cut.side, hypercut.verify(TASKS, cut), cut.bound_scope) == ({0, 1}, 7, "one_way")
    assert "one way" in repr(cut)


def test_forged_claims_about_ties_are_refused():
    def rejects(hypergraph, cut, message, **changes):
        with pytest.raises(CertificateError, match=message):
            hypercut.verify(hypergraph, replace(cut, **changes))

    stages, ring = hypercut.bisection(TASKS, one_way=True), generators.cycle(6)
    rejects(TASKS, stages, "claims a bound", one_way=False)
    rejects(TASKS, stages, "claims a bound", stand_in=0.5)
    rejects(TASKS, stages, "not finite", stand_in=INF)
    rejects(TASKS, stages, "stand_in", stand_in=-1.0)
    rejects(ring, hypercut.bisection(ring), "leads back", one_way=True, stand_in=99.0)
    cut = hypercut.sparsest_cut(ring)
    rejects(ring.reweighted({int(cut.cut_edges[0]): INF}), cut, "is inf", stand_in=1.0)
