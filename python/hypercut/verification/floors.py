"""The parabola that a floor proves.

A side has signs y, which are 1 inside and -1 outside, and a pivot y[n] = 1 follows them. Every term is then
a weight times the square of a row's product with y, plus a constant.
"""

import math
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array, vstack

from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..results.certificate import Counts, Floor
from .curves import UNDERFLOW, ZERO, Curve, Parabola, Quadratic
from .definiteness import Matrix, is_positive_definite
from .reduced import EPSILON
from .requirement import require, require_normal
from .terms import counted_within, distributions_within, routed


def floor_curve(hypergraph: Hypergraph, shares: Floats, signs: Floats, floor: Floor) -> Curve:
    """What the cut of every side that agrees with the nonzero `signs` weighs at the least."""
    senders, receivers, loads = routed(hypergraph, floor.paths, two_way=False)
    firsts, lasts, more = routed(hypergraph, floor.two_way_paths, two_way=True)
    cliques = distributions_within(
        floor.clique_members, floor.clique_edges, hypergraph.tails, hypergraph.heads
    )
    require(np.all(np.diff(cliques.indptr) > 0), "a clique has no members")
    loads = loads + more + np.bincount(floor.clique_edges, floor.clique_amounts, len(loads))
    term_count = len(floor.paths.edges) + len(floor.two_way_paths.edges) + len(floor.clique_edges)
    if floor.counts is not None:
        counted_within(floor.counts, hypergraph)
        loads += np.bincount(floor.counts.edges, floor.counts.amounts, len(loads))
        term_count += len(floor.counts.edges)
    loaded = loads > 0
    require(np.all(hypergraph.edge_weights[loaded] > 0), "an edge of weight 0 carries flow")
    congestion = float(np.max(loads[loaded] / hypergraph.edge_weights[loaded], initial=1))
    congestion *= 1 + EPSILON * term_count
    if len(floor.diagonal) == 0:
        return _line(shares, signs, floor, [senders, receivers], Fraction(congestion))
    return _parabola(shares, signs, floor, [senders, receivers], [firsts, lasts], cliques).curve(congestion)


def _line(shares: Floats, signs: Floats, floor: Floor, ends: list[Integers], congestion: Fraction) -> Curve:
    """The paths carry out of a side at least its vertices' surplus, and at least what the rest's lack.

    Each of the two keeps its digits where it speaks of the lighter side. A free vertex takes the worse side.
    """
    amounts, n, slope = floor.paths.amounts, len(shares), 2 * floor.linear
    require_normal(abs(slope) + amounts.sum(), "the flow")
    sent, received = (np.bincount(end, amounts, n) for end in ends)
    rounding = EPSILON * (len(amounts) + n + 100) * (sent + received + abs(slope) * shares)

    def half(own: int) -> tuple[Quadratic]:
        gains = own * (sent - received - slope * shares) - rounding
        constant = Fraction(math.fsum(gains[(signs == own) | ((signs == 0) & (gains < 0))])) - UNDERFLOW
        return ((constant / congestion, own * Fraction(slope) / congestion, ZERO),)

    return half(1), half(-1)


def _parabola(
    shares: Floats,
    signs: Floats,
    floor: Floor,
    one_way: list[Integers],
    two_way: list[Integers],
    cliques: csr_array,
) -> Parabola:
    """The terms less the parabola's varying part are at least the diagonal's sum, if the rest is definite."""
    n = len(shares)
    corners, corner_signs = floor.triangle_vertices.reshape(-1, 3), floor.triangle_signs.reshape(-1, 3)
    require(len(floor.diagonal) == n + 1 and np.all(corners <= n), "a floor is for other vertices")
    require(np.all(np.abs(corner_signs) == 1), "a triangle's sign is not 1 or -1")
    require(len(corners) == len(corner_signs) == len(floor.triangle_amounts), "a triangle lacks a part")
    require(cliques.shape[0] == len(floor.clique_amounts), "a clique lacks its amount")
    sent, mean, pivot = floor.paths.amounts, np.r_[shares, 0], np.arange(n + 1) == n
    cliques = csr_array((cliques.data, cliques.indices, cliques.indptr), shape=(cliques.shape[0], n + 1))
    terms = [
        # ((y[i] - y[j] + 1)² - 1) / 8 is 1 if i is inside and j outside, and 0 otherwise.
        (_rows(np.c_[one_way[0], one_way[1], np.full(len(sent), n)], np.array([1, -1, 1]), n), sent / 8),
        (_rows(np.c_[two_way[0], two_way[1]], np.array([1, -1]), n), floor.two_way_paths.amounts / 4),
        # The variance 1 - (u · y)² is at most 1, and 0 unless the edge is cut.
        (cliques, -floor.clique_amounts),
        # (1 - (±y[i] ± y[j] ± y[k])²) / 4 is never positive.
        (_rows(corners, corner_signs, n), -floor.triangle_amounts / 4),
        # With t = mean · y: linear · t is linear ((t + 1)² - (t - 1)²) / 4.
        (
            csr_array([mean + pivot, mean - pivot, mean]),
            np.array([-floor.linear / 4, floor.linear / 4, -floor.square]),
        ),
    ]
    apart = [floor.diagonal, floor.triangle_amounts / 4]
    if (counts := floor.counts) is not None:
        # 1 - A(tails inside) - A(heads outside), with A(c) = ((2c - 2a - 1)² - 1) / (4a (a + 1)).
        scales = np.repeat(counts.amounts, 2) / (4.0 * counts.levels * (counts.levels + 1))
        terms.append((_count_rows(counts, n), -scales))
        apart += [counts.amounts, scales]
    rows, weights = (
        csr_array(vstack([rows for rows, _ in terms])),
        np.concatenate([weights for _, weights in terms]),
    )
    # The paths' and the cliques' constants are multiples of squares of signs.
    constants = cliques.T @ floor.clique_amounts - pivot * sent.sum() / 8
    magnitude = (
        abs(rows).T @ (np.abs(weights) * abs(rows).sum(axis=1)) + np.abs(constants) + np.abs(floor.diagonal)
    )

    # A fixed vertex's sign is its own times the pivot's.
    is_free = np.r_[signs == 0, True]
    position = np.where(is_free, np.cumsum(is_free) - 1, np.count_nonzero(is_free) - 1)
    rows = rows @ csr_array((np.where(is_free, 1, np.r_[signs, 1]), position, np.arange(n + 2)))
    diagonal, magnitude = (
        np.bincount(position, values).astype(float) for values in (constants - floor.diagonal, magnitude)
    )
    is_definite = is_positive_definite(
        Matrix(diagonal, rows, rows, -weights / 2, magnitude), len(weights) + n
    )
    require(is_definite, "a floor's form is not positive definite")
    return Parabola(math.fsum(np.concatenate(apart)), floor.linear, floor.square)


def _count_rows(counts: Counts, n: int) -> csr_array:
    """Rows whose product with the signs is 2c - 2a - 1."""
    sizes = np.diff(counts.starts)
    rows = np.arange(len(sizes))
    entries = np.r_[np.repeat(1.0 - 2 * (rows % 2), sizes), sizes - 2 * counts.levels - 1]
    places = np.r_[np.repeat(rows, sizes), rows], np.r_[counts.vertices, np.full(len(rows), n)]
    return csr_array((entries, places), shape=(len(rows), n + 1))


def _rows(columns: Integers, entries: Integers, n: int) -> csr_array:
    """A matrix with the same number of entries in each row, over the vertices and the pivot."""
    starts = np.arange(0, columns.size + 1, columns.shape[1])
    entries = np.broadcast_to(entries, columns.shape)
    return csr_array((entries.ravel().astype(float), columns.ravel(), starts), shape=(len(columns), n + 1))
