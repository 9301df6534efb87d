"""Weights as whole multiples of one number."""

import math
from fractions import Fraction

import numpy as np

from ..base.validation import Floats


def grain_of(weights: Floats) -> float:
    """The greatest number of which all the weights are whole multiples, or 0 if that is tiny beside them."""
    distinct = np.unique(weights[weights > 0])
    if len(distinct) < 2:
        return float(distinct.sum())
    exponent = 62 - math.frexp(distinct[-1])[1]
    with np.errstate(under="ignore"):
        counts = np.ldexp(distinct, exponent)
    if counts[0] < 1 or np.any(counts != np.floor(counts)):
        return 0.0
    return math.ldexp(int(np.gcd.reduce(counts.astype(np.int64))), -exponent)


def counts_of(weights: Floats) -> Floats | None:
    """The weights in grains, unless they have none or their sums would round."""
    grain = grain_of(weights)
    return weights / grain if grain and weights.sum() / grain < 2**52 else None


def rounded_up_to_grain(bound: Fraction, weights: Floats) -> Fraction:
    """A bound on a sum of whole multiples of these weights."""
    grain = Fraction(grain_of(weights))
    return math.ceil(bound / grain) * grain if grain else bound
