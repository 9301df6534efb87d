"""The oracle against Definition 3.1, and Algorithm 1 against the SDP itself."""

import multiprocessing
import pickle
import threading
from itertools import permutations, product

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import generators, sdp
from truth import KINDS, all_sides, cut_weights, optimum, random_hypergraph, scores

N = 12
OMEGA = np.ones(N)
HYPERGRAPH = random_hypergraph(np.random.default_rng(0), N)
BEST = optimum(HYPERGRAPH, OMEGA)


def demand_matrix(omega):
    return omega.sum() * np.diag(omega) - np.outer(omega, omega)


def candidate(vectors, omega=OMEGA):
    gram = vectors @ vectors.T
    return gram / np.sum(demand_matrix(omega) * gram)


SIMPLEX = candidate(np.eye(N))
CLUMP = candidate(np.eye(N) * (np.arange(N) >= N // 2))


def check_definition(step, hypergraph, gram, alpha, omega, pivot):
    if step.case in ("1A", "2A"):
        assert scores(hypergraph, step.mask[None], omega)[0] <= step.guarantee * alpha
        return
    update = step.triangle_matrix + step.z * demand_matrix(omega) - step.flow_matrix
    sides = all_sides(len(omega))
    sides = sides[sides[:, pivot]]
    assert step.z >= alpha
    assert np.sum(update * gram) <= 1e-9 * alpha
    assert step.flow_matrix.sum(axis=1) == pytest.approx(0, abs=1e-12)
    assert np.all(np.sum(sides @ step.flow_matrix * sides, axis=1) <= cut_weights(hypergraph, sides) + 1e-12)
    assert np.all(np.sum(sides @ step.triangle_matrix * sides, axis=1) >= -1e-12)
    assert np.linalg.norm(update, 2) <= step.width
    if step.case == "2C":
        squared = np.add.outer(gram.diagonal(), gram.diagonal()) - 2 * gram
        assert squared[step.path[:-1], step.path[1:]].sum() < squared[step.path[0], step.path[-1]]
    else:
        sent = step.demands.toarray()
        assert np.all(np.maximum(sent.sum(axis=0), sent.sum(axis=1)) <= np.abs(step.supply) * (1 + 1e-9))


@pytest.mark.parametrize("pivot", [0, N - 1])  # Inside the clump and outside it, so Case 1 routes each way.
@pytest.mark.parametrize(
    ("case", "gram", "factor"),
    [("1A", CLUMP, 10), ("1B", CLUMP, 1e-3), ("2A", SIMPLEX, 100), ("2B", SIMPLEX, 1e-3)],
)
def test_each_case_meets_the_definition(case, gram, factor, pivot):
    step = sdp.oracle(HYPERGRAPH, gram, factor * BEST, pivot=pivot)
    assert step.case == case
    check_definition(step, HYPERGRAPH, gram, factor * BEST, OMEGA, pivot)


@pytest.mark.parametrize("pivot", [0, 7])
def test_a_chain_that_leaves_a_small_simplex_is_a_violated_path(pivot):
    # A far outlier holds most of the variance, so the simplex's corners are too near for Case B.
    omega = np.r_[np.ones(8), 1e-3, 1e-3, 1e-3, 0.01]
    vectors = np.zeros((N, 10))
    vectors[:8, :8] = 0.3 * np.eye(8)
    vectors[8:11, 8] = 0.7, 1.4, 2.1
    vectors[11, 9] = 27
    gram = candidate(vectors, omega)
    step = sdp.oracle(HYPERGRAPH, gram, 1e-4 * BEST, omega, pivot=pivot)
    assert step.case == "2C"
    assert step.triangle_matrix.any()
    assert not step.flow_matrix.any()
    check_definition(step, HYPERGRAPH, gram, 1e-4 * BEST, omega, pivot)


def relaxation(hypergraph, pivot):
    """The optimum of the paper's SDP."""
    n = hypergraph.num_vertices
    gram, lengths = cp.Variable((n, n), PSD=True), cp.Variable(hypergraph.num_edges, nonneg=True)

    def distance(i, j):
        return gram[i, i] + gram[j, j] - 2 * gram[i, j]

    constraints = [cp.trace(demand_matrix(np.ones(n)) @ gram) == 1]
    constraints += [
        distance(i, k) <= distance(i, j) + distance(j, k) for i, j, k in permutations(range(n), 3) if i < k
    ]
    for edge in range(hypergraph.num_edges):
        for i, j in product(*hypergraph.edge(edge)):
            constraints.append(lengths[edge] >= distance(i, j) - distance(i, pivot) + distance(j, pivot))
    return cp.Problem(cp.Minimize(hypergraph.edge_weights @ lengths / 2), constraints).solve(cp.CLARABEL)


@pytest.mark.parametrize("seed", range(3))
def test_the_papers_bound_lies_below_the_sdp_and_within_reach_of_it(seed):
    hypergraph = random_hypergraph(np.random.default_rng(seed), 6)
    inside, outside = relaxation(hypergraph, 0), relaxation(hypergraph.reverse(), 0)
    step = sdp.primal_dual(hypergraph, inside / 100)
    assert step.mask is None
    assert inside / 200 <= step.lower_bound <= inside * (1 + 1e-5)
    assert np.sum(demand_matrix(np.ones(6)) * step.X) == pytest.approx(1)
    assert step.theoretical_iterations > len(step.diagnostics.alpha) == 600

    cut = hypercut.sparsest_cut(hypergraph, method="chan-sun")
    assert min(inside, outside) / 2 <= cut.lower_bound <= min(inside, outside) * (1 + 1e-5)


def test_a_high_alpha_ends_in_a_cut():
    step = sdp.primal_dual(HYPERGRAPH, 10 * BEST)
    assert step.diagnostics.oracle_case[-1] in ("1A", "2A")
    assert step.diagnostics.value[-1] == pytest.approx(scores(HYPERGRAPH, step.mask[None], OMEGA)[0])


@pytest.mark.parametrize(
    ("gram", "options", "message"),
    [
        (2 * SIMPLEX, {}, "must be 1"),
        (SIMPLEX[1:, 1:], {}, "shape"),
        (SIMPLEX[0], {}, "matrix"),
        (SIMPLEX * np.nan, {}, "NaN"),
        (SIMPLEX + np.triu(np.ones((N, N)), 1), {}, "symmetric"),
        (SIMPLEX - 1, {}, "semidefinite"),
        ("X", {}, "real numbers"),
        (SIMPLEX, {"pivot": N}, "out of range"),
        (SIMPLEX, {"alpha": 0}, "alpha"),
        (SIMPLEX, {"alpha": np.inf}, "alpha"),
    ],
)
def test_a_bad_candidate_is_refused(gram, options, message):
    with pytest.raises(hypercut.HypercutError, match=message):
        sdp.oracle(HYPERGRAPH, gram, **{"alpha": 1} | options)


@pytest.mark.parametrize("dimension", [None, 5])
def test_a_run_shows_each_answer_and_a_dual_that_proves_its_bound(dimension):
    seen, omega = [], np.arange(1.0, N + 1)
    alpha = optimum(HYPERGRAPH, omega) / 400
    run = sdp.primal_dual(
        HYPERGRAPH, alpha, omega, max_iterations=80, dimension=dimension, callback=lambda *it: seen.append(it)
    )
    assert len(seen) == len(run.diagnostics.alpha) == 80
    for vectors, step in seen:
        assert np.vdot(demand_matrix(omega), vectors @ vectors.T) == pytest.approx(1)
        check_definition(step, HYPERGRAPH, vectors @ vectors.T, alpha * (1 - 1e-12), omega, 0)
    sides = all_sides(N)[all_sides(N)[:, 0]]
    run = pickle.loads(pickle.dumps(run))
    assert run.vectors.shape == (N, dimension or N - 1) and run.lower_bound > 0
    assert np.all(np.sum(sides @ run.dual * sides, axis=1) <= cut_weights(HYPERGRAPH, sides) + 1e-12)
    assert np.linalg.eigvalsh(run.dual - run.lower_bound * demand_matrix(omega))[0] >= -1e-12


@pytest.mark.parametrize("scale", [1, 1e-40])
@pytest.mark.parametrize("kind", KINDS)
def test_the_methods_own_answers_meet_the_definition_for_any_pivot(kind, scale):
    plain, seen = random_hypergraph(np.random.default_rng(1), N, kind), []
    hypergraph = plain.reweighted(plain.edge_weights * scale)
    cut = sdp.solve(hypergraph, effort=0.05, callback=lambda *it: seen.append(it))
    assert [step.case for _, step in seen] == cut.diagnostics.oracle_case[:-1].tolist()
    for index, (vectors, step) in enumerate(seen):
        if scale == 1:
            least = step.alpha if step.z is None else step.z
            check_definition(step, hypergraph, vectors @ vectors.T, least, OMEGA, index % N)
        assert step.alpha == pytest.approx(cut.diagnostics.alpha[index], rel=1e-9, abs=0)


def test_the_method_reaches_every_case():
    graphs = nx.barbell_graph(20, 10), nx.les_miserables_graph(), nx.lollipop_graph(30, 3)
    cuts = [sdp.solve(graph, weights) for graph in graphs for weights in ("uniform", "degree")]
    cases = {case for cut in cuts for case in cut.diagnostics.oracle_case}
    assert cases == {"1A", "1B", "2A", "2B", "2C", "search"}
    assert any(len(cut.certificate.duals[0].triangles.amounts) for cut in cuts)
    assert all(hypercut.verify(graphs[k // 2], cut) > cut.value / 1.5 for k, cut in enumerate(cuts))


@pytest.mark.parametrize(
    ("graph", "least"),
    [(nx.grid_2d_graph(30, 70), 30 / 1050**2), (nx.cycle_graph(300, nx.DiGraph), 1 / 150**2)],
    ids=["grid", "directed ring"],
)
def test_a_sketch_finds_a_known_optimum_and_proves_much_of_it(graph, least):
    cut = hypercut.sparsest_cut(graph, method="chan-sun")
    assert (cut.value, cut.status) == (pytest.approx(least), "completed")
    assert least / 2.5 < cut.lower_bound <= hypercut.verify(graph, cut) <= least


def test_one_seed_gives_one_sketch_at_any_thread_count():
    hypergraph = generators.planted(600)[0]
    one, three = (sdp.solve(hypergraph, effort=0.3, threads=threads) for threads in (1, 3))
    assert one.lower_bound == three.lower_bound > 0
    assert np.array_equal(one.diagnostics.embedding, three.diagnostics.embedding)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"step_size": 1e-3},
        {"step_size": 100, "dimension": 1},
        {"dimension": 40},
        {"supply": lambda vectors: vectors[:, 0] * 1e300},
    ],
)
def test_a_changed_run_proves_a_true_bound_past_vertices_of_no_weight(kind, changes):
    hypergraph, omega = random_hypergraph(np.random.default_rng(2), N, kind), np.arange(N) % 3
    cut = sdp.solve(hypergraph, omega, effort=0.5, **changes)
    assert 0 < cut.lower_bound <= hypercut.verify(hypergraph, cut) <= optimum(hypergraph, omega) * (1 + 1e-9)


def test_the_callers_terminals_are_used_on_the_callers_thread():
    supplies, threads = [], set()

    def one_pair(_):
        threads.add(threading.get_ident())
        return [1, -5] + [0] * (N - 2)

    cut = sdp.solve(HYPERGRAPH, supply=one_pair, callback=lambda _, step: supplies.append(step.supply))
    assert all(supply[0] == -supply[1] != 0 and not supply[2:].any() for supply in supplies)
    assert (cut.lower_bound, threads) == (0, {threading.get_ident()})


def test_a_run_that_its_callback_stops_proves_what_it_has():
    hypergraph, calls = generators.planted(300)[0], iter(range(10**6))
    cut = sdp.solve(hypergraph, callback=lambda _, step: step.mask is None and next(calls) == 13)
    assert cut.status == "stopped" and not cut.diagnostics.lower_bound[:-1].any()
    assert 0 < cut.lower_bound <= hypercut.verify(hypergraph, cut)


@pytest.mark.parametrize("name", ["supply", "callback"])
def test_the_callers_exception_comes_through(name):
    with pytest.raises(ZeroDivisionError):
        sdp.solve(HYPERGRAPH, **{name: lambda *_: 1 / 0})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"step_size": 0}, "step_size"),
        ({"step_size": np.inf}, "at most 100"),
        ({"dimension": 0}, "dimension"),
        ({"dimension": 10**12}, "above the limit"),
        ({"callback": 3}, "callable"),
        ({"supply": lambda _: np.ones(N)}, "a negative one"),
        ({"supply": lambda _: [1, -1]}, "each of the 12"),
        ({"supply": lambda _: np.full(N, np.nan)}, "finite"),
        ({"supply": lambda _: None}, "real numbers"),
    ],
)
def test_a_bad_change_is_refused(changes, message):
    with pytest.raises(hypercut.HypercutError, match=message):
        sdp.solve(HYPERGRAPH, **changes)


def test_a_dense_matrix_that_would_not_fit_is_refused_by_name():
    run = sdp.primal_dual(generators.random(20_000, 60_000), 1e-12, max_iterations=1)
    assert run.vectors.shape == (20_000, 16) and run.sparse("dual").shape == (20_000, 20_000)
    for name in ("X", "dual"):
        with pytest.raises(hypercut.InputError, match=f"{name} is a dense matrix"):
            getattr(run, name)


def test_a_time_limit_ends_a_run_that_would_not_end():
    run = sdp.primal_dual(HYPERGRAPH, BEST / 400, max_iterations=10**12, time_limit=1e-9)
    assert (run.mask, run.lower_bound) == (None, 0)


def short_run():
    return sdp.primal_dual(HYPERGRAPH, BEST / 400, max_iterations=30, dimension=16).lower_bound


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_process_can_fork_after_a_run():
    expected = short_run()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(short_run).get(timeout=300) == expected
