"""The directed graph to which a hypergraph reduces."""

from dataclasses import dataclass
from typing import Any

from .._pickles import pickled_by_name
from ..base.extras import require
from ..base.validation import Floats, Integers


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Digraph:
    """A weighted directed graph as arrays, made by `Hypergraph.to_digraph`.

    Attributes
    ----------
    num_nodes : int
        With n vertices and m edges, n + 2m. Node i < n is the hypergraph's ``vertices[i]``.
    sources, targets, weights : numpy.ndarray
        One entry per arc. Arc e < m stands for edge e, and runs from node n + 2e to node n + 2e + 1.
        The arcs from its tail and to its head weigh n times the total edge weight.

    Examples
    --------
    >>> from hypercut import Hypergraph
    >>> Hypergraph.directed([(["a", "b"], "c")]).to_digraph()
    <Digraph: 5 nodes, 4 arcs>
    """

    num_nodes: int
    sources: Integers
    targets: Integers
    weights: Floats

    def to_networkx(self) -> Any:
        """The same graph as a `networkx.DiGraph` on 0..num_nodes-1, with the arc attribute ``weight``.

        Examples
        --------
        >>> from hypercut import Hypergraph
        >>> Hypergraph.directed([("a", "b")], [2.5]).to_digraph().to_networkx().edges[2, 3]
        {'weight': 2.5}
        """
        graph = require("networkx", "networkx").DiGraph()
        graph.add_nodes_from(range(self.num_nodes))
        graph.add_weighted_edges_from(
            zip(self.sources.tolist(), self.targets.tolist(), self.weights.tolist(), strict=True)
        )
        return graph

    def __repr__(self) -> str:
        return f"<Digraph: {self.num_nodes} nodes, {len(self.weights)} arcs>"
