"""Proofs by cases: floors under a balance, branching to known optima, and trees of cases with a fault."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import hypercut
from alterations import judge, with_change, with_worst_side
from hypercut import Hypergraph, generators
from hypercut.results.certificate import BY_SHARE, LEAF
from truth import KINDS, optimum, random_hypergraph

SOLVERS = {"sparsity": hypercut.sparsest_cut, "expansion": hypercut.expansion}


def assert_proved_optimal(source, cut, value):
    assert (cut.status, cut.value) == ("optimal", pytest.approx(value))
    assert hypercut.verify(source, cut) == pytest.approx(value, rel=2e-6)


@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("balance", [0, 0.05, 0.3, 0.45])
def test_branching_meets_enumeration(objective, kind, balance):
    rng = np.random.default_rng([len(kind), int(100 * balance)])
    hypergraph, weights = random_hypergraph(rng, 13, kind, spread=1), rng.integers(0, 4, 13).astype(float)
    cut = SOLVERS[objective](hypergraph, weights, method="primal-dual", balance=balance)
    assert_proved_optimal(hypergraph, cut, optimum(hypergraph, weights, objective, balance))


@pytest.mark.parametrize("total", [98, 196, 394])
@pytest.mark.parametrize("seed", range(4))
def test_branching_ends_where_half_the_grains_round_away_from_a_half(total, seed):
    assert total // 2 * (1 / total) != 0.5
    rng = np.random.default_rng(seed)
    hypergraph, weights = random_hypergraph(rng, 10), rng.multinomial(total, [0.1] * 10).astype(float)
    cut = hypercut.expansion(hypergraph, weights, method="primal-dual", balance=0.4)
    assert_proved_optimal(hypergraph, cut, optimum(hypergraph, weights, "expansion", 0.4))


@pytest.mark.parametrize(
    ("graph", "expansion"),
    [
        (nx.hypercube_graph(5), 1),
        (nx.hypercube_graph(6), 1),
        (nx.complete_bipartite_graph(16, 16), 8),
        (nx.complete_bipartite_graph(6, 30), 5),
        (nx.grid_2d_graph(6, 8, periodic=True), 12 / 24),
        (nx.grid_2d_graph(10, 16, periodic=True), 20 / 80),
    ],
)
def test_exact_meets_closed_forms(graph, expansion):
    assert_proved_optimal(graph, hypercut.expansion(graph, "uniform", method="exact"), expansion)


def lightest_cut(hypergraph, size):
    """The least weight that leaves a side of this many vertices, by an integer program."""
    n, m = hypergraph.num_vertices, hypergraph.num_edges
    hops = [
        (e, a, b) for e in range(m) for a in hypergraph.edge(e)[0] for b in hypergraph.edge(e)[1] if a != b
    ]
    rows = np.zeros((len(hops), n + m))
    for row, (edge, tail, head) in zip(rows, hops, strict=True):
        row[[tail, head, n + edge]] = 1, -1, -1
    is_vertex = np.arange(n + m) < n
    constraints = [LinearConstraint(rows, ub=0), LinearConstraint(is_vertex, size, size)]
    costs = np.r_[np.zeros(n), hypergraph.edge_weights]
    return milp(
        costs, constraints=constraints, integrality=is_vertex, bounds=(0, 1), options={"mip_rel_gap": 0}
    ).fun


@pytest.mark.parametrize("kind", KINDS)
def test_exact_meets_an_integer_program(kind):
    hypergraph = random_hypergraph(np.random.default_rng(len(kind)), 32, kind, extra=1)
    best = lightest_cut(hypergraph, 16) / 16**2
    assert_proved_optimal(hypergraph, hypercut.sparsest_cut(hypergraph, method="exact", balance=0.5), best)


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph()])
def test_a_small_graph_is_proved_optimal_by_default(graph):
    assert hypercut.expansion(graph).status == "optimal"


def test_a_stopped_search_returns_the_least_open_bound():
    hypergraph, rounds = generators.random(70, 400), []

    def progress(figures):
        rounds.append(figures)
        return sum(it.oracle_case == "branching" for it in rounds) >= 3

    cut = hypercut.sparsest_cut(hypergraph, method="exact", balance=0.45, progress=progress)
    assert cut.status == "stopped"
    assert max(it.width for it in rounds if it.oracle_case == "branching") >= 2
    assert 0.5 * cut.value < cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) < cut.value


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (nx.gnp_random_graph(40, 0.2, seed=0), {"method": "exact", "balance": 0.4}),
        (nx.grid_2d_graph(50, 60), {"balance": 0.3, "effort": 0.2}),
    ],
)
def test_the_threads_do_not_change_the_proof(source, options):
    one, three = (hypercut.sparsest_cut(source, threads=threads, **options) for threads in (1, 3))
    assert one.certificate.kind == "cases"
    assert (one.lower_bound, one.side) == (three.lower_bound, three.side)
    assert np.array_equal(one.certificate.cases.branches, three.certificate.cases.branches)


@pytest.mark.parametrize("objective", SOLVERS)
def test_a_balance_lifts_the_bound_above_the_whiskers(objective):
    """The whiskers point one way only, so the hypergraph is not strongly connected either."""
    core, _ = generators.planted(2200)
    edges = [core.edge(edge) for edge in range(core.num_edges)] + [([v], [2200 + v]) for v in range(50)]
    hypergraph = Hypergraph.directed(edges)
    cut = SOLVERS[objective](hypergraph, "uniform", balance=0.3)
    assert (cut.bound_scope, cut.ratio < 1.3) == ("balanced", True)
    assert cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9)


def test_the_expansion_of_a_star_is_tight():
    star = nx.star_graph(3000)
    cut = hypercut.expansion(star, "uniform")
    assert cut.value == 1
    assert hypercut.verify(star, cut) > 0.98


@pytest.fixture(scope="module")
def branched():
    """A hypergraph, and a proof that splits by vertices and by shares, with a parabola below a vertex."""
    for seed in range(50):
        hypergraph = random_hypergraph(np.random.default_rng(seed), 11)
        cut = hypercut.sparsest_cut(hypergraph, method="primal-dual")
        cases = cut.certificate.cases
        if not (cases and len(cases.shares) and cases.branches.max() >= 0 and len(cases.floors) > 2):
            continue
        if any(len(floor.diagonal) and floor.case > np.argmax(cases.branches >= 0) for floor in cases.floors):
            return hypergraph, cut
    raise AssertionError("no run branched both ways")


def with_cases(cut, **fields):
    return with_change(cut, ("certificate", "cases"), lambda cases: replace(cases, **fields))


def test_a_dropped_leaf_is_refused(branched):
    hypergraph, cut = branched
    branches = cut.certificate.cases.branches
    for leaf in np.flatnonzero(branches == LEAF):
        with pytest.raises(hypercut.CertificateError):
            hypercut.verify(hypergraph, with_cases(cut, branches=np.delete(branches, leaf)))


def test_a_tree_without_its_floors_proves_less(branched):
    hypergraph, cut = branched
    with pytest.raises(hypercut.CertificateError, match="claims a bound"):
        hypercut.verify(hypergraph, with_cases(cut, floors=()))


def test_a_narrowed_range_widens_the_other_part(branched):
    hypergraph, cut = branched
    shares = cut.certificate.cases.shares
    moved = [
        np.where(np.arange(len(shares)) == at, to, shares) for at in range(len(shares)) for to in (0, 0.4, 1)
    ]
    forged = [with_cases(cut, shares=shares) for shares in moved]
    assert not all(judge(hypergraph, it) for it in forged)
    assert all(judge(hypergraph, with_worst_side(hypergraph, it)) for it in forged)


def test_a_swapped_branch_proves_nothing_false(branched):
    hypergraph, cut = branched
    branches, verdicts = cut.certificate.cases.branches, []
    for at in np.flatnonzero(branches >= 0):
        for other in {*range(11), BY_SHARE, LEAF} - {branches[at]}:
            forged = with_cases(cut, branches=np.where(np.arange(len(branches)) == at, other, branches))
            verdicts.append(judge(hypergraph, with_worst_side(hypergraph, forged)))
    assert not all(verdicts)


def test_a_floor_does_not_hold_above_its_case(branched):
    hypergraph, cut = branched
    floors = tuple(replace(floor, case=0) for floor in cut.certificate.cases.floors)
    assert not judge(hypergraph, with_worst_side(hypergraph, with_cases(cut, floors=floors)))


def test_cases_are_saved_whole(branched, tmp_path):
    hypergraph, cut = branched
    cut.save(tmp_path / "cases.cut")
    assert hypercut.verify(hypergraph, hypercut.load_cut(tmp_path / "cases.cut")) == hypercut.verify(
        *branched
    )
