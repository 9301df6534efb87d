"""The hypergraphs of XGI, HyperNetX and hypergraphx."""

from typing import Any

from ...hypergraph import Hypergraph
from ...hypergraph.labels import listed, locate, positions_by_label
from .directions import pin_sides
from .weights import WeightName, attribute_weights, node_weights


def from_xgi(source: Any, weight: WeightName = ...) -> Hypergraph:
    """A `Hypergraph`, `DiHypergraph` or `SimplicialComplex`."""
    directed = hasattr(source.edges, "dimembers")
    edges = source.edges.dimembers(dtype=dict) if directed else source.edges.members(dtype=dict)
    return (Hypergraph.directed if directed else Hypergraph.undirected)(
        edges,
        attribute_weights([source.edges[edge] for edge in edges], weight),
        vertices=list(source.nodes),
        vertex_weights=node_weights({node: source.nodes[node] for node in source.nodes}, weight),
    )


def from_hypernetx(source: Any, weight: WeightName = ...) -> Hypergraph:
    """The incidences may have a ``direction``, which is where its `from_hif` leaves it."""
    nodes, edges, pins = map(_properties, (source.nodes, source.edges, source.incidences))
    vertices, labels = list(source.nodes), list(source.edges)
    owners = locate([edge for edge, _ in pins], positions_by_label(labels))
    members = locate([node for _, node in pins], positions_by_label(vertices))
    directions = [own.get("direction") for own in pins.values()]
    return Hypergraph._assemble(
        listed(vertices),
        *pin_sides(owners, members, directions, len(labels), "incidence {}".format),
        attribute_weights([edges[edge] for edge in labels], weight),
        labels,
        node_weights({node: nodes[node] for node in vertices}, weight),
    )


def _properties(view: Any) -> dict[Any, dict[str, Any]]:
    """HyperNetX weighs everything 1 by default, so such weights count as none."""
    frame = view.to_dataframe
    frame = frame.drop(columns="weight") if (frame["weight"] == 1).all() else frame
    rows = dict(zip(frame.index, frame.to_dict("records"), strict=True))
    return {
        key: (row.pop("misc_properties", None) or {}) | {name: own for name, own in row.items() if own == own}
        for key, row in rows.items()
    }


def from_hypergraphx(source: Any, weight: WeightName = ...) -> Hypergraph:
    """A `Hypergraph` or `DirectedHypergraph`. Its default weights of 1 give way to its metadata."""
    nodes = source.get_nodes(metadata=True)
    build, edges = Hypergraph.undirected, [list(edge) for edge in source.get_edges()]
    if hasattr(source, "get_sources"):
        build, edges = Hypergraph.directed, [[list(side) for side in edge] for edge in edges]
    attributes = [dict(source.get_edge_metadata(edge)) for edge in source.get_edges()]
    if source.is_weighted() and any(value != 1 for value in source.get_weights()):
        for own, value in zip(attributes, source.get_weights(), strict=True):
            own["weight"] = value
    weights = attribute_weights(attributes, weight)
    return build(edges, weights, vertices=list(nodes), vertex_weights=node_weights(nodes, weight))
