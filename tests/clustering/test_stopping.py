"""A call of many solves ends when it is told to, with the best that it has, and says so."""

import pickle

import networkx as nx
import pytest

import hypercut
from hypercut import generators

CLIQUES = hypercut.as_hypergraph(nx.ring_of_cliques(6, 8))
ONE_WAY = generators.planted(90, 3, edges_per_vertex=8, direction_only=True)[0]


def stopping_at(last, rounds):
    return lambda figures: rounds.append(figures) or len(rounds) == last


def assert_its_cuts_verify(clustering):
    parts = [clustering.tree]
    for part in parts:
        parts += part.children
        if part.cut:
            assert part.cut.lower_bound <= hypercut.verify(part.hypergraph, part.cut) * (1 + 1e-6)


@pytest.mark.parametrize(("hypergraph", "k"), [(CLIQUES, 6), (CLIQUES, None), (ONE_WAY, 3)])
def test_cluster_stops_in_any_phase(hypergraph, k):
    every = []
    assert hypercut.cluster(hypergraph, k, progress=every.append).status == "completed"
    for last in {1, *range(len(every), 0, -len(every) // 5)}:
        rounds = []
        found = hypercut.cluster(hypergraph, k, progress=stopping_at(last, rounds))
        assert (len(rounds), found.status, len(found.clusters)) == (last, "stopped", k or 6)
        assert "unfinished" in repr(found) and "unfinished" in found._repr_html_()
        assert_its_cuts_verify(found)


@pytest.mark.parametrize("k", [6, None])
def test_cluster_without_time_still_finds_plain_groups(k):
    found = hypercut.cluster(CLIQUES, k, time_limit=1e-9)
    assert (found.status, found.labels.tolist()) == ("time_limit", [vertex // 8 for vertex in range(48)])
    assert_its_cuts_verify(found)


def test_a_time_limit_that_is_not_met_changes_nothing():
    hypergraph = generators.random(100, 250, directed=False, side_size=3)
    free, limited = (hypercut.cluster(hypergraph, 5, certify=False, time_limit=it) for it in (None, 1e6))
    assert (limited.status, limited.labels.tolist()) == ("completed", free.labels.tolist())


def test_a_clustering_that_was_pickled_without_a_status_is_complete():
    found = hypercut.cluster(CLIQUES, 6, certify=False)
    del vars(found)["status"]
    assert pickle.loads(pickle.dumps(found)).status == "completed"


@pytest.mark.parametrize("ending", ["stopped", "time_limit"])
def test_an_unfinished_profile_has_every_balance(ending):
    graph, rounds = nx.powerlaw_cluster_graph(200, 2, 0.3, seed=1), []
    options = {"progress": stopping_at(1, rounds)} if ending == "stopped" else {"time_limit": 1e-9}
    cuts = hypercut.profile(graph, **options)
    assert len(rounds) <= 1 and [cut.status for cut in cuts] == [ending] * 8
    assert all(cut.lower_bound <= hypercut.verify(graph, cut) * (1 + 1e-6) for cut in cuts)


def test_bottlenecks_stops_in_a_later_search():
    ring, alone, rounds = generators.cycle(60), [], []
    [first] = hypercut.bottlenecks(ring, 1, certify=False, progress=alone.append)
    cuts = hypercut.bottlenecks(ring, 20, certify=False, progress=stopping_at(len(alone) + 1, rounds))
    assert len(rounds) == len(alone) + 1 and rounds[-1].value == first.value
    assert len(cuts) <= 2 and {cut.status for cut in cuts} == {"stopped"}


@pytest.mark.parametrize("k", [5, None])
def test_a_tree_that_there_was_no_time_for_has_the_same_clusters_and_is_pickled(k):
    edges = list(nx.disjoint_union(nx.ring_of_cliques(5, 6), nx.complete_graph(4)).edges)
    found = hypercut.cluster(nx.Graph(sorted(edges, key=lambda edge: edge[1] * 7 % 11)), k, time_limit=1e-9)
    for clustering in (pickle.loads(pickle.dumps(found)), found):
        parts = [clustering.tree]
        for part in parts:
            parts += part.children
        assert {part.label: part.vertices for part in parts if not part.children} == dict(
            enumerate(found.clusters)
        )
        assert len(clustering.cuts) == len(found.clusters) - 1 > 1
