"""Plain Python collections of edges."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ..errors import InputError
from ..hypergraph import Hypergraph
from ..validation import brief


def from_edges(edges: Iterable[Any]) -> Hypergraph:
    """Sets are undirected edges and pairs of collections are directed ones. Anything else is ambiguous."""
    if not isinstance(edges, Mapping | Set):
        edges = list(edges)
    values = list(edges.values() if isinstance(edges, Mapping) and not isinstance(edges, Set) else edges)
    if all(isinstance(edge, Set) for edge in values):
        return Hypergraph.undirected(edges)
    if all(map(_is_pair_of_collections, values)):
        return Hypergraph.directed(edges)
    unclear = [edge for edge in values if not (isinstance(edge, Set) or _is_pair_of_collections(edge))]
    cause = f"{brief(unclear[0])} is neither" if unclear else "these edges are a mix of the two"
    raise InputError(
        f"an edge must be a set of members or a pair of collections, and {cause}; "
        "say what is meant with Hypergraph.directed(edges) or Hypergraph.undirected(edges)"
    )


def _is_pair_of_collections(edge: Any) -> bool:
    return (
        isinstance(edge, tuple | list)
        and len(edge) == 2
        and all(np.iterable(side) and not isinstance(side, str | bytes) for side in edge)
    )
