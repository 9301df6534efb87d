"""Maximum flows."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.validation import Floats, Mask, brief
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..io.adapters.weights import Preference
from ..io.convert import as_hypergraph
from ..problem.problem import cut_edges_of
from ..results.boundary import Boundary
from .flow_paths import FlowPath, paths_of
from .limits import plan_memory
from .masks import side_mask

#: The core adds capacities up, and sums of those below this cannot overflow.
_SAFE_CAPACITY = 2.0**900


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Flow:
    """A maximum flow and a minimum cut. `max_flow` describes them."""

    value: float
    mask: Mask = field(repr=False)
    edge_flow: Floats = field(repr=False)
    vertices: Labels = field(repr=False)
    boundary: Boundary | None = field(default=None, repr=False)
    #: For `paths`: the hypergraph, and the most that each vertex sends, or if negative, receives.
    _posed: tuple[Hypergraph, Floats] | None = field(default=None, repr=False)

    @cached_property
    def side(self) -> frozenset[Hashable]:
        return frozenset(select(self.vertices, np.flatnonzero(self.mask)))

    def paths(self) -> list[FlowPath]:
        """The flow as paths from the sources to the sinks, largest first.

        Each has an `amount`, its `vertices` as labels, and its `edges` as positions.

        Examples
        --------
        >>> import hypercut
        >>> pipes = hypercut.Hypergraph.directed([("a", "b"), ("b", "c")], [5, 1])
        >>> hypercut.max_flow(pipes, "a", "c").paths()
        [FlowPath(amount=1.0, vertices=('a', 'b', 'c'), edges=(0, 1))]
        """
        if self._posed is None:
            raise InputError("this flow was stored without its hypergraph; call max_flow again")
        return paths_of(self._posed[0], self.edge_flow, self._posed[1])

    def edges_frame(self, *, ends: bool = False) -> Any:
        """A pandas frame of the minimum cut's edges, like that of `Cut.edges_frame`.

        Examples
        --------
        >>> import hypercut
        >>> pipes = hypercut.Hypergraph.directed({"wide": ("a", "b"), "narrow": ("b", "c")}, [5, 1])
        >>> hypercut.max_flow(pipes, "a", "c").edges_frame()
            label  weight inside outside
        1  narrow     1.0   (b,)    (c,)
        """
        if self.boundary is None:
            raise InputError("this flow was stored without a copy of its cut edges; call max_flow again")
        return self.boundary.frame(self.vertices, self.mask, None, ends)


def max_flow(hypergraph: Any, sources: Any, sinks: Any) -> Flow:
    """The maximum flow from `sources` to `sinks`.

    An edge carries flow from any of its tail to any of its head, up to its weight in all. The value equals
    the least cut weight of any side that holds every source and no sink.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
        An edge attribute or column ``capacity`` goes before ``weight``.
    sources, sinks : label, or collection of labels
        Neither may be empty, and they may not meet.

    Returns
    -------
    Flow
        With `value`; `side` and `mask`, the largest side of a minimum cut; `edge_flow`, by edge; `paths()`;
        and `edges_frame()`, the table of that cut's edges.

    Examples
    --------
    >>> import hypercut
    >>> pipes = hypercut.Hypergraph.directed([("a", ["b", "c"]), ("b", "d"), ("c", "d")], [1.5, 1, 1])
    >>> flow = hypercut.max_flow(pipes, "a", "d")
    >>> flow.value, flow.side
    (1.5, frozenset({'a'}))
    """
    hypergraph = as_hypergraph(hypergraph, weight=Preference.CAPACITY)
    ends = side_mask(hypergraph, sources), side_mask(hypergraph, sinks)
    for name, mask in zip(("sources", "sinks"), ends, strict=True):
        if not mask.any():
            raise InputError(f"{name} is empty, but needs at least one vertex")
    if (both := ends[0] & ends[1]).any():
        raise InputError(f"{brief(hypergraph.vertices[both.argmax()])} is both a source and a sink")
    value, mask, edge_flow = _routed(hypergraph, *ends)
    boundary = Boundary.of(hypergraph, cut_edges_of(hypergraph, mask))
    supply = np.select(ends, [value, -value])
    return Flow(value, mask, edge_flow, hypergraph.vertices, boundary, (hypergraph, supply))


def _routed(hypergraph: Hypergraph, sources: Mask, sinks: Mask) -> tuple[float, Mask, Floats]:
    """The core's flow, at any finite capacities."""
    plan_memory(hypergraph)
    starts, stops = (np.flatnonzero(mask).astype(np.uint32) for mask in (sources, sinks))

    def under(capacities: Floats) -> tuple[float, Mask, Floats]:
        return hypergraph.reweighted(capacities)._native.max_flow(starts, stops)

    capacities, scale = hypergraph.edge_weights, 2.0**124
    if capacities.max(initial=0) <= _SAFE_CAPACITY:
        return hypergraph._native.max_flow(starts, stops)
    value, mask, edge_flow = under(capacities / scale)
    if value * scale < _SAFE_CAPACITY / 2:  # No large capacity is filled, and scaling would round tiny ones.
        return under(np.minimum(capacities, _SAFE_CAPACITY))
    if value * scale == np.inf:
        raise InputError("the maximum flow is above the largest float; divide all capacities by one number")
    return value * scale, mask, np.minimum(edge_flow * scale, capacities)
