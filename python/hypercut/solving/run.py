"""One call of the core, and its result in the caller's terms."""

import math
import time
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _core
from ..base.records import assembled, plain_mask
from ..base.validation import Mask, frozen
from ..errors import BalanceError, InputError, InternalError
from ..problem.grains import grain_of
from ..problem.problem import LEAST_VALUE, Problem, cut_edges_of, rounded
from ..problem.reduction import WEIGHT_RANGE, Reduction, opposite_arcs, trimmed
from ..results.boundary import Boundary
from ..results.certificate import Certificate
from ..results.cut import OPTIMAL_RATIO, Cut, Status
from ..results.diagnostics import Diagnostics
from .limits import check_memory
from .masks import side_mask
from .options import Options, share_of_time
from .progress import reporter

#: Weights within this factor of 1 are left as they are.
_ORDINARY = 2.0**64
#: Each solve moves the scale by most of `WEIGHT_RANGE`, so this many cross the whole range of floats.
_MOST_SCALES = 10


def solve(problem: Problem, options: Options, initial: Any = None) -> Cut:
    """Solve with the heaviest edge near 1, and again at the cut's own scale if that is far from it."""
    began = time.monotonic()
    check_memory(problem.hypergraph, options.certify)
    start = None if initial is None else plain_mask(side_mask(problem.hypergraph, initial))
    exponent = _exponent_for(float(problem.hypergraph.edge_weights.max(initial=0)))
    for _ in range(_MOST_SCALES):
        cut = _solve_at(exponent, problem, options, start, began)
        heaviest = float(problem.hypergraph.edge_weights[cut.cut_edges].max(initial=0))
        if not heaviest or abs(math.log2(heaviest) + exponent) < math.log2(WEIGHT_RANGE / _ORDINARY):
            break
        exponent, start = _exponent_for(heaviest), cut.mask
    if (
        heaviest
        and not LEAST_VALUE <= min(cut.value, cut.cut_weight) <= max(cut.value, cut.cut_weight) < math.inf
    ):
        raise InputError(
            f"the best cut weighs {cut.cut_weight:.3g} and scores {cut.value:.3g}, which is "
            "beyond what a float can hold in full; rescale all the edge weights, or all the vertex weights"
        )
    return cut


def _exponent_for(weight: float) -> int:
    """The power of two that brings a weight near 1."""
    return 0 if 1 / _ORDINARY < weight < _ORDINARY else -math.frexp(weight)[1]


def _solve_at(exponent: int, problem: Problem, options: Options, start: Mask | None, began: float) -> Cut:
    """Solve the reduced hypergraph in the core, and restate the result for the caller's."""
    hypergraph, inside, outside = problem.hypergraph, problem.inside, problem.outside
    source, kept = trimmed(hypergraph, exponent)
    # The paper's algorithm runs on the arcs as they are given.
    partners = None if options.method == "chan-sun" else opposite_arcs(source)
    reduction = Reduction(source, problem.penalty, partners)
    scaled = replace(problem, weights=np.ldexp(problem.weights, _exponent_for(float(problem.weights.sum()))))
    unit = problem.unit(exponent) / scaled.unit(0) if problem.weights.any() else Fraction(1)
    # The core's copy is made on first use, and the time limit counts that too.
    _ = reduction.hypergraph._native
    found = _run_core(scaled, reduction, share_of_time(options, began, 1), start, rounded(unit))

    mask = frozen(found["mask"][: hypergraph.num_vertices])
    if not mask[inside].all() or mask[outside].any():
        raise InternalError("the solver moved a fixed vertex")
    if not problem.is_in_range(mask):
        raise BalanceError("no side was found that meets the limits on its share by more than rounding")
    cut_edges = cut_edges_of(hypergraph, mask)
    cut_weight = problem.cut_weight(mask, cut_edges)
    proved = Fraction(found["lower_bound"])
    if problem.objective == "cut_weight" and found["certificate"]["kind"] == "cases":
        grain = Fraction(grain_of(reduction.hypergraph.edge_weights))
        proved = math.ceil(proved / grain) * grain if grain else proved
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
            found["rounds"], found["embedding"][: len(mask)].copy(), edge_load
        ),
        fixed_inside=frozen(inside),
        fixed_outside=frozen(outside),
        penalty=problem.penalty,
        boundary=Boundary.of(hypergraph, cut_edges),
        max_share=problem.max_share,
        imbalance=problem.imbalance,
    )


def with_side(cut: Cut, problem: Problem, mask: Mask, target_ratio: float) -> Cut:
    """Another side of the same problem, under the same proof."""
    cut_edges = cut_edges_of(problem.hypergraph, mask)
    cut_weight = problem.cut_weight(mask, cut_edges)
    value = problem.value(mask, cut_weight)
    lower_bound = min(cut.lower_bound, value)
    return replace(
        cut,
        mask=frozen(mask),
        cut_edges=frozen(cut_edges),
        cut_weight=cut_weight,
        value=value,
        lower_bound=lower_bound,
        status=status_of(value, lower_bound, target_ratio, cut.status),
        boundary=Boundary.of(problem.hypergraph, cut_edges),
    )


def status_of(value: float, lower_bound: float, target_ratio: float, ending: Status) -> Status:
    """The status of a cut that may be another than the one with which a run ended."""
    if value <= lower_bound * OPTIMAL_RATIO:
        return "optimal"
    if lower_bound > 0 and value <= lower_bound * target_ratio:
        return "target_reached"
    return "stalled" if ending in ("optimal", "target_reached") else ending


def _run_core(
    problem: Problem, reduction: Reduction, options: Options, start: Mask | None, unit: float
) -> dict[str, Any]:
    """The core's result, with the figures of its rounds multiplied by `unit`."""
    request = options.checked() | {
        "objective": problem.objective,
        "least_shares": problem.least_shares if problem.weights.any() else (0, 0),
        "inside": problem.inside.astype(np.uint32),
        "outside": problem.outside.astype(np.uint32),
        "initial": None if start is None else reduction.side(start),
    }

    def restated(alpha: float, case: str, value: float, bound: float, *others: float) -> tuple[Any, ...]:
        return alpha * unit, case, value * unit, bound * unit, *others

    try:
        with reporter(options.progress) as report:
            watch = None if report is None else lambda *figures: report(*(figures and restated(*figures)))
            found = _core.solve(
                reduction.hypergraph._native, reduction.weights(problem.weights), request, watch
            )
    except InputError as error:
        if reduction.gadget_count and str(reduction.hypergraph.num_vertices) in str(error).split():
            raise InputError(
                f"{error}; the penalty's gadgets add {reduction.gadget_count} vertices"
            ) from None
        raise
    return found | {"rounds": [restated(*figures) for figures in found["rounds"]]}
