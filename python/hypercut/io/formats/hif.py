"""The Hypergraph Interchange Format."""

import json
from collections import Counter
from collections.abc import Hashable
from itertools import chain, combinations, repeat
from typing import Any

import numpy as np

from ...base.validation import Floats, Integers, brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, compact, locate, numbered, positions_by_label
from ...hypergraph.sides import Sides
from ..adapters.directions import pin_sides
from ..adapters.weights import attribute_weights, node_weights
from ..parsing.json_document import records
from ..parsing.source import Source
from ..parsing.tokens import as_text
from .hif_schema import NETWORK_TYPES, check_schema

_Records = list[dict[str, Any]]
_Catalogue = dict[Hashable, dict[str, Any]]
_MOST_FACES = 1_000_000
#: Ids cannot repeat. Where labels do, this entry of the metadata names the attribute that holds them.
_LABELS_IN = "edge-labels"


def from_hif(document: dict[str, Any], source: Source) -> Hypergraph:
    if "incidences" not in document:
        raise FormatError(f"HIF needs the field 'incidences', but the file has {brief(list(document))}")
    if source.strict:
        check_schema(document)
    incidences = records(document, "incidences")
    nodes, pin_nodes = _catalogue("node", records(document, "nodes"), incidences)
    edges, pin_edges = _catalogue("edge", records(document, "edges"), incidences)
    vertices, vertex_weights = compact(nodes), node_weights(nodes, source.weight)
    edge_labels = _edge_labels(document.get("metadata"), edges)
    edge_weights = attribute_weights(list(edges.values()), source.weight)
    directions = _directions(document.get("network-type"), incidences, len(edges), source)
    tails, heads = pin_sides(pin_edges, pin_nodes, directions, len(edges), "incidences[{}]".format)
    is_complex = str(document.get("network-type")).strip().lower() == "asc" and tails.same_as(heads)
    if is_complex and (faces := _missing_faces(tails)):
        sizes = np.concatenate((tails.sizes, list(map(len, faces))))
        tails = heads = Sides.from_sizes(sizes, np.concatenate((tails.members, list(chain(*faces)))))
        edge_labels = [*edge_labels, *(tuple(vertices[at] for at in face) for face in faces)]
        edge_weights = edge_weights and edge_weights + [1] * len(faces)
    return Hypergraph._assemble(vertices, tails, heads, edge_weights, edge_labels, vertex_weights)


def _missing_faces(simplices: Sides) -> list[tuple[int, ...]]:
    """The subsets of two or more vertices of each simplex that are not simplices themselves."""
    known = {tuple(simplices.row(edge).tolist()) for edge in range(len(simplices))}
    too_many = FormatError(
        f"the simplices of this 'asc' file leave out more than {_MOST_FACES} faces; "
        "to read only the listed edges, change its 'network-type' to 'undirected'"
    )
    if 2 ** int(simplices.sizes.max(initial=0)) > 2 * (_MOST_FACES + len(known)):
        raise too_many
    missing: list[tuple[int, ...]] = []
    waiting = [simplex for simplex in known if len(simplex) > 2]
    while waiting:
        simplex = waiting.pop()
        new = set(combinations(simplex, len(simplex) - 1)) - known
        known |= new
        missing += new
        waiting += new if len(simplex) > 3 else ()
        if len(missing) > _MOST_FACES:
            raise too_many
    return sorted(missing)


def _ids(listed: _Records, place: str, key: str) -> list[Hashable]:
    ids = _field(listed, key)
    if set(map(type, ids)) <= {str, int}:
        return ids
    for index, value in enumerate(ids):
        if type(value) not in (str, int, float) or value != value:
            found = brief(value) if key in listed[index] else "missing"
            raise FormatError(f"'{key}' of {place}[{index}] is {found}, but must be a string or an integer")
    return [int(value) if isinstance(value, float) and value.is_integer() else value for value in ids]


def _field(listed: _Records, key: str) -> list[Any]:
    return list(map(dict.get, listed, repeat(key)))


def _catalogue(key: str, listed: _Records, incidences: _Records) -> tuple[_Catalogue, Integers]:
    """The attributes of the nodes or the edges by id, and each incidence's position among them.

    The listed ones come first, in their order, and then those that only incidences name.
    """
    found: _Catalogue = {}
    for label, record in zip(_ids(listed, f"{key}s", key), listed, strict=True):
        own = _attributes(record)
        if "weight" in record and (record["weight"] is not None or "weight" not in own):
            own["weight"] = record["weight"]
        if (known := found.setdefault(label, own)) is not own:
            first, second = known.get("weight"), own.get("weight")
            if None not in (first, second) and first != second:
                raise FormatError(f"{key} {brief(label)} has two weights: {brief(first)} and {brief(second)}")
            known.update((name, value) for name, value in own.items() if value is not None)
    named, pins = numbered(_ids(incidences, "incidences", key))
    unlisted = [label for label in named if label not in found]
    found.update((label, {}) for label in unlisted)
    if unlisted and {str, int} <= set(map(type, found)):
        spellings = Counter(map(str, found))
        for twin in (label for label in unlisted if spellings[str(label)] > 1):
            raise FormatError(
                f"""{twin} and "{twin}" may be one {key} or two; spell it one way, or list both in '{key}s'"""
            )
    return found, locate(named, positions_by_label(list(found)))[pins]


def _attributes(record: dict[str, Any]) -> dict[str, Any]:
    return own if isinstance(own := record.get("attrs"), dict) else {}


def _edge_labels(metadata: Any, edges: _Catalogue) -> Labels:
    name = metadata.get(_LABELS_IN) if isinstance(metadata, dict) else None
    return _ids(list(edges.values()), "edges", name) if isinstance(name, str) else list(edges)


def _directions(network_type: Any, incidences: _Records, edge_count: int, source: Source) -> list[Any]:
    """Each incidence's direction, or None."""
    kind = network_type.strip().lower() if isinstance(network_type, str) else network_type
    if kind is not None and kind not in NETWORK_TYPES:
        raise FormatError(f"'network-type' is {brief(network_type)}, but must be one of {NETWORK_TYPES}")
    directions = _field(incidences, "direction")
    if kind == "directed" and not any(directions):
        directions = [_attributes(record).get("direction") for record in incidences]
        if not any(directions) and len(incidences) > edge_count and source.directed is not False:
            raise FormatError(
                "the file is 'directed', but no incidence has a 'direction'; add them, or pass directed=False"
            )
    if kind in ("undirected", "asc") and source.directed is None and any(directions):
        raise FormatError(
            f"the file is '{kind}', but its incidences have directions: pass directed=True or directed=False"
        )
    return [None] * len(directions) if kind in ("undirected", "asc") and not source.directed else directions


def hif_text(hypergraph: Hypergraph) -> str:
    def is_id(label: Hashable) -> bool:
        return type(label) in (str, int)

    nodes = list(map(json.dumps, as_text(hypergraph.vertices, is_id, "vertex")))
    edges = list(map(json.dumps, as_text(hypergraph.edge_labels, is_id, "edge")))
    metadata, labels = {}, [""] * len(edges)
    if len(set(edges)) < len(edges):
        metadata, labels = {_LABELS_IN: "label"}, [f', "label": {label}' for label in edges]
        edges = list(map(str, range(len(edges))))
    sides = {"": hypergraph._tails}
    if not hypergraph._is_undirected:
        sides = {', "direction": "tail"': hypergraph._tails, ', "direction": "head"': hypergraph._heads}
    incidences = [
        f'{{"edge": {edge}, "node": {node}{direction}}}'
        for direction, side in sides.items()
        for edge, members in zip(edges, side.split(nodes), strict=True)
        for node in members
    ]
    fields = [
        f'"network-type": "{"undirected" if hypergraph._is_undirected else "directed"}"',
        f'"metadata": {json.dumps(metadata)}',
        _list_text("nodes", _record_texts("node", nodes, hypergraph.vertex_weights, [""] * len(nodes))),
        _list_text("edges", _record_texts("edge", edges, hypergraph.edge_weights, labels)),
        _list_text("incidences", incidences),
    ]
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _record_texts(key: str, ids: list[str], weights: Floats | None, others: list[str]) -> list[str]:
    if weights is None:
        return [f'{{"{key}": {label}}}' for label in ids]
    # JSON has no word for infinity, and its readers round this number to it.
    texts = (repr(weight).replace("inf", "1e999") for weight in weights.tolist())
    # The standard's place for a weight, and XGI's.
    return [
        f'{{"{key}": {label}, "weight": {weight}, "attrs": {{"weight": {weight}{other}}}}}'
        for label, weight, other in zip(ids, texts, others, strict=True)
    ]


def _list_text(key: str, entries: list[str]) -> str:
    return f'"{key}": [\n' + ",\n".join(entries) + "\n]"
