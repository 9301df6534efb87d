"""Clusters by recursive cuts."""

import time
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from ..arguments import count
from ..convert import as_hypergraph
from ..cut import Cut, Objective
from ..errors import BalanceError, InputError
from ..hypergraph import Hypergraph
from ..labels import Labels
from ..progress import Progress
from ..scoring import VertexWeights, evaluate
from ..solver import Method, Options, solve
from ..validation import Floats, Integers, Mask, brief

#: A strong component lighter than this share of the heaviest is too small to become a cluster.
_SUBSTANTIAL = 0.05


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
        The cut that split this part, with its bound.
    hypergraph : Hypergraph or None
        What `cut` is a cut of, for `verify`: the part, or its core if it is not strongly connected.
    """

    vertices: frozenset[Hashable] = field(repr=False)
    label: int | None = None
    children: tuple["Part", ...] = field(default=(), repr=False)
    cut: Cut | None = None
    hypergraph: Hypergraph | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """Clusters, and the cuts that made them.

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
    """

    vertices: Labels
    labels: Integers
    clusters: tuple[frozenset[Hashable], ...]
    tree: Part
    cuts: tuple[Cut, ...]

    @cached_property
    def by_vertex(self) -> dict[Hashable, int]:
        return dict(zip(self.vertices, self.labels.tolist(), strict=True))

    def __repr__(self) -> str:
        return f"<Clustering: {len(self.clusters)} clusters of sizes {brief(list(map(len, self.clusters)))}>"


def cluster(
    hypergraph: Any,
    k: int,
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
) -> Clustering:
    """Split a hypergraph into `k` clusters, each time cutting the part of lowest expansion.

    A part's expansion is that of its best cut, `cut weight / min(ω(S), ω(rest))`, with the edges trimmed to
    the part and the vertex weights ω of the whole.

    A part that is not strongly connected could shed single vertices at no cost. So without `balance`, only
    its substantial strong components are cut, and each other vertex joins the side that it has most edges
    with. If those components hold under half of its weight, as in an acyclic part, direction is ignored.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    k : int
        At most the number of vertices that have weight.
    objective : {"expansion", "sparsity"}
        What each cut minimises.
    balance : float, optional
        The least share of a part's weight on each side of its cut.
    time_limit : float, optional
        Seconds for all the cuts together.
    weights, method, certify, target_ratio, effort, seed, threads, progress
        As for `sparsest_cut`, and used for each cut.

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
    whole, k = as_hypergraph(hypergraph), count(k, "k", 1)
    omega = whole._resolve_weights(weights)
    options = Options(method, balance, certify, target_ratio, effort, time_limit, seed, threads, progress)
    deadline = time.monotonic() + (options.checked()["time_limit"] or np.inf)
    if objective not in ("expansion", "sparsity"):
        raise InputError(f'objective is {brief(objective)}, but must be "expansion" or "sparsity"')
    if k > np.count_nonzero(omega):
        raise InputError(f"k is {k}, but only {np.count_nonzero(omega)} vertices have weight")

    tree = Part(frozenset(whole.vertices))
    leaves = {tree: np.ones(whole.num_vertices, bool)}
    splits: dict[Part, _Split | None] = {}
    cuts = []
    while len(leaves) < k:
        for part in [part for part in leaves if part not in splits]:
            if time_limit is not None:
                solves_left = 2 * (k - len(leaves))
                options = replace(options, time_limit=max(deadline - time.monotonic(), 1e-6) / solves_left)
            splits[part] = _split(
                whole._subgraph_of_mask(leaves[part]), omega[leaves[part]], objective, options
            )
        possible = [(part, split) for part in leaves if (split := splits[part])]
        if not possible:
            raise BalanceError(
                f"only {len(leaves)} of {k} clusters were made: no part has a cut with balance {balance}"
            )
        part, split = min(possible, key=lambda pair: pair[1].expansion)
        members = leaves.pop(part)
        first = members.copy()
        first[members] = split.side
        children = {Part(whole._labels(mask)): mask for mask in (first, members & ~first)}
        part.children, part.cut, part.hypergraph = tuple(children), split.cut, split.hypergraph
        leaves |= children
        cuts.append(split.cut)

    labels = np.empty(whole.num_vertices, np.intp)
    ordered = sorted(leaves, key=lambda part: int(leaves[part].argmax()))
    for label, part in enumerate(ordered):
        labels[leaves[part]] = part.label = label
    return Clustering(whole.vertices, labels, tuple(part.vertices for part in ordered), tree, tuple(cuts))


@dataclass(frozen=True)
class _Split:
    hypergraph: Hypergraph
    cut: Cut
    expansion: float
    side: Mask


def _split(part: Hypergraph, omega: Floats, objective: Objective, options: Options) -> _Split | None:
    """The best way to split a part, or None if there is none."""
    if np.count_nonzero(omega) < 2:
        return None
    target, core = (part, np.ones(len(omega), bool)) if options.balance else _core_of(part, omega)
    try:
        cut = solve(target, omega[core], objective, None, options)
    except BalanceError:
        return None
    return _Split(
        target, cut, evaluate(target, cut.mask, cut.weights).expansion, _attached(part, core, cut.mask)
    )


def _core_of(part: Hypergraph, omega: Floats) -> tuple[Hypergraph, Mask]:
    """The hypergraph to cut in a part's place, and the part's vertices that it has."""
    core = _substantial(part, omega)
    if omega[core].sum() < omega.sum() / 2:
        members = _members(part)
        rows = np.split(members.indices, members.indptr[1:-1]) if part.num_edges else []
        edges = [[part.vertices[vertex] for vertex in row] for row in rows]
        part = Hypergraph.undirected(edges, part.edge_weights, vertices=part.vertices)
        core = _substantial(part, omega)
        core |= not core.any()
    return part._subgraph_of_mask(core), core


def _substantial(part: Hypergraph, omega: Floats) -> Mask:
    components = part._native.strong_components()
    held = np.bincount(components, omega) * (np.bincount(components, omega > 0) > 1)
    substantial: Mask = (held > _SUBSTANTIAL * held.max())[components]
    return substantial


def _members(part: Hypergraph) -> csr_array:
    return csr_array((part.tails + part.heads).sign())


def _attached(part: Hypergraph, core: Mask, side: Mask) -> Mask:
    """Extend a side of the core to the whole part, outward along the edges in either direction."""
    members = _members(part)
    edges_of = csr_array(members.T)
    lean = np.zeros(part.num_vertices)
    lean[core] = np.where(side, 1.0, -1.0)
    newest = np.flatnonzero(core)
    while newest.size:
        near = np.unique(members[np.unique(edges_of[newest].indices)].indices)
        newest = near[lean[near] == 0]
        edges = np.unique(edges_of[newest].indices)
        votes = edges_of[newest][:, edges] @ (part.edge_weights[edges] * (members[edges] @ lean))
        lean[newest] = np.where(votes > 0, 1.0, -1.0)
    # A vertex with no way to the core joins the side of more vertices.
    return np.where(lean == 0, lean.sum() > 0, lean > 0)
