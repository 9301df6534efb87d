"""Whatever the caller has, as a hypergraph."""

from typing import Any

import numpy as np
from scipy.sparse import issparse

from .adapters.builtin import from_edges
from .adapters.graphs import from_adjacency, from_networkx
from .errors import InputTypeError
from .hypergraph import Hypergraph


def as_hypergraph(source: Any) -> Hypergraph:
    """Convert a graph, a sparse adjacency matrix or a collection of edges."""
    if isinstance(source, Hypergraph):
        return source
    if issparse(source):
        return from_adjacency(source)
    if hasattr(source, "is_multigraph"):
        return from_networkx(source)
    if np.iterable(source) and not isinstance(source, str | bytes):
        return from_edges(source)
    raise InputTypeError(f"cannot make a hypergraph from a {type(source).__name__}")
