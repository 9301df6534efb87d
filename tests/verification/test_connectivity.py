"""The connectivity search, in the solver and in the verifier, against enumeration."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hypercut
from hypercut import CertificateError, Hypergraph
from truth import KINDS, optimum

SOLVERS = {"sparsity": hypercut.sparsest_cut, "expansion": hypercut.expansion}


def sparse_case(seed):
    """So few edges that the best cut has only a few. Every fourth lacks a part of its tour."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % 3]
    n = int(rng.integers(8, 13))
    edges = [([v], [(v + 1) % n]) for v in range(seed % 4 == 0, n)]
    edges += [tuple(list(rng.integers(n, size=rng.integers(1, 3))) for _ in "th") for _ in range(n)]
    chance = {"directed": 0, "mixed": 0.3, "undirected": 1}[kind]
    edges = [(tail + head, tail + head) if rng.random() < chance else (tail, head) for tail, head in edges]
    hypergraph = Hypergraph.directed(edges, rng.choice([1, 1, 1, 1.5], len(edges)), vertices=range(n))
    return hypergraph, rng.choice([0.0, 1, 1, 1, 2], n) + (np.arange(n) < 5), (None, 0.2, 0.35)[seed // 3 % 3]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("objective", SOLVERS)
@pytest.mark.parametrize("seed", range(36))
def test_the_solvers_bound_verifies_and_no_goal_above_the_optimum_does(seed, objective):
    hypergraph, omega, balance = sparse_case(seed)
    best = optimum(hypergraph, omega, objective, balance or 0)
    cut = SOLVERS[objective](hypergraph, omega, method="primal-dual", balance=balance, effort=0.1)
    assert cut.lower_bound <= hypercut.verify(hypergraph, cut) * (1 + 1e-9) <= best * (1 + 1e-6)

    goal = 1.000001 * max(best * omega.sum() ** (2 if objective == "sparsity" else 1), 1e-3)
    fields = {"kind": "balanced_connectivity", "threshold": 1.0, "duals": (), "ignored": np.zeros(0, int)}
    proof = replace(cut.certificate, goal=goal, pairs_arcs=False, **fields)
    with pytest.raises(CertificateError, match="few edges"):
        hypercut.verify(hypergraph, replace(cut, certificate=proof))


def barbell_with_tail():
    """Two cliques with two arcs each way between them, and a path that leads out and never back."""
    graph = nx.DiGraph(nx.disjoint_union(nx.complete_graph(20), nx.complete_graph(26)))
    graph.add_edges_from([(0, 20), (1, 21), (22, 2), (23, 3)])
    nx.add_path(graph, [5, 46, 47, 48])
    return graph


def test_cutting_off_less_than_the_balance_harms_nothing():
    graph = barbell_with_tail()
    cut = hypercut.sparsest_cut(graph, balance=0.4)
    assert (cut.value, cut.status, cut.bound_scope) == (2 / (23 * 26), "optimal", "balanced")
    assert (cut.certificate.threshold, cut.certificate.duals) == (1, ())
    assert hypercut.verify(graph, cut) == pytest.approx(cut.value)


@pytest.mark.parametrize("balance", [None, 0.05])
def test_a_balanced_proof_does_not_pass_for_a_lower_balance(balance):
    graph = barbell_with_tail()
    with pytest.raises(CertificateError, match=r"few edges|no edge as heavy"):
        hypercut.verify(graph, replace(hypercut.sparsest_cut(graph, balance=0.4), balance=balance))


def test_pieces_that_no_side_can_be_made_of_prove_one_edge():
    graph = nx.disjoint_union_all(nx.path_graph(size) for size in (300, 220, 190, 170, 1, 1))
    cut = hypercut.bisection(graph, effort=0.1)
    assert (cut.value, cut.lower_bound, cut.status, hypercut.verify(graph, cut)) == (1, 1, "optimal", 1)
    with pytest.raises(CertificateError, match="no edge as heavy"):
        hypercut.verify(graph, replace(cut, imbalance=0.1))
