"""Edges that no side may cut, and the finite weight that stands in for theirs.

A side that cuts none of them weighs the same under any stand-in, so every stand-in gives a true bound.
"""

import math
import sys

import numpy as np

from ..base.validation import Floats
from ..hypergraph import Hypergraph
from ..hypergraph.sides import Sides

_MARGIN = 1.5


def stand_in_for(edge_weights: Floats, least: float = 0.0) -> float:
    """A weight for the infinite edges that is well above all the others together, and above `least`.

    It is the heaviest of the others times a power of two, so the weights keep their grain.
    """
    finite = edge_weights[edge_weights < np.inf]
    heaviest = float(finite.max(initial=0)) or 1.0
    with np.errstate(under="ignore"):
        times = _MARGIN * max(float(np.sum(finite / heaviest)), least / heaviest, 1)
    return min(heaviest * 2.0 ** math.frexp(min(times, 1e300))[1], sys.float_info.max)


def with_ways_back(hypergraph: Hypergraph) -> Hypergraph:
    """The edges, and then each one's reverse at infinite weight, which a side cuts if the edge leads into it.

    Certificates speak of this order, so it is part of the format of a saved cut.
    """
    tails, heads = hypergraph._tails, hypergraph._heads
    weights = np.r_[hypergraph.edge_weights, np.full(hypergraph.num_edges, np.inf)]
    sides = Sides.stacked(tails, heads), Sides.stacked(heads, tails)
    return Hypergraph._assemble(hypergraph.vertices, *sides, weights)
