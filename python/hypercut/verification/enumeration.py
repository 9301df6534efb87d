"""The lowest score of all the sides that a problem allows, by scoring every one."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, eye_array

from ..base.validation import Floats, Integers
from ..problem.problem import POWERS
from ..results.certificate import Certificate
from .reduced import Reduced
from .requirement import require

_MAX_VERTICES = 30
#: A tile pairs this many subsets of each half, and takes this many edges at a time.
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
    is_first, is_second = (~(edges & other).any(axis=1) for other in (second_bits, first_bits))
    spans = ~is_first & ~is_second
    halves = [
        [_Subsets.of(sets, mask, weights, edges[own], edge_weights[own]) for sets in _blocks(subsets)]
        for subsets, mask, own in (
            (firsts, first_bits, is_first),
            (seconds, second_bits, is_second & ~is_first),
        )
    ]
    spanning = list(zip(_blocks(edges[spans]), _blocks(edge_weights[spans]), strict=True))
    ranks, starts, ends = map(_blocks, _in_range(problem, free[: half - 2], free[half - 2 :]))

    lowest = np.inf
    for (rows, start, end), (columns, rank) in product(
        zip(halves[0], starts, ends, strict=True), zip(halves[1], ranks, strict=True)
    ):
        cut_weight = rows.cut_weight[:, None] + columns.cut_weight
        for block, weight in spanning:
            (sends, takes), (also_sends, also_takes) = rows.meet(block), columns.meet(block)
            # What the first half has of an edge, and what the second must add to cut it.
            has = np.c_[sends & takes, sends & ~takes, ~sends & takes, ~sends & ~takes]
            adds = np.c_[np.ones_like(also_takes), also_takes, also_sends, also_sends & also_takes]
            cut_weight += (has * np.tile(weight, 4)) @ adds.T.astype(float)
        # A tile is passed over if its lightest cut loses even with the highest denominator.
        most = _denominator(
            problem, rows.inside.max() + columns.inside.max(), rows.outside.max() + columns.outside.max()
        )
        if most == 0 or cut_weight.min() / most > lowest:
            continue
        inside, outside = rows.inside[:, None] + columns.inside, rows.outside[:, None] + columns.outside
        allowed = (inside > 0) & (outside > 0) & (start[:, None] <= rank) & (rank < end[:, None])
        np.divide(cut_weight, _denominator(problem, inside, outside), out=cut_weight, where=allowed)
        lowest = cut_weight.min(where=allowed, initial=lowest)
    return float(lowest) if lowest < np.inf else 0.0


@dataclass(frozen=True)
class _Subsets:
    """Some subsets of one half, with the shares in and out of each, and what it cuts within that half."""

    sets: Integers
    rests: Integers
    inside: Floats
    outside: Floats
    cut_weight: Floats

    @classmethod
    def of(cls, sets: Integers, half: int, shares: Floats, edges: Integers, weights: Floats) -> Self:
        rests, bits = ~sets & half, 2 ** np.arange(len(shares))
        inside, outside = ((part[:, None] & bits > 0) @ shares for part in (sets, rests))
        subsets = cls(sets, rests, inside, outside, np.zeros(len(sets)))
        for block, weight in zip(_blocks(edges), _blocks(weights), strict=True):
            subsets.cut_weight[:] += np.logical_and(*subsets.meet(block)) @ weight
        return subsets

    def meet(self, edges: Integers) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """By subset and edge: whether a tail member is inside, and whether a head member is outside."""
        return self.sets[:, None] & edges[:, 0] > 0, self.rests[:, None] & edges[:, 1] > 0


def _blocks(items: NDArray[Any]) -> list[NDArray[Any]]:
    return [items[start : start + _BLOCK] for start in range(0, len(items), _BLOCK)]


def _denominator(problem: Reduced, inside: Any, outside: Any) -> Any:
    if problem.objective == "sparsity":
        return inside * outside
    return np.minimum(inside, outside) ** POWERS[problem.objective]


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
