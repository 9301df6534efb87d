"""Whether a few edges can cut off enough weight to score below a bound."""

from math import inf, prod
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import block_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from ..base.validation import Floats, Integers, Mask
from ..hypergraph import Hypergraph
from ..problem.problem import POWERS, Objective
from ..results.certificate import Certificate
from .reduced import ROUNDING, Reduced
from .requirement import require, require_normal
from .subtrees import subtree_sums

#: The search is exponential in this.
_MOST_EDGES = 5
#: The pieces whose unions are all tried.
_WHOLE_PIECES = 18
#: A group that takes more surveys than this is halved, as one that does harm is.
_SURVEYS_PER_GROUPED_EDGE = 2


def connectivity_bound(problem: Reduced, certificate: Certificate) -> float:
    """The certificate's goal, once a search has found no side below it."""
    weights, factor = problem.ignoring(certificate.ignored)
    shares, threshold, goal = weights / weights.sum(), certificate.threshold, certificate.goal
    require_normal(threshold, "the threshold")
    require_normal(goal * shares[shares > 0].min(), "the goal")
    negligible = 0.0
    if certificate.kind != "connectivity":
        require(len(certificate.ignored) == 0, "the balance is of all the weight, so none can be ignored")
        negligible = problem.least_share * (1 - ROUNDING)
    search = _Search(problem.hypergraph, shares, problem.ratio, threshold, goal, negligible)
    require(search.holds(), "a few edges cut off more weight than the bound allows")
    return factor * search.bound


def least_weight_of(problem: Reduced, threshold: float, weight: float) -> float:
    """A weight, once a search has found no side in range that cuts less."""
    require_normal(threshold, "the threshold")
    shares, negligible = problem.weights / problem.weights.sum(), problem.least_share * (1 - ROUNDING)
    search = _Search(problem.hypergraph, shares, "cut_weight", threshold, weight, negligible)
    require(search.holds(), "a few edges cut off more weight than the range allows")
    return weight * (1 - ROUNDING)


def check_threshold(problem: Reduced, threshold: float) -> None:
    """Every side in the problem's range must cut an edge that heavy."""
    survey = _Survey(problem.hypergraph, problem.weights / problem.weights.sum())
    absent = problem.hypergraph.edge_weights < threshold
    is_held = survey.cut_off(absent) <= problem.least_share * (1 - ROUNDING)
    require(
        is_held or not _may_add_up(survey.piece_shares(absent), *problem.range.least_shares),
        "a side cuts no edge as heavy as the threshold",
    )


def _may_add_up(pieces: Floats, least_inside: float, least_outside: float) -> bool:
    """Whether some of the pieces may hold a share in the range. All but the largest count as divisible."""
    small, large = np.split(np.sort(pieces), [max(len(pieces) - _WHOLE_PIECES, 0)])
    sums = np.zeros(1)
    for share in large:
        sums = np.r_[sums, sums + share]
    return bool(
        np.any((least_inside <= sums + small.sum() + ROUNDING) & (sums - ROUNDING <= 1 - least_outside))
    )


class _Case(NamedTuple):
    """The sides that cut at least `weight` of the `removed` edges, and no other `settled` one."""

    removed: Mask
    settled: Mask
    weight: float
    #: The count of surveys at which the case fails unfinished.
    expiry: float


class _Search:
    """A search for a side that scores below `bound`, with more than a `negligible` share each way.

    It counts only edges of at least `threshold`.
    """

    def __init__(
        self,
        hypergraph: Hypergraph,
        shares: Floats,
        objective: Objective,
        threshold: float,
        bound: float,
        negligible: float,
    ) -> None:
        self.weights, self.objective = hypergraph.edge_weights, objective
        self.threshold, self.bound, self.negligible = threshold, bound, negligible
        self.enough = bound * self._demand(np.sort(shares)[:-1].sum())
        self.survey = _Survey(hypergraph, shares)

    def holds(self) -> bool:
        require(self.enough <= _MOST_EDGES * self.threshold, "the goal is beyond a search over few edges")
        absent = self.weights < self.threshold
        return self._covers(_Case(absent, absent, 0.0, inf))

    def _demand(self, share: float) -> float:
        """The most demand of a cut that has at most this share on one side."""
        return prod((min(share, 0.5), 1 - min(share, 0.5))[: POWERS[self.objective]])

    def _covers(self, case: _Case) -> bool:
        """Whether the bound is shown to hold in a case."""
        if self.survey.count > case.expiry:
            return False
        cut_off = self.survey.cut_off(case.removed)
        if cut_off > self.negligible and case.weight < self.bound * self._demand(cut_off):
            return False
        room = self.enough - case.weight
        if room <= self.threshold:
            return True
        # Further cut edges cut off at most what the trees carry through them, which is harmless at this rate.
        extra = np.linspace(self.threshold, room, 33)
        demand = (case.weight + extra[:-1]) / self.bound
        harmless = demand * (self.objective == "expansion")
        if self.objective == "sparsity":
            harmless = _share_with_product(np.minimum(demand, 0.25))
        rate = max(0, np.min((np.maximum(harmless, self.negligible) - cut_off) / extra[1:]))
        is_open, suspects = (self.weights < room) & ~case.settled, []
        for carried in self.survey.carried():
            edges = np.flatnonzero(is_open & (carried > rate * self.weights))
            is_open[edges] = False
            suspects.append(edges[np.argsort(-carried[edges], kind="stable")])
        return self._covers_any_of(case, np.concatenate(suspects))

    def _covers_any_of(self, case: _Case, edges: Integers) -> bool:
        """Whether it is shown to hold where one of `edges` is cut too."""
        weight = case.weight + self.weights[edges].min(initial=inf)
        if weight >= self.enough:
            return True
        expiry = self.survey.count + _SURVEYS_PER_GROUPED_EDGE * len(edges) if len(edges) > 1 else inf
        removed, settled = _with(case.removed, edges), _with(case.settled, edges)
        if self._covers(_Case(removed, settled, weight, min(expiry, case.expiry))):
            return True
        first, second = np.split(edges, [len(edges) // 2])
        return (
            len(edges) > 1
            and self._covers_any_of(case, first)
            and self._covers_any_of(case._replace(settled=_with(case.settled, first)), second)
        )


class _Survey:
    """Trees from and to a root, once some edges are removed. Nodes are the vertices and then the edges."""

    def __init__(self, hypergraph: Hypergraph, shares: Floats) -> None:
        blocks: Any = [[None, hypergraph.tails.T], [hypergraph.heads, None]]
        steps = csr_array(block_array(blocks), dtype=float)
        self.ways, self.n = [steps, csr_array(steps.T)], len(shares)
        self.shares = np.r_[shares, np.zeros(hypergraph.num_edges)]
        self.degrees = np.diff(self.ways[0].indptr) + np.diff(self.ways[1].indptr)
        self.hub = int(np.argmax((shares > 0) * (1 + self.degrees[: self.n])))
        self.trees: list[tuple[Integers, Integers]] = []
        self.count = 0

    def cut_off(self, removed: Mask) -> float:
        """The most weight that either tree misses. That bounds a side from any root, if not as well."""
        self.count += 1
        ways = [self._without(way, removed) for way in self.ways]
        missed = self._grow(ways, self.hub)
        return missed if missed < 0.5 else self._grow(ways, self._median(ways[0]))

    def piece_shares(self, removed: Mask) -> Floats:
        """The shares of the strong components. A side that cuts only `removed` edges is a union of them."""
        return np.bincount(_components(self._without(self.ways[0], removed)), self.shares).astype(float)

    def carried(self) -> list[Floats]:
        """For each of the last trees, by edge: the share of the vertices below it."""
        return [subtree_sums(self.shares, *tree)[self.n :] for tree in self.trees]

    def _without(self, way: csr_array, removed: Mask) -> csr_array:
        """The steps, with those out of a removed edge turned back to it."""
        nodes, targets = self.n + np.flatnonzero(removed), way.indices.copy()
        counts = way.indptr[nodes + 1] - way.indptr[nodes]
        positions = np.repeat(way.indptr[nodes + 1] - np.cumsum(counts), counts) + np.arange(counts.sum())
        targets[positions] = np.repeat(nodes, counts)
        return csr_array((way.data, targets, way.indptr), shape=way.shape)

    def _grow(self, ways: list[csr_array], root: int) -> float:
        self.trees = [breadth_first_order(way, root) for way in ways]
        unreached = (parents[: self.n] < 0 for _, parents in self.trees)
        return float(
            max(self.shares[: self.n][mask & (np.arange(self.n) != root)].sum() for mask in unreached)
        )

    def _median(self, steps: csr_array) -> int:
        """A vertex that reaches over half the weight both ways, if any does.

        Its strong component is the median of a topological order, in which SciPy numbers them.
        """
        components = _components(steps)
        median = np.searchsorted(np.cumsum(np.bincount(components, self.shares)), 0.5)
        return int(np.argmax(((components == median) * (1 + self.degrees))[: self.n]))


def _components(steps: csr_array) -> Integers:
    steps = steps.copy()
    steps.sum_duplicates()
    return np.asarray(connected_components(steps, connection="strong")[1])


def _share_with_product(product: Floats) -> Floats:
    """The lesser s with s (1 - s) = product, in a form that keeps its digits when s is small."""
    return product / (0.5 + np.sqrt(0.25 - product))


def _with(mask: Mask, positions: Integers) -> Mask:
    grown = mask.copy()
    grown[positions] = True
    return grown
