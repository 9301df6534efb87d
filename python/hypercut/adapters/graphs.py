"""Ordinary graphs: networkx objects, adjacency matrices and arrays of arcs."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy.sparse import coo_array, triu

from ..errors import InputError
from ..hypergraph import Hypergraph
from ..labels import locate, positions_by_label
from ..sides import Sides
from ..validation import Integers, check_size, weight_array


def from_arcs(
    vertices: Iterable[Hashable],
    sources: Integers,
    targets: Integers,
    weights: Any,
    *,
    directed: bool,
    edge_labels: Iterable[Hashable] | None = None,
    vertex_weights: Any = None,
) -> Hypergraph:
    """One edge for each pair of positions in `vertices`."""
    if directed:
        tails, heads = Sides.from_columns(sources), Sides.from_columns(targets)
    else:
        tails = heads = Sides.from_columns(sources, targets)
    return Hypergraph._assemble(vertices, tails, heads, weights, edge_labels, vertex_weights)


def from_networkx(graph: Any) -> Hypergraph:
    """A graph of any of the four kinds. Edges are labelled as networkx names them: (u, v) or (u, v, key)."""
    vertices = tuple(graph)
    positions = positions_by_label(vertices)
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data="weight", default=1, **keys))
    sources, targets = (locate([edge[end] for edge in edges], positions) for end in (0, 1))
    weights, labels = [edge[-1] for edge in edges], [edge[:-1] for edge in edges]
    return from_arcs(vertices, sources, targets, weights, directed=graph.is_directed(), edge_labels=labels)


def from_adjacency(matrix: Any) -> Hypergraph:
    """Entry (i, j) weighs the arc from i to j. A symmetric matrix is an undirected graph."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but this one has shape {matrix.shape}; "
            "for an incidence matrix, use Hypergraph.from_arrays"
        )
    check_size(vertices=matrix.shape[0], pins=matrix.nnz)
    entries = coo_array(matrix)
    weights = weight_array(entries.data, "stored entry", range(entries.nnz))
    summed = coo_array((weights, entries.coords), shape=entries.shape).tocsr()
    directed = bool(np.any((summed - summed.T).data))
    arcs = coo_array(summed if directed else triu(summed))
    return from_arcs(range(matrix.shape[0]), arcs.row, arcs.col, arcs.data, directed=directed)
