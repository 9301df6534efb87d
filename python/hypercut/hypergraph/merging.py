"""Parallel edges, and the labels of those that were merged."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from .._pickles import pickled_by_name
from ..base.records import FieldError, Record, Rule
from ..base.validation import Floats, Integers, Mask
from .labels import Labels, select
from .sides import Sides, offsets_of


def first_parallels(tails: Sides, heads: Sides) -> Integers:
    """For each edge, the first edge with the same tail and the same head."""
    firsts = tails.first_equal_rows()
    if tails is heads:
        return firsts
    pairs = firsts * len(tails) + heads.first_equal_rows()
    _, first, kind = np.unique(pairs, return_index=True, return_inverse=True)
    return first[kind]


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Merged(Record):
    """Edge k stands for the edges `labels[starts[k]:starts[k + 1]]`, which had `weights`, heaviest first."""

    starts: Annotated[Integers, Rule(least=0)]
    labels: Labels
    weights: Annotated[Floats, Rule(least=0)]

    def _check(self) -> None:
        if len(self.labels) != len(self.weights) or not np.all(self.starts[1:] > self.starts[:-1]):
            raise FieldError("each edge needs merged labels, and each of those one weight")

    def row(self, edge: int) -> tuple[Hashable, ...]:
        return tuple(self.labels[self.starts[edge] : self.starts[edge + 1]])

    def carriers(self, edge: int) -> tuple[Hashable, ...]:
        """The labels that gave the edge its weight, or all of them if none did."""
        count = np.count_nonzero(self.weights[self.starts[edge] : self.starts[edge + 1]])
        return self.row(edge)[: count or None]

    def of_edges(self, edges: Integers) -> Merged:
        sizes = self.starts[edges + 1] - self.starts[edges]
        shifts = np.repeat(self.starts[edges] - offsets_of(sizes)[:-1], sizes)
        return self._regrouped(sizes, shifts + np.arange(len(shifts)))

    def joined(self, firsts: Integers, kept: Mask) -> Merged:
        """A row for each `kept` edge, which holds the rows of all edges that have it as their first."""
        owners = np.repeat(firsts, np.diff(self.starts))
        order = np.lexsort((-self.weights, owners))
        return self._regrouped(np.bincount(owners, minlength=len(kept))[kept], order[kept[owners[order]]])

    def _regrouped(self, sizes: Integers, entries: Integers) -> Merged:
        return Merged(offsets_of(sizes), tuple(select(self.labels, entries)), self.weights[entries])
