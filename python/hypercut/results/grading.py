"""One proof for other sides."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from ..base.validation import Mask, frozen
from ..errors import CertificateError, InputError
from ..hypergraph import Hypergraph
from ..problem.problem import LEAST_VALUE, Problem, cut_edges_of
from .boundary import Boundary
from .status import status_of

if TYPE_CHECKING:
    from .cut import Cut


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


def graded(cut: Cut, hypergraph: Hypergraph, mask: Mask) -> Cut:
    """The same for a caller's side, which the proof must cover."""
    problem = cut._problem(hypergraph)
    if not _is_of(cut, problem):
        raise InputError(
            "the cut was found on other edges or edge weights; pass the hypergraph that it is of"
        )
    if not (cut.weights[mask].any() and cut.weights[~mask].any()):
        raise InputError(
            f"the {'rest' if cut.weights[mask].any() else 'side'} has no weight, so this is no cut"
        )
    if breach := problem.breach_by(mask):
        way_out = "pass its complement" if problem.allows(~mask) else "solve a problem that allows it"
        raise InputError(
            f"the side, with {float(problem.share_of(mask)):.6g} of the weight, {breach}, "
            f"so the proof does not cover it; {way_out}"
        )
    other = with_side(cut, problem, mask, 1.0)
    check_held(other, hypergraph, "the side")
    if other.value < cut.lower_bound * (1 - 1e-8):
        raise CertificateError(f"the side scores {other.value:.9g}, which refutes the cut's bound")
    return other


def check_held(cut: Cut, hypergraph: Hypergraph, name: str) -> None:
    is_held = LEAST_VALUE <= min(cut.value, cut.cut_weight) <= max(cut.value, cut.cut_weight) < math.inf
    if hypergraph.edge_weights[cut.cut_edges].any() and not is_held:
        raise InputError(
            f"{name} weighs {cut.cut_weight:.3g} and scores {cut.value:.3g}, which is "
            "beyond what a float can hold in full; rescale all the edge weights, or all the vertex weights"
        )


def _is_of(cut: Cut, problem: Problem) -> bool:
    """A cut without a fingerprint knows only its own edges, and how many there are in all."""
    hypergraph = problem.hypergraph
    if cut.diagnostics.fingerprint is not None:
        return cut.diagnostics.fingerprint == hypergraph._fingerprint
    return (
        len(cut.diagnostics.edge_load) == hypergraph.num_edges
        and cut._has_edges_in(hypergraph)
        and math.isclose(problem.cut_weight(cut.mask, cut.cut_edges), cut.cut_weight)
    )
