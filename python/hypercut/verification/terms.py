"""Paths, distributions and counts, checked against the hypergraph's edges."""

import numpy as np
from scipy.sparse import csr_array

from ..base.records import check_rows
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..results.certificate import Counts, Distributions, Paths
from .requirement import require


def walks(paths: Paths) -> tuple[Integers, Integers, Integers, Integers, Floats]:
    """Each path's first and last vertex, and each hop's two vertices and amount."""
    starts, vertices = paths.starts, paths.vertices
    check_rows(starts, len(paths.amounts), len(vertices), "paths")
    hop_counts = np.diff(starts) - 1
    require(np.all(hop_counts > 0), "a path has no hop")
    before, after = np.delete(vertices, starts[1:] - 1), np.delete(vertices, starts[:-1])
    amounts = np.repeat(paths.amounts, hop_counts)
    return vertices[starts[:-1]], vertices[starts[1:] - 1], before, after, amounts


def routed(hypergraph: Hypergraph, paths: Paths, two_way: bool) -> tuple[Integers, Integers, Floats]:
    """Each path's first and last vertex, and each edge's load. Every hop leads from its tail to its head."""
    first, last, before, after, amounts = walks(paths)
    require(len(paths.edges) == len(before), "a path needs one edge for each hop")
    needed = [(hypergraph.tails, before), (hypergraph.heads, after)]
    if two_way and not hypergraph._is_undirected:
        needed += [(hypergraph.tails, after), (hypergraph.heads, before)]
    for side, vertices in needed:
        require(len(vertices) == 0 or np.all(side[paths.edges, vertices]), "a path's hop is not in its edge")
    return first, last, np.bincount(paths.edges, amounts, hypergraph.num_edges).astype(float)


def distributions_within(rows: Distributions, edges: Integers, *sides: csr_array) -> csr_array:
    """A row for each of `edges`, which is empty or sums to 1, and lies in that edge's row of all `sides`."""
    count = len(edges)
    check_rows(rows.starts, count, len(rows.vertices), "spreads")
    require(len(rows.shares) == len(rows.vertices), "a spread needs one share for each vertex")
    held = rows.shares > 0
    row, vertices = np.repeat(np.arange(count), np.diff(rows.starts))[held], rows.vertices[held]
    for side in sides:
        require(len(row) == 0 or np.all(side[edges[row], vertices]), "a spread leaves its edge")
    shares = rows.shares[held] / np.bincount(row, rows.shares[held], count)[row]
    matrix = csr_array((shares, (row, vertices)), shape=(count, sides[0].shape[1]))
    matrix.eliminate_zeros()
    return matrix


def counted_within(counts: Counts, hypergraph: Hypergraph) -> None:
    """The first row of each term must lie in its edge's tail, and the second in its head."""
    check_rows(counts.starts, 2 * len(counts.edges), len(counts.vertices), "counts")
    require(len(counts.levels) == 2 * len(counts.amounts) == 2 * len(counts.edges), "a count lacks a part")
    rows = np.repeat(np.arange(len(counts.levels)), np.diff(counts.starts))
    for parity, side in enumerate((hypergraph.tails, hypergraph.heads)):
        own = rows % 2 == parity
        is_within = not own.any() or np.all(side[counts.edges[rows[own] // 2], counts.vertices[own]])
        require(is_within, "a count leaves its edge")
