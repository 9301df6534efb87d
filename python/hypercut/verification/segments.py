"""The demands and the loads of stored flows.

The core suggests how a flow splits into segments, each a hop or two segments end to end. A side that parts a
segment's ends parts those of one of its two parts. So whatever a segment carries, beyond what longer ones
take from it, is a demand that the hops pay for.
"""

from collections.abc import Iterator

import numpy as np

from .. import _core
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..results.certificate import FlowPlan
from .requirement import require

#: Whole numbers up to this, and any sum of them that stays within it, are exact.
_MAX_UNITS = 2**52


def decomposed(
    hypergraph: Hypergraph, plans: tuple[FlowPlan, ...]
) -> Iterator[tuple[Integers, Integers, Floats, Floats]]:
    """For each flow, in its units: its demands' first vertices, last vertices and sizes, and its loads."""
    tails, heads = hypergraph.tails, hypergraph.heads
    edge_of_tail, edge_of_head = tails.tocoo().row, heads.tocoo().row
    for plan in plans:
        require(hypergraph._is_undirected or not plan.is_two_way, "a two-way flow needs undirected edges")
        tail_pins, head_pins, before, after, first, last, carried = _core.decompose(
            hypergraph._native, plan.hops, plan.seed
        )
        edges, hop_count = edge_of_tail[tail_pins], len(tail_pins)
        require(np.array_equal(edges, edge_of_head[head_pins]), "a flow's hop is in no edge")
        is_joined = (
            np.array_equal(first, np.concatenate([tails.indices[tail_pins], first[before]]))
            and np.array_equal(last, np.concatenate([heads.indices[head_pins], last[after]]))
            and np.array_equal(last[before], first[after])
        )
        require(is_joined, "a flow's segments do not join up")
        require(
            np.all((carried >= 0) & (carried <= _MAX_UNITS)), "a flow's segment carries too much to count"
        )
        taken = np.bincount(np.concatenate([before, after]), np.tile(carried[hop_count:], 2), len(first))
        require(np.all(taken <= carried), "a flow's segment passes on more than it carries")
        met = np.flatnonzero((taken < carried) & (first != last))
        loads = np.bincount(edges, carried[:hop_count], hypergraph.num_edges)
        yield first[met], last[met], (carried - taken)[met].astype(float), loads.astype(float)
