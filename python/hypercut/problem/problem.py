"""The one question that every solving function asks."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from ..base.validation import Floats, Integers, Mask
from ..hypergraph import Hypergraph
from .penalties import Penalty, factors
from .shares import Range, exact_sum
from .ties import with_ways_back

#: What the cut weight is divided by: the product of the two sides' weights, the lighter of them, or 1.
Objective = Literal["sparsity", "expansion", "cut_weight"]
#: How many weights each denominator multiplies.
POWERS = {"sparsity": 2, "expansion": 1, "cut_weight": 0}

#: Below this a float has too few digits for a value or a bound.
LEAST_VALUE = sys.float_info.min


def no_positions() -> Integers:
    return np.zeros(0, np.intp)


@dataclass(frozen=True, eq=False)
class Problem:
    """The least cut weight over a denominator, among the sides in a range of shares that obey fixed vertices.

    `balance`, `max_share` and `imbalance` are three ways to state the range, and `range` joins them.
    No side may cut an edge of infinite weight, and under `one_way` no edge may lead into it.
    """

    hypergraph: Hypergraph
    weights: Floats
    objective: Objective
    balance: float | None = None
    max_share: float | None = None
    imbalance: float | None = None
    inside: Integers = field(default_factory=no_positions)
    outside: Integers = field(default_factory=no_positions)
    penalty: Penalty | None = None
    one_way: bool = False

    @property
    def has_ties(self) -> bool:
        return self.one_way or bool(self.hypergraph._is_infinite.any())

    @cached_property
    def ties(self) -> Hypergraph:
        """The edges that no side may cut."""
        return self._tied._on_edges(self._tied._is_infinite)

    @cached_property
    def _tied(self) -> Hypergraph:
        return with_ways_back(self.hypergraph) if self.one_way else self.hypergraph

    def relaxed(self, stand_in: float) -> Problem:
        """The problem in which a tie can be cut, at this weight. Every side allowed here keeps its score."""
        return replace(self, hypergraph=self._tied._with_infinite_as(stand_in), one_way=False)

    @cached_property
    def range(self) -> Range:
        return Range.of(self.weights, self.balance, self.max_share, self.imbalance)

    @cached_property
    def total(self) -> Fraction:
        return exact_sum(self.weights)

    def share_of(self, members: Mask | Integers) -> Fraction:
        return exact_sum(self.weights[members]) / self.total

    def is_in_range(self, mask: Mask) -> bool:
        return self.range.low <= self.share_of(mask) <= self.range.high

    def allows(self, mask: Mask) -> bool:
        return self.breach_by(mask) is None

    def breach_by(self, mask: Mask) -> str | None:
        """In words, the first constraint that a side breaks."""
        if not self.is_in_range(mask):
            return "breaks the balance" + " or max_share" * (self.max_share is not None)
        if not mask[self.inside].all():
            return "lacks a vertex that is fixed inside"
        if mask[self.outside].any():
            return "holds a vertex that is fixed outside"
        if self._cuts_infinite(mask):
            return "cuts an edge of infinite weight"
        if self.one_way and cut_edges_of(self.hypergraph, ~mask).size:
            return "has an edge that leads back into it, which one_way forbids"
        return None

    def _cuts_infinite(self, mask: Mask) -> bool:
        is_infinite = self.hypergraph._is_infinite
        return bool(is_infinite.any() and is_infinite[cut_edges_of(self.hypergraph, mask)].any())

    def cut_weight(self, mask: Mask, cut_edges: Integers) -> float:
        """What the side's `cut_edges` cost, under any penalty."""
        hypergraph = self.hypergraph
        costs = hypergraph.edge_weights[cut_edges]
        if self.penalty is not None:
            costs = costs * factors(
                self.penalty, hypergraph.tails[cut_edges], hypergraph.heads[cut_edges], mask
            )
        return float(costs.sum())

    def value(self, mask: Mask, cut_weight: float) -> float:
        """The side's score. It is infinite if the side or the rest has no weight, or a cut edge is."""
        held = exact_sum(self.weights[mask])
        lighter, heavier = sorted([held, self.total - held])
        if lighter == 0:
            return math.inf
        if not cut_weight < math.inf:
            return math.inf if self._cuts_infinite(mask) else math.nan
        return rounded(Fraction(cut_weight) / math.prod((lighter, heavier)[: POWERS[self.objective]]))


def rounded(number: Fraction) -> float:
    """The nearest float, or infinity."""
    return float(number) if number < sys.float_info.max else math.inf


def cut_edges_of(hypergraph: Hypergraph, mask: Mask) -> Integers:
    """The edges whose tail meets the side and whose head meets the rest."""
    return np.flatnonzero((hypergraph.tails @ mask > 0) & (hypergraph.heads @ ~mask > 0))
