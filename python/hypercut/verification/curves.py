"""Curves under the cut weight, and the lowest score that they leave, in exact arithmetic.

Rounding a weight up to a whole grain turns the least error into a whole edge, so nothing here is a float.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..problem.problem import Objective

#: `a + b x + c x²`, where x is the share of the lighter side.
Quadratic = tuple[Fraction, Fraction, Fraction]
#: Where the side is the lighter, and where the rest is: quadratics whose least no cut weight is below.
Curve = tuple[tuple[Quadratic, ...], tuple[Quadratic, ...]]

ZERO, HALF = Fraction(0), Fraction(1, 2)
#: Far more than rounding can have moved a parabola by, for its coefficients, and than underflow can.
_SLACK, UNDERFLOW = Fraction(1, 2**40), Fraction(1, 2**1000)
_ROOT_BITS = 128


class Parabola(NamedTuple):
    """`constant + linear · t + square · t²`, where t is a side's share less the rest's."""

    constant: float
    linear: float
    square: float

    def curve(self, divisor: float) -> Curve:
        a, b, c = (Fraction(part) / Fraction(divisor) for part in self)
        a -= _SLACK * (abs(a) + abs(b) + abs(c)) + UNDERFLOW
        return ((a - b + c, 2 * b - 4 * c, 4 * c),), ((a + b + c, -2 * b - 4 * c, 4 * c),)


class Levels(NamedTuple):
    """Every cut weighs at least `least`, and a whole multiple of `grain` unless that is 0."""

    least: Fraction
    grain: Fraction


def score_curve(score: float, objective: Objective) -> Curve:
    """The curve of a bound on every side's sparsity or expansion."""
    pieces = ((ZERO, Fraction(score), -Fraction(score) if objective == "sparsity" else ZERO),)
    return pieces, pieces


def lowest_score(
    curve: Curve, objective: Objective, low: Fraction, high: Fraction, levels: Levels
) -> Fraction:
    """The lowest score of a side whose share is from `low` to `high`, which are between 0 and 1."""
    halves = (low, min(high, HALF)), (1 - high, min(1 - low, HALF))
    # A share of a half belongs to the first.
    is_met = low <= HALF, high > HALF
    return min(
        weight / _denominator(objective, share)
        for pieces, (first, last), met in zip(curve, halves, is_met, strict=True)
        for piece in (pieces if met else ())
        for weight, share in _candidates(piece, objective, first, last, levels)
    )


def _denominator(objective: Objective, share: Fraction) -> Fraction:
    return (
        share * (1 - share) if objective == "sparsity" else share if objective == "expansion" else Fraction(1)
    )


def _candidates(
    piece: Quadratic, objective: Objective, first: Fraction, last: Fraction, levels: Levels
) -> Iterator[tuple[Fraction, Fraction]]:
    """Cut weights that the quadratic allows, each with the largest share at which it does.

    The score at that share is monotone in the weight between the ends of the range, the quadratic's turning
    point, and those of its ratio to the denominator. So it is lowest at a weight next to one of these.
    """
    a, b, c = piece
    turns = {"sparsity": (-a, 2 * a, b + c), "expansion": (-a, ZERO, c), "cut_weight": (ZERO, ZERO, ZERO)}
    inner = [x for x in (*_roots(b, 2 * c, ZERO), *_roots(*turns[objective])) if first < x < last]
    values = {x: a + (b + c * x) * x for x in (first, last, *inner)}
    weights = {max(value, levels.least) for value in (levels.least, *values.values())}
    if levels.grain:
        counts = {math.ceil(weight / levels.grain) - step for weight in weights for step in (0, 1)}
        weights = {count * levels.grain for count in counts if count * levels.grain >= levels.least}
    # The quadratic is monotone between the points of `values`, so their signs decide whether it is met.
    for weight in weights:
        if met := [x for x, value in values.items() if value <= weight]:
            share = max(met)
            if share < last:
                # It rises through the weight, at the root where its slope is positive.
                rising = _roots(a - weight, b, c)
                share = min(max(share, max(rising, key=lambda x: b + 2 * c * x)), last)
            yield weight, share


def _roots(a: Fraction, b: Fraction, c: Fraction) -> list[Fraction]:
    """The real roots of a + b x + c x², each to one part in 2**128."""
    if c == 0:
        return [-a / b] if b else []
    square = b * b - 4 * a * c
    if square < 0:
        return []
    root = Fraction(
        math.isqrt(square.numerator * square.denominator << 2 * _ROOT_BITS), square.denominator << _ROOT_BITS
    )
    half = -(b + root) / 2 if b >= 0 else (root - b) / 2
    return [half / c, a / half] if half else [ZERO]
