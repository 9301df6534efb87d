"""The lowest score of all the sides that a problem allows, by scoring every one."""

import math
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array, eye_array

from ..base.validation import Integers
from ..problem.problem import POWERS
from ..results.certificate import Certificate
from .reduced import Reduced
from .requirement import require

_MAX_VERTICES = 30
_BLOCK = 1024


def enumeration_bound(problem: Reduced, certificate: Certificate) -> float:
    """Pair each subset of the first half of the free vertices with each subset of the second."""
    hypergraph = problem.hypergraph
    free = np.setdiff1d(np.arange(hypergraph.num_vertices), np.r_[problem.inside, problem.outside])
    require(len(free) <= _MAX_VERTICES, f"enumeration cannot cover {len(free)} vertices")
    # A side is a set of bits. Bit 0 is all that is fixed inside, and bit 1 all that is fixed outside.
    n, half = len(free) + 2, len(free) // 2 + 2
    bit_of = np.zeros(hypergraph.num_vertices, np.int64)
    bit_of[problem.outside], bit_of[free] = 1, np.arange(2, n)
    shares = problem.weights / problem.weights.sum()
    bits, weights = 2 ** np.arange(n), np.r_[[shares[bit_of == bit].sum() for bit in (0, 1)], shares[free]]
    groups = csr_array(eye_array(n))[bit_of]
    sides = np.c_[(hypergraph.tails @ groups).sign() @ bits, (hypergraph.heads @ groups).sign() @ bits]
    edges, merged = np.unique(sides.astype(np.int64), axis=0, return_inverse=True)
    edge_weights = np.bincount(merged.ravel(), hypergraph.edge_weights, len(edges))
    first_bits, second_bits = 2**half - 1, 2**n - 2**half
    firsts, seconds = np.arange(1, first_bits + 1, 4), np.arange(0, 2**n, first_bits + 1)

    ranks, starts, ends = _in_range(problem, free[: half - 2], free[half - 2 :])

    lowest = np.inf
    for block in np.array_split(np.arange(len(firsts)), -(-len(firsts) // _BLOCK)):
        rows = firsts[block]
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
        allowed = (lighter > 0) & (starts[block, None] <= ranks) & (ranks < ends[block, None])
        demand = lighter ** min(POWERS[problem.objective], 1)
        if problem.objective == "sparsity":
            demand *= np.maximum(inside, outside)
        lowest = min(lowest, np.min(cut_weight[allowed] / demand[allowed], initial=np.inf))
    return float(lowest) if lowest < np.inf else 0.0


def _in_range(problem: Reduced, first: Integers, second: Integers) -> tuple[Integers, Integers, Integers]:
    """Each subset of `second` by its rank in weight, and the ranks that put each of `first` in range."""
    asked = problem.asked
    # Gadget vertices follow the given ones, and weigh nothing.
    weights = np.r_[asked.weights, np.zeros(len(problem.weights) - len(asked.weights))]
    halves = [[Fraction(weight) for weight in weights[half]] for half in (first, second)]
    unit = max((weight.denominator for half in halves for weight in half), default=1)
    sums = [np.zeros(1, object), np.zeros(1, object)]
    for index, half in enumerate(halves):
        for weight in half:
            sums[index] = np.r_[sums[index], sums[index] + int(weight * unit)]
    low, high = ((end - asked.share_of(asked.inside)) * asked.total * unit for end in asked.range)
    rising = np.sort(sums[1])
    starts, ends = (np.searchsorted(rising, end - sums[0]) for end in (math.ceil(low), math.floor(high) + 1))
    return np.searchsorted(rising, sums[1]), starts, ends
