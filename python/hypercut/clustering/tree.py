"""The tree of cuts, and each cut's bound."""

from __future__ import annotations

import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .._pickles import pickled_by_name
from ..base.validation import Floats, Integers, Mask
from ..hypergraph import Hypergraph
from ..hypergraph.labels import select
from ..problem.penalties import PenaltyLike, tabulated
from ..problem.problem import Problem, cut_edges_of
from ..results.cut import Cut
from ..results.grading import with_side
from ..results.status import Status
from ..solving.series import Series
from .splits import Split
from .strong_core import strong_core
from .unproved import unproved_cut

#: The effort for one cut's bound, as a share of the caller's.
_BOUND_EFFORT = 0.02


@pickled_by_name
@dataclass(eq=False)
class Part:
    """A node of the tree of cuts.

    Attributes
    ----------
    vertices : frozenset
    label : int or None
        The cluster's number, for a leaf.
    children : tuple of Part
        The side that the cut edges leave and then the rest, or nothing for a leaf.
    cut : Cut or None
        The split into `children`, with a bound on every side of `hypergraph` that meets the balance.
    hypergraph : Hypergraph or None
        What `cut` is a cut of, for `verify`: the part's `subgraph`, under the vertex weights of the whole.
        Without a balance it keeps only the strong components of over 5% of the heaviest's weight, if the
        split divides those, and it has no direction if they hold under half of the weight. It is the whole
        part for a cut between components, or one that there was no time for.
    """

    vertices: frozenset[Hashable] = field(repr=False)
    label: int | None = None
    children: tuple[Part, ...] = field(default=(), repr=False)
    cut: Cut | None = None
    hypergraph: Hypergraph | None = field(default=None, repr=False)


def tree_of(
    whole: Problem, splits: Sequence[Split], penalty: PenaltyLike, series: Series
) -> tuple[Part, tuple[Cut, ...], Integers]:
    """The root, the cuts, and each vertex's leaf."""
    vertices = whole.hypergraph.vertices
    root, cuts = Part(frozenset(vertices)), []
    leaves = {0: (root, np.arange(len(vertices)))}
    # The bounds share the time by the sizes of their parts.
    unbounded = sum(len(split.members) for split in splits)
    for split in splits:
        part, _ = leaves.pop(split.members[0])
        share, unbounded = len(split.members) / unbounded, unbounded - len(split.members)
        part.hypergraph, part.cut, halves = _cut_of(whole, split, penalty, series, share)
        part.children = tuple(Part(frozenset(select(vertices, half))) for half in halves)
        leaves |= {half[0]: (child, half) for child, half in zip(part.children, halves, strict=True)}
        cuts.append(part.cut)
    labels = np.empty(len(vertices), np.intp)
    for label, (_, (leaf, members)) in enumerate(sorted(leaves.items())):
        labels[members] = leaf.label = label
    return root, tuple(cuts), labels


def in_order_of_first(labels: Integers) -> Integers:
    """Numbered anew, as the leaves are."""
    _, firsts, own = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[own]


def _cut_of(
    whole: Problem, split: Split, penalty: PenaltyLike, series: Series, share_of_time: float
) -> tuple[Hypergraph, Cut, tuple[Integers, Integers]]:
    """What a split is a cut of, that cut in its cheaper direction, and its side and the rest."""
    part, omega, side, halves = split.part, whole.weights[split.members], split.side, split.halves
    is_skipped = split.parts_components or series.is_over()
    if not (is_skipped or whole.balance):
        part, kept = _core_of(part, omega, side)
        omega, side = omega[kept], side[kept]
    problem = replace(whole, hypergraph=part, weights=omega, penalty=tabulated(part, penalty))
    # Only an edge of weight 0 can join two components.
    is_empty = split.parts_components and part.edge_weights.all()
    edges = np.zeros(0, np.intp) if is_empty else cut_edges_of(part, side)
    if not (is_empty or part._is_undirected):
        back = cut_edges_of(part, ~side)
        if problem.cut_weight(~side, back) < problem.cut_weight(side, edges):
            side, edges, halves = ~side, back, halves[::-1]
    if is_skipped or not series.options.certify:
        ending: Status = series.ending if is_skipped else "uncertified"
        run = int(series.options.seed), series.options.method, time.monotonic()
        return part, unproved_cut(problem, side, edges, ending, run), halves
    best = series.solve(problem, series.step(share_of_time, _BOUND_EFFORT), side)
    return part, with_side(best, problem, side, series.options.target_ratio), halves


def _core_of(part: Hypergraph, omega: Floats, side: Mask) -> tuple[Hypergraph, Mask]:
    """The most of a part on which a bound can be above 0, and the part's vertices that it has."""
    core = strong_core(part, omega)
    if core is None:
        part = part.to_undirected()
        core = strong_core(part, omega)
    if core is None or not (omega[core & side].any() and omega[core & ~side].any()):
        return part, np.ones(len(omega), bool)
    return part._subgraph_of_mask(core), core
