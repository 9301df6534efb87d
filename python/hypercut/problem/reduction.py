"""From a hypergraph and a penalty to the all-or-nothing hypergraph that the core solves.

The reduced hypergraph has the same vertices, followed by weightless gadget vertices. With those placed as
cheaply as they can be, a side cuts as much there as it costs here. Certificates speak of the reduction, so
its vertices and edges, and their order, are part of the format of a saved cut.
An undirected edge has only undirected gadgets.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core import MAX_PINS
from ..base.validation import Floats, Integers, Mask, check_size
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.sides import Sides
from .penalties import Penalty, sizes_and_most_counts

#: Gadgets may have this many pins, or so many times the hypergraph's own. A bend at every count of a wide
#: edge would otherwise use up the memory.
_MOST_PINS = 50_000_000
_MOST_GROWTH = 10


#: Scaled edge weights are given up below the inverse of this, and lowered to it above.
WEIGHT_RANGE = 2.0**330


def trimmed(hypergraph: Hypergraph, exponent: int) -> tuple[Hypergraph, Mask]:
    """The edges that can cost anything, with their weights times `2**exponent`, and which those are.

    No side cuts more there than it does here, so a bound carries over.
    """
    with np.errstate(over="ignore", under="ignore"):
        weights = np.minimum(np.ldexp(hypergraph.edge_weights, exponent), WEIGHT_RANGE)
    tails, heads = hypergraph._tails, hypergraph._heads
    kept = (weights >= 1 / WEIGHT_RANGE) & (tails.sizes > 0) & (heads.sizes > 0) & ~hypergraph._has_one_member
    if kept.all() and np.array_equal(weights, hypergraph.edge_weights):
        return hypergraph, kept
    vertices = range(hypergraph.num_vertices)
    return Hypergraph._assemble(vertices, tails.on_edges(kept), heads.on_edges(kept), weights[kept]), kept


class Reduction:
    """The reduced `hypergraph`, and the ways between it and the original.

    `partners` is from `opposite_arcs`, if each pair of those is to be one undirected edge.
    """

    def __init__(self, original: Hypergraph, penalty: Penalty | None, partners: Integers | None) -> None:
        self.original = self.hypergraph = original
        #: For each original edge, the edge that stands for it once arcs are paired.
        self._paired: Integers | slice = slice(None)
        self._gadgets: _Gadgets | None = None
        if partners is not None:
            edges = np.arange(original.num_edges)
            kept = edges <= partners
            self._paired = (np.cumsum(kept) - 1)[np.minimum(edges, partners)]
            members = original._tails.union(original._heads).on_edges(kept)
            vertices = range(original.num_vertices)
            self.hypergraph = Hypergraph._assemble(vertices, members, members, original.edge_weights[kept])
        if penalty is not None:
            self._gadgets = _Gadgets(self.hypergraph, penalty)
            self.hypergraph = self._gadgets.assembled()

    @property
    def gadget_count(self) -> int:
        return self.hypergraph.num_vertices - self.original.num_vertices

    def weights(self, weights: Floats) -> Floats:
        return np.concatenate((weights, np.zeros(self.gadget_count)))

    def side(self, mask: Mask) -> Mask:
        """The side with each gadget vertex where it costs least."""
        return mask if self._gadgets is None else self._gadgets.side(mask)

    def edge_loads(self, loads: Floats) -> Floats:
        """Each original edge's weight, times the share of its gadgets' weight that the loads use."""
        if self._gadgets is None:
            return loads[self._paired]
        owners, count = np.concatenate(self._gadgets.owners), self._gadgets.source.num_edges
        used, room = (np.bincount(owners, values, count) for values in (loads, self.hypergraph.edge_weights))
        shares: Floats = np.divide(used, room, out=np.zeros(count), where=room > 0)
        return shares[self._paired] * self.original.edge_weights


def opposite_arcs(hypergraph: Hypergraph) -> Integers | None:
    """Each arc's opposite of equal weight, and each undirected edge itself.

    None unless there are directed edges, and all are such arcs.
    """
    if hypergraph._is_undirected or not np.array_equal(hypergraph._tails.offsets, hypergraph._heads.offsets):
        return None
    arcs, tails, heads = np.flatnonzero(_is_directed(hypergraph)), hypergraph._tails, hypergraph._heads
    if np.any(tails.sizes[arcs] != 1):
        return None
    weights = hypergraph.edge_weights[arcs]
    starts, ends = (sides.members[sides.offsets[arcs]] for sides in (tails, heads))
    if starts.sum(dtype=np.int64) != ends.sum(dtype=np.int64):
        return None
    forth, back = np.lexsort((weights, ends, starts)), np.lexsort((weights, starts, ends))
    if not all(
        np.array_equal(a[forth], b[back]) for a, b in ((starts, ends), (ends, starts), (weights, weights))
    ):
        return None
    partners = np.arange(hypergraph.num_edges)
    partners[arcs[forth]] = arcs[back]
    return partners


def _is_directed(hypergraph: Hypergraph) -> Mask:
    return np.asarray(np.diff((hypergraph.tails - hypergraph.heads).indptr) > 0)


@dataclass(frozen=True)
class _Group:
    """Edges of one size and one highest count, which are all directed or all undirected."""

    edges: Integers
    tails: Sides
    heads: Sides
    is_directed: bool


class _Gadgets:
    """For each piece `factor · min(count, cap)` of each edge's penalty, a gadget of that cost."""

    def __init__(self, source: Hypergraph, penalty: Penalty) -> None:
        self.source, self.vertex_count = source, source.num_vertices
        #: For each new edge, in runs, the edge that it is a part of.
        self.owners: list[Integers] = [np.zeros(0, np.int64)]
        self._weights: list[Floats] = [np.zeros(0)]
        self._tails: list[Sides] = []
        self._heads: list[Sides] = []
        self._pin_count = 0
        self._placed: list[tuple[_Group, float | None]] = []
        pieces = {size: (caps, factors) for size, caps, factors in penalty.pieces()}
        for size, most, group in _groups(source):
            for cap, factor in _fewest_pieces(*pieces[size], most):
                if cap == 1:
                    self._add(group.edges, factor, group.tails, group.heads)
                elif cap == most:
                    self._add_star(group, factor)
                else:
                    self._add_capped(group, factor, cap)

    def assembled(self) -> Hypergraph:
        tails, heads = Sides.stacked(*self._tails), Sides.stacked(*self._heads)
        weights = np.concatenate(self._weights)
        if not np.all(weights < np.inf):
            raise InputError("an edge's weight times the penalty is too large to compute with")
        return Hypergraph._assemble(range(self.vertex_count), tails, heads, weights)

    def side(self, mask: Mask) -> Mask:
        parts = [mask]
        for group, cap in self._placed:
            sending = group.tails.matrix(len(mask)) @ mask
            taking = group.heads.matrix(len(mask)) @ ~mask
            joins = sending > taking
            if cap is None:
                parts.append(joins)
                continue
            is_capped = np.minimum(sending, taking) > cap
            if group.is_directed:
                parts += [joins | is_capped, joins & ~is_capped]
            else:
                sizes = group.tails.sizes
                parts.append(
                    np.where(np.repeat(is_capped, sizes), mask[group.tails.members], np.repeat(joins, sizes))
                )
        return np.concatenate(parts)

    def _add_star(self, group: _Group, factor: float) -> None:
        """A centre outside costs the tail inside, and a centre inside costs the head outside."""
        centres = self._new_vertices(len(group.edges))
        if group.is_directed:
            self._add_arcs(group, factor, centres, centres)
        else:
            self._add_pairs(group, factor, np.repeat(centres, group.tails.sizes))
        self._placed.append((group, None))

    def _add_capped(self, group: _Group, factor: float, cap: float) -> None:
        """A centre in several parts, which can be split at the cost of the cap."""
        if group.is_directed:
            entries, exits = self._new_vertices(len(group.edges)), self._new_vertices(len(group.edges))
            self._add_arcs(group, factor, entries, exits)
            self._add(group.edges, factor * cap, Sides.from_columns(entries), Sides.from_columns(exits))
        else:
            # The directed gadget is smaller, but its one arc would carry the flow of both directions.
            copies = self._new_vertices(len(group.tails.members))
            self._add_pairs(group, factor, copies)
            centres = Sides.from_sizes(group.tails.sizes, copies)
            self._add(group.edges, factor * cap, centres, centres)
        self._placed.append((group, cap))

    def _add_pairs(self, group: _Group, factor: float, others: Integers) -> None:
        """An undirected edge between each member and its entry of `others`."""
        pairs = Sides.from_columns(group.tails.members, others)
        self._add(np.repeat(group.edges, group.tails.sizes), factor, pairs, pairs)

    def _add_arcs(self, group: _Group, factor: float, entries: Integers, exits: Integers) -> None:
        """An arc from each tail member to its edge's entry, and from the edge's exit to each head member."""
        tails, heads = group.tails, group.heads
        inward = tails.members, np.repeat(entries, tails.sizes)
        outward = np.repeat(exits, heads.sizes), heads.members
        for sides, (starts, ends) in ((tails, inward), (heads, outward)):
            owners = np.repeat(group.edges, sides.sizes)
            self._add(owners, factor, Sides.from_columns(starts), Sides.from_columns(ends))

    def _new_vertices(self, count: int) -> Integers:
        self.vertex_count += count
        check_size(vertices=self.vertex_count)
        return np.arange(self.vertex_count - count, self.vertex_count)

    def _add(self, owners: Integers, factor: float, tails: Sides, heads: Sides) -> None:
        self._pin_count += len(tails.members) + len(heads.members)
        if self._pin_count > self._most_pins:
            raise InputError(
                f"the penalty bends at so many counts that its gadgets need over {self._most_pins} pins; "
                "make it straight between a few counts, as np.interp does"
            )
        self.owners.append(owners)
        with np.errstate(over="ignore"):
            self._weights.append(self.source.edge_weights[owners] * factor)
        self._tails.append(tails)
        self._heads.append(heads)

    @property
    def _most_pins(self) -> int:
        own = len(self.source._tails.members) + len(self.source._heads.members)
        return min(max(_MOST_PINS, _MOST_GROWTH * own), MAX_PINS)


def _groups(source: Hypergraph) -> Iterator[tuple[int, int, _Group]]:
    """The edges that can be cut, by size, highest count and direction."""
    sizes, most_counts = sizes_and_most_counts(source.tails, source.heads)
    edges = np.flatnonzero(most_counts > 0)
    kinds = np.c_[sizes, most_counts, _is_directed(source)][edges]
    order = np.lexsort(kinds.T)
    edges, kinds = edges[order], kinds[order]
    firsts = np.flatnonzero(np.diff(kinds, axis=0, prepend=-1).any(axis=1))
    for (size, most, is_directed), run in zip(
        kinds[firsts].tolist(), np.split(edges, firsts)[1:], strict=True
    ):
        tails, heads = (_rows_of(matrix[run]) for matrix in (source.tails, source.heads))
        yield size, most, _Group(run, tails, heads, bool(is_directed))


def _fewest_pieces(caps: Integers, factors: Floats, most: int) -> list[tuple[float, float]]:
    """The same cost at the counts up to `most`, in as few gadgets as it can have.

    Caps from `most` on are never reached. At whole counts, two neighbouring caps are one in between.
    """
    pieces: list[tuple[float, float]] = []
    unreached = 0.0
    for cap, factor in zip(caps.tolist(), factors.tolist(), strict=True):
        if cap >= most:
            unreached += factor
        elif cap > 2 and pieces and pieces[-1][0] == cap - 1:
            both = pieces.pop()[1] + factor
            pieces.append((cap - 1 + factor / both, both))
        else:
            pieces.append((cap, factor))
    return [*pieces, (most, unreached)] if unreached else pieces


def _rows_of(matrix: Any) -> Sides:
    return Sides.from_sizes(np.diff(matrix.indptr), matrix.indices)
