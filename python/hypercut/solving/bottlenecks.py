"""The several best cuts that differ in their edges."""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.arguments import count as whole_count
from ..base.validation import Floats, Mask
from ..io.convert import as_hypergraph
from ..problem.penalties import PenaltyLike
from ..problem.problem import Objective, Problem
from ..results.cut import Cut
from .constraints import posed
from .options import Method, Options, share_of_time
from .progress import Progress
from .request import check_request
from .run import solve, with_side
from .scoring import VertexWeights

#: The edges of a cut that was met weigh this many times as much, and again each time that they come back.
_TOLL = 4.0
#: The part of the effort that goes to a later search, and the most of those for each cut that is asked for.
_SEARCH_EFFORT, _SEARCHES_PER_CUT = 0.25, 3


def bottlenecks(
    hypergraph: Any,
    count: int = 5,
    weights: VertexWeights = None,
    *,
    objective: Objective = "sparsity",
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
) -> list[Cut]:
    """Find up to `count` good cuts, of which no two share more than half of either's cut weight.

    The first is the result of one solve. Each later one comes from a short search in which the edges of the
    earlier ones are dearer. All carry the bound of the whole problem, so a later cut's `ratio` says how far
    it is from the best of all cuts, and not from the best that is distinct.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    count : int
    objective : {"sparsity", "expansion"}
    time_limit : float, optional
        Seconds for all the cuts together.

    The other parameters are those of `sparsest_cut`.

    Returns
    -------
    list of Cut
        Best first.

    Examples
    --------
    >>> import hypercut
    >>> chain = hypercut.Hypergraph.undirected({"x": (1, 2), "y": (2, 3), "z": (3, 4)}, [1, 9, 2])
    >>> [cut.boundary.labels for cut in hypercut.bottlenecks(chain, 2)]
    [('x',), ('z',)]
    """
    hypergraph, count, start = as_hypergraph(hypergraph), whole_count(count, "count", 1), time.monotonic()
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    check_request(objective, options)
    asked = {
        "balance": balance,
        "max_share": max_share,
        "inside": inside,
        "outside": outside,
        "penalty": penalty,
    }
    problem = posed(hypergraph, hypergraph._resolve_weights(weights), objective, **asked)
    first = solve(problem, share_of_time(options, start, min(count, 2)), initial)
    met, taken = [first], [first]
    tolls, dearer = np.ones(hypergraph.num_edges), first.cut_edges
    search = replace(options, method="auto", certify=False, progress=False)
    search = replace(search, effort=_SEARCH_EFFORT * (effort if math.isfinite(effort) else 1))
    for _ in range(_SEARCHES_PER_CUT * (count - 1)):
        if len(taken) >= count or first.status == "stopped" or not hypergraph.edge_weights[dearer].any():
            break
        tolls[dearer] *= _TOLL
        mask = _cheapest(problem, tolls, share_of_time(search, start, count - len(taken)))
        met.append(with_side(first, problem, mask, target_ratio))
        taken, dearer = _distinct(met, problem), met[-1].cut_edges
        if not any(cut is met[-1] for cut in taken):
            # Only the edges that it has in common with better cuts stand in the way of a new one.
            dearer = np.intersect1d(dearer, np.concatenate([cut.cut_edges for cut in taken]))
            tolls[dearer] *= _TOLL**2
        if time_limit is not None and time.monotonic() - start >= time_limit:
            break
    return taken[:count]


def _cheapest(problem: Problem, tolls: Floats, options: Options) -> Mask:
    hypergraph = problem.hypergraph
    with np.errstate(over="ignore", invalid="ignore"):
        weights = np.nan_to_num(hypergraph.edge_weights * tolls, posinf=np.finfo(float).max / len(tolls))
    return solve(replace(problem, hypergraph=hypergraph.reweighted(weights)), options).mask


def _distinct(cuts: list[Cut], problem: Problem) -> list[Cut]:
    """The cuts, best first, without those that share too much with a better one."""

    def overlaps(cut: Cut, other: Cut) -> bool:
        common = np.intersect1d(cut.cut_edges, other.cut_edges)
        is_half = (2 * problem.cut_weight(it.mask, common) > it.cut_weight for it in (cut, other))
        return np.array_equal(cut.cut_edges, other.cut_edges) or any(is_half)

    taken: list[Cut] = []
    for cut in sorted(cuts, key=lambda cut: cut.value):
        if not any(overlaps(cut, other) for other in taken):
            taken.append(cut)
    return taken
