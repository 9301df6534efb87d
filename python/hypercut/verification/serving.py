"""How much of each vertex's weight a plan of hubs serves."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..base.validation import Floats
from ..results.certificate import HubPlan
from .requirement import require

#: Far more than a share, or a pairwise sum of shares, is rounded by.
_UPWARD = 1 + 1e-12
#: The discount at which a vertex has no demand left.
_NO_DEMAND = 255


class Served(NamedTuple):
    """A plan, at most the share of the weight that it keeps, and how much of its gathering flow it routes."""

    plan: HubPlan
    kept: Fraction
    gathering: Fraction

    @classmethod
    def of(cls, plan: HubPlan, shares: Floats, corner: float) -> "Served":
        require(len(plan.hubs) > 0, "a plan has no hub")
        require(len(plan.discounts) in (0, len(shares)), "a plan's discounts are for other vertices")
        spared = Fraction(float((shares * (1 - _parts(plan))).sum()) * _UPWARD)
        require(spared < 0.75, "a plan spares most of the weight")
        gathering = 1 - 2 * (Fraction(corner) - spared) / (1 - spared)
        return cls(replace(plan, hubs=plan.hubs.astype(np.uint32)), 1 - spared, gathering)

    def demands(self, shares: Floats) -> Floats:
        """At least each vertex's part of the weight that is kept."""
        return shares * _parts(self.plan) * (_UPWARD / float(self.kept))


def _parts(plan: HubPlan) -> Floats:
    steps = plan.discounts.astype(np.int64) if len(plan.discounts) else np.zeros(1, np.int64)
    return np.where(steps == _NO_DEMAND, 0, np.ldexp(1 - steps % 4 / 8, -(steps // 4)))
