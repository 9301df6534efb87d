"""How a hypergraph is held, looked up and pickled. `Hypergraph` adds the public methods."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import Any, NoReturn, Self

import numpy as np

from .. import _core
from ..base.memory import room
from ..base.validation import Floats, Integers, Mask, brief, check_size, frozen, weight_array
from ..errors import InputError, InputTypeError
from .labels import Labels, Selection, compact, indicated, locate, members_of, positions_by_label, select
from .merging import Merged
from .sides import Sides

_PICKLE_VERSION = 1

#: The core's copy, with a pass over it, takes so many bytes for each entry. It cannot survive a lack of them.
_NATIVE_BYTES, _SURELY_HELD = 24, 100_000


class Storage:
    """Labels, weights and sides that never change."""

    vertices: Labels
    edge_weights: Floats
    vertex_weights: Floats | None
    _edge_labels: Labels
    _tails: Sides
    _heads: Sides
    _merged: Merged | None

    @classmethod
    def _assemble(
        cls,
        vertices: Iterable[Hashable],
        tails: Sides,
        heads: Sides,
        edge_weights: Any = None,
        edge_labels: Iterable[Hashable] | None = None,
        vertex_weights: Any = None,
        merged: Merged | None = None,
    ) -> Self:
        """Every constructor ends here. The weights are checked; labels and sides are trusted to agree."""
        vertices = compact(vertices)
        check_size(vertices=len(vertices))
        if not isinstance(edge_labels, Selection):
            edge_labels = range(len(tails)) if edge_labels is None else compact(edge_labels)
        if edge_weights is None:
            edge_weights = np.ones(len(tails))
        # Adding 0 turns -0, which a solver's fluxes are full of, into 0.
        if vertex_weights is not None:
            vertex_weights = frozen(weight_array(vertex_weights, "vertex", vertices) + 0.0)
        hypergraph = object.__new__(cls)
        vars(hypergraph).update(
            vertices=vertices,
            _edge_labels=edge_labels,
            edge_weights=frozen(weight_array(edge_weights, "edge", edge_labels) + 0.0),
            vertex_weights=vertex_weights,
            _tails=tails,
            _heads=tails if tails.same_as(heads) else heads,
            _merged=merged,
        )
        return hypergraph

    def _with_edges(self, tails: Sides, heads: Sides, edge_weights: Floats) -> Self:
        """Edge i stays edge i, with other sides or another weight."""
        return self._assemble(
            self.vertices, tails, heads, edge_weights, self._edge_labels, self.vertex_weights, self._merged
        )

    def _on_edges(self, kept: Mask) -> Self:
        if kept.all():
            return self
        return self._part(self.vertices, self.vertex_weights, self._tails, self._heads, kept)

    def _subgraph_of_mask(self, mask: Mask) -> Self:
        tails = self._tails.on_vertices(mask)
        heads = tails if self._is_undirected else self._heads.on_vertices(mask)
        vertices = self.vertices if mask.all() else select(self.vertices, np.flatnonzero(mask))
        weights = None if self.vertex_weights is None else self.vertex_weights[mask]
        return self._part(vertices, weights, tails, heads, (tails.sizes > 0) & (heads.sizes > 0))

    def _part(self, vertices: Labels, weights: Floats | None, tails: Sides, heads: Sides, kept: Mask) -> Self:
        """The `kept` edges, with these sides among these weighted vertices."""
        edges, kept_tails = np.flatnonzero(kept), tails.on_edges(kept)
        return self._assemble(
            vertices,
            kept_tails,
            kept_tails if heads is tails else heads.on_edges(kept),
            self.edge_weights[kept],
            self._edge_labels if kept.all() else Selection.of(self._edge_labels, edges),
            weights,
            self._merged and self._merged.of_edges(edges),
        )

    @cached_property
    def edge_labels(self) -> Labels:
        return compact(self._edge_labels) if isinstance(self._edge_labels, Selection) else self._edge_labels

    @property
    def _is_undirected(self) -> bool:
        return self._tails is self._heads

    @cached_property
    def _has_one_member(self) -> Mask:
        """For each edge, whether its tail and its head are the same single vertex."""
        tails, heads = self._tails, self._heads
        single: Mask = (tails.sizes == 1) & (heads.sizes == 1)
        single[single] = tails.on_edges(single).members == heads.on_edges(single).members
        return single

    @cached_property
    def _is_infinite(self) -> Mask:
        """For each edge, whether no side may cut it."""
        return np.isinf(self.edge_weights)

    def _with_infinite_as(self, weight: float) -> Self:
        """Edge i stays edge i, with this weight in place of an infinite one."""
        if not self._is_infinite.any():
            return self
        weights = np.where(self._is_infinite, weight, self.edge_weights)
        return self._with_edges(self._tails, self._heads, weights)

    def _refuse_infinite(self, function: str) -> None:
        for label in select(self._edge_labels, np.flatnonzero(self._is_infinite)[:1]):
            raise InputError(
                f"edge {brief(label)} has infinite weight, which {function} cannot honour; "
                "give such edges a large finite weight"
            )

    def _strong_components(self) -> Integers:
        """Each vertex's strong component, numbered so that no edge leads to a higher number."""
        return self._with_infinite_as(1)._native.strong_components()

    @cached_property
    def _fingerprint(self) -> str:
        """A digest of the edges' members and weights, which is the same on every machine."""
        digest = hashlib.sha256()
        for rows in self._rows:
            digest.update(np.ascontiguousarray(rows, "<i4").data)
        digest.update(np.ascontiguousarray(self.edge_weights, "<f8").data)
        return digest.hexdigest()

    @cached_property
    def _native(self) -> _core.Hypergraph:
        self._refuse_infinite("this function")
        size = len(self.vertices) + sum(map(len, self._rows))
        if size > _SURELY_HELD and _NATIVE_BYTES * size > room().memory:
            raise MemoryError(f"{len(self.vertices)} vertices and their edges are above this process's limit")
        tail_ptr, tail, head_ptr, head = (array.view(np.uint32) for array in self._rows)
        return _core.Hypergraph(len(self.vertices), tail_ptr, tail, head_ptr, head, self.edge_weights)

    @property
    def _rows(self) -> tuple[Integers, Integers, Integers, Integers]:
        return self._tails.offsets, self._tails.members, self._heads.offsets, self._heads.members

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return positions_by_label(self.vertices)

    def _indices(self, labels: Any) -> Integers:
        """The positions of a collection of labels, or of one bare label."""
        is_range = isinstance(self.vertices, range)
        members = members_of(labels, () if is_range else self._positions)
        types = set(map(type, members))
        if len(members) > 2 and types <= {bool, np.bool_}:
            raise InputTypeError("expected vertex labels, but got a boolean mask")
        if isinstance(self.vertices, range) and types <= {int}:
            # A range finds an int by arithmetic, which spares a table of all labels.
            run = self.vertices
            return locate(members, {label: run.index(label) for label in members if label in run})  # type: ignore[arg-type]
        return locate(members, self._positions)

    def _mask(self, side: Any) -> Mask:
        """Which vertices are in `side`, which holds their labels, or a truth value for every vertex."""
        if isinstance(side, Iterator):
            side = list(side)
        mask = indicated(side, self.vertices)
        if mask is None:
            mask = np.zeros(len(self.vertices), bool)
            mask[self._indices(side)] = True
        return mask

    def _labels(self, mask: Mask) -> frozenset[Hashable]:
        """The labels of the vertices where `mask` is true."""
        return frozenset(select(self.vertices, np.flatnonzero(mask)))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set '{name}': a Hypergraph is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete '{name}': a Hypergraph is immutable")

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _PICKLE_VERSION,
            "vertices": self.vertices,
            "rows": self._rows,
            "edge_weights": None if np.all(self.edge_weights == 1) else self.edge_weights,
            "edge_labels": self.edge_labels,
            "vertex_weights": self.vertex_weights,
            "merged": self._merged,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("version") != _PICKLE_VERSION:
            raise InputError(
                f"the pickled Hypergraph has version {state.get('version')}, "
                f"but this hypercut reads version {_PICKLE_VERSION}"
            )
        sides = Sides(*state["rows"][:2]), Sides(*state["rows"][2:])
        others = state["edge_weights"], state["edge_labels"], state["vertex_weights"], state.get("merged")
        restored = self._assemble(state["vertices"], *sides, *others)
        vars(self).update(vars(restored))
