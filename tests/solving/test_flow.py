import sys

import networkx as nx
import numpy as np
import pytest

import hypercut
from truth import KINDS, all_sides, cut_weights, random_hypergraph


@pytest.mark.parametrize("spread", [0.3, 15])
@pytest.mark.parametrize("seed", range(18))
def test_the_side_is_a_minimum_cut_of_the_flow_value(seed, spread):
    hypergraph = random_hypergraph(np.random.default_rng(seed), 10, KINDS[seed % 3], spread)
    sides = all_sides(10)
    least = cut_weights(hypergraph, sides[sides[:, :2].all(axis=1) & ~sides[:, 2:4].any(axis=1)]).min()
    flow = hypercut.max_flow(hypergraph, [0, 1], [2, 3])
    assert flow.side >= {0, 1} and not flow.side & {2, 3}
    assert flow.value == pytest.approx(least, rel=1e-9, abs=0)
    cut_edges = hypercut.evaluate(hypergraph, flow.side).cut_edges
    assert flow.edge_flow[cut_edges].sum() == pytest.approx(least, rel=1e-9, abs=0)
    assert np.all((flow.edge_flow >= 0) & (flow.edge_flow <= hypergraph.edge_weights))


@pytest.mark.parametrize("seed", range(6))
def test_the_value_agrees_with_networkx_on_the_reduction(seed):
    hypergraph = random_hypergraph(np.random.default_rng(seed), 150, KINDS[seed % 3])
    reduction = hypergraph.to_digraph().to_networkx()
    expected = nx.maximum_flow_value(reduction, 0, 1, capacity="weight")
    assert hypercut.max_flow(hypergraph, 0, 1).value == pytest.approx(expected)


def test_flow_is_conserved_on_a_graph():
    graph = nx.gnp_random_graph(40, 0.2, seed=1, directed=True)
    flow = hypercut.max_flow(graph, 0, 1)
    arriving = nx.incidence_matrix(graph, oriented=True) @ flow.edge_flow
    assert arriving == pytest.approx([-flow.value, flow.value] + [0] * 38)


def test_no_path_means_no_flow():
    flow = hypercut.max_flow(nx.path_graph(3, nx.DiGraph), 2, 0)
    assert (flow.value, flow.side) == (0, {1, 2})


@pytest.mark.parametrize(
    ("sources", "sinks", "message"),
    [([], [1], "sources is empty"), ([0, 1], [1], "1 is both"), ([9], [1], "9")],
)
def test_bad_terminals_are_refused(sources, sinks, message):
    with pytest.raises(hypercut.InputError, match=message):
        hypercut.max_flow(nx.path_graph(3), sources, sinks)


def test_capacity_goes_before_weight(tmp_path):
    pipes = nx.DiGraph([("s", "t", {"capacity": 10, "weight": 3})])
    nx.to_pandas_edgelist(pipes, "tail", "head").to_csv(tmp_path / "a.csv")
    for source in (pipes, nx.to_pandas_edgelist(pipes, "tail", "head"), tmp_path / "a.csv"):
        assert hypercut.max_flow(source, "s", "t").value == 10
    assert hypercut.max_flow(hypercut.as_hypergraph(pipes), "s", "t").value == 3
    pipes.add_edge("r", "s")
    with pytest.raises(hypercut.InputError, match="no 'capacity'"):
        hypercut.max_flow(pipes, "r", "t")


@pytest.mark.parametrize("narrow", [0, 1e-300, 3, 1e280, 8e307])
def test_a_flow_is_right_at_any_finite_capacity(narrow):
    wide = sys.float_info.max
    pipes = hypercut.Hypergraph.directed([(0, 1), (1, 2), (2, 3)] * 2, [wide, narrow, wide] * 2)
    flow = hypercut.max_flow(pipes, 0, 3)
    assert (flow.value, flow.side) == (2 * narrow, {0, 1})
    assert flow.edge_flow[[1, 4]] == pytest.approx([narrow] * 2, rel=1e-9, abs=0)
    with pytest.raises(hypercut.InputError, match="above the largest float"):
        hypercut.max_flow(pipes, 0, 1)


@pytest.mark.parametrize("spread", [0.3, 15])
@pytest.mark.parametrize("seed", range(9))
def test_the_paths_follow_the_edges_and_add_up_to_the_flow(seed, spread):
    hypergraph = random_hypergraph(np.random.default_rng(seed), 30, KINDS[seed % 3], spread)
    flow, used = hypercut.max_flow(hypergraph, [0, 1], [2, 3]), np.zeros(hypergraph.num_edges)
    for amount, vertices, edges in flow.paths():
        assert vertices[0] in (0, 1) and vertices[-1] in (2, 3)
        for edge, before, after in zip(edges, vertices[:-1], vertices[1:], strict=True):
            assert hypergraph.tails[edge, before] and hypergraph.heads[edge, after]
            used[edge] += amount
    assert sum(path.amount for path in flow.paths()) == pytest.approx(flow.value, rel=1e-9, abs=0)
    assert np.all(used <= flow.edge_flow * (1 + 1e-9))
