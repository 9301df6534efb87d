"""What a caller hands to a constructor as its edges, checked for being something else."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set, Sized
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import coo_array, issparse

from ..base.sparse import nonzero_entries
from ..base.validation import Floats, Integers, brief, check_size, is_frame, is_series
from ..errors import InputError, InputTypeError
from .labels import Labels, listed, locate, members_of, numbered, positions_by_label
from .sides import Sides


def named_edges(edges: Any) -> tuple[Labels, Sequence[Any]]:
    """The edges' labels, and the edges."""
    if isinstance(edges, Mapping) and not isinstance(edges, Set):  # networkx's edge views are both.
        return tuple(edges), list(edges.values())
    if is_series(edges):
        return tuple(edges.index), edges.to_list()
    kind = type(edges).__name__
    shape = getattr(edges, "shape", ())
    if issparse(edges):
        raise InputTypeError(f"a {kind} is not a list of edges: {_matrix_advice(shape, 'matrix')}")
    if is_frame(edges) or hasattr(type(edges), "add_edge"):
        raise InputTypeError(f"a {kind} is not a list of edges: pass it to as_hypergraph")
    if isinstance(edges, str | bytes) or not np.iterable(edges):
        raise InputTypeError(f"edges must be a collection or a mapping, not {brief(edges)}")
    rows = list(edges) if isinstance(edges, Mapping) else members_of(edges)
    if is_edge_view(edges) and rows and len(rows[0]) > 2:  # type: ignore[arg-type]
        raise InputTypeError(
            f"this {kind} holds keys or data beside the ends: pass its graph to as_hypergraph"
        )
    return range(len(rows)), rows


def is_edge_view(edges: object) -> bool:
    return type(edges).__module__.startswith("networkx") and "Edge" in type(edges).__name__


def beside(weights: Any, vertices: Any) -> Any:
    """Vertex weights by position, if they are a Series in the order in which the caller listed `vertices`."""
    if vertices is None or not is_series(weights) or not isinstance(vertices, Sized):
        return weights
    index = vertices.index.to_list() if is_series(vertices) else list(range(len(vertices)))  # type: ignore[attr-defined]
    is_beside = weights.index.to_list() == index and set(index) != set(listed(vertices))
    return weights.to_list() if is_beside else weights


def paired_sides(edges: Any, edge_labels: Labels, pairs: Sequence[Any]) -> list[Any]:
    """The tail and the head of each of the `pairs`, which came from `edges`, end to end."""
    if len(shape := tuple(getattr(edges, "shape", ()))) == 2 and shape[0] and shape[1] != 2:
        raise InputError(f"a row of this array is not a (tail, head) pair: {array_advice(shape)}")
    for label, pair in zip(edge_labels, pairs, strict=True):
        if isinstance(pair, str | bytes) or not _is_ordered(pair) or len(pair) != 2:
            raise InputError(f"edge {brief(label)} is {brief(pair)}, not a (tail, head) pair")
    sides = list(chain.from_iterable(pairs))
    # The ends of networkx's edges are nodes, even if they are tuples.
    return [[node] for node in sides] if is_edge_view(edges) else sides


def _is_ordered(value: Any) -> bool:
    return isinstance(value, tuple | list | Sequence) or (isinstance(value, np.ndarray) and value.ndim > 0)


def located(sides: Sequence[Any], vertices: Iterable[Hashable] | None) -> tuple[Labels, Sides]:
    """The vertex labels, and each of `sides` as positions among them."""
    labels = None if vertices is None else listed(vertices)
    positions = {} if labels is None else positions_by_label(labels)
    rows = [members_of(side, positions) for side in sides]
    members = list(chain.from_iterable(rows))
    labels, found = numbered(members) if labels is None else (labels, locate(members, positions))
    return labels, Sides.from_sizes(np.fromiter(map(len, rows), np.int64, len(rows)), found)


def check_member_rows(edges: Any, rows: Sequence[Any]) -> None:
    """Refuse rows of equal length that look like a matrix, an edge index or weighted pairs."""
    if not rows or not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) > 2 for row in rows):
        return
    shape = len(rows), len(rows[0])
    try:
        repeats = sum(len(set(row)) < len(row) for row in rows[:1000])
    except TypeError:
        return  # The constructor names the unhashable label.
    is_array = hasattr(edges, "shape")
    if is_array and shape[0] == 2 and repeats:
        raise InputError(f"the rows of this array repeat their entries: {array_advice(shape)}")
    is_index = shape[0] == 2 and (
        is_array or repeats or (set(rows[0]) == set(rows[1]) and rows[0] != rows[1])
    )
    if is_index or (shape[0] > 1 and 2 * repeats > min(shape[0], 1000)):
        raise InputError(
            f"these rows may not be members; if they are, pass map(set, rows); {array_advice(shape)}"
        )
    if shape[1] == 3 and _ends_in_weights(rows[:1000]):
        raise InputError(
            f"the last entry of {brief(rows[0])} may be a weight; if it is, pass the pairs and edge_weights "
            "apart, and if it is a member, pass map(set, rows)"
        )


def _ends_in_weights(rows: Sequence[Any]) -> bool:
    def kind(entry: object) -> str:
        if isinstance(entry, float | np.floating) and not float(entry).is_integer():
            return "fraction"
        return "whole" if isinstance(entry, int | float | np.number) else "label"

    ends, lasts = {kind(entry) for row in rows for entry in row[:2]}, {kind(row[2]) for row in rows}
    return "label" not in lasts and not lasts <= ends


def array_advice(shape: tuple[int, ...]) -> str:
    """The call for each thing that an array of this shape could be."""
    if len(shape) != 2:
        return f"it needs two dimensions, but has shape {shape}"
    pairs = "for a pair of vertices in each {}, use Hypergraph.directed({}) or Hypergraph.undirected({})"
    options = [_matrix_advice(shape, "scipy.sparse.csr_array(array)")]
    if shape[0] == 2:
        options.insert(0, pairs.format("column", "array.T", "array.T"))
    if shape[1] == 2:
        options.insert(0, pairs.format("row", "array", "array"))
    if shape[1] == 3 and shape[0] > 2:
        options.append("for weighted pairs, give a constructor array[:, :2] and array[:, 2]")
    return "; ".join(options)


def _matrix_advice(shape: tuple[int, ...], as_sparse: str) -> str:
    adjacency = f"for an adjacency matrix, use as_hypergraph({as_sparse}); " * (shape[0] == shape[-1])
    return adjacency + "for an incidence matrix with a row for each edge, use Hypergraph.from_incidence"


def incidence_sides(matrix: Any, name: str, may_weigh: bool = False) -> tuple[Sides, int]:
    """The columns that are not zero in each row of a matrix, and the number of columns."""
    if is_frame(matrix):
        raise InputTypeError(
            f"{name} is a data frame, whose labels would be lost; for a table of edges use as_hypergraph, "
            "and for an incidence matrix pass its values"
        )
    try:
        matrix = matrix if issparse(matrix) else np.asarray(matrix)
    except (TypeError, ValueError):
        raise InputTypeError(f"{name} must be a matrix, with rows of equal length") from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputTypeError(
            f"{name} must be a matrix of real numbers, but has shape {matrix.shape} and type {matrix.dtype}"
        )
    check_size(edges=matrix.shape[0], vertices=matrix.shape[1])
    entries = nonzero_entries(matrix if issparse(matrix) else coo_array(matrix.astype(np.float64)))
    for at in np.flatnonzero(~(entries.data > 0))[:1]:
        raise InputError(
            f"{name}[{entries.row[at]}, {entries.col[at]}] is {entries.data[at]}, but must be at least 0; "
            "for a matrix that marks tails by negative entries, pass (matrix < 0, matrix > 0)"
        )
    if may_weigh and may_be_weights(entries.row, entries.data):
        raise InputError(
            f"each row of {name} repeats one number, which may be its edge's weight; "
            "pass those as edge_weights, or pass (matrix != 0) for none"
        )
    return Sides.from_pins(entries.row, entries.col, matrix.shape[0]), matrix.shape[1]


def may_be_weights(rows: Integers, values: Floats) -> bool:
    """Whether the entries of an incidence matrix agree within each row, and are not just marks of 1."""
    _, firsts, kinds = np.unique(rows, return_index=True, return_inverse=True)
    return len(firsts) < len(rows) and bool(np.any(values != 1) and np.all(values == values[firsts][kinds]))
