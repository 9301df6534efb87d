"""GraphML. networkx's reader knows neither hyperedges nor mixed graphs, and drops some defaults."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar
from xml.etree.ElementTree import Element

import numpy as np

from ...base.validation import brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import locate, positions_by_label
from ...hypergraph.sides import Sides
from ..adapters.weights import attribute_weights, names_amount, node_weights
from ..parsing.source import Source
from ..parsing.xml_document import element_tree

_Value = TypeVar("_Value")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_EDGE_DEFAULTS = {"directed": True, "undirected": False}
_ENDPOINT_TYPES = {"in": (True, False), "out": (False, True), "undir": (True, True)}


class _Key(NamedTuple):
    name: str
    domains: tuple[str, ...]
    default: str | None
    is_boolean: bool


class _Edge(NamedTuple):
    """`ends` is an <edge>'s source and target, and is empty for a <hyperedge>."""

    tail: list[str]
    head: list[str]
    ends: tuple[str, ...]
    is_directed: bool
    id: str | None
    data: dict[str, str | bool]


@dataclass
class _Graph:
    """The nodes and edges of a graph, and of the graphs nested in it."""

    keys: dict[str, _Key]
    #: The keys whose defaults are given to every element.
    needed: list[_Key]
    nodes: dict[str, dict[str, str | bool]] = field(default_factory=dict)
    edges: list[_Edge] = field(default_factory=list)

    def add(self, graph: Element, is_directed: bool) -> None:
        is_directed = _choice(graph, "edgedefault", _EDGE_DEFAULTS, is_directed)
        for node in graph.iterfind("node"):
            for nested in node.iterfind("graph"):
                self.add(nested, is_directed)
            name = _required(node, "id")
            if name in self.nodes:
                raise FormatError(f"two nodes have the id {brief(name)}")
            self.nodes[name] = self._data(node)
        for element in graph:
            if element.tag == "edge":
                self.edges.append(self._edge(element, is_directed))
            elif element.tag == "hyperedge":
                self.edges.append(self._hyperedge(element))
            else:
                continue
            for nested in element.iterfind("graph"):
                self.add(nested, is_directed)

    def _edge(self, element: Element, is_directed: bool) -> _Edge:
        ends = [_required(element, "source"), _required(element, "target")]
        is_directed = _choice(element, "directed", _BOOLEANS, is_directed)
        tail, head = (ends[:1], ends[1:]) if is_directed else (ends, ends)
        return _Edge(tail, head, tuple(ends), is_directed, element.get("id"), self._data(element))

    def _hyperedge(self, element: Element) -> _Edge:
        points = [
            (_required(point, "node"), _choice(point, "type", _ENDPOINT_TYPES, (True, True)))
            for point in element.iterfind("endpoint")
        ]
        tail, head = ([node for node, sides in points if sides[side]] for side in (0, 1))
        return _Edge(tail, head, (), tail != head, element.get("id"), self._data(element))

    def _data(self, element: Element) -> dict[str, str | bool]:
        texts = {
            key: key.default for key in self.needed if key.default is not None and element.tag in key.domains
        }
        for data in element.iterfind("data"):
            name = _required(data, "key")
            if text := (data.text or "").strip():
                texts[self.keys.get(name) or _Key(name, (), None, False)] = text
        return {
            key.name: _BOOLEANS.get(text.lower(), text) if key.is_boolean else text
            for key, text in texts.items()
        }


def read_graphml(source: Source) -> Hypergraph:
    root = element_tree(source)
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise FormatError(f"a GraphML file must hold one graph, but this one has {len(graphs)}")
    of_nodes = {data.get("key") for data in root.iterfind(".//node/data")}
    keys = {_required(key, "id"): _key(key, of_nodes) for key in root.iterfind("key")}
    needed = [key for key in keys.values() if key.name in ("name", source.weight) or names_amount(key.name)]
    graph = _Graph(keys, needed)
    is_open = any("directed" not in edge.attrib for edge in graphs[0].iterfind("edge"))
    if is_open and "edgedefault" not in graphs[0].attrib and source.directed is None:
        raise FormatError("the graph has no 'edgedefault': pass directed=True or directed=False")
    graph.add(graphs[0], bool(source.directed))
    edges = graph.edges
    members = dict.fromkeys(node for edge in edges for node in (*edge.tail, *edge.head))
    undeclared = [node for node in members if node not in graph.nodes]
    if source.directed is None and any(edge.is_directed and not edge.ends for edge in edges):
        raise FormatError(
            "GraphML leaves open which way a hyperedge runs; directed=True reads endpoints of type 'in' as "
            "its tail and 'out' as its head, and reverse() then gives the other way"
        )

    ids = [*graph.nodes, *undeclared]
    positions = positions_by_label(ids)
    vertices = _igraph_names(graph.nodes) if not undeclared else ids
    edge_labels: list[Hashable] | None = None
    if all(edge.ends for edge in edges) and len({edge.is_directed for edge in edges}) == 1:
        edges, edge_labels = _as_networkx_lists(edges, positions, vertices)
    elif all(edge.id for edge in edges):
        edge_labels = [edge.id for edge in edges]
    tails, heads = (
        Sides.from_sizes(
            np.array(list(map(len, sides)), np.int64),
            locate([node for side in sides for node in side], positions),
        )
        for sides in ([edge.tail for edge in edges], [edge.head for edge in edges])
    )
    weights = attribute_weights([edge.data for edge in edges], source.weight)
    own = node_weights({node: graph.nodes.get(node, {}) for node in ids}, source.weight)
    return Hypergraph._assemble(vertices, tails, heads, weights, edge_labels, own)


def _key(element: Element, of_nodes: set[str | None]) -> _Key:
    """A key is for all elements unless it says otherwise, so its default is for nodes only if one uses it."""
    domain = element.get("for", "all").strip()
    every = ("edge", "hyperedge", *["node"] * (element.get("id") in of_nodes))
    return _Key(
        (element.get("attr.name") or _required(element, "id")).strip(),
        every if domain == "all" else (domain,),
        (element.findtext("default") or "").strip() or None,
        element.get("attr.type", "").strip() == "boolean",
    )


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise FormatError(f"<{element.tag}> needs '{attribute}', but one has only {brief(element.attrib)}")
    return element.attrib[attribute]


def _choice(element: Element, attribute: str, options: dict[str, _Value], default: _Value) -> _Value:
    word = element.get(attribute)
    if word is not None and word.strip().lower() not in options:
        raise FormatError(
            f"'{attribute}' of <{element.tag}> is {brief(word)}, but must be one of {list(options)}"
        )
    return default if word is None else options[word.strip().lower()]


def _igraph_names(nodes: dict[str, dict[str, str | bool]]) -> list[str]:
    """igraph numbers its nodes n0, n1 and so on, and keeps their labels in ``name``."""
    names = [str(data["name"]) for data in nodes.values() if "name" in data]
    is_numbered = all(node == f"n{index}" for index, node in enumerate(nodes))
    return names if is_numbered and len(set(names)) == len(nodes) else list(nodes)


def _as_networkx_lists(
    edges: list[_Edge], positions: dict[Hashable, int], vertices: list[str]
) -> tuple[list[_Edge], list[Hashable]]:
    """The edges of an ordinary graph in networkx's order, with its labels, on which saved cuts rely."""
    pairs = [(positions[edge.ends[0]], positions[edge.ends[1]]) for edge in edges]
    if not edges[0].is_directed:
        pairs = [(min(pair), max(pair)) for pair in pairs]
    ranks = positions_by_label(list(dict.fromkeys(pairs)))
    order = sorted(range(len(edges)), key=lambda at: (pairs[at][0], ranks[pairs[at]]))
    seen: Counter[tuple[int, int]] = Counter()
    labels: list[Hashable] = []
    for at in order:
        name = edges[at].id or seen[pairs[at]]
        key = int(name) if isinstance(name, str) and name.isdecimal() and len(name) < 19 else name
        ends = tuple(vertices[end] for end in pairs[at])
        labels.append(ends if len(ranks) == len(edges) else (*ends, key))
        seen[pairs[at]] += 1
    return [edges[at] for at in order], labels
