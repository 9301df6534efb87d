"""The bound of a tree of cases: its leaves hold every side, and each has a curve under the cut weight."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..base.records import checked
from ..base.validation import Floats, Mask
from ..problem.grains import counts_of, grain_of
from ..problem.problem import Problem
from ..problem.shares import Range
from ..results.certificate import BY_SHARE, LEAF, Cases, Certificate
from .balls import small_side_curve
from .connectivity import check_threshold, connectivity_bound, least_weight_of
from .curves import HALF, ZERO, Curve, Levels, lowest_score, score_curve
from .enumeration import enumeration_bound
from .floors import floor_curve
from .flows import flow_bound
from .packings import packing_curve
from .pieces import least_cut_weight
from .reduced import ROUNDING, Reduced
from .requirement import require, require_normal


@dataclass(frozen=True)
class _Case:
    """The sides that agree with `signs` where it is not 0, and whose share is from `low` to `high`."""

    signs: Floats
    low: Fraction
    high: Fraction
    #: Each such side's cut weighs at least each of these.
    curves: tuple[Curve, ...]


def cases_bound(problem: Reduced, certificate: Certificate) -> float:
    if (cases := certificate.cases) is None:
        return 0.0
    scores = [flow_bound(problem, certificate) if certificate.duals else 0.0]
    if certificate.threshold > 0:
        check_threshold(problem, certificate.threshold)
        scores.append(connectivity_bound(problem, certificate) if certificate.goal > 0 else 0.0)
    curves = [score_curve(max(scores), problem.ratio), *(packing_curve(problem, it) for it in cases.packings)]
    shares, bound = _Shares(problem.weights), None
    least = Fraction(
        cases.least_weight and least_weight_of(problem, certificate.threshold, cases.least_weight)
    )
    if cases.pieces is not None:
        reachable = replace(problem, range=Range(*shares.reachable(_first_case(problem, ()))))
        least = max(least, least_cut_weight(reachable, cases.pieces, certified_bound))
    if least:
        level = ((least, ZERO, ZERO),)
        curves.append((level, level))
    for balls in cases.balls:
        require(
            shares.reachable(_first_case(problem, ()))[1] <= balls.most, "the balls are for smaller sides"
        )
        curves.append(small_side_curve(problem.hypergraph, problem.weights, balls))
    levels = Levels(Fraction(certificate.threshold), Fraction(grain_of(problem.hypergraph.edge_weights)))
    for case in _leaves(problem, cases, tuple(curves)):
        low, high = shares.reachable(case)
        if low > high:
            continue
        best = Fraction(0)
        # The latest curve is likeliest to be the highest, and a leaf above the bound so far cannot lower it.
        for curve in reversed(case.curves):
            best = max(best, lowest_score(curve, problem.objective, low, high, levels))
            if bound is not None and best >= bound:
                break
        else:
            bound = best
    require(bound is not None, "no case holds a side")
    # A whole number of grains owes nothing to the shares, whose sums are rounded.
    is_exact = problem.objective == "cut_weight" and levels.grain > 0
    return float(bound or 0) * (1 if is_exact else 1 - ROUNDING)


#: For each kind of certificate, what computes a bound on the score of every side that the problem allows.
BOUNDS: dict[str, Callable[[Reduced, Certificate], float]] = {
    "trivial": lambda problem, certificate: 0.0,
    "enumeration": enumeration_bound,
    "connectivity": connectivity_bound,
    "balanced_connectivity": connectivity_bound,
    "flows": flow_bound,
    "cases": cases_bound,
}


def certified_bound(problem: Reduced, certificate: Certificate) -> float:
    is_of_ratio = certificate.kind in ("connectivity", "balanced_connectivity", "flows")
    require(not is_of_ratio or problem.ratio == problem.objective, "the certificate is for another objective")
    return float(BOUNDS[certificate.kind](problem, certificate))


def proved_bound(asked: Problem, certificate: Certificate) -> Fraction:
    """What a certificate proves of a problem as it was asked, whose edges are finite."""
    problem = Reduced.of(asked, certificate)
    score = certified_bound(problem, checked(Certificate, certificate, problem.counts))
    if score > 0:
        require_normal(score, "the bound")
    return Fraction(score) * problem.unit


class _Shares:
    """The shares that sides can have. A case is dropped or narrowed only where that is certain."""

    def __init__(self, weights: Floats) -> None:
        self.counts = counts_of(weights)
        self.weights = weights if self.counts is None else self.counts
        # Sums of grains are exact, and others are rounded once.
        self.total = Fraction(math.fsum(self.weights)) * (1 + Fraction(self.counts is None, 2**50))
        self.lightest = Fraction(self.weights[self.weights > 0].min()) / self.total

    def reachable(self, case: _Case) -> tuple[Fraction, Fraction]:
        low, high = (
            max(case.low, self._least(case.signs > 0)),
            min(case.high, 1 - self._least(case.signs < 0)),
        )
        if self.counts is None:
            return low, high
        return math.ceil(low * self.total) / self.total, math.floor(high * self.total) / self.total

    def _least(self, held: Mask) -> Fraction:
        return max(Fraction(math.fsum(self.weights[held])) / self.total, self.lightest)


def _first_case(problem: Reduced, curves: tuple[Curve, ...]) -> _Case:
    signs = np.zeros(len(problem.weights))
    signs[problem.inside], signs[problem.outside] = 1, -1
    return _Case(signs, *problem.range, curves)


def _leaves(problem: Reduced, cases: Cases, curves: tuple[Curve, ...]) -> Iterator[_Case]:
    """Cases that together hold every side, or its complement where that scores the same."""
    shares = problem.weights / problem.weights.sum()
    pending = [_first_case(problem, curves)]
    signs = pending[0].signs
    is_symmetric = problem.hypergraph._is_undirected and not signs.any() and problem.range.is_symmetric
    floors, splits = list(cases.floors[::-1]), cases.shares[::-1].tolist()
    for index, branch in enumerate(cases.branches.tolist()):
        require(pending, "the tree has cases beyond its last leaf")
        case = pending.pop()
        while floors and floors[-1].case == index:
            curve = floor_curve(problem.hypergraph, shares, case.signs, floors.pop())
            case = replace(case, curves=(*case.curves, curve))
        if branch == LEAF:
            yield case
            continue
        if branch == BY_SHARE:
            require(splits, "a case lacks the share at which it splits")
            share = Fraction(splits.pop())
            parts = [replace(case, high=min(case.high, share)), replace(case, low=max(case.low, share))]
        else:
            require(branch < len(signs) and case.signs[branch] == 0, "a case splits on no free vertex")
            parts = [
                replace(case, signs=case.signs + sign * (np.arange(len(signs)) == branch)) for sign in (1, -1)
            ]
        if index == 0 and is_symmetric and (branch != BY_SHARE or share == HALF):
            # The second part's sides are the complements of the first's, so it is given no sides of its own.
            parts[1] = replace(case, low=Fraction(1), high=Fraction(0))
        pending += parts[::-1]
    require(not pending, "the tree leaves some sides out")
    require(not floors and not splits, "a floor or a share belongs to no case")
