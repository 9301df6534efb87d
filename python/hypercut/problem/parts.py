"""The question of k parts: what each may weigh, and what the edges between them cost."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Floats, Integers, brief
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels
from .problem import Problem
from .shares import TOLERANCE, exact_sum

#: An edge that spans several parts costs its weight once, or once for each part after the first.
PartsObjective = Literal["cut", "km1"]

#: Lighter shares are raised to this. The margins for rounding cover far more.
_LEAST_SHARE = 1e-120
_SHOWN_VIOLATIONS = 5


@dataclass(frozen=True, eq=False)
class PartRules:
    """The parts' limits, and the vertices that are fixed in them."""

    weights: Floats
    imbalance: float
    shares: Floats
    fixed_vertices: Integers
    fixed_parts: Integers

    @property
    def k(self) -> int:
        return len(self.shares)

    @cached_property
    def total(self) -> Fraction:
        return exact_sum(self.weights)

    @cached_property
    def is_whole(self) -> bool:
        return self.total < 2**52 and bool(np.all(self.weights == np.round(self.weights)))

    @cached_property
    def exponent(self) -> int:
        """The power of two that brings the total under 1, unless the weights are whole."""
        return (
            0
            if self.is_whole
            else self.total.denominator.bit_length() - self.total.numerator.bit_length() - 1
        )

    @cached_property
    def scaled(self) -> Floats:
        """The weights times 2 to the `exponent`, which no sum overflows."""
        with np.errstate(under="ignore"):
            return np.where(
                self.weights > 0, np.maximum(np.ldexp(self.weights, self.exponent), _LEAST_SHARE), 0
            )

    @cached_property
    def limits(self) -> Floats:
        """By part: the most of the `scaled` weights that it may hold."""
        distinct, kind = np.unique(self.shares, return_inverse=True)
        # The decimal that was typed counts: 1.03 is a little under itself as a float.
        per_share, excess = self.total / exact_sum(self.shares), 1 + Fraction(repr(self.imbalance))

        def limit(share: float) -> float:
            due = Fraction(share) * per_share
            if not self.is_whole:
                return float(excess * due * (1 + TOLERANCE) * Fraction(2) ** self.exponent)
            # A share such as 0.1 is rounded as it is typed, and must not tip the ceiling.
            typed = min(TOLERANCE * due, Fraction(1, 2)) if len(distinct) > 1 else 0
            return float(math.floor(excess * math.ceil(due - typed)))

        return np.array(list(map(limit, distinct.tolist())))[kind]

    @cached_property
    def most_share(self) -> float:
        """A little over the most share of the weight that any part can hold."""
        total = exact_sum(self.scaled)
        others = (self.k - 1) * Fraction(self.scaled[self.scaled > 0].min())
        return min(float(min(Fraction(self.limits.max()), total - others) / total) * (1 + 1e-12), 1.0)

    @property
    def least_share(self) -> float:
        """A little under the least share that any part can hold."""
        return max(float(1 - exact_sum(np.sort(self.limits)[1:]) / exact_sum(self.scaled)) - 1e-12, 0.0)

    def held(self, labels: Integers) -> Floats:
        """By part: its `scaled` weight, with one rounding."""
        if self.is_whole:
            return np.bincount(labels, self.scaled, self.k).astype(float)
        ends = np.cumsum(np.bincount(labels, minlength=self.k))[:-1]
        return np.array([math.fsum(own) for own in np.split(self.scaled[np.argsort(labels)], ends)])

    def unscaled(self, weights: Floats) -> Floats:
        with np.errstate(over="ignore", under="ignore"):
            return np.ldexp(weights, -self.exponent)

    def violations(self, labels: Integers, vertices: Labels) -> tuple[str, ...]:
        """In words, how parts break the rules."""
        held = self.held(labels)
        weights, limits = self.unscaled(held), self.unscaled(self.limits)
        heavy, empty = np.flatnonzero(held > self.limits), np.flatnonzero(held == 0)
        moved = np.flatnonzero(labels[self.fixed_vertices] != self.fixed_parts)
        shown = slice(_SHOWN_VIOLATIONS)
        words = [
            f"part {at} weighs {weights[at]:.10g}, above its limit of {limits[at]:.10g}"
            for at in heavy[shown]
        ]
        words += [f"part {at} has no weight" for at in empty[shown]]
        words += [
            f"the vertex {brief(vertices[vertex])} is in part {labels[vertex]}, but is fixed in part {part}"
            for vertex, part in zip(
                self.fixed_vertices[moved[shown]], self.fixed_parts[moved[shown]], strict=True
            )
        ]
        more = len(heavy) + len(empty) + len(moved) - len(words)
        return (*words, f"{more} more like these") if more else tuple(words)


def spans_of(hypergraph: Hypergraph, labels: Integers) -> Integers:
    """By edge of an undirected hypergraph: the parts that its members are in."""
    members = hypergraph._tails
    met = csr_array(
        (np.ones(len(members.members), bool), labels[members.members], members.offsets.copy()),
        (len(members), labels.max() + 1),
    )
    met.sum_duplicates()
    return np.diff(met.indptr)


def cost_of(hypergraph: Hypergraph, labels: Integers, objective: PartsObjective) -> tuple[Integers, float]:
    """The edges that span several parts, and what they cost."""
    spans = spans_of(hypergraph, labels)
    edges = np.flatnonzero(spans > 1)
    with np.errstate(over="ignore"):
        return edges, float(
            np.sum(hypergraph.edge_weights[edges] * (1 if objective == "cut" else spans[edges] - 1))
        )


def two_way_problem(
    hypergraph: Hypergraph, rules: PartRules, objective: PartsObjective
) -> tuple[Problem, float]:
    """A problem that every part is a side of, and what turns its bound into one for all the parts.

    Of two parts, the side is the one with the lower limit. Of more, each edge's weight is shared among the
    boundaries that it can lie on, and a boundary weighs at least the sparsity times the two sides' weights.
    """
    balance = min(rules.least_share, 0.5) or None
    problem = Problem(hypergraph, rules.scaled, "cut_weight", balance, rules.most_share)
    if rules.k == 2:
        is_inside = rules.fixed_parts == rules.limits.argmin()
        most = min(float(Fraction(rules.limits.min()) / problem.total) * (1 + 1e-12), 1)
        fixed = rules.fixed_vertices[is_inside], rules.fixed_vertices[~is_inside]
        if rules.limits[0] == rules.limits[1]:
            return replace(problem, max_share=None, inside=fixed[0], outside=fixed[1]), 1.0
        return replace(problem, max_share=most, inside=fixed[0], outside=fixed[1]), 1.0
    boundaries = 2 if objective == "km1" else np.clip(hypergraph._tails.sizes, 2, rules.k)
    shared = hypergraph._with_edges(
        hypergraph._tails, hypergraph._heads, hypergraph.edge_weights / boundaries
    )
    factor = float(problem.total**2) * (1 - rules.most_share) * (1 - 1e-9)
    return replace(problem, hypergraph=shared, objective="sparsity"), factor
