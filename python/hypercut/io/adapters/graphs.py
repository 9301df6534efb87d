"""Ordinary graphs: networkx and igraph objects, adjacency matrices and arrays of arcs."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ...base.sparse import nonzero_entries
from ...base.validation import Floats, Integers, Mask, check_size, weight_fault
from ...errors import InputError, InputTypeError, warn
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, check_present, locate, positions_by_label
from ...hypergraph.sides import Sides
from .weights import WeightName, attribute_weights, node_weights, refuse_custom

# Single precision keeps about seven digits, and a few operations on it spoil the last.
_ROUNDING = 1e-6


def from_arcs(
    vertices: Iterable[Hashable],
    sources: Integers,
    targets: Integers,
    weights: Any,
    *,
    directed: bool | Mask,
    edge_labels: Iterable[Hashable] | None = None,
    vertex_weights: Any = None,
) -> Hypergraph:
    """One edge for each pair of positions in `vertices`. `directed` is for all of them, or for each."""
    if np.any(directed):
        tails, heads = Sides.from_columns(sources), Sides.from_columns(targets)
        if not np.all(directed):
            both = np.logical_not(directed)
            tails, heads = tails.union(heads, both), heads.union(tails, both)
    else:
        tails = heads = Sides.from_columns(sources, targets)
    return Hypergraph._assemble(vertices, tails, heads, weights, edge_labels, vertex_weights)


def from_pairs(
    vertices: Labels, sources: Integers, targets: Integers, weights: Any, **options: Any
) -> Hypergraph:
    """`from_arcs` for a listing, which may give every undirected edge from both of its ends."""
    found = from_arcs(vertices, sources, targets, weights, **options)
    is_doubled = found._is_undirected and is_mirrored(sources, targets, found.edge_weights)
    return found._on_edges(sources <= targets) if is_doubled else found


def from_entries(
    vertices: Labels, rows: Integers, columns: Integers, values: Floats, directed: bool | None
) -> Hypergraph:
    """The entries of an adjacency matrix. A symmetric one is undirected, unless the caller asks for arcs."""

    def is_symmetric(among: Mask) -> bool:
        return is_mirrored(rows[among], columns[among], values[among])

    if not directed and (np.array_equal(rows, columns) or is_symmetric(values > 0)):
        once = rows <= columns
        return from_arcs(vertices, rows[once], columns[once], values[once], directed=False)
    is_large = values > _ROUNDING / 10 * values[values < np.inf].max(initial=0)
    if not directed and not is_large.all() and is_symmetric(is_large):
        raise InputError(
            f"the matrix is symmetric but for entries of up to {values[~is_large].max():.1g}; for an "
            "undirected graph take (matrix + matrix.T) / 2, and for a directed one pass directed=True"
        )
    return from_arcs(vertices, rows, columns, values, directed=True)


def is_mirrored(sources: Integers, targets: Integers, weights: Floats | None = None) -> bool:
    """Whether there are arcs other than loops, and each has an opposite that weighs about the same."""
    if np.sum(sources < targets) != np.sum(sources > targets) or np.all(sources == targets):
        return False
    weights = np.ones(len(sources)) if weights is None else weights
    forward, backward = pair_keys(sources, targets), pair_keys(targets, sources)
    out, back = np.lexsort((weights, forward)), np.lexsort((weights, backward))
    return np.array_equal(forward[out], backward[back]) and np.allclose(
        weights[out], weights[back], rtol=_ROUNDING, atol=0
    )


def pair_keys(firsts: Integers, seconds: Integers) -> Integers:
    """A number for each pair of positions. NumPy 1 on Windows would compute it in 32 bits."""
    return np.asarray(firsts.astype(np.int64) << 32 | seconds)


def directed_as_asked(found: Hypergraph, directed: bool | None) -> Hypergraph:
    """False erases direction. True cannot add any."""
    tails, heads = found._tails, found._heads
    if directed and found._is_undirected and np.any(tails.sizes > 1):
        warn("directed=True has no effect, since the edges are undirected")
    if directed is not False or found._is_undirected:
        return found
    are_arcs = np.all(tails.sizes == 1) and np.all(heads.sizes == 1)
    if are_arcs and is_mirrored(tails.members, heads.members, found.edge_weights):
        found = found._on_edges(tails.members <= heads.members)
    return found.to_undirected()


def from_networkx(graph: Any, weight: WeightName = ...) -> Hypergraph:
    """A graph of any of the four kinds. Edges are labelled as networkx names them: (u, v) or (u, v, key)."""
    vertices = tuple(graph)
    check_present(vertices)
    positions = positions_by_label(vertices)
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **keys))
    sources, targets = (locate([edge[end] for edge in edges], positions) for end in (0, 1))
    weights, labels = attribute_weights([edge[-1] for edge in edges], weight), [edge[:-1] for edge in edges]
    own, directed = node_weights(dict(graph.nodes(data=True)), weight), graph.is_directed()
    return from_arcs(
        vertices, sources, targets, weights, directed=directed, edge_labels=labels, vertex_weights=own
    )


def from_igraph(graph: Any, weight: WeightName = ...) -> Hypergraph:
    """The vertex attribute ``name`` is the label, and edges keep their indices."""
    vertices: Any = range(graph.vcount())
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        is_named = all(isinstance(name, Hashable) and not _is_missing(name) for name in names)
        if is_named and len(set(names)) == len(names):
            vertices = names
        else:
            warn("vertex names are missing or repeat, so the indices are used as labels")
    nodes, edges = (
        [{key: value for key, value in one.attributes().items() if not _is_missing(value)} for one in items]
        for items in (graph.vs, graph.es)
    )
    sources, targets = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2).T
    weights, own = attribute_weights(edges, weight), node_weights(dict(enumerate(nodes)), weight)
    return from_arcs(vertices, sources, targets, weights, directed=graph.is_directed(), vertex_weights=own)


def _is_missing(value: object) -> bool:
    """igraph fills a gap in an attribute with None, and its readers with NaN or an empty string."""
    return value is None or (isinstance(value, str | float) and (value == "" or value != value))


def from_adjacency(matrix: Any, weight: WeightName = ..., directed: bool | None = None) -> Hypergraph:
    """Entry (i, j) weighs the arc from i to j. A symmetric matrix is undirected, unless `directed`."""
    refuse_custom(weight, "a matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but this one has shape {matrix.shape}; "
            "for an incidence matrix with a row for each edge, use Hypergraph.from_incidence"
        )
    check_size(vertices=matrix.shape[0], pins=matrix.nnz)
    entries = nonzero_entries(matrix)
    values = np.ones(entries.nnz) if weight is None else entries.data
    if values.dtype.kind not in "biuf":
        raise InputTypeError(
            f"the matrix holds {values.dtype}, not real numbers; weight=None ignores its values"
        )
    with np.errstate(over="ignore"):
        weights = values.astype(np.float64)
    for at in np.flatnonzero(~(weights >= 0) | (np.isinf(weights) & np.isfinite(values)))[:1]:
        raise InputError(
            f"the entry ({entries.row[at]}, {entries.col[at]}) of the matrix is {weight_fault(weights[at])}, "
            "but weights must be at least 0, and fit in a float; weight=None ignores the values"
        )
    order = np.argsort(pair_keys(entries.row, entries.col), kind="stable")
    return from_entries(
        range(matrix.shape[0]), entries.row[order], entries.col[order], weights[order], directed
    )
