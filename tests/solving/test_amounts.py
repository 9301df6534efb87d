"""Flows through unlimited pipes, and between terminals that have amounts."""

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import HypercutError, Hypergraph

PIPES = Hypergraph.directed([("s", "a"), ("a", "t")], [np.inf, np.inf])


@pytest.mark.parametrize("seed", range(30))
def test_the_flow_agrees_with_networkx(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(10, 30, seed=seed, directed=True)
    choices = [1, 2, 3.5, 7, np.inf]
    nx.set_edge_attributes(graph, {edge: float(rng.choice(choices)) for edge in graph.edges}, "capacity")
    sent, taken = ({end: rng.choice([0, *choices]) for end in ends} for ends in ((0, 1, 2), (7, 8, 9)))
    taken = dict.fromkeys(taken, np.inf) if seed % 2 else taken
    whole = graph.copy()
    whole.add_weighted_edges_from([("s", *it) for it in sent.items()], "capacity")
    whole.add_weighted_edges_from([(end, "t", amount) for end, amount in taken.items()], "capacity")
    try:
        value = nx.maximum_flow_value(whole, "s", "t")
    except nx.NetworkXUnbounded:
        with pytest.raises(hypercut.InputError, match="unlimited"):
            hypercut.max_flow(graph, sent, taken)
        return
    flow = hypercut.max_flow(graph, sent, list(taken) if seed % 2 else taken)
    spent = [amount for end, amount in sent.items() if end not in flow.side]
    spent += [amount for end, amount in taken.items() if end in flow.side]
    assert flow.value == value == flow.boundary.weights.sum() + sum(spent)
    assert (len(flow.mask), len(flow.edge_flow)) == (10, 30)
    paths = flow.paths()
    assert sum(path.amount for path in paths) == pytest.approx(value)
    for place, amounts in ((0, sent), (-1, taken)):
        for end, amount in amounts.items():
            assert sum(path.amount for path in paths if path.vertices[place] == end) <= amount + 1e-9


def test_an_amount_alone_can_limit_the_flow():
    flow = hypercut.max_flow(PIPES, {"s": 1e-30}, "t")
    assert (flow.value, flow.edge_flow.tolist(), flow.side) == (1e-30, [1e-30] * 2, set())
    assert hypercut.max_flow(PIPES, {"s": 0}, "t").value == 0


def test_truth_values_are_still_a_mask():
    pipes = PIPES.reweighted([5, 3])
    assert hypercut.max_flow(pipes, {"s": True, "a": False, "t": False}, "t").value == 3
    assert hypercut.max_flow(pipes, {"s": 1, "a": 0, "t": 0}, "t").value == 1


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        ("s", "unlimited"),
        ({}, "empty"),
        ({"s": -1}, "'s' in sources is -1"),
        ({"s": np.nan}, "at least 0"),
        ({"s": "5"}, "must be a number"),
        ({"z": 1}, "'z'"),
        ({"t": 1}, "both a source and a sink"),
    ],
)
def test_bad_terminals_are_named(sources, message):
    with pytest.raises(HypercutError, match=message):
        hypercut.max_flow(PIPES, sources, "t")
