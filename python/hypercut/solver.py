"""The sparsest cut and the edge expansion."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from . import _core
from .arguments import count, positive_number, real_number
from .boundary import Boundary
from .certificate import Certificate
from .constraints import fixed_positions
from .convert import as_hypergraph
from .cut import OPTIMAL_RATIO, Cut, Objective, Status
from .diagnostics import Diagnostics
from .errors import InputError, InputTypeError, InternalError, warn
from .hypergraph import Hypergraph
from .masks import side_mask
from .penalties import PenaltyLike, tabulated
from .progress import Progress, reporter
from .records import assembled, plain_mask
from .reduction import Reduction, opposite_arcs
from .scoring import VertexWeights, evaluate
from .validation import Floats, brief, frozen

Method = Literal["auto", "primal-dual", "chan-sun", "exact"]

_SHOWN_SIZES = 5


def sparsest_cut(
    hypergraph: Any,
    weights: VertexWeights = None,
    *,
    method: Method = "auto",
    balance: float | None = None,
    inside: Any = None,
    outside: Any = None,
    penalty: PenaltyLike = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Cut:
    """Find a side S of low sparsity, and prove how far from the lowest it can be.

    An edge is cut when its tail meets S and its head meets the rest. With ω the vertex weights::

        sparsity(S) = cut weight / (ω(S) · ω(rest))

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    weights : "uniform", "degree", array or mapping by label, optional
        Finite and at least 0, with at least two above 0. By default the hypergraph's own, or else ones.
    method : {"auto", "primal-dual", "chan-sun", "exact"}
        The tuned solver; the paper's algorithm alone, up to 2,000 vertices and without `balance`; or
        a proved optimum, by branch and bound, which can take very long without a `time_limit`. "auto"
        enumerates up to 20 vertices and uses the tuned solver above.
    balance : float, optional
        The least share of the weight on each side, up to 0.5.
    inside, outside : collection of labels or boolean array, optional
        Vertices that the side must hold, and must not. The bound is for the sides that obey them.
    penalty : float or callable, optional
        A cut edge then costs its weight times ``penalty(count, size)``, where `count` is the fewer of its
        tail inside and its head outside, and `size` its number of members. The function takes arrays. It must
        be positive, non-decreasing and concave in `count`, with 0 at count 0. A number δ means min(count, δ).
    initial : collection of labels, boolean array or Cut, optional
        A side to improve on. If it meets the constraints, the result is never worse.
    certify : bool
        False skips the work on the bound, which stays true and may be 0.
    target_ratio : float
        Stop once `value / lower_bound` is at most this.
    effort : float
        Multiplies the budget of work. `math.inf` needs a `time_limit`, and uses it until the target is met.
    time_limit : float, optional
        Seconds, after which the best cut and bound so far come back.
    seed : int
        Without `time_limit`, one seed gives one result at any thread count.
    threads : int, optional
        By default, every core.
    progress : bool or callable, optional
        By default, a bar once a run passes two seconds, in a terminal or notebook. A callable gets each
        `Round`, and stops the run by returning a true value.

    Returns
    -------
    Cut

    Raises
    ------
    BalanceError
        If no side meets the balance, or none was found.
    InputError
        If `inside` and `outside` allow no cut, or the penalty is not concave.

    Warns
    -----
    HypercutWarning
        If the hypergraph is not strongly connected and so the cut weighs 0.

    Examples
    --------
    >>> import hypercut
    >>> cut = hypercut.sparsest_cut(hypercut.generators.barbell(20))
    >>> len(cut.side), cut.value, cut.status
    (20, 0.0025, 'optimal')
    """
    options = Options(method, balance, certify, target_ratio, effort, time_limit, seed, threads, progress)
    options = replace(options, inside=inside, outside=outside, penalty=penalty)
    return _solve_and_warn(hypergraph, weights, "sparsity", initial, options)


def expansion(
    hypergraph: Any,
    weights: VertexWeights = "degree",
    *,
    method: Method = "auto",
    balance: float | None = None,
    inside: Any = None,
    outside: Any = None,
    penalty: PenaltyLike = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Cut:
    """Find a side S of low expansion, and prove how far from the lowest it can be.

    With ω the vertex weights::

        expansion(S) = cut weight / min(ω(S), ω(rest))

    With the default degree weights, networkx calls this conductance. The parameters, errors and warning are
    those of `sparsest_cut`.

    Returns
    -------
    Cut

    Examples
    --------
    >>> import hypercut
    >>> cut = hypercut.expansion(hypercut.generators.cycle(40), "uniform")
    >>> len(cut.side), cut.value, cut.status
    (20, 0.05, 'optimal')
    """
    options = Options(method, balance, certify, target_ratio, effort, time_limit, seed, threads, progress)
    options = replace(options, inside=inside, outside=outside, penalty=penalty)
    return _solve_and_warn(hypergraph, weights, "expansion", initial, options)


@dataclass(frozen=True)
class Options:
    """The options that every solving function takes."""

    method: Method
    balance: float | None
    certify: bool
    target_ratio: float
    effort: float
    time_limit: float | None
    seed: int
    threads: int | None
    progress: Progress
    inside: Any = None
    outside: Any = None
    penalty: PenaltyLike = None

    def checked(self) -> dict[str, Any]:
        """The options in the core's types. The core checks their ranges."""
        if not isinstance(self.method, str):
            raise InputTypeError(f"method must be a string, not {brief(self.method)}")
        if not isinstance(self.certify, bool | np.bool_):
            raise InputTypeError(f"certify must be True or False, not {brief(self.certify)}")
        return {
            "method": self.method,
            "balance": 0.0 if self.balance is None else real_number(self.balance, "balance"),
            "certify": bool(self.certify),
            "target_ratio": real_number(self.target_ratio, "target_ratio"),
            "effort": real_number(self.effort, "effort"),
            "time_limit": None if self.time_limit is None else positive_number(self.time_limit, "time_limit"),
            "seed": count(self.seed, "seed"),
            "threads": None if self.threads is None else count(self.threads, "threads", 1),
        }


def solve(
    hypergraph: Hypergraph, weights: Floats, objective: Objective, initial: Any, options: Options
) -> Cut:
    """Solve the reduced hypergraph in the core, and restate the result for the caller's."""
    request = options.checked()
    request |= {"expansion": objective == "expansion", "initial": None}
    inside, outside = fixed_positions(
        hypergraph, weights, request["balance"], options.inside, options.outside
    )
    request |= {"inside": inside.astype(np.uint32), "outside": outside.astype(np.uint32)}
    penalty = tabulated(hypergraph, options.penalty)
    # The paper's algorithm runs on the hypergraph as it is given.
    partners = None if options.method == "chan-sun" else opposite_arcs(hypergraph)
    reduction = Reduction(hypergraph, penalty, partners)
    if initial is not None:
        request["initial"] = reduction.side(plain_mask(side_mask(hypergraph, initial)))
    found = _run_core(reduction, weights, request, options.progress)

    mask = frozen(found["mask"][: hypergraph.num_vertices])
    if not mask[inside].all() or mask[outside].any():
        raise InternalError("the solver moved a fixed vertex")
    scores = evaluate(hypergraph, mask, weights, penalty=penalty)
    value = getattr(scores, objective)
    # The core's sums and these differ by rounding, which must not part a bound from the value that it met.
    lower_bound = value if found["lower_bound"] >= found["value"] else min(found["lower_bound"], value)
    proof = found["certificate"] | {"ignored": found["ignored"], "pairs_arcs": partners is not None}
    embedding, edge_load = found["embedding"][: len(mask)], reduction.edge_loads(found["edge_load"])
    return Cut(
        vertices=hypergraph.vertices,
        weights=frozen(weights),
        objective=objective,
        balance=request["balance"] or None,
        mask=mask,
        cut_edges=frozen(scores.cut_edges),
        cut_weight=scores.cut_weight,
        value=value,
        lower_bound=lower_bound,
        status=status_of(value, lower_bound, request["target_ratio"], found["status"]),
        certificate=assembled(Certificate, proof, {}),
        diagnostics=Diagnostics._from_rounds(found["rounds"], embedding.copy(), edge_load),
        fixed_inside=frozen(inside),
        fixed_outside=frozen(outside),
        penalty=penalty,
        boundary=Boundary.of(hypergraph, scores.cut_edges),
    )


def status_of(value: float, lower_bound: float, target_ratio: float, ending: Status) -> Status:
    """The status of a cut that may be better than the one with which a run ended."""
    if value <= lower_bound * OPTIMAL_RATIO:
        return "optimal"
    return "target_reached" if lower_bound > 0 and value <= lower_bound * target_ratio else ending


def _run_core(
    reduction: Reduction, weights: Floats, request: dict[str, Any], progress: Progress
) -> dict[str, Any]:
    try:
        with reporter(progress) as report:
            return _core.solve(reduction.hypergraph._native, reduction.weights(weights), request, report)
    except InputError as error:
        if reduction.gadget_count and str(reduction.hypergraph.num_vertices) in str(error).split():
            raise InputError(
                f"{error}; the penalty's gadgets add {reduction.gadget_count} vertices"
            ) from None
        raise


def _solve_and_warn(
    source: Any, weights: VertexWeights, objective: Objective, initial: Any, options: Options
) -> Cut:
    hypergraph = as_hypergraph(source)
    cut = solve(hypergraph, hypergraph._resolve_weights(weights), objective, initial, options)
    if cut.cut_weight == 0:
        sizes = np.sort(np.bincount(hypergraph._native.strong_components()))[::-1]
        shown = ", ".join(map(str, sizes[:_SHOWN_SIZES])) + (", ..." if len(sizes) > _SHOWN_SIZES else "")
        warn(
            f"the hypergraph is not strongly connected, so it has a cut of weight 0. Its {len(sizes)} strong "
            f"components have sizes {shown}. To cut the largest, use largest_strong_component()."
        )
    return cut
