"""A cut's claims, and the bound that each kind of certificate gives. See `docs/bound.md`."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..base.records import checked
from ..errors import CertificateError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import are_same
from ..io.convert import as_hypergraph
from ..problem.penalties import tabulated
from ..problem.problem import LEAST_VALUE, Problem, cut_edges_of, rounded
from ..results.boundary import Boundary
from ..results.cut import Cut, check_cut
from ..results.partition import Partition
from ..results.status import OPTIMAL_RATIO
from .cases import proved_bound
from .parts import checked_parts, parts_lower_bound
from .reduced import ROUNDING
from .requirement import require
from .size import check_size


def verify(hypergraph: Any, cut: Cut | Partition) -> float:
    """Recompute a cut's value and lower bound, trusting nothing that the solver computed.

    Each kind of certificate has its own proof, which `docs/bound.md` derives.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
        For a result of `vertex_expansion`, the graph or its `neighbourhoods`.
    cut : Cut or Partition
        Its claims are about its own `objective`, `weights`, `penalty` and constraints.

    Returns
    -------
    float
        The bound that the certificate proves. Above 2,000 vertices an eigenvalue's test is randomised, and
        accepts a false one with probability at most `cut.certificate.failure_probability`.

    Raises
    ------
    CertificateError
        If a field is malformed, or the side's score, its constraints, the bound or the status is not as
        claimed.

    Examples
    --------
    >>> import hypercut
    >>> network = hypercut.generators.random(60, 300)
    >>> cut = hypercut.sparsest_cut(network)
    >>> cut.lower_bound <= hypercut.verify(network, cut) <= cut.value
    True
    """
    hypergraph = as_hypergraph(hypergraph)
    if not isinstance(cut, Partition):
        check_cut(cut)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
            return _verified_bound(hypergraph, cut)
    except CertificateError:
        raise
    except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError) as error:
        raise CertificateError(f"the cut is malformed, or is for another hypergraph: {error}") from error


def _verified_bound(hypergraph: Hypergraph, cut: Cut | Partition) -> float:
    same = len(cut.vertices) == hypergraph.num_vertices and are_same(cut.vertices, hypergraph.vertices)
    require(
        same,
        "the cut is of a hypergraph with other vertices, or in another order; "
        "for a cut saved under --largest-component, pass hypergraph.largest_strong_component()",
    )
    if isinstance(cut, Partition):
        hypergraph = hypergraph.to_undirected()
        check_size(cut.certificate, hypergraph.num_vertices, 2 * len(hypergraph._tails.members))
        parts = checked_parts(hypergraph, cut)
        return _checked_claims(parts, parts_lower_bound(hypergraph, parts))
    hypergraph = _solved_hypergraph(hypergraph, cut)
    pins = len(hypergraph._tails.members) + len(hypergraph._heads.members)
    pins *= 2 if cut.one_way else 1
    # A penalty's gadgets add up to a few vertices for each pin.
    check_size(cut.certificate, hypergraph.num_vertices + pins * (cut.penalty is not None), pins)
    cut = checked(Cut, cut, {"vertices": hypergraph.num_vertices, "edges": hypergraph.num_edges})
    asked = replace(cut._problem(hypergraph), penalty=tabulated(hypergraph, cut.penalty))
    _check_scores(asked, cut)
    breach, held = asked.breach_by(cut.mask), float(asked.share_of(cut.mask))
    require(breach is None, f"the side, with {held:.6g} of the weight, {breach}")

    bound = _checked_claims(cut, proved_bound(asked.relaxed(cut.stand_in), cut.certificate))
    _check_boundary(hypergraph, cut)
    return bound


def _checked_claims(found: Cut | Partition, proved: Fraction) -> float:
    bound = rounded(proved)
    require(0 <= bound <= found.value * (1 + 2 * ROUNDING), f"the cut itself refutes a bound of {bound:.9g}")
    bound = min(bound, found.value) if bound >= LEAST_VALUE else 0.0
    claim = f"the cut claims a bound of {found.lower_bound:.9g}, but its certificate proves {bound:.9g}"
    require(found.lower_bound <= min(bound * (1 + ROUNDING), found.value), claim)
    is_optimal = found.value <= bound * (OPTIMAL_RATIO + ROUNDING)
    require(found.status != "optimal" or is_optimal, "the cut is not proved optimal")
    return bound


def _check_scores(problem: Problem, cut: Cut) -> None:
    cut_edges = cut_edges_of(problem.hypergraph, cut.mask)
    require(np.array_equal(cut_edges, cut.cut_edges), "the side cuts other edges than it claims")
    cut_weight = problem.cut_weight(cut.mask, cut_edges)
    for name, claimed, found in (
        ("cut weight", cut.cut_weight, cut_weight),
        (cut.objective, cut.value, problem.value(cut.mask, cut_weight)),
    ):
        is_close = abs(claimed - found) <= ROUNDING * found < np.inf
        require(is_close, f"the side's {name} is {found:.9g}, not {claimed:.9g}")
        if problem.hypergraph.edge_weights[cut_edges].any():
            require(
                found >= LEAST_VALUE, f"the side's {name} must be positive, and of a size to compute with"
            )


def _solved_hypergraph(given: Hypergraph, cut: Cut) -> Hypergraph:
    """A vertex expansion is checked on the neighbourhoods, which are derived here."""
    if cut.is_vertex_expansion:
        is_small = cut.max_share is not None and cut.max_share <= 0.5
        is_asked = is_small and cut.objective == "expansion" and cut.penalty is None and not cut.one_way
        require(is_asked, "the cut's problem is not that of a vertex expansion")
    return cut._solved(given)


def _check_boundary(hypergraph: Hypergraph, cut: Cut) -> None:
    """The copy of the cut edges is what a reader sees, so all that it says must be true."""
    if (copy := cut.boundary) is None:
        return
    true = Boundary.of(hypergraph, cut.cut_edges)
    require(copy.has_edges_of(true), "the cut edges have other labels, weights or members than the cut says")
    # Cuts from before the exponent was stored did not say whether they were undirected.
    is_silent = cut.certificate.exponent is None and not copy.undirected
    require(is_silent or copy.undirected == true.undirected, "the cut is wrong about the edges' direction")
    require(
        copy.has_names_of(true),
        "the cut edges have other labels than the cut says; if a file has lost those, "
        "verify dataclasses.replace(cut, boundary=None)",
    )
