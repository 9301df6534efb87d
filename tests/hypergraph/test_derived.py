"""Hypergraphs made from others: new weights, fewer edges, merged edges and neighbourhoods."""

import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from contents import contents, edges
from hypercut import HypercutError, Hypergraph, InputError, as_hypergraph, evaluate, generators
from hypercut.hypergraph import neighbours

RING = Hypergraph.directed(
    {"x": ("a", "b"), "y": ("b", "c"), "z": ("c", "a")}, [1, 2, 3], vertex_weights=[4, 5, 6]
)
TWINS = Hypergraph.directed(
    {"loop": (0, 0), "p": (0, 1), "q": (1, 2), "r": (0, 1), "s": (1, 0), "t": (0, 1)}, [9, 0, 1, 2, 4, 3]
)


@pytest.mark.parametrize(
    "weights", [[1, 7, 3], {"y": 7}, pd.Series({"y": 7}), pd.Series({"z": 3, "y": 7, "x": 1})]
)
def test_reweighted_changes_only_the_weights(weights):
    expected = [({"a"}, {"b"}, 1), ({"b"}, {"c"}, 7), ({"c"}, {"a"}, 3)]
    assert contents(RING.reweighted(weights)) == {**contents(RING), "edges": expected}
    assert RING.edge_weights.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    "labels",
    [
        "y",
        {"y"},
        pd.Series(["y"]),
        RING.edge_weights == 2,
        [False, True, False],
        pd.Series({"y": True, "x": False, "z": False}),
    ],
)
def test_without_edges_keeps_all_else(labels):
    expected = {**contents(RING), "edges": edges(RING)[::2], "edge_labels": ["x", "z"]}
    assert contents(RING.without_edges(labels)) == expected


def test_edges_go_by_label_and_not_by_position():
    fewer = generators.cycle(4).without_edges(0)
    assert list(fewer.without_edges([1]).edge_labels) == [2, 3]
    assert fewer.reweighted({1: 5}).edge_weights.tolist() == [5, 1, 1]
    assert as_hypergraph(nx.path_graph(3)).without_edges((0, 1)).edge_labels == ((1, 2),)


def test_a_repeated_label_stands_for_all_of_its_edges():
    path = Hypergraph.directed(pd.Series([(0, 1), (1, 2), (2, 3)], index=list("xyx")))
    assert path.without_edges("x").edge_labels == ("y",)
    assert path.reweighted({"x": 2}).edge_weights.tolist() == [2, 1, 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda: RING.reweighted({"w": 1}), "'w' is not one of the edge labels"),
        (lambda: RING.reweighted({"y": -1}), "'y' is negative"),
        (lambda: RING.reweighted({"y": None}), "'y' is None"),
        (lambda: RING.reweighted([1, 2]), "2 entries, but 3"),
        (lambda: RING.reweighted(None), "must be numbers"),
        (lambda: RING.reweighted(pd.Series([1, 2], index=["x", "x"])), "more than once"),
        (lambda: RING.without_edges(["x", "w"]), "'w' is not one"),
        (lambda: RING.without_edges([["x"]]), "hashable"),
        (lambda: RING.without_edges([True, False]), "mask has 2 entries"),
        (lambda: RING.without_edges(pd.DataFrame({"x": [1]})), "data frame"),
        (lambda: as_hypergraph(nx.path_graph(3)).without_edges([(1, 0)]), r"but \(0, 1\) is"),
        (lambda: TWINS.simplified().without_edges("r"), "merged it into another"),
        (lambda: RING.neighbourhoods([1]), "1 entries, but 3"),
    ],
)
def test_bad_changes_are_named(change, message):
    with pytest.raises(HypercutError, match=message):
        change()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda simple: simple, ["trp", "q", "s"]),
        (lambda simple: pickle.loads(pickle.dumps(simple)), ["trp", "q", "s"]),
        (lambda simple: simple.reverse().reweighted({"q": 5}), ["trp", "q", "s"]),
        (lambda simple: simple.without(2), ["trp", "s"]),
        (lambda simple: simple.without_edges("p"), ["q", "s"]),
        (lambda simple: simple.to_undirected().simplified(), ["strp", "q"]),
    ],
)
def test_merged_labels_follow_their_edge(change, expected):
    both_ways = change(TWINS.simplified()).to_undirected()
    assert list(map("".join, evaluate(both_ways, [1]).edges_frame().merged)) == expected


def test_a_pickle_without_merged_labels_opens():
    state, copy = RING.__getstate__(), object.__new__(Hypergraph)
    del state["merged"]
    copy.__setstate__(state)
    assert contents(copy.reverse().reverse()) == contents(RING)


@pytest.mark.parametrize("seed", range(8))
def test_neighbourhoods_hold_the_vertices_that_lead_to_each(seed, monkeypatch):
    monkeypatch.setattr(neighbours, "_BLOCK_PINS", 1 + 5 * seed)
    rng, names = np.random.default_rng(seed), list("abcdefghi")
    pairs = [[rng.choice(names, rng.integers(4)) for _ in range(2)] for _ in range(3 * seed)]
    source = Hypergraph.directed(pairs, rng.integers(3, size=len(pairs)), vertices=names)
    source, weights = source.to_undirected() if seed % 2 else source, rng.random(9).tolist()
    expected = [
        ({u for tail, head, w in edges(source) if w and v in head for u in tail} - {v}, {v}, weight)
        for v, weight in zip(names, weights, strict=True)
    ]
    assert contents(source.neighbourhoods(weights)) == {
        "vertices": names,
        "edges": expected,
        "edge_labels": names,
        "vertex_weights": weights,
    }


def test_neighbourhoods_weigh_1_by_default():
    around = RING.neighbourhoods()
    assert around.edge_weights.tolist() == around.vertex_weights.tolist() == [1, 1, 1]
    assert Hypergraph.directed([]).neighbourhoods().num_edges == 0


def test_the_limit_on_pins_is_met_before_they_are_stored():
    wide = Hypergraph.undirected([range(100_000)])
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"limit of 50,000,000 pins.* 100,000 members"):
            wide.neighbourhoods()
        assert tracemalloc.get_traced_memory()[1] < 4 * neighbours.MOST_PINS
    finally:
        tracemalloc.stop()


def test_the_limit_counts_a_repeated_pin_once(monkeypatch):
    twice = Hypergraph.undirected([range(10)] * 2)
    monkeypatch.setattr(neighbours, "MOST_PINS", 90)
    assert twice.neighbourhoods().tails.nnz == 90
    monkeypatch.setattr(neighbours, "MOST_PINS", 89)
    with pytest.raises(InputError, match="limit of 89"):
        twice.neighbourhoods()


@pytest.mark.parametrize("size", [0, 1, 40])
def test_all_strong_components_come_largest_first(size):
    networkx = pytest.importorskip("networkx")
    graph = networkx.relabel_nodes(networkx.gnp_random_graph(size, 0.04, seed=2, directed=True), str)
    found = Hypergraph.directed(graph.edges, vertices=graph).strong_components()
    assert sorted(map(sorted, found)) == sorted(map(sorted, networkx.strongly_connected_components(graph)))
    assert list(map(len, found)) == sorted(map(len, found), reverse=True)
