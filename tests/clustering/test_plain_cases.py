"""What `cluster` must get right whatever its score prefers, and how it chooses the number of clusters."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import hypercut
from hypercut import HypercutWarning, Hypergraph, generators


def clusters(source, k=None, weights="degree", **options):
    return set(hypercut.cluster(source, k, weights, certify=False, **options).clusters)


def runs(*sizes):
    return {frozenset(run.tolist()) for run in np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])}


@pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")
@pytest.mark.parametrize("seed", range(40))
def test_clusters_are_connected_or_else_whole_components(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(60, rng.integers(40, 130), seed=seed, directed=bool(seed % 2))
    nx.set_edge_attributes(graph, {edge: rng.lognormal(0, seed % 3 * 4) for edge in graph.edges}, "weight")
    graph.remove_nodes_from(list(nx.isolates(graph)))
    k, limit = None if seed % 5 == 0 else rng.integers(2, 9), 1e-9 if seed % 7 == 0 else None
    found, graph = clusters(graph, k, time_limit=limit), graph.to_undirected()
    components = list(nx.connected_components(graph))
    assert k in (None, len(found))
    if len(components) <= len(found):
        assert all(nx.is_connected(graph.subgraph(group)) for group in found)
    else:
        assert all(any(component <= group for group in found) for component in components)


def test_a_long_group_is_not_halved_to_even_out_a_short_one():
    graph = nx.disjoint_union(nx.circulant_graph(240, range(1, 6)), nx.circulant_graph(80, range(1, 6)))
    assert clusters(graph, 2) == runs(240, 80)
    graph.add_edge(0, 240)
    assert clusters(graph, 2) == runs(240, 80)


def test_components_that_use_up_k_get_a_warning():
    graph = nx.disjoint_union_all([nx.barbell_graph(8, 0), nx.path_graph(2), nx.path_graph(2)])
    with pytest.warns(HypercutWarning, match="has 3 components"):
        assert clusters(graph, 2) == runs(16, 4)
    assert clusters(graph) == runs(8, 8, 2, 2)


@pytest.mark.parametrize("k", [4, None])
def test_isolated_vertices_stay_together_with_a_warning(k):
    graph = nx.ring_of_cliques(4, 6)
    graph.add_nodes_from(range(24, 40))
    with pytest.warns(HypercutWarning, match="16 of the 40 vertices"):
        labels = hypercut.cluster(graph, k).labels
    assert labels[:24].tolist() == [vertex // 6 for vertex in range(24)] and len(set(labels[24:])) == 1


@pytest.mark.parametrize("weights", ["degree", "uniform"])
@pytest.mark.parametrize("heavy", [[(3, 4)], [(0, 1), (1, 2), (2, 0)], [(0, leaf) for leaf in range(1, 8)]])
def test_heavy_edges_within_a_group_change_nothing(heavy, weights):
    graph = nx.random_partition_graph([25] * 4, 0.5, 0.02, seed=3)
    graph.add_edges_from(heavy, weight=1e9)
    assert clusters(graph, 4, weights) == runs(25, 25, 25, 25)


def test_a_heavy_edge_between_groups_is_not_cut():
    graph = nx.ring_of_cliques(4, 8)
    graph.add_edge(3, 20, weight=1e9)
    assert any({3, 20} <= group for group in clusters(graph, 4))


def test_a_heavy_vertex_changes_nothing():
    assert clusters(nx.ring_of_cliques(6, 7), 6, np.r_[1e9, np.ones(41)]) == runs(*[7] * 6)


@pytest.mark.parametrize("sizes", [(4, 4), (5, 5, 5, 5), (10, 5, 3)])
def test_slightly_higher_correlations_make_groups(sizes):
    group = np.repeat(range(len(sizes)), sizes)
    correlations = np.where(group[:, None] == group, 0.99, 0.95) - 0.99 * np.eye(len(group))
    assert clusters(nx.from_numpy_array(correlations), len(sizes)) == runs(*sizes)


@pytest.mark.parametrize("gap", [10, 27])
def test_a_gaussian_kernel_gives_its_blobs_and_cuts_that_verify(gap):
    points = np.random.default_rng(0).normal(gap * np.repeat(range(3), [30, 10, 15]), 0.7)
    kernel = sparse.csr_array(np.exp(-((points[:, None] - points) ** 2)) - np.eye(55))
    found = hypercut.cluster(kernel, 3, effort=0.2)
    assert set(found.clusters) == runs(30, 10, 15)
    assert hypercut.verify(found.tree.hypergraph, found.tree.cut) <= found.tree.cut.value * (1 + 1e-9)


@pytest.mark.parametrize(
    ("graph", "sizes"),
    [
        (nx.ring_of_cliques(60, 5), [5] * 60),  # Modularity at resolution 1 would merge these.
        (nx.random_partition_graph([90, 40, 20], 0.4, 0.01, seed=1), [90, 40, 20]),
        (nx.barbell_graph(6, 0), [6, 6]),
        (nx.complete_graph(15), [15]),
        (nx.star_graph(14), [15]),
        (nx.path_graph(2), [2]),
    ],
)
def test_the_number_of_clusters_is_chosen(graph, sizes):
    assert clusters(graph) == runs(*sizes)


def test_the_number_is_chosen_for_a_directed_hypergraph():
    hypergraph, communities = generators.planted(300, 5)
    assert clusters(hypergraph) == {frozenset(np.flatnonzero(communities == at).tolist()) for at in range(5)}


def test_an_edge_that_holds_everything_changes_nothing():
    assert clusters(Hypergraph.undirected([range(600), *nx.ring_of_cliques(60, 10).edges])) == runs(
        *[10] * 60
    )


def test_without_any_weight_there_is_nothing_to_choose():
    with pytest.raises(hypercut.InputError, match="no vertex has weight"):
        hypercut.cluster(nx.empty_graph(3))


@pytest.mark.parametrize(
    ("coldness", "k", "third"), [*product([8, 11, 14], [3, None], [2.6]), (25, 3, 2.6), (12, 3, 1.8)]
)
def test_a_cold_landscape_is_parted_at_its_barriers(coldness, k, third):
    graph, wells = nx.grid_2d_graph(22, 22), {(4, 5): 3.0, (17, 6): 2.7, (10, 17): third}
    depth = {
        at: sum(d * np.exp(-np.sum(np.subtract(at, well) ** 2) / 14) for well, d in wells.items())
        for at in graph
    }
    weights = {at: np.exp(coldness * depth[at]) for at in graph}
    graph.add_weighted_edges_from([(u, v, min(weights[u], weights[v])) for u, v in graph.edges])
    found = clusters(graph, k, weights)
    assert sorted(len(group & wells.keys()) for group in found) == [1, 1, 1]
    for group in found:
        [well] = group & wells.keys()
        rivals = graph.copy()
        rivals.add_edges_from(("others", other) for other in wells if other != well)
        least = nx.maximum_flow_value(rivals, well, "others", capacity="weight")
        assert nx.cut_size(graph, group, weight="weight") <= 3 * least
