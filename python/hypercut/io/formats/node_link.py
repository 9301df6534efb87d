"""Node-link JSON, as networkx and D3 write it, and networkx's adjacency JSON."""

from collections import Counter
from collections.abc import Hashable
from itertools import compress
from typing import Any

import numpy as np

from ...base.validation import Integers, brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import locate, positions_by_label
from ...hypergraph.merging import first_parallels
from ..adapters.graphs import from_arcs, from_pairs, is_mirrored
from ..adapters.weights import attribute_weights, node_weights
from ..parsing.json_document import records
from ..parsing.source import Source

_ENDS = ("source", "target")


def is_node_link(document: dict[str, Any]) -> bool:
    if "incidences" in document:
        return False
    edges = document.get("edges")
    if "links" in document or "adjacency" in document or (isinstance(edges, list) and "directed" in document):
        return True
    return isinstance(edges, list) and any(isinstance(edge, dict) and "source" in edge for edge in edges[:1])


def from_node_link(document: dict[str, Any], source: Source) -> Hypergraph:
    keys = [key for key in ("links", "edges", "adjacency") if key in document]
    if len(keys) != 1 or "nodes" not in document:
        raise FormatError(
            f"node-link JSON needs 'nodes' and one of 'links', 'edges' and 'adjacency', "
            f"but the file has {brief(list(document))}"
        )
    key, nodes = keys[0], records(document, "nodes")
    vertices = _vertices(nodes)
    links = _adjacent(document[key], vertices) if key == "adjacency" else records(document, key)
    # Where the graph has a direction, an edge's own is an attribute like any other.
    stated = document.get("directed")
    directed = [link.get("directed", source.directed) if stated is None else stated for link in links]
    place = "link {} of 'adjacency'" if key == "adjacency" else f"{key}[{{}}]"
    sources, targets = _ends(links, place, vertices).reshape(-1, 2).T
    for value in directed:
        if value is None:
            raise FormatError(
                "nothing says whether this graph is directed: pass directed=True or directed=False"
            )
        if value not in (True, False):
            raise FormatError(f"'directed' is {brief(value)}, but must be true or false")
    is_flat = "multigraph" in document and "attrs" not in document  # rustworkx has both.
    attributes = [_attributes(link, is_flat) for link in links]
    by_node = {vertex: _attributes(node, is_flat) for vertex, node in zip(vertices, nodes, strict=True)}
    arrows, kept = np.array(directed, bool), np.ones(len(links), bool)
    if key == "adjacency" and not arrows.any():
        if np.any(sources != targets) and not is_mirrored(sources, targets):
            raise FormatError(
                "the graph is undirected, but 'adjacency' lists an edge at only one of its ends"
            )
        kept = sources <= targets
    sources, targets = sources[kept], targets[kept]
    weights = attribute_weights(list(compress(attributes, kept)), source.weight)
    build, own = from_arcs if document.get("multigraph") else from_pairs, node_weights(by_node, source.weight)
    found = build(vertices, sources, targets, weights, directed=arrows[kept], vertex_weights=own)
    if document.get("multigraph") is False:
        firsts = first_parallels(found._tails, found._heads)
        if np.any(firsts != np.arange(len(firsts))):
            raise FormatError("edges repeat, but 'multigraph' is false; set it to true, or keep one of each")
    return found


def _adjacent(rows: Any, vertices: list[Hashable]) -> list[dict[str, Any]]:
    """The links in a list of neighbours for each node."""
    if not isinstance(rows, list) or len(rows) != len(vertices):
        raise FormatError(f"'adjacency' must have a list for each of the {len(vertices)} nodes")
    return [
        neighbour | {"source": vertex, "target": neighbour.get("id")}
        for index, vertex in enumerate(vertices)
        for neighbour in records({f"adjacency[{index}]": rows[index]}, f"adjacency[{index}]")
    ]


def _vertices(nodes: list[dict[str, Any]]) -> list[Hashable]:
    key = next((key for key in ("id", "name") if any(key in node for node in nodes)), None)
    if key is None:
        return list(range(len(nodes)))
    labels = [_label(node.get(key), f"'{key}' of nodes[{index}]") for index, node in enumerate(nodes)]
    for label, count in Counter(labels).most_common(1):
        if count > 1:
            raise FormatError(f"{count} nodes have the {key} {brief(label)}")
    return labels


def _label(value: Any, place: str) -> Hashable:
    if isinstance(value, list | tuple):  # JSON has no tuples.
        return tuple(_label(part, place) for part in value)
    if isinstance(value, dict) and "id" in value:  # D3 replaces an end by its node.
        return _label(value["id"], place)
    if not isinstance(value, str | int | float) or value != value:
        found = "missing" if value is None else brief(value)
        raise FormatError(f"{place} is {found}, but must be a string or a number")
    return value


def _ends(links: list[dict[str, Any]], place: str, vertices: list[Hashable]) -> Integers:
    ends = [
        _label(link.get(end), f"'{end}' of {place.format(index)}")
        for index, link in enumerate(links)
        for end in _ENDS
    ]
    positions = positions_by_label(vertices)
    # Older files point into the list of nodes. Labels that spell numbers leave that in doubt.
    if all(type(end) is int for end in ends) and not any(str(label).isdecimal() for label in vertices):
        positions = positions if set(ends) <= set(positions) else positions_by_label(range(len(vertices)))
    for at, end in enumerate(ends):
        if end not in positions:
            raise FormatError(
                f"'{_ENDS[at % 2]}' of {place.format(at // 2)} is {brief(end)}, which is not among the nodes"
            )
    return locate(ends, positions)


def _attributes(link: dict[str, Any], is_flat: bool) -> dict[str, Any]:
    """A record's fields, with those that writers other than networkx keep in an object of their own."""
    own = {name: value for name, value in link.items() if name not in _ENDS}
    inner = [] if is_flat else [value for value in own.values() if isinstance(value, dict)]
    return {name: value for fields in (*inner, own) for name, value in fields.items()}
