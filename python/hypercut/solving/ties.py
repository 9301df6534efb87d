"""What edges that no side may cut ask of a run: a side to start from, and a weight that keeps them whole."""

from fractions import Fraction

import numpy as np

from .. import _core
from ..base.validation import Integers, Mask
from ..errors import BalanceError, InputError
from ..hypergraph import Hypergraph
from ..hypergraph.sides import Sides
from ..problem.problem import Problem, cut_edges_of, rounded
from ..problem.ties import stand_in_for
from .constraints import has_fixed, limits_in_words, named


class Tied(_core.Unbalanced):
    """The ties leave no side in range, or none was found. Its one argument is the message."""


def untied_start(problem: Problem, initial: Mask | None) -> Mask | None:
    """A side that the problem allows: the caller's, or else the most even that one order of blocks gives."""
    blocks = _blocks(problem)
    held = np.bincount(blocks, problem.weights / problem.weights.max())
    weighted = np.unique(blocks[problem.weights > 0])
    if len(weighted) < 2:
        refusal = InputError if problem.range.high == 1 else BalanceError
        obeying = " that obeys inside and outside" * has_fixed(problem)
        raise refusal(f"every side{obeying} {_breach(problem)}{_way_out(problem)}")
    heaviest = np.flatnonzero(blocks == held.argmax())
    share = problem.share_of(heaviest)
    if len(heaviest) > 1 and share > max(problem.range.high, 1 - problem.range.low):
        raise Tied(
            f"every side with {limits_in_words(problem)} {_breach(problem)}: {float(share):.4g} of the "
            f"weight must stay together ({named(problem.hypergraph, heaviest)}){_way_out(problem)}"
        )
    sides = [] if initial is None else [initial, ~initial]
    # Half of the weight, or as near as the range allows.
    target = float(min(problem.range.high, Fraction(1, 2))) * held.sum()
    nearest = np.argsort(np.abs(np.cumsum(held[weighted])[:-1] - target), kind="stable")[:2]
    sides += [blocks <= last for last in weighted[nearest]]
    return next((side for side in sides if 0 < problem.share_of(side) < 1 and problem.allows(side)), None)


def heavy_enough(problem: Problem, start: Mask | None) -> float:
    """A stand-in at which a side that cuts a tie scores worse than `start`, or else than all others."""
    weights = problem.hypergraph.edge_weights
    prices = [1.0] if problem.penalty is None else problem.penalty.values.tolist() or [1.0]
    if start is None:
        with np.errstate(over="ignore"):
            cost = float(weights[weights < np.inf].sum()) * max(prices)
        lighter = max(problem.range.low, Fraction(problem.weights[problem.weights > 0].min()) / problem.total)
    else:
        cost = problem.cut_weight(start, cut_edges_of(problem.hypergraph, start))
        lighter = min(problem.share_of(start), problem.share_of(~start))
    # The largest denominator is at most so many times that side's.
    spread = 1.0 if problem.objective == "cut_weight" else rounded(1 / (2 * lighter))
    return stand_in_for(weights, cost and cost * spread / min(prices))


def none_untied(problem: Problem, is_certain: bool) -> Tied:
    sides = f"side with {limits_in_words(problem)}" + " that obeys inside and outside" * has_fixed(problem)
    if is_certain:
        return Tied(f"every {sides} {_breach(problem)}; widen the limit")
    return Tied(
        f"every {sides} that was found {_breach(problem)}, though another may exist; "
        "widen the limit, or raise effort"
    )


def _blocks(problem: Problem) -> Integers:
    """For each vertex, a number such that the vertices up to any number cut no tie, and obey the fixed."""
    ties, everything = problem.ties, np.arange(len(problem.weights))
    # A side holds what is fixed inside if it cuts no edge from all vertices to those, and likewise outside.
    ends = (everything, problem.outside), (problem.inside, everything)
    tails, heads = (
        Sides.stacked(own, Sides.from_sizes(np.array(list(map(len, rows))), np.concatenate(rows)))
        for own, rows in zip((ties._tails, ties._heads), ends, strict=True)
    )
    return Hypergraph._assemble(range(len(everything)), tails, heads)._strong_components().astype(np.intp)


def _breach(problem: Problem) -> str:
    breaches = ["cuts an edge of infinite weight"] if problem.hypergraph._is_infinite.any() else []
    return " or ".join(breaches + ["has an edge that leads back into it"] * problem.one_way)


def _way_out(problem: Problem) -> str:
    if has_fixed(problem):
        return "; fix fewer vertices, or drop some of those edges"
    if problem.one_way:
        return "; one_way keeps each cycle and each undirected edge whole, so drop some edges, or that option"
    return "; give some of those edges a finite weight"
