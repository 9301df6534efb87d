"""Clusters, and the tree of cuts that parts them."""

from __future__ import annotations

import time
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import count
from ..base.extras import require
from ..base.validation import Floats, Integers, Mask, frozen
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, select
from ..io.convert import as_hypergraph
from ..problem.penalties import PenaltyLike, tabulated
from ..problem.problem import Objective
from ..results.boundary import Boundary
from ..results.cut import Cut
from ..solving.constraints import posed
from ..solving.options import Method, Options, share_of_time
from ..solving.progress import Progress
from ..solving.request import check_request
from ..solving.run import solve, status_of
from ..solving.scoring import VertexWeights, evaluate
from .components import warn_of_components
from .partition import partition
from .splits import Split, Splitter, part_of
from .strong_core import strong_core
from .tables import as_html, as_text

#: The effort for one cut's bound, as a share of the caller's.
_BOUND_EFFORT = 0.02
#: Edges and vertices this far below the heaviest are out of the solver's range, which squares vertex weights.
_FAINT_EDGE, _FAINT_VERTEX = 1e-200, 1e-100


@pickled_by_name
@dataclass(eq=False)
class Part:
    """A node of the tree of cuts.

    Attributes
    ----------
    vertices : frozenset
    label : int or None
        The cluster's number, for a leaf.
    children : tuple of Part
        The side that the cut edges leave and then the rest, or nothing for a leaf.
    cut : Cut or None
        The split into `children`, with a bound on every side of `hypergraph` that meets the balance.
    hypergraph : Hypergraph or None
        What `cut` is a cut of, for `verify`: the part's `subgraph`, under the vertex weights of the whole.
        Without a balance it keeps only the strong components of over 5% of the heaviest's weight, if the
        split divides those, and it has no direction if they hold under half of the weight.
    """

    vertices: frozenset[Hashable] = field(repr=False)
    label: int | None = None
    children: tuple[Part, ...] = field(default=(), repr=False)
    cut: Cut | None = None
    hypergraph: Hypergraph | None = field(default=None, repr=False)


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
    """

    vertices: Labels
    labels: Integers
    clusters: tuple[frozenset[Hashable], ...]
    tree: Part
    cuts: tuple[Cut, ...]
    expansions: tuple[float, ...] = ()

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
        return as_text(self._table())

    def _repr_html_(self) -> str:
        return as_html(self._table())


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
        Seconds for all the work together.
    penalty : float or callable, optional
        As for `sparsest_cut`. It prices the clusters' boundaries and the tree's cuts.
    method, certify, target_ratio, progress
        As for `sparsest_cut`, and used for each cut's bound.
    weights, effort, seed, threads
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
    given, start = as_hypergraph(hypergraph), time.monotonic()
    k = None if k is None else count(k, "k", 1)
    whole, omega = _without_faint(given, given._resolve_weights(weights))
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    check_request(objective, options, balance)
    prices, weighted = tabulated(whole, penalty), np.count_nonzero(omega)
    if k is not None and k > weighted:
        raise InputError(f"k is {k}, but only {weighted} vertices have weight")
    if not weighted:
        raise InputError('no vertex has weight; without edges, pass weights="uniform"')
    splits = []
    if k != 1 and weighted > 1:
        found = partition(given, omega, k, penalty, share_of_time(options, start, 3))
        splitter = Splitter(whole, omega, int(found.max()) + 1, objective, balance, penalty, options, start)
        splits = splitter.splits(found)

    tree, cuts = Part(frozenset(whole.vertices)), []
    # Each leaf and its members, by its first member.
    leaves: dict[int, tuple[Part, Integers]] = {0: (tree, np.arange(whole.num_vertices))}
    for done, split in enumerate(splits):
        part, _ = leaves.pop(split.members[0])
        step = share_of_time(options, start, len(splits) - done)
        part.hypergraph, part.cut, halves = _certified(whole, omega, split, objective, balance, penalty, step)
        part.children = tuple(Part(frozenset(select(whole.vertices, half))) for half in halves)
        leaves |= {half[0]: (child, half) for child, half in zip(part.children, halves, strict=True)}
        cuts.append(part.cut)

    labels = np.empty(whole.num_vertices, np.intp)
    ordered = [leaves[first] for first in sorted(leaves)]
    for label, (part, members) in enumerate(ordered):
        labels[members] = part.label = label
    warn_of_components(given, omega, labels, k)
    clusters = tuple(part.vertices for part, _ in ordered)
    scores = (evaluate(given, labels == label, omega, penalty=prices) for label in range(len(clusters)))
    return Clustering(
        whole.vertices, labels, clusters, tree, tuple(cuts), tuple(it.expansion for it in scores)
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


def _certified(
    whole: Hypergraph,
    omega: Floats,
    split: Split,
    objective: Objective,
    balance: float | None,
    penalty: PenaltyLike,
    options: Options,
) -> tuple[Hypergraph, Cut, tuple[Integers, Integers]]:
    """What a split is a cut of, that cut in its cheaper direction, and its side and the rest."""
    part, omega = part_of(whole, split.members), omega[split.members]
    kept = np.ones(len(omega), bool)
    if not balance:
        part, kept = _core_of(part, omega, split.side)
    omega, side = omega[kept], split.side[kept]
    forward, backward = (evaluate(part, way, penalty=penalty).cut_weight for way in (side, ~side))
    side, halves = (side, split.halves) if forward <= backward else (~side, split.halves[::-1])
    best = solve(
        posed(part, omega, objective, balance=balance, penalty=penalty),
        replace(options, effort=_BOUND_EFFORT * options.effort),
        side,
    )
    scores = evaluate(part, side, omega, penalty=best.penalty)
    value = getattr(scores, objective)
    lower_bound = min(best.lower_bound, value)
    ending = best.status
    if ending in ("optimal", "target_reached"):  # That was said of another side.
        ending = "stalled" if options.certify else "uncertified"
    cut = replace(
        best,
        mask=frozen(side),
        cut_edges=frozen(scores.cut_edges),
        cut_weight=scores.cut_weight,
        value=value,
        lower_bound=lower_bound,
        status=status_of(value, lower_bound, options.target_ratio, ending),
        boundary=Boundary.of(part, scores.cut_edges),
    )
    return part, cut, halves


def _core_of(part: Hypergraph, omega: Floats, side: Mask) -> tuple[Hypergraph, Mask]:
    """The most of a part on which a bound can be above 0, and the part's vertices that it has."""
    core = strong_core(part, omega)
    if core is None:
        part = part.to_undirected()
        core = strong_core(part, omega)
    if core is None or not (omega[core & side].any() and omega[core & ~side].any()):
        return part, np.ones(len(omega), bool)
    return part._subgraph_of_mask(core), core
