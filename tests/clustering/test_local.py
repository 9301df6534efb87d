import gc
import pickle
import weakref
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import Hypergraph, generators


@pytest.mark.parametrize("share", [None, 0.02, 0.025, 0.035])
@pytest.mark.parametrize("weights", ["degree", "uniform"])
def test_a_planted_group_is_found_from_one_seed(share, weights):
    hypergraph, communities = generators.planted(2000, 40, crossing=0.05)
    for vertex in range(3):
        cut = hypercut.local_cut(hypergraph, vertex, weights, share=share)
        assert np.array_equal(cut.mask, communities == communities[vertex])
        assert cut.value == hypercut.evaluate(hypergraph, cut.mask, weights).expansion
        assert (hypercut.verify(hypergraph, cut), cut.inside) == (0, {vertex})


@pytest.mark.parametrize("share", [0.02, 0.2, 0.7])
@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(30, 30), nx.path_graph(900), nx.barabasi_albert_graph(900, 2, seed=0)]
)
def test_the_side_hangs_together_and_has_about_the_share(graph, share):
    seeds = [first := list(graph)[400], max(graph[first])]
    cut = hypercut.local_cut(graph, seeds, share=share)
    assert set(seeds) <= cut.side and nx.is_connected(graph.subgraph(cut.side))
    assert share / 2 - 1e-9 <= nx.volume(graph, cut.side) / nx.volume(graph, graph) <= 2 * share + 1e-9
    assert cut.value == pytest.approx(nx.conductance(graph, cut.side))


def test_a_path_joins_seeds_in_different_groups():
    graph = nx.ring_of_cliques(50, 6)
    assert nx.is_connected(graph.subgraph(hypercut.local_cut(graph, [3, 33], share=0.04).side))


@pytest.mark.parametrize("share", [None, 0.1, 0.9])
def test_a_small_component_is_its_own_group(share):
    graph = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(12))
    cut = hypercut.local_cut(graph, [0], share=share)
    assert (cut.side, cut.value, cut.status) == ({0, 1, 2, 3}, 0, "optimal")


@pytest.mark.parametrize("seed", range(40))
def test_any_small_hypergraph_gives_a_cut_that_holds_the_seeds(seed):
    rng = np.random.default_rng(seed)
    hypergraph = generators.random(8, rng.integers(12), side_size=rng.integers(1, 4), seed=seed)
    weights = np.r_[1, 1, rng.integers(3, size=6)] * 10.0 ** rng.integers(-30, 30)
    cut = hypercut.local_cut(hypergraph, [0, 5], weights, share=rng.choice([None, 1e-9, 0.3, 0.99]))
    assert {0, 5} <= cut.side and hypercut.verify(hypergraph, cut) == 0


def test_a_run_out_of_time_still_gives_a_cut_that_can_be_saved(tmp_path):
    ring = generators.cycle(1000)
    hypercut.local_cut(ring, [5], time_limit=1e-9).save(tmp_path / "local.cut")
    cut = hypercut.load_cut(tmp_path / "local.cut")
    assert (cut.status, hypercut.verify(ring, cut)) == ("time_limit", 0) and 5 in cut.side


def test_the_index_neither_outlives_the_hypergraph_nor_stops_it_pickling():
    ring = generators.cycle(50)
    hypercut.local_cut(ring, [0])
    assert pickle.loads(pickle.dumps(ring)).num_edges == 50
    ring = weakref.ref(ring)
    gc.collect()
    assert ring() is None


@pytest.mark.parametrize(
    ("seeds", "options", "message"),
    [
        ([], {}, "empty"),
        (["z"], {}, "'z' is not one of"),
        (["a", "b", "c"], {}, "all of the weight"),
        (["alone"], {}, "no weight"),
        (["a"], {"share": 1}, "below 1"),
        (["a"], {"share": float("nan")}, "above 0"),
        (["a"], {"share": "half"}, "number"),
        (["a"], {"time_limit": 0}, "time_limit"),
    ],
)
def test_a_bad_request_is_refused(seeds, options, message):
    path = Hypergraph.undirected([["a", "b"], ["b", "c"]], vertices=["a", "b", "c", "alone"])
    with pytest.raises(hypercut.HypercutError, match=message):
        hypercut.local_cut(path, seeds, **options)


@pytest.mark.parametrize("sizes", [(12, 12, 12), (10, 25, 14), (30, 10)])
def test_the_side_stops_at_its_clique_though_a_better_boundary_lies_beyond(sizes):
    graph, starts = nx.disjoint_union_all(map(nx.complete_graph, sizes)), np.cumsum([0, *sizes]).tolist()
    graph.add_edges_from([(1, starts[1] + 1), *pairwise(starts[:-1])])
    for start, end in pairwise(starts):
        assert hypercut.local_cut(graph, [end - 1]).side == set(range(start, end))


@pytest.mark.parametrize("is_told", [False, True])
@pytest.mark.parametrize("width", [10, 50])
def test_the_side_fills_a_flat_region_and_stops_at_its_faint_border(width, is_told):
    pixels = nx.grid_2d_graph(width, width)
    region = {pixel: 2 * (2 * pixel[0] // width) + 2 * pixel[1] // width for pixel in pixels}
    weights = {(u, v): 1e-9 ** abs(region[u] - region[v]) for u, v in pixels.edges}
    nx.set_edge_attributes(pixels, weights, "weight")
    image = hypercut.as_hypergraph(pixels)
    for seed in list(pixels)[:: width**2 // 7]:
        side = hypercut.local_cut(image, [seed], share=0.25 if is_told else None).side
        assert side == {pixel for pixel in pixels if region[pixel] == region[seed]}


def test_a_seed_does_not_trade_its_group_for_a_cleaner_one():
    graph = nx.random_partition_graph([30, 30, 30], 0.4, 0.01, seed=0)
    network = hypercut.as_hypergraph(graph)
    assert all(hypercut.local_cut(network, [seed]).side == set(range(30)) for seed in range(30))


def held(cut):
    return cut.weights[cut.mask].sum() / cut.weights.sum()


@pytest.mark.parametrize("share", [None, 0.7])
def test_a_leaf_of_a_large_star_has_a_side(share):
    star = Hypergraph.undirected(np.c_[np.zeros(40_000, int), np.arange(1, 40_001)])
    cut = hypercut.local_cut(star, [7], share=share)
    assert 7 in cut.side and held(cut) <= 0.85 + 1e-9


@pytest.mark.parametrize("weights", ["degree", "uniform"])
@pytest.mark.parametrize("shape", [(30, 2), (8, 3), (2, 9)])
def test_the_group_of_a_root_is_not_nearly_the_whole_tree(shape, weights):
    assert held(hypercut.local_cut(nx.balanced_tree(*shape), [0], weights)) <= 2 / 3 + 1e-9


@pytest.mark.parametrize(
    ("graph", "weights", "share"),
    [
        (nx.windmill_graph(600, 3), "uniform", 0.3),
        (nx.windmill_graph(300, 5), "uniform", 0.1),
        (nx.star_graph(900), "uniform", 0.2),
        (nx.wheel_graph(900), "degree", 0.05),  # The hub itself is too heavy.
    ],
)
def test_the_share_is_kept_beside_a_hub(graph, weights, share):
    cut = hypercut.local_cut(graph, [500], weights, share=share)
    assert share / 2 - 1e-9 <= held(cut) <= 2 * share + 1e-9 and nx.is_connected(graph.subgraph(cut.side))
