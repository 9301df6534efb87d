"""The loads of hubs that are routed along trees.

Whatever a vertex passes on is rounded upward, so a flow that passes delivers its demands in exact arithmetic.
"""

import numpy as np

from .. import _core
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from .reduced import EPSILON, Reduced
from .requirement import require
from .serving import Served


def tree_loads(problem: Reduced, shares: Floats, plans: list[Served]) -> Floats:
    hypergraph = problem.hypergraph
    flows = _Flows(hypergraph, _core.HubFlows(hypergraph._native, problem.weights, [it.plan for it in plans]))
    # A side gathers demand toward the hubs if it is the lighter, and otherwise takes it from them.
    loads = np.zeros((flows.way_count, hypergraph.num_edges))
    for served in plans:
        hubs, demands = served.plan.hubs, served.demands(shares)
        forests = flows.checked(hubs, demands)
        own = np.array([float(served.gathering) * forest for forest, _ in forests])
        amounts = np.array([gathered for _, gathered in forests])
        for turn in range(len(hubs)):
            # A hub is inside or outside, so only one of its two flows has to cross.
            trees = flows.checked(hubs[turn : turn + 1], demands)
            own += amounts[:, turn, None] * (
                trees[0][0] if len(trees) == 1 else np.maximum(trees[0][0], trees[1][0])
            )
        loads += served.plan.amount * own
    return np.asarray(loads.max(axis=0))


class _Flows:
    """The flows that the core replays, in the order of the plans."""

    def __init__(self, hypergraph: Hypergraph, replay: _core.HubFlows) -> None:
        self.replay, self.edge_count = replay, hypergraph.num_edges
        self.way_count = 1 if hypergraph._is_undirected else 2
        sides = hypergraph.tails, hypergraph.heads
        #: By pin: its edge in the upper half, and its vertex in the lower, so that one look finds both.
        self.pins = [
            np.repeat(np.arange(self.edge_count, dtype=np.int64) << 32, np.diff(side.indptr)) | side.indices
            for side in sides
        ]

    def checked(self, roots: Integers, demands: Floats) -> list[tuple[Floats, Floats]]:
        """For the next flow each way: its load on each edge, and the demand that each root serves."""
        flows = self.replay.advance()
        require(len(flows) == self.way_count, "a plan lacks a flow")
        return [self._checked(way, *hops, roots, demands) for way, hops in enumerate(flows)]

    def _checked(
        self,
        way: int,
        tail_pins: Integers,
        head_pins: Integers,
        carried: Floats,
        roots: Integers,
        demands: Floats,
    ) -> tuple[Floats, Floats]:
        first, last, count = self.pins[0].take(tail_pins), self.pins[1].take(head_pins), len(demands)
        edges, ends = first >> 32, (first & 0xFFFFFFFF, last & 0xFFFFFFFF)
        require(np.array_equal(edges, last >> 32), "a hop is in no edge")
        parents, children = ends[way], ends[1 - way]
        require(carried.min(initial=0) >= 0, "a hop carries a negative amount")
        needed = demands + np.bincount(parents, carried, count)
        needed *= 1 + EPSILON * (
            2 + np.bincount(parents, minlength=count) + np.bincount(children, minlength=count)
        )
        given = np.bincount(children, carried, count).astype(float, copy=False)
        given[roots] = np.inf
        require(np.all(given >= needed), "a flow fails to deliver")
        return np.bincount(edges, carried, self.edge_count).astype(float, copy=False), needed[roots]
