"""Charts of the solver's vectors: where they put the vertices, and the cuts along them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.validation import Floats, Integers, brief
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..problem.penalties import Penalty
from ..results.cut import Cut, check_cut
from ..results.wording import objective_in_words
from .canvas import (
    BOUND,
    CUT,
    FAINT,
    MUTED,
    REST_STYLE,
    SIDE,
    SIDE_STYLE,
    axes,
    blank_axes,
    finish_chart,
    solved_hypergraph,
)
from .strokes import HEAD, TAIL, roles_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def embedding(cut: Cut, ax: Axes | None = None) -> Axes:
    """Plot the vertices along the two principal axes of the solver's last vectors, marked by side.

    Vectors that lie on one line are plotted against their rank, so that none hides another. If the solve
    needed no vectors, as an enumeration does not, the Axes say so.

    Parameters
    ----------
    cut : Cut
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> cut = hypercut.sparsest_cut(hypercut.generators.cycle(10))
    >>> hypercut.plot.embedding(cut, Figure().subplots()).texts[0].get_text()
    'There are no vectors to plot: the solve needed none.'
    """
    check_cut(cut)
    if not cut.diagnostics._has_vectors:
        ax = blank_axes(ax, (7, 1.2))
        note = "There are no vectors to plot: the solve needed none."
        ax.text(0.5, 0.5, note, color=MUTED, ha="center", va="center", transform=ax.transAxes)
        return ax
    ax = axes(ax)
    coordinates, variance = _principal_axes(cut)
    names = [f"axis {axis + 1}, {share:.0%} of variance" for axis, share in enumerate(variance)]
    if len(variance) == 1:
        coordinates = np.column_stack((coordinates, _ranks(coordinates[:, 0]) + 1))
        names = ["the embedding's one coordinate", "rank"]
    size = np.clip(3000 / len(coordinates), 4, 36)
    groups = [("side", cut.mask, SIDE_STYLE), ("rest", ~cut.mask, REST_STYLE)]
    for name, members, style in groups:
        layer = 3 - members.mean()  # The smaller side goes on top.
        look = {"alpha": 0.8, "linewidth": 0, "zorder": layer, "rasterized": len(members) > 5000} | style
        x, y = coordinates[members].T
        ax.scatter(x, y, size, label=f"{name} ({members.sum():,})", **look)
    return finish_chart(ax, *names)


def sweep(
    hypergraph: Any, cut: Cut, ax: Axes | None = None, *, by: ArrayLike | Mapping[Any, float] | None = None
) -> Axes:
    """Put the vertices in order, and plot the score of each split of that order beside the cut and its bound.

    A directed hypergraph has two curves, as either part may be the side. The scores use the cut's objective,
    weights and penalty. Splits that break its constraints, or cut an edge of infinite weight, are left out.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    cut : Cut
    ax : matplotlib.axes.Axes, optional
    by : array by vertex position or mapping by label, optional
        The numbers to sort by, such as a Fiedler vector. By default, the embedding's first principal axis,
        or the side and then the rest if there are no vectors.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> ring = hypercut.generators.cycle(5)
    >>> ax = hypercut.plot.sweep(ring, hypercut.expansion(ring, "uniform"), Figure().subplots(), by=range(5))
    >>> ax.lines[0].get_ydata().tolist()
    [1.0, 0.5, 0.5, 1.0]
    """
    hypergraph = solved_hypergraph(hypergraph, cut)
    order = ""
    if by is None and not cut.diagnostics._has_vectors:
        by, order = ~cut.mask, " (no vectors: the side, then the rest)"
    ranks = _ranks(_principal_axes(cut)[0][:, 0] if by is None else _keys(hypergraph, by))
    ax = axes(ax)
    sizes = np.arange(1, len(ranks))
    curves = [("first k as the side", _prefix_scores(hypergraph, cut, ranks), SIDE, "-")]
    if not hypergraph._is_undirected or cut._has_fixed or cut.max_share is not None:
        curves.append(
            ("as the rest", _prefix_scores(hypergraph, cut, ranks.max() - ranks)[::-1], MUTED, "-.")
        )
    for label, scores, colour, dashes in curves:
        dot = "." if np.isfinite(scores).sum() <= 50 else ""
        ax.plot(sizes, scores, color=colour, linestyle=dashes, linewidth=1.3, marker=dot, label=label)
    ax.axhline(cut.value, color=CUT, linewidth=1, label="best cut")
    if cut._has_bound:
        ax.axhline(cut.lower_bound, color=BOUND, linestyle="--", linewidth=1, label=cut._bound_name())
    if cut.value > 0 and not any((scores == 0).any() for _, scores, _, _ in curves):
        ax.set_yscale("log")
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    ax.grid(axis="y", color=FAINT, alpha=0.3)
    return finish_chart(
        ax, f"k, the vertices before the split{order}", objective_in_words(cut._objective_name)
    )


def _principal_axes(cut: Cut) -> tuple[Floats, Floats]:
    """One or two coordinates, with the side low on the first, and the share of the variance in each."""
    vectors = cut.diagnostics.embedding.astype(float)
    vectors -= vectors.mean(axis=0)
    variance, directions = np.linalg.eigh(vectors.T @ vectors)
    kept = [-1, -2] if len(variance) > 1 and variance[-2] > 1e-9 * variance[-1] else [-1]
    coordinates = vectors @ directions[:, kept]
    if coordinates[cut.mask, 0].sum() > 0:
        coordinates[:, 0] *= -1
    return coordinates, variance[kept] / (variance.sum() or 1)


def _ranks(keys: Floats) -> Integers:
    return np.argsort(np.argsort(keys, kind="stable"))


def _keys(hypergraph: Hypergraph, by: Any) -> Floats:
    try:
        keys = np.asarray(
            [by[label] for label in hypergraph.vertices] if isinstance(by, Mapping) else by, float
        )
    except KeyError as error:
        raise InputError(f"by has no number for vertex {brief(error.args[0])}") from None
    except (TypeError, ValueError):
        raise InputError(f"by must hold numbers, but is {brief(by)}") from None
    if keys.shape != (hypergraph.num_vertices,) or np.isnan(keys).any():
        raise InputError(f"by must hold one number, not NaN, for each of {hypergraph.num_vertices} vertices")
    return keys


def _prefix_scores(hypergraph: Hypergraph, cut: Cut, ranks: Integers) -> Floats:
    """The score of the first k vertices for k from 1 to n - 1, or NaN where they are no valid side."""
    weights, sizes = cut.weights[np.argsort(ranks)], np.arange(1, len(ranks))
    before, after = np.cumsum(weights)[:-1], np.cumsum(weights[::-1])[-2::-1]
    lighter = np.minimum(before, after)
    problem = cut._problem(hypergraph)
    least_side, least_rest = problem.range.least_shares
    valid = (lighter > 0) & (before / weights.sum() >= least_side) & (after / weights.sum() >= least_rest)
    valid &= sizes > ranks[cut.fixed_inside].max(initial=0)
    valid &= sizes <= ranks[cut.fixed_outside].min(initial=len(ranks))
    if problem.has_ties:
        valid &= _prefix_costs(problem.ties._with_infinite_as(1), None, ranks) == 0
    demand = {"sparsity": before * after, "expansion": lighter, "cut_weight": np.ones(len(sizes))}[
        cut.objective
    ]
    costs = _prefix_costs(hypergraph._with_infinite_as(0), cut.penalty, ranks)
    scores: Floats = np.divide(costs, demand, out=np.full(len(sizes), np.nan), where=valid)
    return scores


def _prefix_costs(hypergraph: Hypergraph, penalty: Penalty | None, ranks: Integers) -> Floats:
    """What the cut edges cost as the vertices join the side in order of rank."""
    roles = roles_of(hypergraph)[:, np.argsort(ranks)].sorted_indices()
    sizes = np.diff(roles.indptr)
    edges = np.repeat(np.arange(len(sizes)), sizes)
    # For each member, its edge's split just after it has joined.
    tails, heads = (np.append(0, np.cumsum(roles.data & role > 0)) for role in (TAIL, HEAD))
    counts = np.minimum(tails[1:] - tails[roles.indptr[edges]], heads[roles.indptr[edges + 1]] - heads[1:])
    costs = hypergraph.edge_weights[edges] * (counts > 0)
    if penalty is not None:
        costs[counts > 0] *= penalty(counts[counts > 0], sizes[edges[counts > 0]])

    def running(amounts: Floats) -> Floats:
        # An edge's last member leaves it uncut, so no difference reaches into the next edge.
        return np.cumsum(np.bincount(roles.indices, np.diff(amounts, prepend=0), len(ranks)), dtype=float)[
            :-1
        ]

    # Counting the edges tells a true 0 from what rounding leaves.
    return np.where(running(np.sign(costs)) > 0, running(costs).clip(min=0), 0.0)
