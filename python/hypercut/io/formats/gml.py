"""GML, through networkx."""

import re
from typing import Any

from ...base.extras import require
from ...errors import FormatError, warn
from ...hypergraph import Hypergraph
from ..adapters.graphs import from_networkx
from ..parsing.source import Source

GML_START = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
# networkx takes 1e-05 for the integer 1 and a key e, since it wants a point before an exponent.
_EXPONENT_WITHOUT_POINT = re.compile(r'("[^"]*+"|#.*+)|(?<![\w.])(\d++)(?=[eE][+-]?\d)')
# It also refuses a value that is a bare word, such as Inf.
_BARE_VALUE = re.compile(r'("[^"]*+"|#.*+)|(?<![\w.])([A-Za-z]\w*+\s++)([-+]?[A-Za-z][\w.-]*+)')
_GRAPH_OPENS = re.compile(r'"[^"]*+"|#.*+|(\bgraph\s*\[)')


def read_gml(source: Source) -> Hypergraph:
    networkx = require("networkx", "networkx")
    text = _EXPONENT_WITHOUT_POINT.sub(lambda match: match[1] or f"{match[2]}.0", source.text)
    text = _BARE_VALUE.sub(lambda match: match[1] or match[2] + _as_value(match[3]), text)
    opening = next((match for match in _GRAPH_OPENS.finditer(text) if match[1]), None)
    if opening and not re.search(r"\bmultigraph\s+\d", text):  # Without it, networkx refuses parallel edges.
        text = f"{text[: opening.end()]} multigraph 1 {text[opening.end() :]}"
    try:
        graph = networkx.parse_gml(text, label=None)
    except Exception as error:  # On a damaged file networkx raises many kinds besides its own.
        cause = re.sub(r"at \((\d+), (\d+)\)", r"at line \1, column \2", str(error))
        raise FormatError(f"networkx cannot read this GML: {cause[:300]}") from error
    for *_, attributes in graph.edges(data=True):
        if attributes.pop("directed", graph.is_directed()) != graph.is_directed():
            raise FormatError("an edge's 'directed' differs from the graph's, and GML has no mixed graphs")
    return from_networkx(_labelled(graph, networkx), source.weight)


def _as_value(word: str) -> str:
    return {"true": "1", "false": "0"}.get(word.lower(), f'"{word}"')


def _labelled(graph: Any, networkx: Any) -> Any:
    """The graph on its nodes' labels, or on the names that igraph writes in their place."""
    for key in ("label", "name"):
        labels = dict(graph.nodes(data=key))
        values = labels.values()
        if all(isinstance(label, str | int) for label in values) and len(set(values)) == len(labels):
            return networkx.relabel_nodes(graph, labels)
        if any(label is not None for label in values):
            warn(f"node {key}s are missing or repeat, so the ids are used as labels")
            break
    return graph
