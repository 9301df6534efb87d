"""Markov chains, against closed forms and linear algebra."""

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

import hypercut
from hypercut import HypercutError, Hypergraph
from truth import all_sides


def generator(rates):
    return sp.csr_array(rates - sp.diags_array(rates.sum(axis=1)))


@pytest.mark.parametrize("kind", [np.array, np.float32, sp.csr_array, sp.coo_matrix, np.ndarray.tolist])
def test_the_expansion_is_the_bottleneck_ratio(kind):
    steps = np.random.default_rng(0).random((7, 7)) ** 4
    steps /= steps.sum(axis=1, keepdims=True)
    limit, sides = np.linalg.matrix_power(steps, 2000)[0], all_sides(7)
    ratios = ((sides * limit) @ steps * ~sides).sum(axis=1) / (sides @ limit)
    chain = Hypergraph.from_markov_chain(kind(steps))
    np.testing.assert_allclose(chain.vertex_weights, limit, rtol=1e-6)
    assert hypercut.expansion(chain, None).value == pytest.approx(ratios[sides @ limit <= 0.5].min())


@pytest.mark.parametrize(("side", "extra"), [(3, 0), (40, 0), (15, 5000)])
def test_every_stationary_weight_keeps_its_digits(side, extra):
    """Any circulation is a chain's flow, once each vertex's rates are divided by its weight."""
    rng, n = np.random.default_rng(side), side**2
    flows = sp.csr_array(nx.to_scipy_sparse_array(nx.grid_2d_graph(side, side), dtype=float))
    corners = rng.integers(n, size=(3, extra + 1))
    flows += sp.csr_array((np.ones(corners.size), (corners.ravel(), np.roll(corners, 1, 0).ravel())), (n, n))
    flows.setdiag(0)
    weights = 10 ** rng.uniform(-100, 0, n)
    chain = Hypergraph.from_markov_chain(generator(sp.diags_array(1 / weights) @ flows))
    np.testing.assert_allclose(chain.vertex_weights, weights / weights.sum(), rtol=1e-11)
    assert chain.edge_weights.sum() == pytest.approx(flows.sum() / weights.sum())


def test_a_periodic_chain_and_a_single_state_are_taken():
    assert (
        Hypergraph.from_markov_chain(np.roll(np.eye(4, dtype=int), 1, 1)).edge_weights.tolist() == [0.25] * 4
    )
    assert Hypergraph.from_markov_chain([[1]]).vertex_weights.tolist() == [1]


def test_a_frame_names_the_states_and_its_rows_go_by_name():
    frame = pytest.importorskip("pandas").DataFrame({"sun": [1, 0.75], "rain": [0, 0.25]}, ["rain", "sun"])
    chain = Hypergraph.from_markov_chain(frame)
    assert (chain.vertices, chain.vertex_weights.tolist()) == (("sun", "rain"), [0.8, 0.2])


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0.5, 1], [0.5, 0]], "transpose"),
        ([[-1, 2], [1, -2]], "transpose"),
        ([[1 - 1e-9, 3e-9], [1e-9, 1 - 3e-9]], "transpose"),
        (np.eye(3), "reducible"),
        ([[0.5, 0.5], [0, 1]], "reducible"),
        ([[0, 2], [3, 0]], "adds up to 2"),
        ([[0, 1], [0, 0]], "state 1 adds up to 0"),
        ([[2, -1], [0, 1]], "from 0 to 1 has -1"),
        ([[0, np.nan], [1, 0]], "finite"),
        ([[0, np.inf], [1, 0]], "finite"),
        ([[1, 0]], "square"),
        (np.zeros((0, 0)), "square"),
        ([["a"]], "real numbers"),
        (generator(sp.diags_array([np.ones(299), np.full(299, 0.01)], offsets=[-1, 1])), "1e-308"),
    ],
)
def test_what_is_no_chain_is_refused(matrix, message):
    with pytest.raises(HypercutError, match=message):
        Hypergraph.from_markov_chain(matrix)
