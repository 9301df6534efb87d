"""The hypergraphs of XGI, HyperNetX and hypergraphx."""

from collections.abc import Hashable, Mapping
from typing import Any

from ..hypergraph import Hypergraph


def from_xgi(source: Any) -> Hypergraph:
    """A `Hypergraph`, `DiHypergraph` or `SimplicialComplex`, with weights from the attribute ``weight``."""
    directed = hasattr(source.edges, "dimembers")
    edges = source.edges.dimembers(dtype=dict) if directed else source.edges.members(dtype=dict)
    return (Hypergraph.directed if directed else Hypergraph.undirected)(
        edges,
        _weights({edge: source.edges[edge] for edge in edges}),
        vertices=list(source.nodes),
        vertex_weights=_weights({node: source.nodes[node] for node in source.nodes}),
    )


def from_hypernetx(source: Any) -> Hypergraph:
    """Always undirected. HyperNetX weighs everything 1 by default, so such vertex weights count as none."""
    members = source.incidence_dict
    vertex_weights = source.nodes.to_dataframe["weight"].to_dict()
    return Hypergraph.undirected(
        {edge: list(members[edge]) for edge in source.edges},
        source.edges.to_dataframe["weight"].to_dict(),
        vertices=list(source.nodes),
        vertex_weights=vertex_weights if any(weight != 1 for weight in vertex_weights.values()) else None,
    )


def from_hypergraphx(source: Any) -> Hypergraph:
    """A `Hypergraph` or `DirectedHypergraph`."""
    nodes = source.get_nodes(metadata=True)
    build, edges = Hypergraph.undirected, [list(edge) for edge in source.get_edges()]
    if hasattr(source, "get_sources"):
        build, edges = Hypergraph.directed, [[list(side) for side in edge] for edge in edges]
    return build(edges, source.get_weights(), vertices=list(nodes), vertex_weights=_weights(nodes))


def _weights(attributes: Mapping[Hashable, Mapping[str, Any]]) -> dict[Hashable, Any] | None:
    if not any("weight" in own for own in attributes.values()):
        return None
    return {label: own.get("weight", 1) for label, own in attributes.items()}
