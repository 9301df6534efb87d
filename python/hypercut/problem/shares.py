"""The range of shares that a side may hold, in exact fractions of the weights as given."""

import math
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from ..base.validation import Floats, Integers, Mask

#: A side may miss a limit by this part of it, since a number such as 0.1 is rounded as it is typed.
TOLERANCE = Fraction(1, 10**10)
#: The core's floats are wider than the range by this part of each limit, which covers its sums of shares.
_OUTWARD = Fraction(1, 2**46)
#: Sums of up to 2**35 pieces of so many bits are exact in a float.
_PIECE_BITS = 18


class Range(NamedTuple):
    """The least and the most of the total weight that a side may hold."""

    low: Fraction
    high: Fraction

    @classmethod
    def of(
        cls, weights: Floats, balance: float | None, max_share: float | None, imbalance: float | None
    ) -> Self:
        low = Fraction(balance or 0) * (1 - TOLERANCE)
        if imbalance is not None:
            low = max(low, _least_part(weights, imbalance))
        return cls(low, min(1 - low, Fraction(1 if max_share is None else max_share) * (1 + TOLERANCE)))

    @property
    def is_symmetric(self) -> bool:
        return self.low + self.high == 1

    @property
    def least_shares(self) -> tuple[float, float]:
        """A little under the least share of the side, and of the rest. They are equal only if those are."""
        inside, outside = (float(share * (1 - _OUTWARD)) for share in (self.low, 1 - self.high))
        if inside == outside and not self.is_symmetric:
            return math.nextafter(inside, 0), outside
        return inside, outside

    @property
    def most_share(self) -> float:
        """A little over the most share of the side."""
        return float(self.high * (1 + _OUTWARD))


def exact_sum(weights: Floats) -> Fraction:
    """The sum of weights that are finite and at least 0, with no rounding and no overflow."""
    mantissas, exponents = np.frexp(weights[weights > 0])
    digits, least, total = np.ldexp(mantissas, 53).astype(np.int64), int(exponents.min(initial=0)), 0
    for shift in range(0, 53, _PIECE_BITS):
        sums = np.bincount(exponents - least, digits >> shift & 2**_PIECE_BITS - 1)
        total += sum(int(sums[power]) << power + shift for power in np.flatnonzero(sums).tolist())
    return total * Fraction(2) ** (least - 53)


def share_of(weights: Floats, members: Mask | Integers) -> float:
    return float(exact_sum(weights[members]) / (exact_sum(weights) or 1))


def lighter_share(weights: Floats, side: Mask) -> float:
    return float(_lighter_share(weights, side))


def is_balanced(weights: Floats, side: Mask, balance: float | None) -> bool:
    return not balance or _lighter_share(weights, side) >= Range.of(weights, balance, None, None).low


def _lighter_share(weights: Floats, side: Mask) -> Fraction:
    held, rest = exact_sum(weights[side]), exact_sum(weights[~side])
    return min(held, rest) / (held + rest or 1)


def _least_part(weights: Floats, imbalance: float) -> Fraction:
    """The least share of a part of a bisection. Mt-KaHyPar defines the heaviest part for whole weights."""
    # The decimal that was typed counts: 1.03 is a little under itself as a float.
    total, excess = exact_sum(weights), Fraction(repr(imbalance))
    if total < 2**53 and np.all(weights == np.round(weights)):
        least = max(total - math.floor((1 + excess) * math.ceil(total / 2)), Fraction(0))
        # A whole limit is kept to the unit, however large the total.
        return (least - min(TOLERANCE * least, Fraction(1, 2))) / total
    # Near 1, the imbalance's own rounding is no longer small beside the share that it leaves.
    return max(1 - Fraction(math.nextafter(imbalance, 2)), Fraction(0)) / 2 * (1 - TOLERANCE)
