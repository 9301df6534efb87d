"""Vertex weights of any size and spread, as weights that the core and the verifier can compute with.

No side scores more under these than under those given, so a bound carries over. Certificates speak of them,
so they are part of the format of a saved cut.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from ..base.validation import Floats
from .problem import POWERS, Problem
from .shares import Range, exact_sum

#: The square of a lighter share would underflow in a proof.
_LEAST_SHARE = 1e-120
#: Beside a vertex that outweighs all the others by this factor, they no longer change a float.
_DOMINANCE = 2**64


class Scaled(NamedTuple):
    """Weights that add up to between a half and 1, and the range in their shares."""

    weights: Floats
    range: Range
    #: Turns a score by these weights into at most the score by those given.
    factor: Fraction
    #: Whether any weight was too light, and was raised.
    is_raised: bool = False

    @classmethod
    def of(cls, problem: Problem) -> Self:
        weights, total, power = problem.weights, problem.total, POWERS[problem.objective]
        if Fraction(weights[weights > 0].min()) / total >= _LEAST_SHARE * (1 - 1e-9):
            exponent = _exponent(total)
            return cls(np.ldexp(weights, -exponent), problem.range, Fraction(2) ** (-exponent * power))

        # A dominant vertex stays dominant when it is lowered, and so is in no lighter side.
        heaviest = int(np.argmax(weights))
        given = Fraction(weights[heaviest])
        rest = total - given
        kept = Fraction(float(min(given, _DOMINANCE * rest)))
        lowered = np.where(np.arange(len(weights)) == heaviest, float(kept), weights)
        unit = Fraction(2) ** (exponent := _exponent(rest + kept) + 1)
        with np.errstate(under="ignore"):
            exact = np.ldexp(lowered, -exponent)
        raised = np.where(weights > 0, np.maximum(exact, _LEAST_SHARE), 0)
        new_total = exact_sum(raised)
        added = new_total - (rest + kept) / unit

        def moved(share: Fraction) -> Fraction:
            weight = share * total
            if kept < given and weight > rest:
                weight = weight - given + kept if weight >= given else (rest + kept) / 2
            return weight / unit

        low, high = problem.range
        wider = Range(moved(low) / new_total, (moved(high) + added) / new_total)
        factor = unit**-power * (kept / given if problem.objective == "sparsity" else 1)
        shift = _exponent(new_total)
        return cls(np.ldexp(raised, -shift), wider, factor / Fraction(2) ** (shift * power), added > 0)


def scales_of(problem: Problem) -> Iterator[Scaled]:
    """The weights as each scale sees them, for a search and no bound. Far lighter ones count as 0."""
    weights, top = problem.weights, float(problem.weights.max())
    least, most = (end * problem.total for end in problem.range)
    while top > 0:
        seen = np.where(weights < top * _LEAST_SHARE ** (3 / 4), 0, np.minimum(weights, top * _DOMINANCE))
        total = exact_sum(seen)
        if np.count_nonzero(seen) > 1 and 2 * least <= total:
            shares = Range(least / total, min(most, total - least) / total)
            yield Scaled(np.ldexp(seen, -_exponent(total)), shares, Fraction(0))
        top = float(weights[weights < top * math.sqrt(_LEAST_SHARE)].max(initial=0))


def _exponent(total: Fraction) -> int:
    """The power of two just above a sum of floats."""
    return total.numerator.bit_length() - total.denominator.bit_length() + 1
