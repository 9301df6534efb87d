"""One call of the core, and its result in the caller's terms."""

import math
import sys
import time
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _core
from ..base.records import assembled, plain_mask
from ..base.validation import Floats, Mask, frozen
from ..errors import BalanceError, InputError, InternalError
from ..problem.grains import rounded_up_to_grain
from ..problem.problem import LEAST_VALUE, Problem, cut_edges_of, rounded
from ..problem.reduction import WEIGHT_RANGE, Reduction, opposite_arcs, trimmed
from ..problem.scaling import Scaled, scales_of
from ..results.boundary import Boundary
from ..results.certificate import Certificate
from ..results.cut import Cut
from ..results.diagnostics import Diagnostics, Round
from ..results.grading import check_held, with_side
from ..results.status import status_of
from .constraints import no_side
from .limits import plan_memory
from .masks import side_mask
from .options import Options, share_of_time
from .progress import Progress, reporter
from .ties import Tied, heavy_enough, none_untied, untied_start

#: Weights within this factor of 1 are left as they are.
_ORDINARY = 2.0**64
#: Each solve moves the scale by most of `WEIGHT_RANGE`, so this many cross the whole range of floats.
_MOST_SCALES = 10
#: The core counts the ends of the range in multiples of the least float.
_FLOATS_IN_ONE = 2**1074


def solve(problem: Problem, options: Options, initial: Any = None) -> Cut:
    """The best cut that the core finds, with its proof."""
    try:
        return solve_unless_unbalanced(problem, options, initial)
    except Tied as error:
        raise BalanceError(*error.args) from None
    except _core.Unbalanced as error:
        raise no_side(problem, *error.args) from None


def solve_unless_unbalanced(problem: Problem, options: Options, initial: Any) -> Cut:
    """Where no side is in range it raises the core's own exception, which no callback's can pass for."""
    began = time.monotonic()
    start = None if initial is None else plain_mask(side_mask(problem.hypergraph, initial))
    cut = (_solve_tied if problem.has_ties else _solve_finite)(problem, options, start, began)
    check_held(cut, problem.hypergraph, "the best cut")
    run = options.checked()["seed"], options.method, began, problem.hypergraph._fingerprint
    return replace(cut, diagnostics=cut.diagnostics._stamped(*run))


def _solve_tied(problem: Problem, options: Options, start: Mask | None, began: float) -> Cut:
    """Solve with a finite weight on the edges that no side may cut, and keep only a side that cuts none."""
    start = untied_start(problem, start)
    stand_in = heavy_enough(problem, start)
    cut = _solve_finite(problem.relaxed(stand_in), options, start, began)
    mask = cut.mask if problem.allows(cut.mask) else start
    if mask is None:
        raise none_untied(problem, cut.status == "optimal" and stand_in < sys.float_info.max)
    loads = cut.diagnostics.edge_load[: problem.hypergraph.num_edges].copy()
    cut = replace(
        cut, one_way=problem.one_way, stand_in=stand_in, diagnostics=replace(cut.diagnostics, edge_load=loads)
    )
    return with_side(cut, problem, mask, options.target_ratio)


def _solve_finite(problem: Problem, options: Options, start: Mask | None, began: float) -> Cut:
    scaled = Scaled.of(problem)
    cut = _solve_scaled(problem, scaled, options, start, began)
    if scaled.is_raised and cut.status not in ("optimal", "target_reached", "stopped"):
        cut = _searched_at_each_scale(cut, problem, options, began)
    return cut


def _searched_at_each_scale(cut: Cut, problem: Problem, options: Options, began: float) -> Cut:
    """Raised weights flatter the lightest sides, so each scale gets a search of its own."""

    def report(now: Round) -> object:
        figures = now._replace(value=cut.value, lower_bound=cut.lower_bound, seconds=time.monotonic() - began)
        return callable(options.progress) and options.progress(figures)

    for seen in scales_of(problem):
        with suppress(_core.Unbalanced):
            found = _solve_scaled(
                problem, seen, replace(options, certify=False, progress=report), None, began
            )
            if found.value < cut.value:
                cut = with_side(cut, problem, found.mask, options.target_ratio)
            if found.status == "stopped":
                return replace(
                    cut, status=status_of(cut.value, cut.lower_bound, options.target_ratio, "stopped")
                )
    return cut


def _solve_scaled(
    problem: Problem, scaled: Scaled, options: Options, start: Mask | None, began: float
) -> Cut:
    """Solve with the heaviest edge near 1, and again at the cut's own scale if that is far from it."""
    exponent = exponent_for(float(problem.hypergraph.edge_weights.max(initial=0)))
    for _ in range(_MOST_SCALES):
        cut = _solve_at(exponent, problem, scaled, options, start, began)
        heaviest = float(problem.hypergraph.edge_weights[cut.cut_edges].max(initial=0))
        if not heaviest or abs(math.log2(heaviest) + exponent) < math.log2(WEIGHT_RANGE / _ORDINARY):
            break
        exponent, start = exponent_for(heaviest), cut.mask
    return cut


def exponent_for(weight: float) -> int:
    """The power of two that brings a weight near 1."""
    return 0 if 1 / _ORDINARY < weight < _ORDINARY else -math.frexp(weight)[1]


def _solve_at(
    exponent: int, problem: Problem, scaled: Scaled, options: Options, start: Mask | None, began: float
) -> Cut:
    """Solve the reduced hypergraph in the core, and restate the result for the caller's."""
    hypergraph, inside, outside = problem.hypergraph, problem.inside, problem.outside
    source, kept = trimmed(hypergraph, exponent)
    partners = opposite_arcs(source)
    reduction = Reduction(source, problem.penalty, partners)
    unit = scaled.factor / Fraction(2) ** exponent
    threads, memory = plan_memory(reduction.hypergraph, options.checked()["threads"], options.method)
    # The core's copy is made on first use, and the time limit counts that too.
    _ = reduction.hypergraph._native
    settings = share_of_time(options, began, 1).checked() | {"threads": threads, "memory": memory}
    settings["changes"] = options.changes and options.changes.checked(exponent)
    found = _run_core(problem, scaled, reduction, settings, options.progress, start, rounded(unit))

    mask = frozen(found["mask"][: hypergraph.num_vertices])
    if not problem.allows(mask):
        raise InternalError("the solver's side breaks a constraint")
    cut_edges = cut_edges_of(hypergraph, mask)
    cut_weight = problem.cut_weight(mask, cut_edges)
    proved = Fraction(found["lower_bound"])
    if problem.objective == "cut_weight" and found["certificate"]["kind"] == "cases":
        proved = rounded_up_to_grain(proved, reduction.hypergraph.edge_weights)
    value, lower_bound = problem.value(mask, cut_weight), rounded(proved * unit)
    # The core's sums and these differ by rounding, which must not part a bound from the value that it met.
    if lower_bound >= value * (1 - 1e-9):
        lower_bound = value
    lower_bound *= lower_bound >= 2 * LEAST_VALUE
    proof = found["certificate"] | {"pairs_arcs": partners is not None}
    edge_load = np.zeros(hypergraph.num_edges)
    edge_load[kept] = np.ldexp(reduction.edge_loads(found["edge_load"]), -exponent)
    return Cut(
        vertices=hypergraph.vertices,
        weights=frozen(problem.weights),
        objective=problem.objective,
        balance=problem.balance,
        mask=mask,
        cut_edges=frozen(cut_edges),
        cut_weight=cut_weight,
        value=value,
        lower_bound=lower_bound,
        status=status_of(value, lower_bound, options.target_ratio, found["status"]),
        certificate=assembled(Certificate, proof | {"exponent": exponent}, {}),
        diagnostics=Diagnostics._from_rounds(
            found["rounds"], found["embedding"][: len(mask)].copy(), edge_load, found["phases"]
        ),
        fixed_inside=frozen(inside),
        fixed_outside=frozen(outside),
        penalty=problem.penalty,
        boundary=Boundary.of(hypergraph, cut_edges),
        max_share=problem.max_share,
        imbalance=problem.imbalance,
    )


def _exact_range(problem: Problem, reduction: Reduction) -> tuple[Floats, int, int]:
    low, high = (share * problem.total * _FLOATS_IN_ONE for share in problem.range)
    return reduction.weights(problem.weights), math.ceil(low), math.floor(high)


def _run_core(
    problem: Problem,
    scaled: Scaled,
    reduction: Reduction,
    settings: dict[str, Any],
    progress: Progress,
    start: Mask | None,
    unit: float,
) -> dict[str, Any]:
    """The core's result, with the figures of its rounds multiplied by `unit`."""
    is_constrained = problem.range.high < 1 or problem.inside.size or problem.outside.size
    request = settings | {
        "objective": problem.objective,
        "least_shares": scaled.range.least_shares,
        "most_share": scaled.range.most_share,
        "range": _exact_range(problem, reduction) if is_constrained else None,
        "inside": problem.inside.astype(np.uint32),
        "outside": problem.outside.astype(np.uint32),
        "initial": None if start is None else reduction.side(start),
    }

    def restated(alpha: float, case: str, value: float, bound: float, *others: float) -> tuple[Any, ...]:
        return alpha * unit, case, value * unit, bound * unit, *others

    try:
        with reporter(progress) as report:
            watch = None if report is None else lambda *figures: report(*(figures and restated(*figures)))
            found = _core.solve(
                reduction.hypergraph._native, reduction.weights(scaled.weights), request, watch
            )
    except InputError as error:
        if reduction.gadget_count and str(reduction.hypergraph.num_vertices) in str(error).split():
            raise InputError(
                f"{error}; the penalty's gadgets add {reduction.gadget_count} vertices"
            ) from None
        raise
    return found | {"rounds": [restated(*figures) for figures in found["rounds"]]}
