"""Clusters, and the tree of cuts that parts them."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import count
from ..base.extras import require
from ..base.validation import Floats, Integers
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..io.convert import as_hypergraph
from ..problem.penalties import PenaltyLike, tabulated
from ..problem.problem import Objective, Problem
from ..results.cut import Cut
from ..solving.constraints import posed
from ..solving.options import Method, Options
from ..solving.progress import Progress
from ..solving.request import check_request
from ..solving.scoring import VertexWeights
from ..solving.series import Ending, Series
from .components import components, warn_of_components
from .expansions import expansions
from .partition import partition
from .splits import Splitter
from .tables import as_html, as_text
from .tree import Part, in_order_of_first, tree_of

#: The most of the time that the clusters take before their tree, and the same under an endless effort.
_CLUSTER_TIME, _ENDLESS_CLUSTER_TIME = 0.9, 0.5
_UNFINISHED = {"time_limit": "unfinished: the time ran out", "stopped": "unfinished: progress stopped it"}
#: Edges and vertices this far below the heaviest are out of the solver's range, which squares vertex weights.
_FAINT_EDGE, _FAINT_VERTEX = 1e-200, 1e-100


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """Clusters, and the cuts that made them. It prints as a table of their sizes and expansions.

    Attributes
    ----------
    labels : array of int
        Each vertex's cluster, by position. Clusters are numbered in order of their first vertex.
    by_vertex : dict
        The same, by label.
    clusters : tuple of frozenset
    tree : Part
    cuts : tuple of Cut
        In the order in which they were applied.
    separations : tuple of (tuple of int, tuple of int)
        For each of `cuts`, the clusters on its side, and those in the rest of its part.
    expansions : tuple of float
        Each cluster's expansion in the whole hypergraph, as `evaluate` gives it.
    status : {"completed", "time_limit", "stopped"}
        Unless it is "completed", the clusters, the tree or the bounds are the best found so far.
    """

    vertices: Labels
    labels: Integers
    clusters: tuple[frozenset[Hashable], ...]
    tree: Part
    cuts: tuple[Cut, ...]
    expansions: tuple[float, ...] = ()
    status: Ending = "completed"

    @classmethod
    def _growing(cls, grow: Callable[[], tuple[Part, tuple[Cut, ...]]], **others: Any) -> Clustering:
        """One whose tree and cuts are made when they are first asked for."""
        clustering = object.__new__(cls)
        vars(clustering).update(others, _grow=grow)
        return clustering

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in ("tree", "cuts"):
                vars(self).update(zip(("tree", "cuts"), self._grow(), strict=True))
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def by_vertex(self) -> dict[Hashable, int]:
        return dict(zip(self.vertices, self.labels.tolist(), strict=True))

    @cached_property
    def separations(self) -> tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]:
        parts = [self.tree]
        for part in parts:
            parts += part.children
        under: dict[Part, tuple[int, ...]] = {}
        for part in reversed(parts):
            own = [] if part.label is None else [part.label]
            under[part] = tuple(sorted(own + [label for child in part.children for label in under[child]]))
        halves = {id(part.cut): part.children for part in parts}
        return tuple((under[side], under[rest]) for side, rest in (halves[id(cut)] for cut in self.cuts))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each vertex, and the columns ``vertex`` and ``cluster``."""
        return require("pandas", "pandas").DataFrame({"vertex": list(self.vertices), "cluster": self.labels})

    def _table(self) -> list[tuple[str, ...]]:
        # An older pickle has no expansions, and a lone cluster is no cut.
        known = {label: f"{value:.6g}" for label, value in enumerate(self.expansions) if value < np.inf}
        rows = [(str(at), str(len(group)), known.get(at, "-")) for at, group in enumerate(self.clusters)]
        return [("cluster", "size", "expansion"), *rows]

    def __repr__(self) -> str:
        note = _UNFINISHED.get(self.status)
        return as_text(self._table()) + (f"\n{note}" if note else "")

    def _repr_html_(self) -> str:
        note = _UNFINISHED.get(self.status)
        return as_html(self._table()) + (f"<p>{note}</p>" if note else "")


def cluster(
    hypergraph: Any,
    k: int | None = None,
    weights: VertexWeights = "degree",
    *,
    objective: Objective = "expansion",
    method: Method = "auto",
    balance: float | None = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
    penalty: PenaltyLike = None,
) -> Clustering:
    """Split a hypergraph into clusters, and arrange them in a tree of cuts.

    The clusters are sought together, as groups that far fewer edges leave than chance would have. Direction
    counts where one-way cuts explain the edges better. The tree then parts them by the best cuts that keep
    them whole, each time in the part of lowest expansion.

    Each cluster is connected, and no component is split while two others share a cluster. The clusters are
    not of equal size: `bisection` makes equal parts.

    A cut's bound holds for every side of its part. A high ratio usually means that the part has a cheaper
    cut, whose side is too small to be a cluster.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    k : int, optional
        The number of clusters, at most that of the vertices that have weight. By default it is chosen, by
        modularity at a resolution where the clusters are stable.
    objective : {"expansion", "sparsity"}
        What the tree's cuts minimise, and are scored by.
    balance : float, optional
        The least share of a part's weight on each side of its cut. If the clusters allow no such tree, they
        are made by balanced cuts instead, and need not be connected.
    time_limit : float, optional
        Seconds for all the work together, after which the best clusters so far come back.
    penalty : float or callable, optional
        As for `sparsest_cut`. It prices the clusters' boundaries and the tree's cuts.
    method, certify, target_ratio
        As for `sparsest_cut`, and used for each cut's bound.
    weights, effort, seed, threads, progress
        As for `sparsest_cut`.

    Returns
    -------
    Clustering

    Raises
    ------
    BalanceError
        If too few parts can be split at the balance.

    Examples
    --------
    >>> import hypercut
    >>> clustering = hypercut.cluster(hypercut.generators.barbell(4), 2)
    >>> clustering.labels.tolist(), clustering.tree.cut.status
    ([0, 0, 0, 0, 1, 1, 1, 1], 'optimal')
    """
    given = as_hypergraph(hypergraph)
    given._refuse_infinite("clustering")
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    series, k = Series(options), None if k is None else count(k, "k", 1)
    whole, omega = _without_faint(given, given._resolve_weights(weights))
    check_request(objective, options, balance)
    prices, weighted = tabulated(whole, penalty), np.count_nonzero(omega)
    if k is not None and k > weighted:
        raise InputError(f"k is {k}, but only {weighted} vertices have weight")
    if not weighted:
        raise InputError('no vertex has weight; without edges, pass weights="uniform"')
    problem = Problem(whole, omega, objective)
    undirected = given.to_undirected()
    found: Integers = np.zeros(whole.num_vertices, np.intp)
    component = components(undirected)
    if k != 1 and weighted > 1:
        problem = posed(whole, omega, objective, balance=balance)
        step = series.step(_CLUSTER_TIME if math.isfinite(effort) else _ENDLESS_CLUSTER_TIME)
        found, is_cut_short = partition(undirected, omega, k, penalty, step)
        series.note(is_cut_short)

    @cache
    def grown() -> tuple[Part, tuple[Cut, ...], Integers]:
        splits = Splitter(problem, found, component, penalty, series).splits() if found.any() else []
        return tree_of(problem, splits, penalty, series)

    # Out of time, the tree only halves the clusters as they are, and can wait until it is asked for.
    labels = in_order_of_first(found) if found.any() and not balance and series.is_over() else grown()[2]
    warn_of_components(component, omega, labels, k)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    clusters = tuple(frozenset(select(whole.vertices, own)) for own in members)
    scores = expansions(given, labels, omega, prices)
    return Clustering._growing(
        lambda: grown()[:2],
        vertices=whole.vertices,
        labels=labels,
        clusters=clusters,
        expansions=scores,
        status=series.ending,
    )


def _without_faint(hypergraph: Hypergraph, omega: Floats) -> tuple[Hypergraph, Floats]:
    """With 0 for the weights that are all but 0, such as a Gaussian kernel has."""
    weights = hypergraph.edge_weights
    kept = np.where(weights < _FAINT_EDGE * weights.max(initial=0), 0, weights)
    if not np.array_equal(kept, weights):
        sides, labels = (hypergraph._tails, hypergraph._heads), hypergraph.edge_labels
        hypergraph = Hypergraph._assemble(
            hypergraph.vertices, *sides, kept, labels, hypergraph.vertex_weights
        )
    return hypergraph, np.where(omega < _FAINT_VERTEX * omega.max(initial=0), 0, omega)
