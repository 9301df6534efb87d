"""What flows from hubs to their balls prove. The core only suggests the flows, and every one is checked."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .. import _core
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..results.certificate import Balls
from .curves import ZERO, Curve
from .reduced import EPSILON
from .requirement import require

_MEMBER = 2**32 - 1


class _Batch(NamedTuple):
    """Some balls: their sizes, their members end to end, and what must leave each hub's part."""

    sizes: Integers
    vertices: Integers
    excess: Floats


def parts_bound(hypergraph: Hypergraph, weights: Floats, balls: Balls, k: int, *, per_part: bool) -> float:
    """The cut edges carry all the excess. What edges carry above their weights is taken off it.

    An edge that pays `per_part` may count once for each part but one that it can span.
    """
    flows, margin = _Flows(hypergraph, weights, balls, per_part), _margin(hypergraph, balls)
    demand = sum(float(amounts @ batch.excess) for amounts, (batch,) in flows.batches())
    times = np.clip(hypergraph._tails.sizes, 2, max(k, 2)) - 1 if per_part else 1
    overload = np.sum(times * np.maximum(flows.loads[:-1] * (1 + margin) - hypergraph.edge_weights, 0))
    return max(demand * (1 - margin) - float(overload) * (1 + margin), 0.0)


def small_side_curve(hypergraph: Hypergraph, weights: Floats, balls: Balls) -> Curve:
    """A line under the cut weight of every side that holds at most `balls.most`, which is under a half."""
    require(0 < balls.most < 0.5, "balls bound only a side of under half of the weight")
    require(np.all(hypergraph.edge_weights > 0), "balls need edges that all have weight")
    flows, cover = _Flows(hypergraph, weights, balls, False), np.zeros(len(weights))
    for amounts, batches in flows.batches():
        # If a hub is outside, its last ball's members inside cross. If not, its first ball's excess does.
        parts = np.minimum(np.min([batch.excess for batch in batches], axis=0), balls.most) / balls.most
        np.add.at(cover, batches[-1].vertices, np.repeat(amounts * parts, batches[-1].sizes))
    congestion = np.max(flows.loads[:-1] / hypergraph.edge_weights, initial=1)
    slope = Fraction(float(cover[weights > 0].min() / congestion * (1 - 3 * _margin(hypergraph, balls))))
    return ((ZERO, slope, ZERO),), ((ZERO, ZERO, ZERO),)


def _margin(hypergraph: Hypergraph, balls: Balls) -> float:
    """For the rounding along a ball's deepest path, and in the sums over balls and edges."""
    terms = sum(2 * len(plan.hubs) for plan in balls.plans) + 2 * hypergraph.num_edges + 100
    return EPSILON * (64 * hypergraph.num_vertices + terms)


class _Flows:
    """The flows that the core replays, and their loads so far. The last load is for hubs, and is 0."""

    def __init__(self, hypergraph: Hypergraph, weights: Floats, balls: Balls, per_part: bool) -> None:
        self.replay = _core.BallFlows(
            hypergraph._native,
            weights,
            (balls.most, per_part),
            [plan._in_core_types() for plan in balls.plans],
        )
        self.plans, self.most, self.shares = balls.plans, balls.most, weights / weights.sum()
        self.most_load = balls.most if per_part else np.inf
        self.way_count, self.loads = 1 if hypergraph._is_undirected else 2, np.zeros(hypergraph.num_edges + 1)
        sides = hypergraph._tails, hypergraph._heads
        # Each pin's edge and member share a number, since looking them up is most of the work.
        self.pins = [
            np.repeat(np.arange(hypergraph.num_edges, dtype=np.int64) << 32, side.sizes) | side.members
            for side in sides[: self.way_count]
        ]

    def batches(self) -> Iterator[tuple[Floats, list[_Batch]]]:
        """The amounts of some hubs, and their balls each way."""
        for plan in self.plans:
            first = 0
            while first < len(plan.hubs):
                ways = self.replay.advance()
                require(len(ways) == self.way_count and len(ways[0][0]), "a plan lacks a flow")
                own = slice(first, first := first + len(ways[0][0]))
                hubs, amounts = plan.hubs[own], plan.factor * plan.amounts[own]
                yield amounts, [self._checked(way, hubs, amounts, *flow) for way, flow in enumerate(ways)]

    def _checked(
        self,
        way: int,
        hubs: Integers,
        amounts: Floats,
        sizes: Integers,
        parents: Integers,
        tail_pins: Integers,
        head_pins: Integers,
        carried: Floats,
    ) -> _Batch:
        """The balls lie end to end, each from its hub. Every other member has a hop from an earlier one."""
        require(
            len(sizes) == len(hubs) and sizes.min() > 0 and sizes.sum() == len(parents), "a ball is no tree"
        )
        starts, count = np.cumsum(sizes) - sizes, len(self.shares)
        pins = self.pins[0].take(tail_pins), self.pins[-1].take(head_pins)
        edges, vertices = pins[0] >> 32, pins[1 - way] & _MEMBER
        vertices[starts] = hubs
        is_earlier = (parents < np.arange(len(parents))) & (parents >= np.repeat(starts, sizes))
        is_at_parent = vertices.take(parents, mode="clip") == pins[way] & _MEMBER
        for holds, fault in (
            (edges == pins[1] >> 32, "a hop is in no edge"),
            (is_earlier, "a ball is no tree"),
            (is_at_parent, "a hop does not start at its parent"),
        ):
            holds[starts] = True
            require(holds.all(), fault)
        keys = np.repeat(np.arange(len(hubs)) * count, sizes) + vertices
        keys = np.sort(keys.astype(np.int32 if len(hubs) * count < 2**31 else np.int64))
        require(np.all(keys[1:] != keys[:-1]), "a ball holds a vertex twice")

        carried[starts], parents[starts], edges[starts] = 0, starts, len(self.loads) - 1
        shares = self.shares.take(vertices)
        needed = shares + np.bincount(parents, carried, len(parents))
        needed[starts] = 0
        if not np.all(carried >= needed * (1 - 32 * EPSILON)):
            rounding = 4 * EPSILON * (8 + np.bincount(parents, minlength=len(parents)))
            require(np.all(carried >= needed * (1 - rounding)), "a flow fails to deliver")
        require(carried.min() >= 0, "a hop carries a negative amount")
        excess = np.maximum(np.add.reduceat(shares, starts) * (1 - 4 * EPSILON * count) - self.most, 0)

        # One edge that carries a ball's whole excess is as good as any more. Where an edge pays for each
        # part, the hops from one of its members lead into each with at most that part's share.
        is_first, counts = np.r_[True, (edges[1:] != edges[:-1]) | (parents[1:] != parents[:-1])], sizes
        is_first[starts] = True
        if not is_first.all():
            runs = np.cumsum(is_first) - 1
            edges, carried = edges[is_first], np.bincount(runs, carried).astype(float, copy=False)
            counts = np.diff(runs[starts], append=len(edges))
        np.add.at(
            self.loads,
            edges,
            np.minimum(carried, np.repeat(np.minimum(excess, self.most_load), counts))
            * np.repeat(amounts, counts),
        )
        return _Batch(sizes, vertices, excess)
