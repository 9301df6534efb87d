"""Whatever the caller has, as a hypergraph."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import issparse

from ..base.arguments import optional_flag
from ..base.validation import is_frame
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..hypergraph.edge_input import array_advice
from .adapters.builtin import from_edges
from .adapters.columns import TableOptions
from .adapters.frames import from_frame
from .adapters.graphs import directed_as_asked, from_adjacency, from_igraph, from_networkx
from .adapters.libraries import from_hypergraphx, from_hypernetx, from_xgi
from .adapters.metabolic import from_cobra
from .adapters.weights import WeightName, check_weight_name, refuse_custom
from .paths import FilePath
from .reading import read
from .writing import write_hypergraph

# Found by the package and name of a class, so that no library has to be imported to ask.
_ADAPTERS: dict[tuple[str, str], Callable[[Any, WeightName], Hypergraph]] = {
    ("hypergraphx", "DirectedHypergraph"): from_hypergraphx,
    ("hypergraphx", "Hypergraph"): from_hypergraphx,
    ("hypernetx", "Hypergraph"): from_hypernetx,
    ("igraph", "Graph"): from_igraph,
    ("networkx", "Graph"): from_networkx,
    ("xgi", "DiHypergraph"): from_xgi,
    ("xgi", "Hypergraph"): from_xgi,
}


def as_hypergraph(
    source: Any,
    *,
    weight: WeightName = ...,
    tail: Any = None,
    head: Any = None,
    label: Any = None,
    directed: bool | None = None,
    separators: str | None = None,
    fluxes: Any = None,
) -> Hypergraph:
    """Convert another library's object, a collection of edges or a file, keeping labels and weights.

    Parameters
    ----------
    source
        - A `Hypergraph`, which comes back as it is, or a path, which goes to `read`.
        - A networkx graph of any of the four kinds, or an igraph graph, whose ``name`` is the label.
        - An XGI, HyperNetX or hypergraphx hypergraph.
        - A COBRApy model: an edge for each direction that a reaction's bounds allow.
        - A SciPy sparse adjacency matrix. A symmetric one is undirected.
        - A data frame (pandas, polars, PyArrow) with the columns ``tail`` and ``head``, or ``edge`` and
          ``node``, or ``source`` and ``target``, or those that `tail` and `head` name.
        - A list or mapping of sets (undirected), or of pairs of collections (directed). Bare pairs could
          be either, and are refused: use `Hypergraph.directed` or `Hypergraph.undirected`.
    weight : str or None, optional
        The edge attribute or column that holds the edge weights. By default it is ``weight``, without which
        an edge weighs 1, or else the one that is named as an amount, such as ``count``. None gives every edge
        the weight 1. A node's ``weight`` is its vertex weight.
    tail, head : str, optional
        The columns of a frame or a table that hold each edge's tail and head.
    label : str or sequence, optional
        The column that holds the edges' labels, or a label for each row. By default ``id``, or the index.
    directed : bool, optional
        Needed for sources and targets without a column ``type``. True reads a symmetric matrix as arcs.
        False erases the direction of anything.
    separators : str, optional
        The characters at which text in a tail or head is split into members, by default ``;`` and, where
        the table shows that it parts members, ``,``. An empty string keeps every cell whole.
    fluxes : solution, mapping or array, optional
        For a COBRApy model. Each reaction runs in the direction of its flux, and weighs its size. One
        below the model's tolerance is no edge.

    Examples
    --------
    >>> as_hypergraph([{"a", "b", "c"}, {"c", "d"}])
    <Hypergraph: 4 vertices, 2 undirected edges>
    >>> as_hypergraph([(["a", "b"], ["c"])])
    <Hypergraph: 3 vertices, 1 directed edges>
    """
    check_weight_name(weight)
    directed, options = optional_flag(directed, "directed"), TableOptions(tail, head, label, separators)
    kinds = [(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__]
    is_model = ("cobra", "Model") in kinds
    if fluxes is not None and not is_model:
        raise InputError(f"fluxes applies to a COBRApy model, not to a {type(source).__name__}")
    if isinstance(source, str | os.PathLike):
        return read(source, directed=directed, weight=weight, **vars(options))
    adapter = next((_ADAPTERS[kind] for kind in kinds if kind in _ADAPTERS), None)
    if is_frame(source) and not adapter:
        found = from_frame(source, weight, directed, options)
    elif options.given:
        raise InputError(
            f"{options.given[0]} applies to a frame or a table, not to a {type(source).__name__}"
        )
    elif issparse(source):
        found = from_adjacency(source, weight, directed)
    elif adapter:
        found = adapter(source, weight)
    else:
        found = from_cobra(source, fluxes) if is_model else _from_plain(source)
        refuse_custom(weight, f"a {type(source).__name__}")
        found = found.reweighted(np.ones(found.num_edges)) if weight is None else found
    return directed_as_asked(found, directed)


def _from_plain(source: Any) -> Hypergraph:
    if isinstance(source, Hypergraph):
        return source
    if isinstance(source, np.ndarray) and source.dtype != object:
        raise InputTypeError(f"an array does not say what it holds: {array_advice(source.shape)}")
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
        If the format would lose direction, weights or vertices. HIF holds them all. hMETIS keeps labels
        other than 1..n in comments.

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
