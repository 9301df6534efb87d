"""The tails, or the heads, of all edges in compressed rows."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ..base.validation import Integers, Mask, check_size, frozen, integer_array
from ..errors import InputError


@dataclass(frozen=True, eq=False)
class Sides:
    """Edge `e` holds the vertices `members[offsets[e]:offsets[e + 1]]`, sorted and without repeats."""

    offsets: NDArray[np.int32]
    members: NDArray[np.int32]

    def __post_init__(self) -> None:
        frozen(self.offsets)
        frozen(self.members)

    @classmethod
    def from_pins(cls, edges: Integers, vertices: Integers, edge_count: int) -> Self:
        """Group pins, given in any order and perhaps repeated, by their edge."""
        check_size(edges=edge_count, pins=len(edges))
        keys = edges.astype(np.int64) << 32
        keys |= vertices.astype(np.int64, copy=False)
        if not np.all(keys[1:] > keys[:-1]):
            keys.sort()
            keys = keys[np.concatenate(([True], keys[1:] != keys[:-1]))]
        return cls(offsets_of(np.bincount(keys >> 32, minlength=edge_count)), keys.astype(np.int32))

    @classmethod
    def from_sizes(cls, sizes: Integers, vertices: Integers) -> Self:
        """Split `vertices` into consecutive edges of the given sizes."""
        return cls.from_pins(np.repeat(np.arange(len(sizes), dtype=np.int32), sizes), vertices, len(sizes))

    @classmethod
    def from_columns(cls, *columns: Integers) -> Self:
        """Edge `e` holds entry `e` of every column."""
        return cls.from_sizes(np.full(len(columns[0]), len(columns)), np.column_stack(columns).ravel())

    @classmethod
    def stacked(cls, *parts: "Sides") -> Self:
        """The edges of each part in turn."""
        none = np.zeros(0, np.int32)
        sizes = np.concatenate([none, *(part.sizes for part in parts)])
        check_size(edges=len(sizes), pins=sum(len(part.members) for part in parts))
        return cls(offsets_of(sizes), np.concatenate([none, *(part.members for part in parts)]))

    @classmethod
    def checked(cls, pointers: Any, members: Any, vertex_count: int, name: str) -> Self:
        """Take a caller's CSR arrays, called `name` and `name_ptr`."""
        pointers, members = integer_array(pointers, f"{name}_ptr"), integer_array(members, name)
        check_size(edges=len(pointers) - 1, pins=len(members))
        if not len(pointers) or pointers[0] != 0 or pointers[-1] != len(members):
            found = f"runs from {pointers[0]} to {pointers[-1]}" if len(pointers) else "is empty"
            raise InputError(
                f"{name}_ptr {found}, but must run from 0 to len({name}), which is {len(members)}"
            )
        falls = np.flatnonzero(pointers[1:] < pointers[:-1])
        if falls.size:
            edge = falls[0]
            raise InputError(f"{name}_ptr falls from {pointers[edge]} to {pointers[edge + 1]} at edge {edge}")
        for index in (members.min(), members.max()) if len(members) else ():
            if not 0 <= index < vertex_count:
                raise InputError(
                    f"vertex index {index} in {name} is out of range for {vertex_count} vertices"
                )
        return cls.from_sizes(np.diff(pointers.astype(np.int64)), members)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def sizes(self) -> NDArray[np.int32]:
        return np.diff(self.offsets)

    def same_as(self, other: "Sides") -> bool:
        return self is other or (
            np.array_equal(self.offsets, other.offsets) and np.array_equal(self.members, other.members)
        )

    def row(self, edge: int) -> NDArray[np.int32]:
        return self.members[self.offsets[edge] : self.offsets[edge + 1]]

    def split(self, values: list[Any]) -> list[list[Any]]:
        """For each edge, the entries of `values` at its vertices."""
        flat, offsets = [values[vertex] for vertex in self.members.tolist()], self.offsets.tolist()
        return [flat[offsets[edge] : offsets[edge + 1]] for edge in range(len(self))]

    def on_vertices(self, kept: Mask) -> "Sides":
        """Drop the other vertices, and number the kept ones from 0."""
        stays = kept[self.members]
        position = np.cumsum(kept, dtype=np.int32) - np.int32(1)
        return Sides(offsets_of(stays)[self.offsets], position[self.members[stays]])

    def on_edges(self, kept: Mask) -> "Sides":
        return Sides(offsets_of(self.sizes[kept]), self.members[np.repeat(kept, self.sizes)])

    def rows(self, edges: Integers) -> "Sides":
        """These edges, in time that grows only with them."""
        starts = self.offsets[edges]
        sizes = self.offsets[edges + 1] - starts
        offsets = offsets_of(sizes)
        return Sides(offsets, self.members[np.repeat(starts - offsets[:-1], sizes) + np.arange(offsets[-1])])

    def alternate(self) -> tuple["Sides", "Sides"]:
        """The even rows and the odd rows."""
        is_even = np.arange(len(self)) % 2 == 0
        return self.on_edges(is_even), self.on_edges(~is_even)

    def union(self, other: "Sides", where: Mask | None = None) -> "Sides":
        """Each edge's members here or in `other`. An edge that is false in `where` stays as it is."""
        edges = np.repeat(np.tile(np.arange(len(self)), 2), np.concatenate((self.sizes, other.sizes)))
        members = np.concatenate((self.members, other.members))
        if where is not None:
            kept = where[edges]
            kept[: len(self.members)] = True
            edges, members = edges[kept], members[kept]
        return Sides.from_pins(edges, members, len(self))

    def first_equal_rows(self) -> Integers:
        """For each row, the first row with the same members."""
        sizes = self.sizes
        firsts = np.empty(len(self), np.int64)
        by_size = np.argsort(sizes, kind="stable")
        for rows in np.split(by_size, np.flatnonzero(np.diff(sizes[by_size])) + 1) if len(self) else ():
            size = sizes[rows[0]]
            if size == 0:
                firsts[rows] = rows[0]
                continue
            block = self.members[self.offsets[rows, None] + np.arange(size)]
            as_bytes = block.view(f"V{block.itemsize * size}").ravel()
            _, first, kind = np.unique(as_bytes, return_index=True, return_inverse=True)
            firsts[rows] = rows[first[kind]]
        return firsts

    def matrix(self, vertex_count: int) -> csr_array:
        """The read-only incidence matrix, edges by vertices."""
        parts = (np.ones(len(self.members)), self.members, self.offsets)
        matrix = csr_array(parts, shape=(len(self), vertex_count))
        matrix.has_canonical_format = True
        for array in (matrix.data, matrix.indices, matrix.indptr):
            frozen(array)
        return matrix


def offsets_of(sizes: Integers | Mask) -> NDArray[np.int32]:
    """Where consecutive rows of these sizes start, and where the last one ends."""
    offsets = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, out=offsets[1:])
    return offsets
