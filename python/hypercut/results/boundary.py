"""The cut edges in full, so that a cut can name its bottleneck without the hypergraph."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from scipy.sparse import csr_array

from .._pickles import pickled_by_name
from ..base.records import FieldError, Record, Rule, check_rows
from ..base.validation import Floats, Integers, Mask
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..hypergraph.merging import Merged
from ..problem.penalties import Penalty, factors
from .edge_names import EdgeNames
from .frames import frame


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Members(Record):
    """Row k holds `vertices[starts[k]:starts[k + 1]]`."""

    starts: Annotated[Integers, Rule(least=0)]
    vertices: Annotated[Integers, Rule(among="vertices")]

    def row(self, k: int, labels: Labels) -> tuple[Hashable, ...]:
        return tuple(select(labels, self.vertices[self.starts[k] : self.starts[k + 1]]))

    def matrix(self, vertex_count: int) -> csr_array:
        parts = np.ones(len(self.vertices)), self.vertices, self.starts
        return csr_array(parts, shape=(len(self.starts) - 1, vertex_count))


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Boundary(Record):
    """A copy of the hypergraph's edges at the positions `edges`."""

    edges: Annotated[Integers, Rule(among="edges")]
    labels: Labels
    weights: Annotated[Floats, Rule(finite=False)]
    tails: Members
    heads: Members
    merged: Merged | None = None
    #: Whether the whole hypergraph is undirected, so that the side and the rest cut the same edges.
    undirected: bool = False

    def _check(self) -> None:
        for side in (self.tails, self.heads):
            check_rows(side.starts, len(self.edges), len(side.vertices), "cut edges")
        if not len(self.edges) == len(self.labels) == len(self.weights):
            raise FieldError("each cut edge needs one label and one weight")
        if not np.all(self.weights >= 0):
            raise FieldError("each cut edge needs a weight of at least 0")
        if self.merged is not None:
            check_rows(self.merged.starts, len(self.edges), len(self.merged.labels), "merged labels")

    @classmethod
    def of(cls, hypergraph: Hypergraph, edges: Integers) -> Self:
        rows = hypergraph._tails.rows(edges), hypergraph._heads.rows(edges)
        tails, heads = (Members(side.offsets, side.members) for side in rows)
        labels = tuple(select(hypergraph._edge_labels, edges))
        merged = hypergraph._merged and hypergraph._merged.of_edges(edges)
        return cls(
            edges, labels, hypergraph.edge_weights[edges], tails, heads, merged, hypergraph._is_undirected
        )

    def has_edges_of(self, other: Boundary) -> bool:
        """Whether the positions, weights and members are the same."""
        return all(map(np.array_equal, self._arrays(), other._arrays()))

    def has_names_of(self, true: Boundary) -> bool:
        """Whether the labels are true, and so is all that it says of merged edges."""
        own, other = self.merged, true.merged
        if own is None:
            is_merged_so = True
        elif other is None:
            # A hypergraph's file does not keep what was merged, so the parts can only be held to their whole.
            sums = np.add.reduceat(own.weights, own.starts[:-1]) if len(own.weights) else own.weights
            is_merged_so = np.allclose(sums, true.weights, 1e-9, 0) and all(
                label in own.row(k) for k, label in enumerate(self.labels)
            )
        else:
            is_alike = np.array_equal(own.starts, other.starts) and np.array_equal(own.weights, other.weights)
            is_merged_so = is_alike and _agree(own.labels, other.labels)
        return is_merged_so and _agree(self.labels, true.labels)

    def name(self, k: int, vertices: Labels, names: EdgeNames) -> str:
        """What to call the edge `edges[k]`."""
        labels = (self.labels[k],) if self.merged is None else self.merged.carriers(k)
        return names.of(labels, self.tails.row(k, vertices), self.heads.row(k, vertices))

    def in_words(self, vertices: Labels, most: int) -> str:
        """The `most` heaviest edges by name, and counts of the others. Edges of weight 0 are only counted."""
        live = np.count_nonzero(self.weights)
        shown = np.argsort(-self.weights, kind="stable")[: min(most, live)].tolist()
        parts = [self.name(k, vertices, EdgeNames()) for k in shown]
        if live > most:
            parts.append(f"{live - most} more")
        if live < len(self.weights):
            parts.append(f"{len(self.weights) - live} of weight 0")
        return "; ".join(parts) or "none"

    def frame(self, vertices: Labels, mask: Mask, penalty: Penalty | None, ends: bool) -> Any:
        """What `Cut.edges_frame` describes."""
        tails, heads = self.tails.matrix(len(mask)), self.heads.matrix(len(mask))
        members = csr_array(tails + heads)
        rows = np.split(members.indices, members.indptr[1:])[:-1]
        columns: dict[str, Any] = {
            "label": list(self.labels),
            "weight": self.weights + 0.0,
        }  # Stored cuts hold -0.
        if penalty is not None:
            columns["cost"] = columns["weight"] * factors(penalty, tails, heads, mask)
        for name, side in (("inside", mask), ("outside", ~mask)):
            columns[name] = [tuple(select(vertices, row[side[row]])) for row in rows]
        if ends:
            for name, part in (("tail", self.tails), ("head", self.heads)):
                columns[name] = [part.row(k, vertices) for k in range(len(rows))]
        if self.merged is not None:
            columns["merged"] = list(map(self.merged.row, range(len(rows))))
        return frame(columns, self.edges)

    def _arrays(self) -> tuple[Any, ...]:
        tails, heads = self.tails, self.heads
        return self.edges, self.weights, tails.starts, tails.vertices, heads.starts, heads.vertices


def _agree(own: Labels, true: Labels) -> bool:
    """A hypergraph's file may keep a label as text. A saved cut keeps the repr of one that it cannot hold."""
    pairs = zip(own, true, strict=True)
    return all(a == b or _text(str(a)) in (_text(str(b)), _text(repr(b))) for a, b in pairs)


def _text(label: str) -> str:
    """Without an object's address, which differs in every process."""
    return re.sub(" at 0x[0-9A-Fa-f]+>", ">", label)
