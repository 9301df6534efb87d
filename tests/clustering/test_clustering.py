import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import generators


def groups(labels):
    return {frozenset(np.flatnonzero(labels == label).tolist()) for label in set(labels)}


@pytest.mark.parametrize("objective", ["expansion", "sparsity"])
@pytest.mark.parametrize("direction_only", [False, True])
@pytest.mark.parametrize("k", [2, 4])
def test_planted_communities_are_recovered(k, direction_only, objective):
    hypergraph, communities = generators.planted(60 * k, k, edges_per_vertex=8, direction_only=direction_only)
    clustering = hypercut.cluster(hypergraph, k, objective=objective, certify=False)
    assert groups(clustering.labels) == groups(communities)


def test_communities_that_differ_only_in_direction_vanish_without_it():
    hypergraph, communities = generators.planted(120, edges_per_vertex=8, direction_only=True)
    members = [tail | head for tail, head in map(hypergraph.edge, range(hypergraph.num_edges))]
    labels = hypercut.cluster(hypercut.Hypergraph.undirected(members), 2, certify=False).labels
    assert 0.25 < np.mean(labels == communities) < 0.75


def test_the_tree_holds_the_cuts_with_their_bounds():
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 8), str)
    clustering = hypercut.cluster(graph, 4)
    assert set(clustering.clusters) == {
        frozenset(map(str, range(start, start + 8))) for start in range(0, 32, 8)
    }
    parts = [clustering.tree]
    for part in parts:
        parts += part.children
        if part.children:
            assert part.children[0].vertices == part.cut.side
            assert part.children[1].vertices == part.vertices - part.cut.side
            assert 0 < hypercut.verify(part.hypergraph, part.cut) <= part.cut.value * (1 + 1e-9)
        else:
            assert {clustering.by_vertex[vertex] for vertex in part.vertices} == {part.label}
    assert len(clustering.cuts) == 3


def test_the_part_of_lowest_expansion_is_split_next():
    graph = nx.disjoint_union(nx.complete_graph(16), nx.barbell_graph(5, 0))
    assert sorted(map(len, hypercut.cluster(graph, 3).clusters)) == [5, 5, 16]


def test_dead_ends_join_their_neighbours_and_do_not_become_clusters():
    graph = nx.DiGraph(nx.ring_of_cliques(3, 10))
    graph.add_edges_from((vertex, 30 + vertex) for vertex in range(30))
    graph.add_edges_from((60 + vertex, 30 + vertex) for vertex in range(30))
    by_vertex = hypercut.cluster(graph, 3).by_vertex
    assert by_vertex == {vertex: vertex % 30 // 10 for vertex in range(90)}


def test_an_acyclic_hypergraph_is_clustered_without_direction():
    graph = nx.DiGraph(list(nx.ring_of_cliques(3, 10).edges))
    graph = nx.DiGraph(map(sorted, graph.edges))
    assert sorted(map(sorted, hypercut.cluster(graph, 3).clusters)) == np.arange(30).reshape(3, 10).tolist()


def test_the_balance_holds_at_every_split():
    clustering = hypercut.cluster(nx.lollipop_graph(30, 10), 4, "uniform", balance=0.5, certify=False)
    assert [cut.mask.mean() for cut in clustering.cuts] == [0.5] * 3


@pytest.mark.parametrize("k", [1, 3, 6])
def test_any_k_up_to_the_vertex_count_works_without_edges(k):
    clustering = hypercut.cluster(nx.empty_graph(6), k, "uniform", time_limit=60)
    assert sorted(set(clustering.labels)) == list(range(k))


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (0, {}, "at least 1"),
        (7, {}, "only 6"),
        (2, {"objective": "ratio"}, "objective"),
        (3, {"balance": 0.5}, "only 2 of 3"),
        (2, {"effort": float("inf")}, "effort"),
        (2, {"threads": 10**6}, "threads"),
    ],
)
def test_an_impossible_request_is_refused(k, options, message):
    with pytest.raises(hypercut.InputError, match=message):
        hypercut.cluster(generators.cycle(6), k, **options)


def parts_of(clustering):
    parts = [clustering.tree]
    for part in parts:
        parts += part.children
    return [part for part in parts if part.children]


def test_whiskers_do_not_become_clusters():
    graph = nx.planted_partition_graph(3, 40, 0.4, 0.04, seed=0)
    for root in range(0, 120, 10):
        nx.add_path(graph, [root, *range(1000 + root, 1006 + root)])
    by_vertex = hypercut.cluster(graph, 3, certify=False).by_vertex
    assert [by_vertex[vertex] for vertex in range(120)] == [vertex // 40 for vertex in range(120)]


def test_groups_of_very_different_sizes_are_recovered():
    sizes = [200, 60, 20, 10]
    chances = np.full((4, 4), 0.004) + np.diag([0.1, 0.3, 0.6, 0.9])
    labels = hypercut.cluster(nx.stochastic_block_model(sizes, chances, seed=0), 4, certify=False).labels
    assert labels.tolist() == np.repeat(range(4), sizes).tolist()


def test_groups_by_density_and_by_direction_are_found_together():
    half, communities = generators.planted(120, edges_per_vertex=8, direction_only=True)
    edges = [half.edge(edge) for edge in range(half.num_edges)]
    edges += [tuple({120 + vertex for vertex in side} for side in edge) for edge in edges]
    hypergraph = hypercut.Hypergraph.directed([*edges, (0, 120), (121, 1)])
    labels = hypercut.cluster(hypergraph, 4, certify=False).labels
    assert groups(labels) == groups(np.r_[communities, communities + 2])


def test_a_penalty_prices_the_clusters_and_their_cuts():
    # Two wide edges hold the halves, and two cliques the even and the odd vertices.
    pairs = [(a, b) for a in range(12) for b in range(a + 2, 12, 2)]
    hypergraph = hypercut.Hypergraph.undirected([range(6), range(6, 12), *pairs], [6, 6] + [1] * len(pairs))
    for penalty, labels, cost in [(0.5, [0, 1] * 6, 6), (3, [0] * 6 + [1] * 6, 18)]:
        found = hypercut.cluster(hypergraph, 2, "uniform", penalty=penalty)
        assert (found.labels.tolist(), found.tree.cut.cut_weight) == (labels, cost)
        assert found.tree.cut.penalty(3, 6) == penalty
        assert hypercut.verify(found.tree.hypergraph, found.tree.cut) == pytest.approx(cost / 6)


@pytest.mark.parametrize("k", [7, None])
def test_one_seed_gives_one_clustering_at_any_thread_count(k):
    hypergraph = generators.random(200, 500, directed=False, side_size=3)
    first, second = (hypercut.cluster(hypergraph, k, certify=False, threads=n).labels for n in (1, 3))
    assert np.array_equal(first, second)


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
@pytest.mark.parametrize("seed", range(30))
def test_any_small_hypergraph_gives_k_weighted_clusters_and_cuts_that_verify(seed):
    rng = np.random.default_rng(seed)
    size, is_directed = rng.integers(1, 4), bool(seed % 2)
    hypergraph = generators.random(12, rng.integers(40), side_size=size, directed=is_directed, seed=seed)
    weights = np.r_[1, 1, rng.integers(3, size=10)] * 10.0 ** rng.integers(-20, 20)
    k = rng.integers(2, np.count_nonzero(weights) + 1)
    clustering = hypercut.cluster(hypergraph, k, weights, time_limit=rng.choice([None, 1e-9]))
    assert np.count_nonzero(np.bincount(clustering.labels, weights)) == len(clustering.clusters) == k
    for part in parts_of(clustering):
        side, rest = (child.vertices for child in part.children)
        assert side | rest == part.vertices and side & set(part.hypergraph.vertices) == part.cut.side
        assert part.cut.lower_bound <= hypercut.verify(part.hypergraph, part.cut) * (1 + 1e-9)


def test_sets_of_strings_give_one_clustering_in_every_process():
    code = """
import hypercut
ring = [(f"v{at}", f"v{(at + 1) % 24}") for at in range(24)]
for edges in set(map(frozenset, ring)), {(frozenset({a, b}), frozenset({b, "v0"})) for a, b in ring}:
    print(hypercut.cluster(edges, 5, certify=False).by_vertex)
"""
    run = [sys.executable, "-c", code]
    first, second = (subprocess.check_output(run, env=os.environ | {"PYTHONHASHSEED": at}) for at in "12")
    assert first == second


def test_a_clustering_is_a_table_and_a_frame():
    graph = nx.relabel_nodes(nx.ring_of_cliques(12, 4), lambda vertex: divmod(vertex, 4))
    found = hypercut.cluster(graph, 12, certify=False)
    assert found.expansions == pytest.approx([nx.conductance(graph, group) for group in found.clusters])
    rows = [line.split() for line in repr(found).splitlines()]
    assert rows == [["cluster", "size", "expansion"], *([str(at), "4", "0.142857"] for at in range(12))]
    assert found._repr_html_().count("<td>0.142857</td>") == 12
    assert found.to_frame().to_dict("list") == {"vertex": list(graph), "cluster": [at for at, _ in graph]}


def test_each_cut_names_the_clusters_that_it_separates():
    found = hypercut.cluster(nx.ring_of_cliques(7, 4), 7, certify=False)
    assert len(found.separations) == 6
    for cut, (side, rest) in zip(found.cuts, found.separations, strict=True):
        assert set(side) == {found.by_vertex[vertex] for vertex in cut.side}
        assert set(rest) == {found.by_vertex[vertex] for vertex in set(cut.vertices) - cut.side}


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
@pytest.mark.parametrize("penalty", [None, 1.5])
@pytest.mark.parametrize("seed", range(6))
def test_the_expansions_are_those_of_evaluate(seed, penalty):
    hypergraph = generators.random(30, 40, side_size=3, directed=bool(seed % 2), seed=seed)
    weights = np.random.default_rng(seed).lognormal(0, 20, 30)
    found = hypercut.cluster(hypergraph, 4, weights, penalty=penalty, certify=False)
    scores = [hypercut.evaluate(hypergraph, group, weights, penalty=penalty) for group in found.clusters]
    assert found.expansions == pytest.approx([it.expansion for it in scores], rel=1e-12, abs=0)


@pytest.mark.parametrize("balance", [None, 0.3])
def test_many_components_make_a_shallow_tree_of_free_cuts(balance):
    pairs = hypercut.Hypergraph.undirected([*np.arange(256).reshape(-1, 2), (0, 255)], [1] * 128 + [0])
    found = hypercut.cluster(pairs, balance=balance)
    assert found.labels.tolist() == [vertex // 2 for vertex in range(256)]
    assert sum(len(part.vertices) for part in parts_of(found)) == 256 * 7
    for part in parts_of(found):
        assert (part.cut.status, hypercut.verify(part.hypergraph, part.cut)) == ("optimal", 0)
