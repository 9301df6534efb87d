"""A hypergraph as plain values, to compare in tests."""


def edges(hypergraph):
    """(tail, head, weight) for each edge, in order."""
    return [(*map(set, hypergraph.edge(i)), weight) for i, weight in enumerate(hypergraph.edge_weights)]


def contents(hypergraph):
    """Everything that a hypergraph holds."""
    own = hypergraph.vertex_weights
    return {
        "vertices": list(hypergraph.vertices),
        "edges": edges(hypergraph),
        "edge_labels": list(hypergraph.edge_labels),
        "vertex_weights": None if own is None else own.tolist(),
    }
