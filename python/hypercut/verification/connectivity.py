"""Whether a few edges can cut off enough weight to score below a bound."""

from typing import Any

import numpy as np
from scipy.sparse import block_array, csr_array, eye_array
from scipy.sparse.csgraph import breadth_first_order, connected_components
from scipy.sparse.linalg import spsolve_triangular

from ..certificate import Certificate
from ..cut import Objective
from ..hypergraph import Hypergraph
from ..validation import Floats, Integers, Mask
from .problem import Problem
from .requirement import require, require_normal

#: The search is exponential in this.
_MOST_EDGES = 4


def connectivity_bound(problem: Problem, certificate: Certificate) -> float:
    """The certificate's goal, once a search has found no side below it."""
    weights, factor = problem.ignoring(certificate.ignored)
    shares, threshold, goal = weights / weights.sum(), certificate.threshold, certificate.goal
    require_normal(threshold, "the threshold")
    require_normal(goal * shares[shares > 0].min(), "the goal")
    search = Connectivity(problem.hypergraph, shares, problem.objective, threshold, goal)
    require(search.holds(), "a few edges cut off more weight than the bound allows")
    return factor * search.bound


class Connectivity:
    """A search for a side that scores below `bound`, counting only edges of at least `threshold`."""

    def __init__(
        self, hypergraph: Hypergraph, shares: Floats, objective: Objective, threshold: float, bound: float
    ) -> None:
        self.n, self.weights, self.threshold, self.bound = (
            len(shares),
            hypergraph.edge_weights,
            threshold,
            bound,
        )
        self.sparse = objective == "sparsity"
        # The nodes of a walk are the vertices and then the edges.
        blocks: Any = [[None, hypergraph.tails.T], [hypergraph.heads, None]]
        self.steps = csr_array(block_array(blocks))
        self.shares = np.r_[shares, np.zeros(hypergraph.num_edges)]
        self.enough = bound * self._demand(np.sort(shares)[:-1].sum())

    def holds(self) -> bool:
        require(self.enough <= _MOST_EDGES * self.threshold, "the goal is beyond a search over few edges")
        absent = self.weights < self.threshold
        return self._covers(absent, 0.0, absent)

    def _demand(self, share: float) -> float:
        """The most demand of a cut that has at most this share on one side."""
        return min(share, 0.5) * (1 - min(share, 0.5) if self.sparse else 1)

    def _covers(self, removed: Mask, weight: float, settled: Mask) -> bool:
        """Whether it holds where the `removed` edges, of this weight, are cut, and no other settled one."""
        cut_off, trees = self._survey(removed)
        if weight < self.bound * self._demand(cut_off):
            return False
        room = self.enough - weight
        if room <= self.threshold:
            return True
        # Further cut edges cut off at most what the trees carry through them, which is harmless at this rate.
        extra = np.linspace(self.threshold, room, 33)
        demand = (weight + extra[:-1]) / self.bound
        harmless = _share_with_product(np.minimum(demand, 0.25)) if self.sparse else demand
        rate = max(0, np.min((harmless - cut_off) / extra[1:]))
        carried = np.maximum(*(self._carried(*tree) for tree in trees))
        suspects = np.flatnonzero((carried > rate * self.weights) & (self.weights < room) & ~settled)
        is_last = self.weights[suspects] + self.threshold >= room
        settled = settled.copy()
        for edge in suspects[~is_last]:
            settled[edge] = True
            if not self._covers(_with(removed, edge), weight + self.weights[edge], settled):
                return False
        return self._each_is_harmless(removed, weight, suspects[is_last])

    def _each_is_harmless(self, removed: Mask, weight: float, edges: Integers) -> bool:
        """Whether the bound holds where the removed edges and one of `edges` are all that is cut."""
        if len(edges) == 0:
            return True
        if weight + self.weights[edges].min() >= self.bound * self._demand(
            self._survey(_with(removed, edges))[0]
        ):
            return True
        return len(edges) > 1 and all(
            self._each_is_harmless(removed, weight, half) for half in np.array_split(edges, 2)
        )

    def _survey(self, removed: Mask) -> tuple[float, list[Any]]:
        """The trees from and to the heaviest strong component, and the most weight that either misses."""
        steps = self.steps.copy()
        steps.data *= np.r_[np.ones(self.n), ~removed][steps.indices]
        steps.eliminate_zeros()
        components = connected_components(steps, connection="strong")[1]
        heaviest = components == np.bincount(components, self.shares).argmax()
        degrees = np.bincount(steps.indices, minlength=len(self.shares)) + np.diff(steps.indptr)
        root = int(np.argmax((heaviest * (1 + degrees))[: self.n]))
        trees = [breadth_first_order(way, root) for way in (steps, csr_array(steps.T))]
        return max(np.delete(self.shares, order).sum() for order, _ in trees), trees

    def _carried(self, order: Integers, parents: Integers) -> Floats:
        """By edge: the share of the vertices below it in a tree."""
        size, rank = len(order), np.zeros(len(self.shares), np.int32)
        rank[order] = np.arange(size)
        children = csr_array(
            (np.ones(size - 1), (rank[parents[order[1:]]], rank[order[1:]])), shape=(size, size)
        )
        below = np.zeros(len(self.shares))
        below[order] = spsolve_triangular(
            csr_array(eye_array(size) - children), self.shares[order], lower=False
        )
        return below[self.n :]


def _share_with_product(product: Floats) -> Floats:
    """The lesser s with s (1 - s) = product, in a form that keeps its digits when s is small."""
    return product / (0.5 + np.sqrt(0.25 - product))


def _with(mask: Mask, positions: Integers) -> Mask:
    grown = mask.copy()
    grown[positions] = True
    return grown
