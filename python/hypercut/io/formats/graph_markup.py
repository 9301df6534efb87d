"""GML and GraphML, through networkx."""

import re
from collections.abc import Callable
from typing import Any

from ...adapters.graphs import from_networkx
from ...errors import FormatError
from ...extras import require
from ...hypergraph import Hypergraph
from ..parsing.nesting import check_brackets
from ..parsing.source import Source
from ..parsing.xml_document import checked_xml

GML_START = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)


def read_gml(source: Source) -> Hypergraph:
    check_brackets(source.text)
    networkx = require("networkx", "networkx")
    text = source.text
    if not re.search(r"\bmultigraph\s+\d", text):  # Without this key, networkx refuses parallel edges.
        text = GML_START.sub(r"\g<0> multigraph 1 ", text, count=1)
    graph = _parsed("GML", lambda: networkx.parse_gml(text, label=None))
    labels = dict(graph.nodes(data="label"))
    if all(isinstance(label, str | int) for label in labels.values()) and len(set(labels.values())) == len(
        labels
    ):
        graph = networkx.relabel_nodes(graph, labels)
    elif any(label is not None for label in labels.values()):
        source.notes.append("node labels are missing or repeat, so the ids are used as labels")
    return _from_graph(graph, source)


def read_graphml(source: Source) -> Hypergraph:
    text, counts = checked_xml(source)
    networkx = require("networkx", "networkx")
    graph = _parsed("GraphML", lambda: networkx.parse_graphml(text))
    if graph.number_of_edges() != counts["edge"] or len(graph) < counts["node"]:
        raise FormatError(
            f"the file has {counts['node']} nodes and {counts['edge']} edges, but networkx reads "
            f"{len(graph)} and {graph.number_of_edges()}; it must hold one graph, without repeated ids"
        )
    if "weight" in (defaults := graph.graph.get("edge_default", {})):
        for *_, attributes in graph.edges(data=True):
            attributes.setdefault("weight", defaults["weight"])
    return _from_graph(graph, source)


def _parsed(name: str, parse: Callable[[], Any]) -> Any:
    try:
        return parse()
    except Exception as error:  # On a damaged file networkx raises many kinds besides its own.
        cause = re.sub(r"at \((\d+), (\d+)\)", r"at line \1, column \2", str(error))
        raise FormatError(f"networkx cannot read this {name}: {cause[:300]}") from error


def _from_graph(graph: Any, source: Source) -> Hypergraph:
    names = {name for *_, attributes in graph.edges(data=True) for name in attributes}
    alike = sorted(name for name in names if str(name).lower() in ("weight", "value"))
    if alike and "weight" not in names:
        source.notes.append(f"the edge attribute '{alike[0]}' is ignored; call it 'weight' to use it")
    return from_networkx(graph)
