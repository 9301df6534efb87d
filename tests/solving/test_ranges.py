"""Ranges of shares, vertex weights and fixed vertices, against enumeration in exact fractions."""

import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import BalanceError, Hypergraph
from hypercut.problem.shares import exact_sum

pytestmark = pytest.mark.filterwarnings("ignore::hypercut.HypercutWarning")

COUNT = 8
WEIGHTS = {
    "small": lambda rng: rng.integers(0, 4, COUNT) + (np.arange(COUNT) < 2),
    "coarse": lambda rng: rng.integers(1, 30, COUNT) ** 2,
    "huge and unit": lambda rng: rng.choice([1, 2, 10**14], COUNT),
    "real": lambda rng: rng.random(COUNT),
    "spread": lambda rng: 10 ** rng.uniform(-25, 25, COUNT),
    "beyond squares": lambda rng: 10 ** rng.uniform(-140, 140, COUNT),
    "one dominant": lambda rng: np.r_[1e200, rng.random(COUNT - 1)],
}
SOLVERS = {
    "sparsity": hypercut.sparsest_cut,
    "expansion": hypercut.expansion,
    "cut_weight": hypercut.bisection,
}


def ring_with_chords(rng):
    arcs = [([v], [(v + 1) % COUNT]) for v in range(COUNT)]
    arcs += [(rng.choice(COUNT, 2).tolist(), rng.choice(COUNT, 2).tolist()) for _ in range(COUNT)]
    network = Hypergraph.directed(arcs, rng.integers(1, 6, len(arcs)), vertices=range(COUNT))
    return network.to_undirected() if rng.random() < 0.5 else network


def limits_near_a_side(rng, weights, objective):
    """Limits that some side just meets, or else round ones."""
    share = sum(weight for weight in weights if rng.random() < 0.4) / sum(weights)
    lighter = min(share, 1 - share) if rng.random() < 0.6 else Fraction(int(rng.integers(6, 11)), 20)
    if objective == "cut_weight":
        return {"imbalance": min(float(1 - 2 * lighter), 0.9999995)}
    options = [{"balance": float(lighter)}, {"max_share": float(share) or 0.5}, {}]
    return [*options, options[0] | {"max_share": float(lighter) or 0.5}][rng.integers(4)]


def ends(weights, slack, balance=0, max_share=1, imbalance=None):
    """The least and the most weight of a side, with limits that are wider by the part `slack`."""
    total = sum(weights)
    if imbalance is None:
        low = Fraction(balance) * total * (1 - slack)
    elif total < 2**53 and all(weight.denominator == 1 for weight in weights):
        low = total - math.floor((1 + Fraction(str(imbalance))) * math.ceil(total / 2))
    else:
        low = (1 - Fraction(imbalance)) / 2 * total * (1 - slack)
    return low, min(total - low, Fraction(max_share) * total * (1 + slack))


def scores(network, weights, objective, low, high, inside, outside):
    total, found = sum(weights), {}
    tails, heads = network.tails.toarray() > 0, network.heads.toarray() > 0
    for side in itertools.product([False, True], repeat=COUNT):
        held, mask = sum(itertools.compress(weights, side)), np.array(side)
        if low <= held <= high and 0 < held < total and mask[inside].all() and not mask[outside].any():
            weight = network.edge_weights[tails[:, mask].any(1) & heads[:, ~mask].any(1)].sum()
            demand = {
                "sparsity": held * (total - held),
                "expansion": min(held, total - held),
                "cut_weight": 1,
            }
            found[side] = float(Fraction(weight) / demand[objective])
    return found


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("kind", WEIGHTS)
def test_a_side_is_found_whenever_one_exists_and_no_bound_is_above_any(kind, objective, seeds=range(12)):
    for seed in seeds:
        rng = np.random.default_rng([seed, len(kind), len(objective)])
        network, given = ring_with_chords(rng), WEIGHTS[kind](rng).astype(float)
        weights, places = list(map(Fraction, given)), rng.integers(0, 8 if seed % 2 else 1, COUNT)
        fixed = {
            "inside": np.flatnonzero(places == 1).tolist(),
            "outside": np.flatnonzero(places == 2).tolist(),
        }
        limits = limits_near_a_side(rng, weights, objective)
        narrow, wide = (
            scores(network, weights, objective, *ends(weights, Fraction(1, 10**digits), **limits), **fixed)
            for digits in (11, 9)
        )
        run = [{"method": "exact"}, {"method": "primal-dual", "effort": 0.1}, {"time_limit": 1e-6}][seed % 3]
        try:
            cut = SOLVERS[objective](network, given, threads=1, **limits, **fixed, **run)
        except hypercut.InputError as error:
            assert not narrow or "float can hold" in str(error), (seed, error)
            continue
        assert cut.value == pytest.approx(wide[tuple(cut.mask)], abs=0), seed
        optimum = min(narrow.values(), default=math.inf) * (1 + 1e-9)
        assert cut.lower_bound / (1 + 1e-8) <= hypercut.verify(network, cut) <= optimum, seed
        assert seed % 3 or cut.value <= optimum, seed


def test_sums_are_exact():
    weights = np.r_[10 ** np.random.default_rng(0).uniform(-320, 308, 200), 0, 5e-324, 1.7e308, 1.7e308]
    assert exact_sum(weights) == sum(map(Fraction, weights))


@pytest.mark.parametrize("largest", [10**4, 10**9])
@pytest.mark.parametrize("count", [32, 400])
def test_planted_halves_of_coarse_weights_are_found_with_no_time(count, largest):
    weights = np.random.default_rng(count).integers(1, largest, count)
    excess = weights[::2].sum() - weights[1::2].sum()
    weights[int(excess > 0)] += abs(excess)
    cut = hypercut.bisection(nx.path_graph(count), weights, imbalance=0, time_limit=1e-6)
    assert 2 * weights[cut.mask].sum() == weights.sum()


def test_even_weights_have_no_odd_half():
    weights = 2 * np.r_[np.arange(1, 1001), 1]
    with pytest.raises(BalanceError, match="no side with imbalance 0 exists"):
        hypercut.bisection(nx.path_graph(1001), weights, imbalance=0)


def test_heavy_vertices_trade_sides_for_a_light_cut():
    """Each clique has heavy vertices of its own, and one trade evens them out."""
    graph, weights = nx.barbell_graph(30, 0), np.ones(60)
    weights[[0, 1, 2, 57, 58, 59]] = [5000, 3100, 2300, 4000, 2100, 2300]
    cut = hypercut.bisection(graph, weights, imbalance=0, certify=False)
    assert 2 * weights[cut.mask].sum() == weights.sum() and cut.value <= 2 * 29 + 1


def test_weights_whose_sum_overflows_are_solved_and_shown():
    ring = Hypergraph.undirected([(v, (v + 1) % 30) for v in range(30)], np.full(30, 1e100))
    for cut, value in [
        (solver(ring, np.full(30, 1e308)), value)
        for solver, value in [(hypercut.bisection, 2e100), (hypercut.expansion, 2e-208 / 15)]
    ]:
        assert hypercut.verify(ring, cut) == pytest.approx(value, rel=0.02, abs=0)
        assert "50.0% of the weight" in cut._repr_html_()


def test_a_vertex_that_hangs_by_a_vanishing_edge_hides_no_cut():
    graph = nx.barbell_graph(15, 0)
    graph.add_edge(0, "outlier", weight=1e-200)
    cut = hypercut.expansion(graph)
    assert cut.value == pytest.approx(1 / 211) and hypercut.verify(graph, cut) <= cut.value


def test_an_initial_side_out_of_range_is_mentioned():
    with pytest.warns(hypercut.HypercutWarning, match="initial, with 0.1 of the weight"):
        hypercut.bisection(nx.barbell_graph(5, 0), initial=[0])


def test_questions_that_can_only_mislead_are_refused():
    with pytest.raises(hypercut.InputError, match=r"5% is 0\.05"):
        hypercut.bisection(nx.path_graph(9), imbalance=5)
    tasks = nx.path_graph(8, nx.DiGraph)
    with pytest.raises(hypercut.InputError, match=r"no cycle.*to_undirected"):
        hypercut.bisection(tasks)
    assert hypercut.bisection(tasks, inside=0, outside=7).value == 1
