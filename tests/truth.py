"""Small random hypergraphs, and their answers by plain enumeration."""

import numpy as np

from hypercut import Hypergraph

KINDS = ("directed", "undirected", "mixed")


def random_hypergraph(rng, n, kind="directed", spread=0.3, extra=2):
    """Strongly connected, with edge weights over `2 * spread` orders of magnitude.

    A tour of the vertices comes with `extra` random edges for each.
    """
    tour = rng.permutation(n)
    edges = [([a], [b]) for a, b in zip(tour, np.roll(tour, 1), strict=True)]
    edges += [tuple(list(rng.integers(n, size=rng.integers(1, 4))) for _ in "th") for _ in range(extra * n)]
    chance = {"directed": 0, "mixed": 0.5, "undirected": 1}[kind]
    edges = [(tail + head, tail + head) if rng.random() < chance else (tail, head) for tail, head in edges]
    return Hypergraph.directed(edges, 10 ** rng.uniform(-spread, spread, len(edges)), vertices=range(n))


def all_sides(n):
    """One row for each side but the empty and the full one."""
    return np.arange(1, 2**n - 1)[:, None] & 2 ** np.arange(n) > 0


def cut_weights(hypergraph, sides, penalty=None):
    total = np.zeros(len(sides))
    for edge, weight in enumerate(hypergraph.edge_weights):
        tail, head = map(list, hypergraph.edge(edge))
        counts = np.minimum(sides[:, tail].sum(axis=1), (~sides[:, head]).sum(axis=1))
        is_cut = counts > 0
        total[is_cut] += weight * (1 if penalty is None else penalty(counts[is_cut], len({*tail, *head})))
    return total


def scores(hypergraph, sides, omega, objective="sparsity", balance=0):
    """Infinite for a side that is no cut or lacks the balance."""
    inside, outside = sides @ omega, ~sides @ omega
    lighter = np.minimum(inside, outside)
    demand = inside * outside if objective == "sparsity" else lighter
    allowed = (lighter > 0) & (lighter >= balance * omega.sum() * (1 - 1e-12))
    return np.divide(cut_weights(hypergraph, sides), demand, out=np.full(len(sides), np.inf), where=allowed)


def optimum(hypergraph, omega, objective="sparsity", balance=0):
    return scores(hypergraph, all_sides(len(omega)), omega, objective, balance).min()
