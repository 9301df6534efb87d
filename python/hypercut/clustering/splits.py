"""Choosing the splits that lead from the whole to its clusters."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Floats, Integers, Mask
from ..errors import BalanceError
from ..hypergraph import Hypergraph
from ..problem.penalties import PenaltyLike
from ..problem.problem import Objective, least_share
from ..solving.constraints import posed
from ..solving.options import Options, share_of_time
from ..solving.request import lighter_share
from ..solving.run import solve
from ..solving.scoring import evaluate
from .components import weighted_components, with_connected_sides
from .partition import partition
from .strong_core import extended, strong_core

#: A cut is one-way if it weighs at most this share of the edges that cross it in the other direction.
_ONE_WAY = 0.25
#: The effort for a single split, as a share of the caller's.
_SPLIT_EFFORT = 0.1


@dataclass(frozen=True, eq=False)
class Split:
    """The positions of a part's vertices in the whole, and a side among them."""

    members: Integers
    side: Mask
    expansion: float
    is_one_way: bool = False

    @property
    def halves(self) -> tuple[Integers, Integers]:
        return self.members[self.side], self.members[~self.side]


@dataclass(frozen=True, eq=False)
class Splitter:
    """A request for `k` clusters, made at the time `start`."""

    whole: Hypergraph
    omega: Floats
    k: int
    objective: Objective
    balance: float | None
    penalty: PenaltyLike
    options: Options
    start: float

    def splits(self, labels: Integers) -> list[Split]:
        """The k - 1 splits, each after the one that made its part. They keep to `labels` if they can."""
        quotient = _quotient(self.whole.to_undirected(), labels)
        direct = self._top_down(lambda members: self._between_clusters(quotient, labels, members))
        is_complete = len(direct) == self.k - 1
        if is_complete and (self.whole._is_undirected or not any(map(self._one_way_rival, direct))):
            return direct
        recursive = self._top_down(self._bisection)
        if len(recursive) < self.k - 1 and not is_complete:
            raise BalanceError(
                f"only {len(recursive) + 1} of {self.k} clusters were made: "
                f"no part has a cut with balance {self.balance}"
            )
        if not is_complete:
            return recursive
        if len(recursive) < self.k - 1 or not any(split.is_one_way for split in recursive):
            return direct
        return max(direct, recursive, key=lambda splits: _information(self.whole, self._labels(splits)))

    def _top_down(self, split_of: Callable[[Integers], Split | None]) -> list[Split]:
        """Keep splitting the part of lowest expansion, until there are k parts or none can be split."""
        applied: list[Split] = []
        waiting: list[Split] = []
        fresh: tuple[Integers, ...] = (np.arange(self.whole.num_vertices),)
        while len(applied) < self.k - 1:
            waiting += filter(None, map(split_of, fresh))
            if not waiting:
                break
            applied.append(min(waiting, key=lambda split: (split.expansion, split.is_one_way)))
            waiting.remove(applied[-1])
            fresh = applied[-1].halves
        return applied

    def _between_clusters(self, quotient: Hypergraph, labels: Integers, members: Integers) -> Split | None:
        """The best cut of a part that keeps its clusters whole."""
        present, own = np.unique(labels[members], return_inverse=True)
        part, omega = part_of(quotient, present), np.bincount(own, self.omega[members]).astype(float)
        side = self._solved(part, omega, None) if len(present) > 1 else None
        return None if side is None else Split(members, side[own], evaluate(part, side, omega).expansion)

    def _bisection(self, members: Integers) -> Split | None:
        """A part's two clusters, or else a cut that meets the balance, unless a one-way cut tells more."""
        omega = self.omega[members]
        if np.count_nonzero(omega) < 2:
            return None
        undirected = part_of(self.whole, members).to_undirected()
        side: Mask | None = partition(undirected, omega, 2, self.penalty, self._step()) == 0
        if side is not None and lighter_share(omega, side) < least_share(self.balance):
            side = self._solved(undirected, omega, self.penalty)
        if side is None:
            return None
        split = Split(members, side, evaluate(undirected, side, omega).expansion)
        return self._one_way_rival(split) or split

    def _one_way_rival(self, split: Split) -> Split | None:
        """A one-way cut of the same part that says more about its edges."""
        part, omega = part_of(self.whole, split.members), self.omega[split.members]
        to_beat = _information(part, split.side.astype(np.intp))
        if _most_from_direction(part) <= to_beat or weighted_components(part, omega) > 1:
            return None
        if (core := strong_core(part, omega)) is None:
            return None
        core |= bool(self.balance)
        side = self._solved(part._subgraph_of_mask(core), omega[core], self.penalty)
        if side is None:
            return None
        side = extended(part, core, side)
        if not self.balance:
            side = with_connected_sides(part, omega, side)
        forward, backward = evaluate(part, side, omega), evaluate(part, ~side, omega)
        is_one_way = forward.cut_weight < _ONE_WAY * backward.cut_weight
        if is_one_way and _information(part, side.astype(np.intp)) > to_beat:
            return Split(split.members, side, forward.expansion, is_one_way=True)
        return None

    def _solved(self, part: Hypergraph, omega: Floats, penalty: PenaltyLike) -> Mask | None:
        try:
            return solve(
                posed(part, omega, self.objective, balance=self.balance, penalty=penalty), self._step()
            ).mask
        except BalanceError:
            return None

    def _step(self) -> Options:
        """The options for one of the many small searches."""
        options = share_of_time(self.options, self.start, 4 * self.k)
        effort = _SPLIT_EFFORT * (options.effort if np.isfinite(options.effort) else 1)
        return replace(options, method="auto", certify=False, effort=effort, progress=False)

    def _labels(self, splits: list[Split]) -> Integers:
        labels = np.zeros(self.whole.num_vertices, np.intp)
        for label, split in enumerate(splits, 1):
            labels[split.halves[0]] = label
        return labels


def part_of(whole: Hypergraph, members: Integers) -> Hypergraph:
    mask = np.zeros(whole.num_vertices, bool)
    mask[members] = True
    return whole._subgraph_of_mask(mask)


def _indicator(labels: Integers) -> csr_array:
    """Vertices by clusters."""
    return csr_array((np.ones(len(labels)), labels, np.arange(len(labels) + 1)))


def _quotient(undirected: Hypergraph, labels: Integers) -> Hypergraph:
    """The hypergraph with a vertex for each cluster."""
    met = csr_array(undirected.tails @ _indicator(labels))
    rows = met.indptr, met.indices
    return Hypergraph.from_arrays(met.shape[1], *rows, *rows, undirected.edge_weights).simplified()


def _information(hypergraph: Hypergraph, labels: Integers) -> float:
    """How much better the clusters explain where edges start and end than their degrees do, in nats.

    With F the share of the edge weight that leads from each cluster to each, and d the mean of its row and
    column sums, this is Σ F ln(F / d dᵀ). It is high both for dense groups and for one-way traffic.
    """
    tails, heads, clusters = hypergraph.tails, hypergraph.heads, _indicator(labels)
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
