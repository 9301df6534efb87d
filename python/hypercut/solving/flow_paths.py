"""A flow's decomposition into paths (Definition 4.5 of the paper)."""

from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import _core
from .._pickles import pickled_by_name
from ..base.validation import Floats
from ..hypergraph import Hypergraph
from ..hypergraph.labels import select


@pickled_by_name
class FlowPath(NamedTuple):
    """`amount` goes along the labels `vertices`. Hop k is through the edge at position `edges[k]`."""

    amount: float
    vertices: tuple[Hashable, ...]
    edges: tuple[int, ...]


def paths_of(hypergraph: Hypergraph, edge_flow: Floats, supply: Floats) -> list[FlowPath]:
    """The paths, largest first. `supply` is the most that each vertex sends, or if negative, receives."""
    found = _core.flow_paths(hypergraph._native, edge_flow, supply)
    vertices, edges = tuple(select(hypergraph.vertices, found["vertices"])), tuple(found["edges"].tolist())
    spans = zip(found["amounts"].tolist(), pairwise(found["starts"].tolist()), strict=True)
    paths = [
        FlowPath(amount, vertices[start:end], edges[start - index : end - index - 1])
        for index, (amount, (start, end)) in enumerate(spans)
    ]
    # What is lost in the rounding of every edge on its way is no path of the flow.
    dust = 16 * np.finfo(float).eps * edge_flow
    kept = [path for path in paths if path.amount > dust[list(path.edges)].min()]
    return sorted(kept, key=lambda path: -path.amount)
