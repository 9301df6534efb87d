"""Whatever the caller has, as a hypergraph."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import issparse

from .adapters.builtin import from_edges
from .adapters.frames import from_frame
from .adapters.graphs import from_adjacency, from_networkx
from .adapters.libraries import from_hypergraphx, from_hypernetx, from_xgi
from .adapters.metabolic import from_cobra
from .errors import InputTypeError
from .hypergraph import Hypergraph
from .io.paths import FilePath
from .io.reading import read
from .io.writing import write_hypergraph

# Found by the package and name of a class, so that no library has to be imported to ask.
_ADAPTERS: dict[tuple[str, str], Callable[[Any], Hypergraph]] = {
    ("cobra", "Model"): from_cobra,
    ("hypergraphx", "DirectedHypergraph"): from_hypergraphx,
    ("hypergraphx", "Hypergraph"): from_hypergraphx,
    ("hypernetx", "Hypergraph"): from_hypernetx,
    ("networkx", "Graph"): from_networkx,
    ("pandas", "DataFrame"): from_frame,
    ("xgi", "DiHypergraph"): from_xgi,
    ("xgi", "Hypergraph"): from_xgi,
}


def as_hypergraph(source: Any) -> Hypergraph:
    """Convert another library's object, a collection of edges or a file, keeping labels and weights.

    Parameters
    ----------
    source
        - A `Hypergraph`, which comes back as it is, or a path, which goes to `read`.
        - A networkx graph of any of the four kinds, or an XGI, HyperNetX or hypergraphx hypergraph.
          The edge attribute ``weight`` is used where present, and is 1 elsewhere.
        - A COBRApy model: an edge for each direction that a reaction's bounds allow.
        - A SciPy sparse adjacency matrix. A symmetric one is undirected.
        - A pandas data frame with the columns ``tail`` and ``head``, or ``edge`` and ``node``.
        - A list or mapping of sets (undirected), or of pairs of collections (directed). Bare pairs could
          be either, and are refused: use `Hypergraph.directed` or `Hypergraph.undirected`.

    Examples
    --------
    >>> as_hypergraph([{"a", "b", "c"}, {"c", "d"}])
    <Hypergraph: 4 vertices, 2 undirected edges>
    >>> as_hypergraph([(["a", "b"], ["c"])])
    <Hypergraph: 3 vertices, 1 directed edges>
    """
    if isinstance(source, Hypergraph):
        return source
    if isinstance(source, str | os.PathLike):
        return read(source)
    if issparse(source):
        return from_adjacency(source)
    for kind in type(source).__mro__:
        if adapter := _ADAPTERS.get((kind.__module__.partition(".")[0], kind.__name__)):
            return adapter(source)
    if isinstance(source, np.ndarray) and source.dtype != object:
        raise InputTypeError(
            "a NumPy array could be an adjacency matrix or a list of edges: pass "
            "scipy.sparse.csr_array(array), Hypergraph.directed(array) or Hypergraph.undirected(array)"
        )
    if np.iterable(source) and not isinstance(source, bytes) and not _is_foreign(source):
        return from_edges(source)
    raise InputTypeError(
        f"cannot make a hypergraph from a {type(source).__name__}; see help(hypercut.as_hypergraph)"
    )


def _is_foreign(source: object) -> bool:
    """Whether iterating would give something other than edges, as a file or a temporal hypergraph does."""
    return hasattr(source, "read") or type(source).__module__.startswith("hypergraphx")


def write(hypergraph: Any, path: FilePath, format: str | None = None) -> None:
    """Write a hypergraph to a file, which is replaced whole or not at all.

    Parameters
    ----------
    hypergraph
        Anything that `as_hypergraph` takes.
    path : str or path
        A name that ends in ``.gz`` is compressed.
    format : {"hif", "hmetis", "table"}, optional
        By default from the extension: ``.json`` or ``.hif``, ``.hgr``, and ``.csv`` or ``.tsv``.

    Raises
    ------
    FormatError
        If the format would lose direction, weights or vertices. HIF holds them all. Labels that a format
        cannot hold are replaced, with a warning.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.csv")
    ...     write(Hypergraph.directed([(["a", "b"], "c")], [1.5]), path)
    ...     path.read_text().split()
    ['tail,head,weight', 'a;b,c,1.5']
    """
    write_hypergraph(as_hypergraph(hypergraph), path, format)
