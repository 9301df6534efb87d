"""From a caller's constraints to a problem, or to an error that says why no side can meet them."""

import math
from typing import Any

import numpy as np

from ..base.arguments import real_number
from ..base.validation import Floats, Integers, brief
from ..errors import BalanceError, InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import select
from ..problem.penalties import PenaltyLike, tabulated
from ..problem.problem import Objective, Problem
from .limits import plan_memory
from .masks import side_mask

_SHOWN_LABELS = 5


def posed(
    hypergraph: Hypergraph,
    weights: Floats,
    objective: Objective,
    *,
    balance: float | None = None,
    max_share: float | None = None,
    imbalance: float | None = None,
    inside: Any = None,
    outside: Any = None,
    penalty: PenaltyLike = None,
    one_way: bool = False,
) -> Problem:
    """The problem that a caller's arguments state."""
    plan_memory(hypergraph)
    balance = _within(balance, "balance", 0.5) or None
    max_share = _within(max_share, "max_share", 1)
    imbalance = None if imbalance is None else checked_imbalance(imbalance)
    if max_share == 0:
        raise InputError("max_share is 0, but must be above 0")
    if (count := np.count_nonzero(weights)) < 2:
        raise InputError(f"a cut needs at least two vertices of positive weight, but there are {count}")
    fixed = _fixed_positions(hypergraph, weights, inside, outside)
    table = tabulated(hypergraph, penalty)
    problem = Problem(hypergraph, weights, objective, balance, max_share, imbalance, *fixed, table, one_way)
    _check_range(problem)
    return problem


def checked_imbalance(value: Any) -> float:
    imbalance = _within(real_number(value, "imbalance"), "imbalance", math.inf) or 0.0
    if imbalance >= 1:
        raise InputError(
            f"imbalance is {imbalance:g}, but must be below 1, where one of two parts could hold everything; "
            f"it is a fraction, so {imbalance:g}% is {imbalance / 100:g}"
        )
    return imbalance


def _within(value: Any, name: str, most: float) -> float | None:
    if value is None:
        return None
    number = real_number(value, name)
    if not (0 <= number <= most and math.isfinite(number)):
        need = f"from 0 to {most:g}" if most < math.inf else "finite and at least 0"
        raise InputError(f"{name} is {number:g}, but must be {need}")
    return number


def _fixed_positions(
    hypergraph: Hypergraph, weights: Floats, inside: Any, outside: Any
) -> tuple[Integers, Integers]:
    fixed = {
        "inside": _positions(hypergraph, inside, "inside"),
        "outside": _positions(hypergraph, outside, "outside"),
    }
    if (both := np.intersect1d(fixed["inside"], fixed["outside"])).size:
        raise InputError(f"inside and outside contradict each other: both hold {named(hypergraph, both)}")
    for name, positions in fixed.items():
        if positions.size and not np.delete(weights, positions).any():
            raise InputError(
                f"{name} holds every vertex that has weight ({named(hypergraph, positions)}), "
                "which leaves none for the other side"
            )
    return fixed["inside"], fixed["outside"]


def _positions(hypergraph: Hypergraph, members: Any, name: str) -> Integers:
    if members is None:
        return np.zeros(0, np.intp)
    try:
        return np.flatnonzero(side_mask(hypergraph, members))
    except (InputError, InputTypeError) as error:
        raise type(error)(f"{name}: {error}") from None


def _check_range(problem: Problem) -> None:
    """Refuse limits that contradict each other, or the fixed vertices."""
    low, high = problem.range
    for name, positions, most in (("inside", problem.inside, high), ("outside", problem.outside, 1 - low)):
        if positions.size and (held := problem.share_of(positions)) > most:
            raise BalanceError(
                f"{name} contradicts {limits_in_words(problem)}: it holds {float(held):.4g} of the weight "
                f"({named(problem.hypergraph, positions)}), "
                f"which leaves {float(1 - held):.4g} for the other side"
            )
    if low > high:
        raise BalanceError(f"no side with {limits_in_words(problem)} exists: the one is above the other")


def no_side(problem: Problem, is_certain: bool, nearest: list[float]) -> BalanceError:
    """The refusal of a range in which the core found no side, with the shares that it did find."""
    free = np.delete(np.arange(len(problem.weights)), np.r_[problem.inside, problem.outside])
    wanted = f"no side with {limits_in_words(problem)}" + " that obeys inside and outside" * has_fixed(
        problem
    )
    shares = " or ".join(dict.fromkeys(f"{share:.6g}" for share in nearest))
    if not is_certain:
        return BalanceError(
            f"{wanted} was found, though one may exist: the search of the vertex weights' sums gave up. "
            f"The nearest side holds {shares} of the weight, so widen the limit"
        )
    cause, heaviest = (
        "no set of the vertex weights adds up to that",
        free[np.argsort(problem.weights[free])[-1:]],
    )
    if (share := problem.share_of(heaviest)) > max(problem.range.high, 1 - problem.range.low):
        cause = (
            f"the vertex {named(problem.hypergraph, heaviest)} alone holds {float(share):.4g} of the weight"
        )
    advice = f". The nearest share that a side can hold is {shares}" if shares else ""
    return BalanceError(f"{wanted} exists: {cause}{advice}")


def has_fixed(problem: Problem) -> bool:
    return len(problem.inside) + len(problem.outside) > 0


def limits_in_words(problem: Problem) -> str:
    limits = {"balance": problem.balance, "max_share": problem.max_share, "imbalance": problem.imbalance}
    return " and ".join(f"{name} {limit:.15g}" for name, limit in limits.items() if limit is not None)


def named(hypergraph: Hypergraph, positions: Integers) -> str:
    more = f" and {len(positions) - _SHOWN_LABELS} more" if len(positions) > _SHOWN_LABELS else ""
    return ", ".join(map(brief, select(hypergraph.vertices, positions[:_SHOWN_LABELS]))) + more
