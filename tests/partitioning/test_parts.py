"""`partition` and `grade`, against enumeration and closed forms."""

import math
import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from alterations import altered, leaves
from hypercut import BalanceError, CertificateError, Hypergraph, InputError
from truth import KINDS, random_hypergraph


def costs(hypergraph, labellings, objective):
    total = np.zeros(len(labellings))
    for edge, weight in enumerate(hypergraph.edge_weights):
        parts = np.sort(labellings[:, list(set().union(*hypergraph.edge(edge)))])
        extra = np.count_nonzero(np.diff(parts), axis=1)
        total[extra > 0] += weight * (1 if objective == "cut" else extra[extra > 0])
    return total


def allowed(weights, shares, imbalance, fixed):
    """Every labelling within the limits, one in each row."""
    every = np.indices([len(shares)] * len(weights)).reshape(len(weights), -1).T
    due = np.multiply(shares, np.sum(weights))
    is_whole = np.all(weights == np.round(weights))
    most = (
        np.floor((1 + imbalance) * np.ceil(due - 1e-9) + 1e-9)
        if is_whole
        else (1 + imbalance) * due * (1 + 1e-12)
    )
    held = np.array([(every == part) @ weights for part in range(len(shares))]).T
    obeys = np.all(every[:, list(fixed)] == list(fixed.values()), axis=1)
    return every[obeys & np.all((held > 0) & (held <= most), axis=1)]


def small_case(seed):
    rng = np.random.default_rng(seed)
    k, n = 2 + seed % 3, 8 - seed % 3 // 2
    hypergraph = random_hypergraph(rng, n, KINDS[seed // 3 % 3], spread=seed % 4, extra=1)
    if seed % 7 == 0:
        hypergraph = hypergraph.reweighted({0: math.inf})
    weights = rng.integers(seed % 2, 4, n) * (rng.uniform(0.8, 1, n) if seed % 5 == 0 else 1.0)
    options = {
        "objective": ("cut", "km1")[seed // 2 % 2],
        "imbalance": rng.choice([0, 0.1, 0.4]),
        "shares": [0.4, *[0.6 / (k - 1)] * (k - 1)] if seed % 4 == 1 else [1 / k] * k,
        "fixed": {0: 1, 3: 0} if seed % 6 < 2 else {},
    }
    every = allowed(weights, options["shares"], options["imbalance"], options["fixed"])
    values = costs(hypergraph, every, options["objective"])
    return hypergraph, k, weights, options, every[values < math.inf], values[values < math.inf]


@pytest.mark.parametrize("seed", range(72))
def test_small_parts_are_the_best_and_are_refused_only_if_none_exist(seed):
    hypergraph, k, weights, options, every, values = small_case(seed)
    if not len(every):
        with pytest.raises(BalanceError, match=r"exist:|must|fixed"):
            hypercut.partition(hypergraph, k, weights, **options)
        return
    found = hypercut.partition(hypergraph, k, weights, **options)
    assert (every == found.labels).all(axis=1).any()
    assert found.value == pytest.approx(values.min(), rel=0.01)
    assert (
        0 < found.lower_bound <= hypercut.verify(hypergraph, found) * (1 + 1e-9) <= values.min() * (1 + 1e-8)
    )
    worst = hypercut.grade(hypergraph, every[values.argmax()], weights, **options)
    assert np.array_equal(worst.labels, every[values.argmax()]) and worst.value == pytest.approx(values.max())
    assert hypercut.verify(hypergraph, worst) <= values.min() * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(24))
def test_no_altered_field_verifies_a_false_claim(seed):
    hypergraph, _, weights, options, every, values = small_case(seed)
    rng, choose = np.random.default_rng(seed), lambda items: items[rng.integers(len(items))]
    if not len(every):
        hypergraph, _, weights, options, every, values = small_case(4)
    honest = hypercut.grade(hypergraph, every[values.argmax()], weights, **options)
    # With no claim of its own, only the proof's test can refuse it.
    for found in (honest, replace(honest, lower_bound=0.0, status="stalled")):
        for path in [*leaves(found, choose)] * 2:
            forged = altered(found, path, choose)
            try:
                proved = hypercut.verify(hypergraph, forged)
            except CertificateError:
                continue
            fixed = dict(zip(forged.fixed_vertices.tolist(), forged.fixed_parts.tolist(), strict=True))
            with np.errstate(all="ignore"):
                shares, omega = forged.shares.astype(float), forged.weights.astype(float)
                rivals = allowed(
                    omega / (1 if 1e-15 < omega.max() < 1e15 else 0.77 * omega.max()),
                    shares / shares.sum(),
                    forged.imbalance,
                    fixed,
                )
            least = costs(hypergraph, rivals, forged.objective).min(initial=forged.value)
            assert max(proved, forged.lower_bound) <= least * (1 + 1e-8), path
            own = costs(hypergraph, forged.labels[None].astype(int), forged.objective)[0]
            assert forged.value == pytest.approx(own), path


@pytest.mark.parametrize(
    ("graph", "k", "value"),
    [
        (nx.cycle_graph(120), 6, 6),
        (nx.path_graph(7), 7, 6),
        (nx.complete_graph(20), 4, 150),
        (nx.grid_2d_graph(12, 12), 4, 24),
        (nx.ring_of_cliques(5, 8), 5, 5),
        (nx.disjoint_union_all([nx.cycle_graph(5)] * 6), 3, 0),
        (nx.empty_graph(6), 3, 0),
        (nx.path_graph(5), 1, 0),
    ],
)
def test_known_parts_are_found_and_nearly_proved(graph, k, value):
    found = hypercut.partition(graph, k, imbalance=0)
    assert found.value == value and found.ratio <= 1.3 and np.all(found.part_weights == len(graph) / k)
    assert hypercut.verify(graph, found) == found.lower_bound
    assert set().union(*found.parts) == set(graph)


def test_two_parts_are_proved_as_a_bisection_is():
    graph = nx.random_regular_graph(4, 80, seed=1)
    found, cut = hypercut.partition(graph, 2), hypercut.bisection(graph)
    assert found.value <= cut.value and hypercut.verify(graph, found) >= cut.lower_bound


def test_the_parts_of_an_expander_are_bounded_by_their_boundaries():
    hypergraph = Hypergraph.undirected(np.random.default_rng(0).integers(150, size=(600, 6)).tolist())
    found = hypercut.partition(hypergraph, 3, objective="km1", effort=0.3)
    assert found.certificate.sides is not None and found.ratio < 2
    assert hypercut.verify(hypergraph, found) >= found.lower_bound


@pytest.mark.parametrize("edges", [1e-200, 1e200])
@pytest.mark.parametrize("vertices", [1e-200, 0.1, 1e300])
@pytest.mark.parametrize("k", [2, 3])
def test_weights_may_have_any_scale(edges, vertices, k):
    ring = Hypergraph.undirected(nx.cycle_graph(36).edges, np.full(36, edges))
    found = hypercut.partition(ring, k, np.full(36, vertices), imbalance=0)
    assert [found.value, hypercut.verify(ring, found)] == pytest.approx([k * edges] * 2, rel=1e-9, abs=0)


def test_the_result_is_the_same_on_any_number_of_threads():
    graph = nx.grid_2d_graph(15, 17)
    one, three = (hypercut.partition(graph, 5, threads=count, effort=0.2) for count in (1, 3))
    assert np.array_equal(one.labels, three.labels) and one.lower_bound == three.lower_bound


@pytest.mark.parametrize("k", [2, 5])
def test_a_run_that_is_cut_short_gives_parts_that_verify(k):
    graph = nx.grid_2d_graph(30, 30)
    late = hypercut.partition(graph, k, time_limit=1e-9)
    stopped = hypercut.partition(graph, k, progress=lambda now: now.lower_bound > 0)
    assert (late.status, stopped.status) == ("time_limit", "stopped")
    assert hypercut.verify(graph, late) >= 0 and hypercut.verify(graph, stopped) > 0


def test_initial_parts_are_never_made_worse():
    graph, stripes = nx.grid_2d_graph(9, 60), {(row, at): at // 20 for row in range(9) for at in range(60)}
    assert hypercut.partition(graph, 3, initial=stripes, time_limit=1e-9).value == 18


def test_graded_parts_that_break_a_rule_say_so_and_prove_nothing():
    path = Hypergraph.undirected(nx.path_graph(6).edges, [1, 1, math.inf, 1, 1])
    found = hypercut.grade(path, [1, 1, 1, 2, 2, 2], fixed={0: 2})
    assert found.violations == (
        "part 1 weighs 3, above its limit of 2",
        "part 2 weighs 3, above its limit of 2",
        "part 0 has no weight",
        "the vertex 0 is in part 1, but is fixed in part 2",
        "an edge of infinite weight is cut",
    )
    assert found.ratio == math.inf and "not allowed" in repr(found)
    with pytest.raises(CertificateError, match="not allowed"):
        hypercut.verify(path, found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 0}, "k is 0"),
        ({"k": 10**15}, "only 6 vertices"),
        ({"weights": [1, 1, 0, 0, 0, 0]}, "only 2 vertices"),
        ({"weights": [9, 1, 1, 1, 1, 1]}, "weight of 9"),
        ({"weights": [3, 3, 3, 3, 0, 0], "imbalance": 0.3}, "cannot be dealt"),
        ({"imbalance": 3}, "3% is 0.03"),
        ({"objective": "soed"}, '"cut" or "km1"'),
        ({"shares": [0.5, 0.5]}, "but k is 3"),
        ({"shares": [2, 1, 1]}, "divide them by their sum"),
        ({"fixed": {9: 0}}, "fixed: 9 is not one"),
        ({"fixed": {0: 3}}, "from 0 to 2"),
        ({"fixed": {0: 1, 1: 1, 2: 1}}, "weight of 3 in part 1"),
        ({"initial": [0, 1, 2]}, "3 entries"),
        ({"initial": [0, 0, 1, 1, 2, 2.5]}, "holds 2.5"),
        ({"effort": math.inf}, "time_limit"),
    ],
)
def test_a_bad_request_is_refused_by_its_cause(options, message):
    with pytest.raises(InputError, match=message):
        hypercut.partition(nx.path_graph(6), **{"k": 3} | options)


def test_parts_are_saved_and_pickled_with_their_proof(tmp_path):
    graph = nx.grid_2d_graph(6, 6)
    found = hypercut.partition(graph, 4, fixed={(0, 0): 3}, seed=5)
    found.save(tmp_path / "saved")
    for copy in (hypercut.load_partition(tmp_path / "saved"), pickle.loads(pickle.dumps(found))):
        assert copy.to_dict() == found.to_dict() and copy.fixed == {(0, 0): 3}
        assert hypercut.verify(graph, copy) == found.lower_bound
    with pytest.raises(hypercut.FormatError, match="load_partition"):
        hypercut.load_cut(tmp_path / "saved")


def test_a_plan_whose_balls_would_not_fit_the_memory_is_refused():
    graph = nx.cycle_graph(3000)
    found = hypercut.partition(graph, 30, effort=0.1)
    plan, count = found.certificate.balls.plans[0], 100_000
    many = {"hubs": np.zeros(count, int), "amounts": np.zeros(count), "sizes": np.full(count, 3000)}
    balls = replace(found.certificate.balls, plans=(replace(plan, groups=np.array([count]), **many),))
    with pytest.raises(CertificateError, match="does not fit"):
        hypercut.verify(graph, replace(found, certificate=replace(found.certificate, balls=balls)))


def test_the_planted_parts_of_an_expander_are_found():
    hypergraph, planted = hypercut.generators.planted(400, 4)
    found = hypercut.partition(hypergraph, 4, certify=False, effort=0.1)
    assert found.value <= hypercut.grade(hypergraph, planted, certify=False).value
