"""Maximum flows."""

import sys
from collections.abc import Hashable, Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import real_number
from ..base.validation import Floats, Mask, brief
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..hypergraph.sides import Sides
from ..io.adapters.weights import Preference
from ..io.convert import as_hypergraph
from ..problem.problem import cut_edges_of
from ..problem.ties import stand_in_for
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

    An edge carries flow from any of its tail to any of its head, up to its weight in all, which may be
    infinite. The value equals the least cut weight of any side that holds every source and no sink. A
    terminal with an amount may lie on the other side, and then adds that amount to the cut weight.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
        An edge attribute or column ``capacity`` goes before ``weight``.
    sources, sinks : label, collection of labels, or mapping from label to amount
        An amount is the most that a source sends, or a sink takes. Neither may be empty, and they may not
        meet.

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
    sent, taken = _amounts(hypergraph, sources, "sources"), _amounts(hypergraph, sinks, "sinks")
    if (both := (sent > 0) & (taken > 0)).any():
        raise InputError(f"{brief(hypergraph.vertices[both.argmax()])} is both a source and a sink")
    count, edge_count = hypergraph.num_vertices, hypergraph.num_edges
    is_limited = not all(amounts.any() and np.isin(amounts, (0, np.inf)).all() for amounts in (sent, taken))
    if is_limited:
        network, ends = _with_terminals(hypergraph, sent, taken)
    else:
        network, ends = hypergraph, (sent > 0, taken > 0)
    value, mask, edge_flow = _routed(_with_finite_capacities(network, *ends), *ends)
    supply = np.minimum(sent, value) - np.minimum(taken, value)
    mask, edge_flow = mask[:count], edge_flow[:edge_count]
    boundary = Boundary.of(hypergraph, cut_edges_of(hypergraph, mask))
    posed = hypergraph._with_infinite_as(value), supply
    return Flow(value, mask, edge_flow, hypergraph.vertices, boundary, posed)


def _amounts(hypergraph: Hypergraph, terminals: Any, name: str) -> Floats:
    """The most that each vertex may send or take."""
    # A view of networkx's nodes is a mapping too, and one to truth values is a mask.
    is_mapping = isinstance(terminals, Mapping) and not isinstance(terminals, Set)
    if not is_mapping or all(isinstance(own, bool | np.bool_ | Mapping) for own in terminals.values()):
        if not (mask := side_mask(hypergraph, terminals)).any():
            raise InputError(f"{name} is empty, but needs at least one vertex")
        return np.where(mask, np.inf, 0)
    amounts = np.zeros(hypergraph.num_vertices)
    for label, given in terminals.items():
        what = f"the amount of {brief(label)} in {name}"
        if not (amount := real_number(given, what)) >= 0:
            raise InputError(f"{what} is {amount:g}, but must be at least 0")
        amounts[hypergraph._indices([label])] = amount
    return amounts


def _with_terminals(
    hypergraph: Hypergraph, sent: Floats, taken: Floats
) -> tuple[Hypergraph, tuple[Mask, Mask]]:
    """With one more source that feeds the sources their amounts, and one more sink that drains the sinks."""
    count, senders, takers = hypergraph.num_vertices, np.flatnonzero(sent), np.flatnonzero(taken)
    starts = np.r_[np.full(len(senders), count), takers]
    stops = np.r_[senders, np.full(len(takers), count + 1)]
    tails = Sides.stacked(hypergraph._tails, Sides.from_columns(starts))
    heads = Sides.stacked(hypergraph._heads, Sides.from_columns(stops))
    capacities, vertices = np.r_[hypergraph.edge_weights, sent[senders], taken[takers]], np.arange(count + 2)
    network = Hypergraph._assemble(range(count + 2), tails, heads, capacities)
    return network, (vertices == count, vertices == count + 1)


def _with_finite_capacities(network: Hypergraph, sources: Mask, sinks: Mask) -> Hypergraph:
    """The same minimum cuts, unless there is none."""
    if not network._is_infinite.any():
        return network
    if _routed(network.reweighted(network._is_infinite), sources, sinks)[0] > 0:
        raise InputError(
            "the flow is unlimited: edges of infinite weight lead from a source to a sink, so every side "
            "cuts one; give one of them a finite weight, or give the terminals amounts"
        )
    return network._with_infinite_as(stand_in_for(network.edge_weights))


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
    if value * scale >= sys.float_info.max:
        raise InputError("the maximum flow is above the largest float; divide all capacities by one number")
    return value * scale, mask, np.minimum(edge_flow * scale, capacities)
