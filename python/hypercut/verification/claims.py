"""A cut's claims, and the bound that each kind of certificate gives. See `docs/bound.md`."""

from typing import Any

import numpy as np

from ..convert import as_hypergraph
from ..cut import Cut, check_cut
from ..errors import CertificateError
from ..hypergraph import Hypergraph
from ..scoring import evaluate
from ..validation import Floats, brief
from .connectivity import Connectivity
from .demands import Demands
from .eigenvalue import is_covered
from .enumeration import lowest_score
from .requirement import require

#: What sums of weights can lose to rounding.
ROUNDING = 1e-9


def verify(hypergraph: Any, cut: Cut) -> float:
    """Recompute a cut's value and lower bound, trusting nothing that the solver computed.

    For a certificate of flows, with D their demands' Laplacian, K the wanted demands' and c the largest
    ratio of an edge's load to its weight::

        every side's score ≥ λ / c,   given that D - λK is positive semidefinite

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    cut : Cut
        Its claims are about its own `objective`, `weights` and `balance`.

    Returns
    -------
    float
        The bound that the certificate proves. Above 2,000 vertices the test of λ is randomised, and accepts
        a false one with probability at most `cut.certificate.failure_probability`.

    Raises
    ------
    CertificateError
        If the side's score, its balance, the bound or the status is not as claimed.

    Examples
    --------
    >>> import hypercut
    >>> network = hypercut.generators.random(60, 300)
    >>> cut = hypercut.sparsest_cut(network)
    >>> cut.lower_bound <= hypercut.verify(network, cut) <= cut.value
    True
    """
    hypergraph = as_hypergraph(hypergraph)
    check_cut(cut)
    try:
        _check_side(hypergraph, cut)
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            bound = _bound(hypergraph, cut)
        claim = f"the cut claims a bound of {cut.lower_bound:.9g}, but its certificate proves {bound:.9g}"
        require(cut.lower_bound <= bound * (1 + ROUNDING), claim)
        require(
            cut.status != "optimal" or cut.value <= bound * (1 + 1e-6 + ROUNDING),
            "the cut is not proved optimal",
        )
    except CertificateError:
        raise
    except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError) as error:
        raise CertificateError(
            f"the certificate is malformed, or is for another hypergraph: {error}"
        ) from error
    return bound


def _check_side(hypergraph: Hypergraph, cut: Cut) -> None:
    same = cut._has_vertices(hypergraph.vertices)
    require(same, "the cut is of a hypergraph with other vertices, or in another order")
    require(cut.objective in ("sparsity", "expansion"), f"the objective {brief(cut.objective)} is unknown")
    scores = evaluate(hypergraph, cut.mask, cut.weights)
    require(np.array_equal(scores.cut_edges, cut.cut_edges), "the side cuts other edges than it claims")
    for name, claimed, found in (
        ("cut weight", cut.cut_weight, scores.cut_weight),
        (cut.objective, cut.value, getattr(scores, cut.objective)),
    ):
        require(
            abs(claimed - found) <= ROUNDING * found < np.inf,
            f"the side's {name} is {found:.9g}, not {claimed:.9g}",
        )
    lighter = min(cut.weights[cut.mask].sum(), cut.weights[~cut.mask].sum()) / cut.weights.sum()
    require(lighter >= _least_share(cut), f"a side holds {lighter:.6g} of the weight, less than the balance")


def _least_share(cut: Cut) -> float:
    return (cut.balance or 0.0) * (1 - ROUNDING)


def _bound(hypergraph: Hypergraph, cut: Cut) -> float:
    certificate, weights = cut.certificate, np.array(cut.weights, float)
    if certificate.kind == "trivial":
        return 0.0
    if certificate.kind == "enumeration":
        return lowest_score(hypergraph, weights, cut.objective, (cut.balance or 0.0) * (1 - ROUNDING / 10))

    # A balanced side keeps most of its weight when a little is ignored.
    total, weights[certificate.ignored] = weights.sum(), 0
    lost = cut.weights[weights == 0].sum() / total
    require(
        lost == 0 or lost < _least_share(cut), "the certificate ignores more weight than the balance allows"
    )
    factor = (1 - lost / _least_share(cut) if lost else 1) * (1 - ROUNDING)
    factor /= weights.sum() ** (2 if cut.objective == "sparsity" else 1)
    if certificate.kind == "connectivity":
        require(certificate.threshold > 0 and certificate.goal > 0, "the threshold and goal must be positive")
        search = Connectivity(
            hypergraph, weights / weights.sum(), cut.objective, certificate.threshold, certificate.goal
        )
        require(search.holds(), "a few edges cut off more weight than the bound allows")
        return float(factor * certificate.goal)
    require(certificate.kind == "flows", f"the kind of certificate, {brief(certificate.kind)}, is unknown")
    return float(factor * _flow_bound(hypergraph, weights, cut))


def _flow_bound(hypergraph: Hypergraph, weights: Floats, cut: Cut) -> float:
    duals, bounds = cut.certificate.duals, []
    sides, pivots = sorted(dual.pivot_side for dual in duals), {dual.pivot for dual in duals}
    require(
        sides in (["either"], ["inside", "outside"]) and len(pivots) == 1, "the duals leave some sides out"
    )
    for dual in duals:
        demands = Demands(hypergraph, weights, dual)
        # Demands between all vertices and any distribution ask for at least the lighter side's share.
        centre = demands.shares / 2 if cut.objective == "sparsity" else dual.centre / dual.centre.sum()
        require(np.all(centre >= 0) and 0 < dual.eigenvalue < np.inf, "the wanted demands must be positive")
        require(
            is_covered(demands, centre, dual),
            f"the routed demands do not have eigenvalue {dual.eigenvalue:.9g}",
        )
        loaded = demands.loads > 0
        require(np.all(hypergraph.edge_weights[loaded] > 0), "an edge of weight 0 carries flow")
        bounds.append(dual.eigenvalue / np.max(demands.loads[loaded] / hypergraph.edge_weights[loaded]))
    return float(min(bounds))
