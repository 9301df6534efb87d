"""The sparsest cut, the edge and vertex expansion, and the bisection."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..base.arguments import optional_flag, real_number
from ..errors import InputError, warn
from ..hypergraph import Hypergraph
from ..io.convert import as_hypergraph
from ..problem.penalties import PenaltyLike
from ..problem.problem import Objective, Problem
from ..results.cut import Cut
from .constraints import posed
from .masks import side_mask
from .options import Method, Options
from .progress import Progress
from .run import solve
from .scoring import VertexWeights

_SHOWN_SIZES = 5


def sparsest_cut(
    hypergraph: Any,
    weights: VertexWeights = None,
    *,
    method: Method = "auto",
    balance: float | None = None,
    max_share: float | None = None,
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

    An edge is cut when its tail meets S and its head meets the rest, and S cuts none of infinite weight.
    With ω the vertex weights::

        sparsity(S) = cut weight / (ω(S) · ω(rest))

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    weights : "uniform", "degree", array or mapping by label, optional
        Finite and at least 0, with at least two above 0. By default the hypergraph's own, or else ones.
    method : {"auto", "primal-dual", "chan-sun", "exact"}
        The tuned solver; the paper's algorithm alone, without constraints; or
        a proved optimum, by branch and bound, which can take very long without a `time_limit`. "auto"
        enumerates up to 20 vertices and uses the tuned solver above.
    balance : float, optional
        The least share of the weight on each side, up to 0.5.
    max_share : float, optional
        The most of the weight that the side may hold. Under direction, 0.5 asks for a small side that
        little leaves.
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
        If no side meets `balance` and `max_share`, or none was found.
    InputError
        If `inside`, `outside` or edges of infinite weight allow no cut, or the penalty is not concave.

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
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    asked = {
        "balance": balance,
        "max_share": max_share,
        "inside": inside,
        "outside": outside,
        "penalty": penalty,
    }
    return _solve_and_warn(hypergraph, weights, "sparsity", initial, options, **asked)


def expansion(
    hypergraph: Any,
    weights: VertexWeights = "degree",
    *,
    method: Method = "auto",
    balance: float | None = None,
    max_share: float | None = None,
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
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    asked = {
        "balance": balance,
        "max_share": max_share,
        "inside": inside,
        "outside": outside,
        "penalty": penalty,
    }
    return _solve_and_warn(hypergraph, weights, "expansion", initial, options, **asked)


def bisection(
    hypergraph: Any,
    weights: VertexWeights = None,
    *,
    imbalance: float = 0.03,
    one_way: bool = False,
    method: Method = "auto",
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
    """Find a light cut into two nearly equal parts, and prove how far from the lightest it can be.

    The other parameters are those of `sparsest_cut`.

    Parameters
    ----------
    imbalance : float
        A fraction below 1. As in Mt-KaHyPar: with whole vertex weights, each part weighs at most
        ``floor((1 + imbalance) * ceil(total / 2))``, and otherwise ``(1 + imbalance) * total / 2``.
    one_way : bool
        No edge may lead back into the side, whatever it weighs, so the side is the first of two stages.

    Returns
    -------
    Cut
        Its `value` and `lower_bound` are cut weights.

    Raises
    ------
    BalanceError
        If the weights or `one_way` allow no such parts, or none were found.
    InputError
        If the hypergraph is acyclic, with no fixed vertex and no `one_way`, since the cut would weigh 0.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> cut = hypercut.bisection(nx.grid_2d_graph(5, 9), imbalance=0)
    >>> cut.value, cut.status
    (6.0, 'optimal')
    """
    hypergraph = as_hypergraph(hypergraph)
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    asked = {"imbalance": real_number(imbalance, "imbalance"), "inside": inside, "outside": outside}
    asked |= {"penalty": penalty, "one_way": bool(optional_flag(one_way, "one_way"))}
    problem = posed(hypergraph, hypergraph._resolve_weights(weights), "cut_weight", **asked)
    if not one_way and inside is None and outside is None and _is_acyclic(hypergraph):
        raise InputError(
            "the hypergraph has no cycle, so no edge leaves its later half, and its bisection weighs 0. "
            "For two stages with no edge back, pass one_way=True. "
            "To count the edges that cross either way, use to_undirected(); or fix vertices on both sides"
        )
    return _solve_from(initial, problem, options)


def vertex_expansion(
    graph: Any,
    weights: VertexWeights = None,
    *,
    method: Method = "auto",
    balance: float | None = None,
    max_share: float | None = None,
    inside: Any = None,
    outside: Any = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Cut:
    """Find a side S of low vertex expansion, and prove how far from the lowest it can be.

    S holds at most half of the weight, or at most `max_share`. With ω the vertex weights, ones by default::

        vertex expansion(S) = ω(the vertices outside S that an edge leads to from S) / ω(S)

    The other parameters are those of `sparsest_cut`.

    Returns
    -------
    Cut
        A cut of ``hypergraph.neighbourhoods(weights)``, whose cut edges are labelled by those outside
        vertices, which are the separator. `verify` takes it with the graph.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> cut = hypercut.vertex_expansion(nx.path_graph(9), inside=0)
    >>> sorted(cut.side), cut.boundary.labels, cut.value
    ([0, 1, 2, 3], (4,), 0.25)
    """
    max_share = 0.5 if max_share is None else real_number(max_share, "max_share")
    if max_share > 0.5:
        raise InputError(f"max_share is {max_share:g}, but vertex expansion allows at most 0.5")
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    asked = {"balance": balance, "max_share": max_share, "inside": inside, "outside": outside}
    neighbourhoods = as_hypergraph(graph).neighbourhoods(weights)
    cut = _solve_and_warn(neighbourhoods, None, "expansion", initial, options, **asked)
    return replace(cut, is_vertex_expansion=True)


def _is_acyclic(hypergraph: Hypergraph) -> bool:
    """Whether some edge can be cut, and no vertex leads back to itself."""
    if hypergraph._is_undirected or not hypergraph.edge_weights[~hypergraph._has_one_member].any():
        return False
    return bool(np.bincount(hypergraph._strong_components()).max() == 1)


def _solve_from(initial: Any, problem: Problem, options: Options) -> Cut:
    cut = solve(problem, options, initial)
    if initial is not None:
        side = side_mask(problem.hypergraph, initial)
        if not (problem.allows(side) or (problem.hypergraph._is_undirected and problem.allows(~side))):
            warn(
                f"initial, with {float(problem.share_of(side)):.3g} of the weight, "
                f"{problem.breach_by(side)}. The result does not, and so may score worse"
            )
    return cut


def _solve_and_warn(
    source: Any, weights: VertexWeights, objective: Objective, initial: Any, options: Options, **asked: Any
) -> Cut:
    hypergraph = as_hypergraph(source)
    problem = posed(hypergraph, hypergraph._resolve_weights(weights), objective, **asked)
    cut = _solve_from(initial, problem, options)
    if cut.cut_weight == 0:
        sizes = np.sort(np.bincount(hypergraph._strong_components()))[::-1]
        shown = ", ".join(map(str, sizes[:_SHOWN_SIZES])) + (", ..." if len(sizes) > _SHOWN_SIZES else "")
        warn(
            f"the hypergraph is not strongly connected, so it has a cut of weight 0. Its {len(sizes)} strong "
            f"components have sizes {shown}. To cut the largest, use largest_strong_component()."
        )
    return cut
