"""What a certificate must bound."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np

from ..base.records import Count
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..problem.problem import POWERS, Objective, Problem
from ..problem.reduction import Reduction, opposite_arcs, trimmed
from ..problem.scaling import Scaled
from ..problem.shares import Range, exact_sum
from ..results.certificate import Certificate
from .requirement import require, require_normal

#: What sums of weights can lose to rounding.
ROUNDING = 1e-9
EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True)
class Reduced:
    """A problem on the hypergraph that a certificate speaks of, whose edges cost all or nothing.

    Its scores are for vertex weights that sum to 1. `weights` and `range` are those of `Scaled`.
    """

    hypergraph: Hypergraph
    weights: Floats
    objective: Objective
    range: Range
    inside: Integers
    outside: Integers
    #: The problem as it was asked, and what turns a score here into at most that side's score there.
    asked: Problem
    unit: Fraction

    @classmethod
    def of(cls, problem: Problem, certificate: Certificate) -> Self:
        """No side's denominator can underflow in it."""
        hypergraph, scaled = problem.hypergraph, Scaled.of(problem)
        if certificate.exponent is not None:
            hypergraph = trimmed(hypergraph, certificate.exponent)[0]
        partners = opposite_arcs(hypergraph) if certificate.pairs_arcs else None
        require(partners is not None or not certificate.pairs_arcs, "the edges are not opposite arcs")
        reduction = Reduction(hypergraph, problem.penalty, partners)
        capacities = reduction.hypergraph.edge_weights
        require_normal(capacities[capacities > 0].min(initial=1), "the least edge weight")
        unit = scaled.factor / exact_sum(scaled.weights) ** POWERS[problem.objective]
        unit /= Fraction(2) ** (certificate.exponent or 0)
        weights, fixed = reduction.weights(scaled.weights), (problem.inside, problem.outside)
        return cls(reduction.hypergraph, weights, problem.objective, scaled.range, *fixed, problem, unit)

    @property
    def counts(self) -> dict[Count, int]:
        return {"reduced vertices": self.hypergraph.num_vertices, "reduced edges": self.hypergraph.num_edges}

    @property
    def least_share(self) -> float:
        """The least share of the lighter side."""
        return min(self.range.least_shares)

    @property
    def ratio(self) -> Objective:
        """The objective that flows and connectivity bound. Under a bisection it is sparsity."""
        return "expansion" if self.objective == "expansion" else "sparsity"

    def ignoring(self, ignored: Integers) -> tuple[Floats, float]:
        """The weights with some set to 0, and what turns a bound for their shares into one for the problem.

        A balanced side keeps most of its weight when a little is ignored.
        """
        weights = self.weights.copy()
        weights[ignored] = 0
        lost = self.weights[weights == 0].sum() / self.weights.sum()
        require(
            lost == 0 or lost < self.least_share,
            "the certificate ignores more weight than the balance allows",
        )
        # The last term is for the digits that the difference loses.
        kept = max(1 - lost / self.least_share - 64 * np.finfo(float).eps, 0) if lost else 1
        return weights, float(
            kept * (1 - ROUNDING) * (self.weights.sum() / weights.sum()) ** POWERS[self.ratio]
        )
