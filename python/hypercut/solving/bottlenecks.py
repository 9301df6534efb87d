"""The several best cuts that differ in their edges."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.arguments import count as whole_count
from ..base.validation import Floats, Integers
from ..io.convert import as_hypergraph
from ..problem.penalties import PenaltyLike, factors
from ..problem.problem import Objective, Problem
from ..results.cut import Cut
from ..results.diagnostics import Round
from ..results.grading import with_side
from ..results.status import status_of
from .constraints import posed
from .options import Method, Options
from .progress import Progress
from .request import check_request
from .scoring import VertexWeights
from .series import Series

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
    hypergraph, count = as_hypergraph(hypergraph), whole_count(count, "count", 1)
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    series = Series(options)
    check_request(objective, options)
    asked = {
        "balance": balance,
        "max_share": max_share,
        "inside": inside,
        "outside": outside,
        "penalty": penalty,
    }
    problem = posed(hypergraph, hypergraph._resolve_weights(weights), objective, **asked)
    first = series.solve(problem, series.step(1 / min(count, 2)), initial)
    met, tolls, dearer = _Met(problem), np.ones(hypergraph.num_edges), first.cut_edges
    met.add(first)
    for _ in range(_SEARCHES_PER_CUT * (count - 1)):
        if len(met.taken) >= count or not hypergraph.edge_weights[dearer].any() or series.is_over():
            break
        with np.errstate(over="ignore"):
            tolls[dearer] *= _TOLL
        search = _showing(first, series.search(1 / (count - len(met.taken)), _SEARCH_EFFORT))
        cut = with_side(first, problem, series.solve(_tolled(problem, tolls), search).mask, target_ratio)
        dearer = cut.cut_edges
        if not met.add(cut):
            # Only the edges that it has in common with better cuts stand in the way of a new one.
            dearer = met.taken_among(dearer)
            with np.errstate(over="ignore"):
                tolls[dearer] *= _TOLL**2
    cuts = met.best()[:count]
    if series.ending == "completed":
        return cuts
    # A short list must not pass for all that there is.
    return [
        replace(cut, status=status_of(cut.value, cut.lower_bound, target_ratio, series.ending))
        for cut in cuts
    ]


def _tolled(problem: Problem, tolls: Floats) -> Problem:
    hypergraph = problem.hypergraph
    with np.errstate(over="ignore", invalid="ignore"):
        weights = np.nan_to_num(hypergraph.edge_weights * tolls, posinf=np.finfo(float).max / len(tolls))
    return replace(
        problem, hypergraph=hypergraph.reweighted(np.where(hypergraph._is_infinite, np.inf, weights))
    )


def _showing(first: Cut, search: Options) -> Options:
    """A search under tolls reports the first cut's figures, since its own are of another problem."""
    if not callable(report := search.progress):
        return search

    def restated(figures: Round) -> object:
        return report(figures._replace(value=first.value, lower_bound=first.lower_bound))

    return replace(search, progress=restated)


class _Met:
    """The cuts so far, by number. Those are `taken` that share too much with no better one that is."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._cuts: list[Cut] = []
        self.taken: set[int] = set()
        #: For each cut, those that it shares too much with.
        self._rivals: list[set[int]] = []
        #: For each edge, the cuts that have it, and what it costs each.
        self._costs: defaultdict[int, dict[int, float]] = defaultdict(dict)

    def add(self, cut: Cut) -> bool:
        """Whether the cut is taken. It is compared only with those that it has an edge in common with."""
        new, common = len(self._cuts), defaultdict(list)
        for edge, cost in zip(cut.cut_edges.tolist(), self._edge_costs(cut).tolist(), strict=True):
            for other, own in self._costs[edge].items():
                common[other].append((cost, own))
            self._costs[edge][new] = cost
        rivals = {other for other, costs in common.items() if _overlap(cut, self._cuts[other], costs)}
        if not cut.cut_edges.size:
            rivals = {other for other, it in enumerate(self._cuts) if not it.cut_edges.size}
        for other in rivals:
            self._rivals[other].add(new)
        self._cuts.append(cut)
        self._rivals.append(rivals)

        beaten = rivals & self.taken
        if not beaten:
            self.taken.add(new)
        elif all(cut.value < self._cuts[other].value for other in beaten):
            self.taken = set()
            for number in sorted(range(new + 1), key=self._rank):
                if self.taken.isdisjoint(self._rivals[number]):
                    self.taken.add(number)
        return new in self.taken

    def taken_among(self, edges: Integers) -> Integers:
        """Those of these edges that a taken cut has."""
        return np.compress([not self.taken.isdisjoint(self._costs[edge]) for edge in edges.tolist()], edges)

    def best(self) -> list[Cut]:
        return [self._cuts[number] for number in sorted(self.taken, key=self._rank)]

    def _rank(self, number: int) -> tuple[float, int]:
        return self._cuts[number].value, number

    def _edge_costs(self, cut: Cut) -> Floats:
        hypergraph, penalty, edges = self._problem.hypergraph, self._problem.penalty, cut.cut_edges
        if penalty is None:
            return hypergraph.edge_weights[edges]
        sides = hypergraph.tails[edges], hypergraph.heads[edges]
        return hypergraph.edge_weights[edges] * factors(penalty, *sides, cut.mask)


def _overlap(cut: Cut, other: Cut, common: list[tuple[float, float]]) -> bool:
    """Whether two cuts share too much, given what each edge that both have costs each."""
    own, others = map(sum, zip(*common, strict=True))
    is_same = len(common) == len(cut.cut_edges) == len(other.cut_edges)
    return is_same or 2 * own > cut.cut_weight or 2 * others > other.cut_weight
