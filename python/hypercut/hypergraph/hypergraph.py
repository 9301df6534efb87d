"""The directed hypergraph, on the caller's labels."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from .._pickles import pickled_by_name
from ..base.validation import Floats, brief, check_size, frozen, weight_array, whole_number
from ..errors import InputError, InputTypeError, warn
from .digraph import Digraph
from .edge_input import beside, check_member_rows, incidence_sides, located, named_edges, paired_sides
from .edge_lookup import edge_mask, updated_weights
from .labels import select
from .markov import stationary_flows
from .merging import Merged, first_parallels
from .neighbours import in_neighbours
from .sides import Sides
from .storage import Storage

Weights = ArrayLike | Mapping[Any, float] | None


@pickled_by_name
class Hypergraph(Storage):
    """An immutable, weighted, directed hypergraph. An undirected edge has equal tail and head.

    Make one with `directed`, `undirected`, `from_incidence` or `from_arrays`, or with `read` or
    `as_hypergraph`. Edge i stays edge i: parallel edges, loops, overlapping sides, empty sides and zero
    weights are all kept. A member repeated within a side counts once.

    Attributes
    ----------
    vertices : sequence
        The labels, in the order that every array over the vertices follows.
    edge_labels : sequence
        The edges' names, or 0..m-1 where they were given none.
    edge_weights : numpy.ndarray
    vertex_weights : numpy.ndarray or None

    Examples
    --------
    >>> reactions = Hypergraph.directed({"burn": (["C", "O2"], "CO2"), "split": ("CO2", ["C", "O2"])})
    >>> reactions
    <Hypergraph: 3 vertices, 2 directed edges>
    >>> reactions.vertices, reactions.edge_labels
    (('C', 'O2', 'CO2'), ('burn', 'split'))
    """

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise InputTypeError("use Hypergraph.directed, Hypergraph.undirected or Hypergraph.from_arrays")

    @classmethod
    def directed(
        cls,
        edges: Iterable[Any] | Mapping[Any, Any],
        edge_weights: Weights = None,
        *,
        vertices: Iterable[Hashable] | None = None,
        vertex_weights: Weights = None,
    ) -> Self:
        """Build from (tail, head) pairs.

        Parameters
        ----------
        edges : iterable or mapping
            Each tail or head is a collection of labels, or one bare label. A string is one label. A tuple
            is a collection, unless `vertices` lists it. A mapping's keys become `edge_labels`.
        edge_weights : array or mapping by edge label, optional
            At least 0, and ones by default. No side may cut an edge of weight `math.inf`.
        vertices : iterable, optional
            Every vertex, isolated ones too. By default the edges' members: in rising order if all are
            integers, else in order of first appearance.
        vertex_weights : array or mapping by label, optional
            Finite and at least 0.

        Examples
        --------
        >>> Hypergraph.directed([([1, 2], 3), (3, 1)], [0.5, 2]).edge(0)
        (frozenset({1, 2}), frozenset({3}))
        """
        edge_labels, pairs = named_edges(edges)
        labels, members = located(paired_sides(edges, edge_labels, pairs), vertices)
        return cls._assemble(
            labels, *members.alternate(), edge_weights, edge_labels, beside(vertex_weights, vertices)
        )

    @classmethod
    def undirected(
        cls,
        edges: Iterable[Any] | Mapping[Any, Any],
        edge_weights: Weights = None,
        *,
        vertices: Iterable[Hashable] | None = None,
        vertex_weights: Weights = None,
    ) -> Self:
        """Build from collections of members. Each is its edge's tail and its head.

        The parameters are those of `directed`.

        Examples
        --------
        >>> Hypergraph.undirected([{"a", "b", "c"}, {"c", "d"}])
        <Hypergraph: 4 vertices, 2 undirected edges>
        """
        edge_labels, sides = named_edges(edges)
        check_member_rows(edges, sides)
        labels, members = located(sides, vertices)
        return cls._assemble(
            labels, members, members, edge_weights, edge_labels, beside(vertex_weights, vertices)
        )

    @classmethod
    def from_incidence(cls, tails: Any, heads: Any = None, edge_weights: Weights = None) -> Self:
        """Build on the vertices 0..n-1 from matrices with a row for each edge and a column for each vertex.

        Parameters
        ----------
        tails, heads : sparse or dense matrices of one shape
            An entry above 0 marks a member. Without `heads`, the edges are undirected. XGI, HyperNetX and
            networkx put the edges in the columns, so transpose their matrices.
        edge_weights : array, optional
            As for `directed`.

        Examples
        --------
        >>> Hypergraph.from_incidence([[1, 1, 0]], [[0, 0, 1]]).edge(0)
        (frozenset({0, 1}), frozenset({2}))
        """
        tail_sides, n = incidence_sides(tails, "tails", edge_weights is None and heads is None)
        head_sides, width = (tail_sides, n) if heads is None else incidence_sides(heads, "heads")
        if (len(tail_sides), n) != (len(head_sides), width):
            raise InputError(f"tails has shape {len(tail_sides), n}, but heads has {len(head_sides), width}")
        return cls._assemble(range(n), tail_sides, head_sides, edge_weights)

    @classmethod
    def from_arrays(
        cls,
        n: int,
        tail_ptr: ArrayLike,
        tail: ArrayLike,
        head_ptr: ArrayLike,
        head: ArrayLike,
        edge_weights: Weights = None,
    ) -> Self:
        """Build on the vertices 0..n-1 from compressed rows, which are copied.

        Parameters
        ----------
        n : int
        tail_ptr, tail, head_ptr, head : lists or arrays of any integer type
            Edge e has the tail ``tail[tail_ptr[e]:tail_ptr[e + 1]]``, in any order, and likewise the head.
        edge_weights : array, optional
            As for `directed`.

        Examples
        --------
        >>> Hypergraph.from_arrays(3, [0, 2, 3], [0, 1, 2], [0, 1, 2], [2, 0]).edge(0)
        (frozenset({0, 1}), frozenset({2}))
        """
        n = whole_number(n, "n")
        check_size(vertices=n)
        tails, heads = Sides.checked(tail_ptr, tail, n, "tail"), Sides.checked(head_ptr, head, n, "head")
        if len(tails) != len(heads):
            raise InputError(f"tail_ptr describes {len(tails)} edges, but head_ptr describes {len(heads)}")
        return cls._assemble(range(n), tails, heads, edge_weights)

    @classmethod
    def from_markov_chain(cls, matrix: Any) -> Self:
        """Build from an irreducible Markov chain, so that ``expansion(chain, None)`` is its bottleneck ratio.

        A vertex weighs its stationary probability, to full relative precision, and an arc its stationary
        flow. Steps that stay in a state are left out. The chain may be periodic.

        Parameters
        ----------
        matrix : dense or sparse square matrix, or pandas frame
            Row i holds the probabilities of the steps from state i, which add up to 1, or their rates, with
            a diagonal that makes them add up to 0. The vertices are 0..n-1, or a frame's columns.

        Examples
        --------
        >>> chain = Hypergraph.from_markov_chain([[0.75, 0.25], [0.75, 0.25]])
        >>> chain.vertex_weights, chain.edge_weights
        (array([0.75, 0.25]), array([0.1875, 0.1875]))
        """
        states, probabilities, flows = stationary_flows(matrix)
        tails, heads = Sides.from_columns(flows.row), Sides.from_columns(flows.col)
        return cls._assemble(states, tails, heads, flows.data, None, probabilities)

    @property
    def num_vertices(self) -> int:
        """The number of vertices, isolated ones included."""
        return len(self.vertices)

    @property
    def num_edges(self) -> int:
        """The number of edges."""
        return len(self._tails)

    @cached_property
    def tails(self) -> csr_array:
        """A read-only sparse matrix, edges by vertices, with a 1 where the vertex is in the tail."""
        return self._tails.matrix(self.num_vertices)

    @cached_property
    def heads(self) -> csr_array:
        """A read-only sparse matrix, edges by vertices, with a 1 where the vertex is in the head."""
        return self.tails if self._is_undirected else self._heads.matrix(self.num_vertices)

    @cached_property
    def degrees(self) -> Floats:
        """The weight of the edges that hold each vertex. An edge with it on both sides counts once.

        An edge of infinite weight adds nothing. One that has a single member or an empty side counts, until
        `simplified` drops it.

        Examples
        --------
        >>> Hypergraph.directed([([0, 1], [1, 2]), (2, 0)], [1, 5]).degrees
        array([6., 1., 6.])
        """
        holds = self.tails if self._is_undirected else self.tails.maximum(self.heads)
        return frozen(np.asarray(holds.T @ self._with_infinite_as(0).edge_weights, np.float64))

    def edge(self, i: int) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        """The tail and the head of edge `i`, as sets of labels. A negative `i` counts from the end.

        Examples
        --------
        >>> Hypergraph.directed([("a", [])]).edge(0)
        (frozenset({'a'}), frozenset())
        """
        i = whole_number(i, "the edge index", least=-self.num_edges)
        if i >= self.num_edges:
            raise InputError(f"edge index {i} is out of range for {self.num_edges} edges")
        tail, head = (select(self.vertices, s.row(i % self.num_edges)) for s in (self._tails, self._heads))
        return frozenset(tail), frozenset(head)

    def reverse(self) -> Self:
        """The same hypergraph with every tail and head swapped.

        Examples
        --------
        >>> Hypergraph.directed([("a", "b")]).reverse().edge(0)
        (frozenset({'b'}), frozenset({'a'}))
        """
        return self._with_edges(self._heads, self._tails, self.edge_weights)

    def to_undirected(self) -> Self:
        """The same hypergraph with each edge's tail and head joined into one set of members.

        Edge i stays edge i, so a pair of opposite arcs becomes two parallel edges. `simplified` merges them.

        Examples
        --------
        >>> Hypergraph.directed([(["a", "b"], "c")]).to_undirected()
        <Hypergraph: 3 vertices, 1 undirected edges>
        """
        if self._is_undirected:
            return self
        members = self._tails.union(self._heads)
        return self._with_edges(members, members, self.edge_weights)

    def reweighted(self, weights: ArrayLike | Mapping[Any, float]) -> Self:
        """The same hypergraph with new edge weights.

        Parameters
        ----------
        weights : array, or mapping by edge label
            At least 0. The edges that a mapping leaves out keep their weights.

        Examples
        --------
        >>> ring = Hypergraph.directed({"out": ("a", "b"), "back": ("b", "a")}, [1, 2])
        >>> ring.reweighted({"back": 7}).edge_weights
        array([1., 7.])
        """
        return self._with_edges(self._tails, self._heads, updated_weights(self, weights))

    def without_edges(self, labels: Any) -> Self:
        """The same vertices, without the edges of these labels. The other edges keep their labels.

        Parameters
        ----------
        labels : edge label, collection of edge labels, or boolean array by edge position

        Examples
        --------
        >>> Hypergraph.directed({"out": ("a", "b"), "back": ("b", "a")}).without_edges("out").edge_labels
        ('back',)
        """
        return self._on_edges(~edge_mask(self, labels))

    def simplified(self) -> Self:
        """Drop the edges that no side can cut, and merge parallel edges.

        An edge with an empty tail or head, or with only one member, is never cut. Edges with the same tail
        and the same head become the first of them, with their weights added. Every vertex stays and every
        side keeps its cut weight, but `degrees` no longer count the dropped edges.

        A merged edge has the label of the first. All of its labels, heaviest first, are in the column
        `merged` of a result's `edges_frame`, and plots name it by them. `write` stores only the first.

        Examples
        --------
        >>> simple = Hypergraph.undirected([{"a", "b"}, {"b"}, {"b", "a"}], [1, 5, 2]).simplified()
        >>> simple.edge_weights, simple.degrees
        (array([3.]), array([3., 3.]))
        """
        firsts = first_parallels(self._tails, self._heads)
        can_be_cut = (self._tails.sizes > 0) & (self._heads.sizes > 0) & ~self._has_one_member
        kept = can_be_cut & (firsts == np.arange(self.num_edges))
        if kept.all():
            return self
        if np.isinf(np.bincount(firsts, self._with_infinite_as(0).edge_weights)[firsts[kept]]).any():
            raise InputError("parallel edges add up to more than the largest float; rescale the weights")
        merged = self._merged
        if merged is None and (can_be_cut & ~kept).any():
            merged = Merged(np.arange(self.num_edges + 1), self.edge_labels, self.edge_weights)
        return self._assemble(
            self.vertices,
            self._tails.on_edges(kept),
            self._heads.on_edges(kept),
            np.bincount(firsts, self.edge_weights, self.num_edges)[kept],
            select(self.edge_labels, np.flatnonzero(kept)),
            self.vertex_weights,
            merged and merged.joined(firsts, kept),
        )

    def subgraph(self, vertices: Any) -> Self:
        """Keep these vertices, trim each edge to them, and drop the edges left with an empty side.

        Labels, weights and the order of vertices and edges are kept. So is an edge trimmed to one member,
        which still counts in `degrees`: follow with `simplified` for the degrees of an induced subgraph.

        Examples
        --------
        >>> part = Hypergraph.directed([("c", "a"), ("a", ["b", "c"])]).subgraph(["a", "b"])
        >>> list(part.edge_labels), part.edge(0)
        ([1], (frozenset({'a'}), frozenset({'b'})))
        """
        return self._subgraph_of_mask(self._mask(vertices))

    def without(self, vertices: Any) -> Self:
        """The `subgraph` on all other vertices, such as a model without its currency metabolites.

        Examples
        --------
        >>> Hypergraph.directed([(["glucose", "ATP"], ["G6P", "ADP"])]).without(["ATP", "ADP"]).edge(0)
        (frozenset({'glucose'}), frozenset({'G6P'}))
        """
        return self._subgraph_of_mask(~self._mask(vertices))

    def strong_components(self) -> list[set[Hashable]]:
        """The sets of vertices that can all reach each other, largest first. `subgraph` takes each.

        Edges lead, and ties are broken, as for `largest_strong_component`.

        Examples
        --------
        >>> Hypergraph.directed([(0, 1), (1, 2), (2, 1)]).strong_components()
        [{1, 2}, {0}]
        """
        components: dict[int, set[Hashable]] = {}
        numbers = self._strong_components().tolist() if self.num_vertices else []
        for label, number in zip(self.vertices, numbers, strict=True):
            components.setdefault(number, set()).add(label)
        return sorted(components.values(), key=len, reverse=True)

    def largest_strong_component(self) -> Self:
        """The `subgraph` on the most vertices that can all reach each other.

        An edge leads from each vertex of its tail to each vertex of its head, unless it weighs 0. Of
        equally large components, the one with the earliest vertex wins. No vertices give no vertices.

        Examples
        --------
        >>> Hypergraph.directed([("a", "b"), ("b", "a"), ("b", "c")]).largest_strong_component().vertices
        ('a', 'b')
        """
        if not self.num_vertices:
            return self._subgraph_of_mask(np.zeros(0, bool))
        component = self._strong_components()
        largest = component[np.argmax(np.bincount(component)[component])]
        return self._subgraph_of_mask(component == largest)

    def neighbourhoods(self, weights: str | Weights = None) -> Self:
        """The directed hypergraph in which a side cuts the weight of its out-neighbours outside it.

        It has the same vertices. Edge v has the label and the weight of vertex v. Its head is v, and its
        tail is the other vertices that lead to v by an edge of positive weight. Any edges of infinite weight
        follow as they are, since no side may cut them.

        Parameters
        ----------
        weights : "uniform", "degree", array or mapping by label, optional
            The vertex weights, which the result carries too. Ones by default, even with `vertex_weights`.

        Raises
        ------
        InputError
            If the tails would hold over 50 million pins, and more than this hypergraph does. An undirected
            edge of k members gives k(k - 1).

        Examples
        --------
        >>> around = Hypergraph.directed([("a", "b"), ("b", "a"), ("a", "c")]).neighbourhoods()
        >>> around.edge_labels, around.edge(2)
        (('a', 'b', 'c'), (frozenset({'a'}), frozenset({'c'})))
        """
        omega = self._resolve_weights("uniform" if weights is None else weights)
        count, ties = self.num_vertices, self._on_edges(self._is_infinite)
        heads = Sides.stacked(Sides.from_columns(np.arange(count)), ties._heads)
        edge_weights = np.r_[omega, ties.edge_weights]
        # Neighbourhoods are their own, even at a vertex of weight 0, so `verify` can take either.
        is_own = heads.same_as(self._heads) and np.array_equal(edge_weights, self.edge_weights)
        leading = in_neighbours(self._tails, self._heads, (self.edge_weights > 0) | is_own, count)
        labels = (*self.vertices, *ties.edge_labels) if ties.num_edges else self.vertices
        tails = Sides.stacked(leading, ties._tails)
        return self._assemble(self.vertices, tails, heads, edge_weights, labels, omega)

    def to_digraph(self) -> Digraph:
        """The directed graph with the same minimum cuts (Fact 1.1 of Chan and Sun).

        Examples
        --------
        >>> graph = Hypergraph.directed([("a", "b")], [3]).to_digraph()
        >>> graph.sources.tolist(), graph.targets.tolist(), graph.weights.tolist()
        ([2, 0, 3], [3, 2, 1], [3.0, 6.0, 6.0])
        """
        node_count, sources, targets, weights = self._with_infinite_as(0)._native.to_digraph()
        if self._is_infinite.any():
            weights = np.r_[self.edge_weights, np.full(len(weights) - self.num_edges, np.inf)]
        return Digraph(node_count, frozen(sources), frozen(targets), frozen(weights))

    def _resolve_weights(self, weights: str | Weights) -> Floats:
        """The vertex weights that a solver's `weights` option stands for. They may be read-only."""
        if weights is None:
            return np.ones(self.num_vertices) if self.vertex_weights is None else self.vertex_weights
        if not isinstance(weights, str):
            return weight_array(weights, "vertex", self.vertices)
        if weights == "uniform":
            return np.ones(self.num_vertices)
        if weights == "degree":
            if stubs := np.count_nonzero(self.edge_weights[self._has_one_member & ~self._is_infinite]):
                warn(
                    f"the degrees include edges with only one member ({stubs} of {self.num_edges}), "
                    "which no side can cut; simplified() drops them"
                )
            return self.degrees
        raise InputError(
            f"weights is {brief(weights)}, but must be 'uniform', 'degree', an array or a mapping"
        )

    def __repr__(self) -> str:
        kind = "undirected" if self._is_undirected else "directed"
        return f"<Hypergraph: {self.num_vertices} vertices, {self.num_edges} {kind} edges>"
