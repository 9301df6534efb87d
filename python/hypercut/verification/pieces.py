"""What every cut in range weighs, where no union of some pieces is in range."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.sparse import block_array
from scipy.sparse.csgraph import connected_components

from ..base.records import checked
from ..base.validation import Floats, Integers, Mask
from ..hypergraph import Hypergraph
from ..hypergraph.sides import Sides
from ..problem.grains import counts_of
from ..problem.problem import Problem, no_positions
from ..problem.shares import Range, exact_sum
from ..results.certificate import Certificate, Pieces
from .reduced import ROUNDING, Reduced
from .requirement import require

#: Sums of the pieces' weights are taken on a grid of so many cells, unless the weights are whole and fit it.
_CELLS = 2**22


def least_cut_weight(
    problem: Reduced, pieces: Pieces, bound_of: Callable[[Reduced, Certificate], float]
) -> Fraction:
    """Bounds on sparsity are concave, so their sum is least where at most one piece is split.

    Or else the side splits `pieces.splits` of them, or one of fewer must bridge its part of the gap.
    """
    labels, count, reach = pieces.labels, int(pieces.labels.max()) + 1, Fraction(pieces.reach)
    total, homes = exact_sum(problem.weights), _homes(problem.hypergraph, labels, count)
    taken, left = _gap(problem.weights, labels, problem.range)
    weights = []
    if pieces.splits:
        require(0 < reach * (pieces.splits - 1) <= min(taken, left), "the pieces' reach is more than the gap")
        weights.append(pieces.splits * _least_split(problem.hypergraph, labels, homes < count))
        taken = left = reach
    proofs = dict(zip(pieces.proved.tolist(), pieces.proofs, strict=True))
    is_weighted = np.bincount(labels, problem.weights > 0) > 1
    is_large = np.bincount(labels, problem.weights) >= float((taken + left) * total) * (1 - ROUNDING)
    members, edges = _grouped(labels, count), _grouped(homes, count + 1)
    for label in np.flatnonzero(is_weighted & is_large).tolist():
        vertices = members.row(label)
        share = exact_sum(problem.weights[vertices]) / total
        if share >= taken + left:
            require(label in proofs, "a piece lacks its proof")
            own = _piece(problem, vertices, edges.row(label))
            proof = checked(Certificate, proofs[label], own.counts)
            inner = proof.cases and proof.cases.pieces
            require(not inner or (pieces.splits and not inner.splits), "a piece has pieces of its own")
            denominator = min(part / share * (1 - part / share) for part in (taken, left))
            if pieces.splits:
                require(proof.kind in ("cases", "trivial"), "a piece's cut weight needs cases")
                own = replace(own, objective="cut_weight", range=Range(reach / share, 1 - reach / share))
                denominator = Fraction(1)
            weights.append(Fraction(bound_of(own, proof)) * Fraction(1 - ROUNDING) * denominator)
    return min(weights, default=Fraction(0))


def _least_split(hypergraph: Hypergraph, labels: Integers, is_inner: Mask) -> Fraction:
    """What it costs at the least to split any piece, each of which must hang together by its own edges."""
    inner = hypergraph._on_edges(is_inner)
    steps: Any = [[None, inner.tails.T], [inner.heads, None]]
    components = connected_components(block_array(steps), connection="strong")[1][: len(labels)]
    require(len(np.unique(components)) == len(np.unique(labels)), "a piece is in pieces")
    return Fraction(inner.edge_weights.min()) if inner.num_edges else Fraction(0)


def _gap(weights: Floats, labels: Integers, shares: Range) -> tuple[Fraction, Fraction]:
    """How far at the least a union of pieces is below the range, and how far above."""
    counts = counts_of(weights)
    if counts is not None and counts.sum() <= _CELLS:
        cells, whole, lost = int(counts.sum()), np.bincount(labels, counts), (0, 0)
    else:
        # The running sums err by far less than a cell in all.
        exact = np.bincount(labels, weights) * (_CELLS / math.fsum(weights))
        cells, whole = _CELLS, np.floor(exact)
        lost = math.ceil(math.fsum(exact - whole)) + 1, 1
    sums = 1
    for size, count in Counter(whole.astype(np.int64).tolist()).items():
        # Bundles of 1, 2, 4 and so on make up any count.
        for power in range(count.bit_length()):
            sums |= sums << size * min(2**power, count - 2**power + 1)
    first = max(math.ceil(shares.low * cells) - lost[0], 0)
    lower, upper = sums & (1 << first) - 1, sums >> first
    below, above = lower.bit_length() - 1 + lost[0], first + (upper & -upper).bit_length() - 1 - lost[1]
    taken, left = shares.low - Fraction(below, cells), Fraction(above, cells) - shares.high
    require(lower and upper and taken > 0 and left > 0, "a union of the pieces may be in range")
    return taken, left


def _grouped(labels: Integers, count: int) -> Sides:
    """A row for each label, of the positions that have it."""
    return Sides.from_sizes(np.bincount(labels, minlength=count), np.argsort(labels, kind="stable"))


def _homes(hypergraph: Hypergraph, labels: Integers, count: int) -> Integers:
    """By edge: the piece that holds all of its members, or `count` if none does."""
    pins = (hypergraph.tails + hypergraph.heads).tocoo()
    homes = np.full(hypergraph.num_edges, count)
    homes[pins.row] = labels[pins.col]
    homes[pins.row[homes[pins.row] != labels[pins.col]]] = count
    return homes


def _piece(problem: Reduced, vertices: Integers, edges: Integers) -> Reduced:
    """The sparsest cut of a piece, over all of its sides."""
    whole, weights = problem.hypergraph, problem.weights[vertices]
    tails, heads = (
        Sides.from_sizes(rows.sizes, np.searchsorted(vertices, rows.members))
        for rows in (whole._tails.rows(edges), whole._heads.rows(edges))
    )
    hypergraph = Hypergraph._assemble(range(len(vertices)), tails, heads, whole.edge_weights[edges])
    asked, free = Problem(hypergraph, weights, "sparsity"), no_positions()
    return Reduced(hypergraph, weights, "sparsity", asked.range, free, free, asked, Fraction(1))
