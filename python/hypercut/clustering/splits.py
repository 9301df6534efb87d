"""Choosing the splits that lead from the whole to its clusters."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Floats, Integers, Mask
from ..errors import BalanceError
from ..hypergraph import Hypergraph
from ..problem.penalties import PenaltyLike
from ..problem.problem import Problem, cut_edges_of
from ..problem.shares import is_balanced
from ..solving.constraints import posed
from ..solving.options import Options
from ..solving.series import Series
from .components import lots, weighted_components, with_connected_sides
from .expansions import indicator
from .partition import partition
from .strong_core import extended, strong_core

#: A cut is one-way if it weighs at most this share of the edges that cross it in the other direction.
_ONE_WAY = 0.25
#: The effort for a single split, as a share of the caller's, and the most of the time left that it may take.
_SPLIT_EFFORT, _SPLIT_TIME = 0.1, 0.5


@dataclass(frozen=True, eq=False)
class Split:
    """The positions of a part's vertices in the whole, its subgraph, and a side of that."""

    members: Integers
    part: Hypergraph
    side: Mask
    expansion: float = 0.0
    is_one_way: bool = False
    parts_components: bool = False

    @property
    def halves(self) -> tuple[Integers, Integers]:
        return self.members[self.side], self.members[~self.side]


@dataclass(frozen=True, eq=False)
class Splitter:
    """The clusters that were found in the `whole`, and each vertex's component."""

    whole: Problem
    labels: Integers
    component: Integers
    penalty: PenaltyLike
    series: Series

    def splits(self) -> list[Split]:
        """The k - 1 splits, each after the one that made its part. They keep to `labels` if they can."""
        hypergraph, needed = self.whole.hypergraph, self.labels.max()
        direct = self._top_down(self._between_clusters, self._has_clusters)
        is_complete = len(direct) == needed
        if is_complete and (hypergraph._is_undirected or not any(map(self._one_way_rival, direct))):
            return direct

        def may_split(members: Integers) -> bool:
            is_given_up = is_complete and self.series.is_over()
            return not is_given_up and int(np.count_nonzero(self.whole.weights[members])) > 1

        recursive = self._top_down(self._bisection, may_split)
        if len(recursive) < needed and not is_complete:
            raise BalanceError(
                f"only {len(recursive) + 1} of {needed + 1} clusters were made: "
                f"no part has a cut with balance {self.whole.balance}"
            )
        if not is_complete:
            return recursive
        if len(recursive) < needed or not any(split.is_one_way for split in recursive):
            return direct
        return max(direct, recursive, key=lambda splits: _information(hypergraph, self._labels(splits)))

    def _top_down(
        self, split_of: Callable[[Integers, Hypergraph], Split | None], may_split: Callable[[Integers], bool]
    ) -> list[Split]:
        """Keep splitting the part of lowest expansion, until there are enough parts or none can be split.

        Each subgraph is taken from its parent's, so that a small part costs little.
        """
        applied: list[Split] = []
        waiting: list[tuple[float, bool, int, Split]] = []
        order, needed = count(), self.labels.max()
        fresh: list[tuple[Integers, Hypergraph]] = [(np.arange(len(self.labels)), self.whole.hypergraph)]
        while len(applied) < needed:
            for members, part in fresh:
                if split := self._between_components(members, part) or split_of(members, part):
                    heapq.heappush(waiting, (split.expansion, split.is_one_way, next(order), split))
            if not waiting:
                break
            applied.append(best := heapq.heappop(waiting)[-1])
            halves = zip(best.halves, (best.side, ~best.side), strict=True)
            fresh = [(half, best.part._subgraph_of_mask(side)) for half, side in halves if may_split(half)]
        return applied

    def _has_clusters(self, members: Integers) -> bool:
        return bool((self.labels[members] != self.labels[members[0]]).any())

    @cached_property
    def _lots(self) -> Integers:
        return lots(self.component, self.whole.weights, self.labels)

    def _between_components(self, members: Integers, part: Hypergraph) -> Split | None:
        """Such a cut weighs nothing, so it needs no search."""
        side = self._halved(self._lots[members], self.whole.weights[members])
        return None if side is None else Split(members, part, side, parts_components=True)

    def _halved(self, groups: Integers, omega: Floats) -> Mask | None:
        """The first half of the groups, for a shallow tree, if that is a cut and meets the balance."""
        if groups.min() == groups.max():
            return None
        present, own = np.unique(groups, return_inverse=True)
        if not self.whole.balance:
            return own < len(present) // 2
        held = np.cumsum(np.bincount(own, omega))
        side: Mask = own <= np.abs(held[:-1] - held[-1] / 2).argmin()
        return side if is_balanced(omega, side, self.whole.balance) else None

    def _between_clusters(self, members: Integers, part: Hypergraph) -> Split | None:
        """The best cut of a part that keeps its clusters whole."""
        labels, omega = self.labels[members], self.whole.weights[members]
        if self.series.is_over() and (side := self._halved(labels, omega)) is not None:
            return Split(members, part, side)
        undirected, (present, own) = part.to_undirected(), np.unique(labels, return_inverse=True)
        if len(present) > 2:
            found = self._solved(_quotient(undirected, own), np.bincount(own, omega).astype(float), None)
            side = None if found is None else found[own]
        else:
            side = self._halved(own, omega)
        return None if side is None else Split(members, part, side, _expansion(undirected, omega, side))

    def _bisection(self, members: Integers, part: Hypergraph) -> Split | None:
        """A part's two clusters, or else a cut that meets the balance, unless a one-way cut tells more."""
        undirected, omega = part.to_undirected(), self.whole.weights[members]
        labels, is_cut_short = partition(undirected, omega, 2, self.penalty, self._step())
        self.series.note(is_cut_short)
        fits = is_balanced(omega, labels == 0, self.whole.balance)
        side = labels == 0 if fits else self._solved(undirected, omega, self.penalty)
        if side is None:
            return None
        split = Split(members, part, side, _expansion(undirected, omega, side))
        return self._one_way_rival(split) or split

    def _one_way_rival(self, split: Split) -> Split | None:
        """A one-way cut of the same part that says more about its edges."""
        part, omega = split.part, self.whole.weights[split.members]
        if split.parts_components or self.series.is_over():
            return None
        to_beat = _information(part, split.side.astype(np.intp))
        if _most_from_direction(part) <= to_beat or weighted_components(part, omega) > 1:
            return None
        if (core := strong_core(part, omega)) is None:
            return None
        core |= bool(self.whole.balance)
        side = self._solved(part._subgraph_of_mask(core), omega[core], self.penalty)
        if side is None or self.series.is_over():
            return None
        side = extended(part, core, side)
        if not self.whole.balance:
            side = with_connected_sides(part, omega, side)
        forward, backward = (_expansion(part, omega, way) for way in (side, ~side))
        if forward < _ONE_WAY * backward and _information(part, side.astype(np.intp)) > to_beat:
            return Split(split.members, part, side, forward, is_one_way=True)
        return None

    def _solved(self, part: Hypergraph, omega: Floats, penalty: PenaltyLike) -> Mask | None:
        problem = posed(part, omega, self.whole.objective, balance=self.whole.balance, penalty=penalty)
        cut = self.series.solve_if_possible(problem, self._step())
        return None if cut is None else cut.mask

    def _step(self) -> Options:
        return self.series.search(_SPLIT_TIME, _SPLIT_EFFORT)

    def _labels(self, splits: list[Split]) -> Integers:
        labels = np.zeros(len(self.labels), np.intp)
        for label, split in enumerate(splits, 1):
            labels[split.halves[0]] = label
        return labels


def _expansion(part: Hypergraph, omega: Floats, side: Mask) -> float:
    problem = Problem(part, omega, "expansion")
    return problem.value(side, problem.cut_weight(side, cut_edges_of(part, side)))


def _quotient(undirected: Hypergraph, labels: Integers) -> Hypergraph:
    """The hypergraph with a vertex for each cluster."""
    met = csr_array(undirected.tails @ indicator(labels))
    is_between = np.diff(met.indptr) > 1
    met = met[np.flatnonzero(is_between)]
    rows = met.indptr, met.indices
    return Hypergraph.from_arrays(
        met.shape[1], *rows, *rows, undirected.edge_weights[is_between]
    ).simplified()


def _information(hypergraph: Hypergraph, labels: Integers) -> float:
    """How much better the clusters explain where edges start and end than their degrees do, in nats.

    With F the share of the edge weight that leads from each cluster to each, and d the mean of its row and
    column sums, this is Σ F ln(F / d dᵀ). It is high both for dense groups and for one-way traffic.
    """
    tails, heads, clusters = hypergraph.tails, hypergraph.heads, indicator(labels)
    spread = hypergraph.edge_weights / np.maximum(tails.sum(axis=1) * heads.sum(axis=1), 1)
    flows = csr_array((tails @ clusters).T.multiply(spread) @ (heads @ clusters)).tocoo()
    flows.eliminate_zeros()
    if not flows.nnz:
        return 0.0
    flows.data /= flows.data.sum()
    degrees = (flows.sum(axis=0) + flows.sum(axis=1)) / 2
    return float(flows.data @ np.log(flows.data / degrees[flows.row] / degrees[flows.col]))


def _most_from_direction(hypergraph: Hypergraph) -> float:
    """The most that direction adds to any split's `_information`: ln 2 for each unit of net flow across."""
    tails, heads, weights = hypergraph.tails, hypergraph.heads, hypergraph.edge_weights
    sent, received = (side.T @ (weights / np.maximum(side.sum(axis=1), 1)) for side in (tails, heads))
    return float(np.log(2) * np.maximum(sent - received, 0).sum() / weights.sum()) if weights.any() else 0.0
