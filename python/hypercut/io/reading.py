"""`read`: from a path to the reader of its format."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..base.arguments import optional_flag
from ..base.validation import brief
from ..errors import FormatError, InputError, InputTypeError, escaped
from ..hypergraph import Hypergraph
from .adapters.columns import TableOptions
from .adapters.graphs import directed_as_asked
from .adapters.weights import WeightName, check_weight_name, refuse_custom
from .detection import detect_format
from .formats.bench import read_bench
from .formats.dimacs import read_dimacs
from .formats.edge_list import read_edge_list
from .formats.gml import read_gml
from .formats.graphml import read_graphml
from .formats.hif import from_hif
from .formats.hmetis import read_hmetis
from .formats.matrices import read_dense_matrix, read_smat
from .formats.matrix_market import read_matrix_market
from .formats.member_lists import partner_of, read_member_lists
from .formats.metabolic import from_cobra_json
from .formats.metis import read_metis
from .formats.node_link import from_node_link, is_node_link
from .formats.pajek import read_pajek
from .formats.patoh import read_patoh
from .formats.sbml import read_sbml
from .formats.table import read_table
from .parsing.json_document import load_object
from .parsing.source import Source
from .paths import FilePath, as_path, as_typed, file_errors

_READERS: dict[str, Callable[[Source], Hypergraph]] = {
    "bench": read_bench,
    "cobra": lambda source: from_cobra_json(load_object(source)),
    "dimacs": read_dimacs,
    "edgelist": read_edge_list,
    "gml": read_gml,
    "graphml": read_graphml,
    "hif": lambda source: from_hif(load_object(source), source),
    "hmetis": read_hmetis,
    "matrix": read_dense_matrix,
    "members": read_member_lists,
    "metis": read_metis,
    "mtx": read_matrix_market,
    "nodelink": lambda source: from_node_link(load_object(source), source),
    "pajek": read_pajek,
    "patoh": read_patoh,
    "sbml": read_sbml,
    "smat": read_smat,
    "table": read_table,
}
_WITH_NAMED_WEIGHTS = ("edgelist", "gml", "graphml", "hif", "json", "nodelink", "table")


def read(
    path: FilePath,
    format: str | None = None,
    *,
    directed: bool | None = None,
    strict: bool = False,
    weight: WeightName = ...,
    tail: Any = None,
    head: Any = None,
    label: Any = None,
    separators: str | None = None,
    comments: bool = True,
    encoding: str | None = None,
) -> Hypergraph:
    """Read a hypergraph, with the file's own labels, direction and weights.

    Parameters
    ----------
    path : str or path
        It may be compressed with gzip.
    format : str, optional
        One of "hif", "hmetis", "patoh", "metis", "table", "members", "edgelist", "mtx", "smat", "matrix",
        "pajek", "dimacs", "nodelink", "gml", "graphml", "cobra", "sbml" and "bench". By default it comes
        from the extension and the content.
    directed : bool, optional
        Needed for an edge list whose header does not say. False also erases the direction of any other
        format: each edge's members become its tail and head together.
    strict : bool
        Hold a HIF file to the schema. Other formats ignore it.
    weight : str or None, optional
        The column or attribute that holds the edge weights, by default ``weight``, or else the one that is
        named as an amount, such as ``count``. None gives every edge the weight 1, in any format.
    tail, head, label : str, optional
        The columns of a table that hold each edge's tail, head and label.
    separators : str, optional
        The characters at which a table's tails and heads are split into members, by default ``;`` and,
        where the table shows that it parts members, ``,``. An empty string keeps every cell whole.
    comments : bool
        False makes ``#`` and ``%`` ordinary characters in a table, an edge list or a member list.
    encoding : str, optional
        The text's encoding, such as "cp1250". By default chardet detects it.

    Raises
    ------
    FormatError
        If the file is broken or ambiguous. The message names the line, or the record in JSON.
    FileError
        If the file cannot be opened.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "reactions.csv")
    ...     _ = path.write_text("tail,head,weight\\nC;O2,CO2,1.5\\n")
    ...     read(path)
    <Hypergraph: 3 vertices, 1 directed edges>
    """
    file = as_path(path)
    if format is not None and str(format).lower() not in _READERS:
        raise InputError(f"format is {brief(format)}, but must be one of {', '.join(_READERS)}")
    check_weight_name(weight)
    if not isinstance(encoding, str | None):
        raise InputTypeError(f"encoding must be a name such as 'cp1252', not {brief(encoding)}")
    source = Source(
        file,
        directed=optional_flag(directed, "directed"),
        strict=strict,
        weight=weight,
        table=TableOptions(tail, head, label, separators),
        comments=optional_flag(comments, "comments") is not False,
        format=format and format.lower(),
        encoding=encoding,
    )
    try:
        with file_errors("read", path):
            source.load()
        return _parsed(source)
    except (InputError, InputTypeError) as error:
        raise FormatError(f"{as_typed(path)}: {escaped(str(error))}") from error.__cause__
    except RecursionError:
        raise FormatError(f"{as_typed(path)}: the nesting is deeper than Python's recursion limit") from None


def input_files(path: FilePath) -> list[Path]:
    """Every file that `read` may open for this path: the file itself, and the other of a pair."""
    file = as_path(path)
    partner = partner_of(file)
    return [file] if partner is None else [file, partner]


def _parsed(source: Source) -> Hypergraph:
    if not source.text.strip():
        raise FormatError("the file is empty")
    name = source.format or detect_format(source)
    if name not in _WITH_NAMED_WEIGHTS:
        refuse_custom(source.weight, f"the format '{name}'")
    if name != "table" and source.table.given:
        raise InputError(
            f"{source.table.given[0]} applies to a table with a header, not to the format '{name}'"
        )
    return directed_as_asked(_READERS.get(name, _read_json)(source), source.directed)


def _read_json(source: Source) -> Hypergraph:
    document = load_object(source)
    if "reactions" in document and "incidences" not in document:
        refuse_custom(source.weight, "the format 'cobra'")
        return from_cobra_json(document)
    if is_node_link(document):
        return from_node_link(document, source)
    if document.keys() & {"incidences", "network-type", "metadata"}:
        return from_hif(document, source)
    kind = "Cytoscape's JSON, which is not read" if "elements" in document else "JSON of an unknown kind"
    raise FormatError(
        f"this is {kind}: it has {brief(list(document))}, and not HIF's 'incidences', COBRA's 'reactions', "
        "or networkx's 'links', 'edges' or 'adjacency'"
    )
