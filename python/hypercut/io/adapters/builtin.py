"""Plain Python collections of edges."""

from collections.abc import Collection, Iterable, Mapping, Set
from typing import Any

import numpy as np

from ...base.validation import brief, is_series, native_column
from ...errors import InputError
from ...hypergraph import Hypergraph
from ...hypergraph.edge_input import is_edge_view


def from_edges(edges: Iterable[Any]) -> Hypergraph:
    """Sets are undirected edges and pairs of collections are directed ones. Anything else is ambiguous."""
    if is_edge_view(edges):
        raise InputError("a view of edges does not say whether they are directed; pass its graph")
    edges = native_column(edges)
    if not isinstance(edges, Mapping | Set) and not is_series(edges):
        edges = list(edges)
    values = list(edges.values() if isinstance(edges, Mapping) and not isinstance(edges, Set) else edges)
    if all(isinstance(edge, Set) for edge in values):
        return Hypergraph.undirected(edges)
    if all(map(_is_pair_of_collections, values)):
        return Hypergraph.directed(edges)
    for edge in (edge for edge in values if not (isinstance(edge, Set) or _is_pair_of_collections(edge))):
        fault = f"an edge must be a set of members or a pair of collections, and {brief(edge)} is neither"
        raise InputError(f"{fault}; {_advice(edges, values)}")
    raise InputError("these edges mix sets and pairs; write each set as the pair (members, members)")


def _advice(edges: Iterable[Any], values: list[Any]) -> str:
    """The call for each thing that `edges` could be. A constructor takes every entry for a member."""
    if not all(
        isinstance(edge, Collection) and not isinstance(edge, str | bytes | Mapping) for edge in values
    ):
        return "for the text of a file, save it and use read; for records, make a data frame"
    sizes = set(map(len, values))
    members = "if every entry is a member of its edge, use Hypergraph.undirected(edges)"
    if isinstance(edges, Mapping) and not isinstance(edges, Set):
        arcs = "if the values are (tail, head) pairs, use Hypergraph.directed(edges); " * (sizes == {2})
        return f"if the keys are vertices, pass networkx.DiGraph(edges) or networkx.Graph(edges); {arcs}" + (
            "if the keys name edges and the values are their members, use Hypergraph.undirected(edges)"
        )
    if sizes == {2}:
        return "say what is meant with Hypergraph.directed(edges) or Hypergraph.undirected(edges)"
    if len(values) == 2 and len(sizes) == 1:
        return f"if these are all sources and all targets, pair them with zip first; {members}"
    if sizes == {3}:
        return f"if the third entries are weights, pass them as edge_weights beside the pairs; {members}"
    return f"{members}; for a matrix, pass scipy.sparse.csr_array(rows)"


def _is_pair_of_collections(edge: Any) -> bool:
    return (
        isinstance(edge, tuple | list)
        and len(edge) == 2
        and all(np.iterable(side) and not isinstance(side, str | bytes) for side in edge)
    )
