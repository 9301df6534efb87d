"""The lowest score of all sides, by scoring every one."""

import numpy as np

from ..cut import Objective
from ..hypergraph import Hypergraph
from ..validation import Floats
from .requirement import require

_MAX_VERTICES = 30
_BLOCK = 1024


def lowest_score(hypergraph: Hypergraph, weights: Floats, objective: Objective, least_share: float) -> float:
    """Pair each subset of the first half of the vertices with each subset of the second."""
    n = hypergraph.num_vertices
    require(n <= _MAX_VERTICES, f"enumeration cannot cover {n} vertices")
    bits = 2 ** np.arange(n)
    sides = np.c_[hypergraph.tails @ bits, hypergraph.heads @ bits].astype(np.int64)
    edges, merged = np.unique(sides, axis=0, return_inverse=True)
    edge_weights = np.bincount(merged.ravel(), hypergraph.edge_weights, len(edges))
    first_bits, second_bits = 2 ** (n // 2) - 1, 2**n - 2 ** (n // 2)
    firsts, seconds = np.arange(first_bits + 1), np.arange(0, 2**n, first_bits + 1)

    lowest = np.inf
    for rows in np.array_split(firsts, -(-len(firsts) // _BLOCK)):
        cut_weight = np.zeros((len(rows), len(seconds)))
        for start in range(0, len(edges), _BLOCK):
            (tail, head), weight = edges[start : start + _BLOCK].T, edge_weights[start : start + _BLOCK]
            # For each half: whether it has a tail member inside, and a head member outside.
            sends, takes = rows[:, None] & tail > 0, ~rows[:, None] & first_bits & head > 0
            also_sends, also_takes = seconds[:, None] & tail > 0, ~seconds[:, None] & second_bits & head > 0
            cut_weight += ((sends & takes) @ weight)[:, None]
            cut_weight += ((sends & ~takes) * weight) @ also_takes.T.astype(float)
            cut_weight += ((~sends & takes) * weight) @ also_sends.T.astype(float)
            cut_weight += ((~sends & ~takes) * weight) @ (also_sends & also_takes).T.astype(float)
        inside, outside = (
            ((first[:, None] & bits > 0) @ weights)[:, None] + (second[:, None] & bits > 0) @ weights
            for first, second in ((rows, seconds), (~rows & first_bits, ~seconds & second_bits))
        )
        lighter = np.minimum(inside, outside)
        allowed = (lighter > 0) & (lighter >= least_share * weights.sum())
        demand = inside * outside if objective == "sparsity" else lighter
        lowest = min(lowest, np.min(cut_weight[allowed] / demand[allowed], initial=np.inf))
    return float(lowest)
