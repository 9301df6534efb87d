"""Charts of the solver's vectors: where they put the vertices, and the cuts along them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from ..cut import Cut, check_cut
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..validation import Floats, Integers, brief
from .canvas import (
    BOUND,
    CUT,
    FAINT,
    MUTED,
    REST_STYLE,
    SIDE,
    SIDE_STYLE,
    axes,
    finish_chart,
    hypergraph_of,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def embedding(cut: Cut, ax: Axes | None = None) -> Axes:
    """Plot the vertices along the two principal axes of the solver's last vectors, marked by side.

    Vectors that lie on one line are plotted against their rank, so that none hides another.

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
    >>> hypercut.plot.embedding(cut, Figure().subplots()).get_ylabel()
    'rank'
    """
    check_cut(cut)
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

    A directed hypergraph has two curves, as either part may be the side. The scores use the cut's objective
    and weights. Splits that miss its balance are left out.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    cut : Cut
    ax : matplotlib.axes.Axes, optional
    by : array by vertex position or mapping by label, optional
        The numbers to sort by, such as a Fiedler vector. By default, the embedding's first principal axis.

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
    hypergraph = hypergraph_of(hypergraph, cut)
    ranks = _ranks(_principal_axes(cut)[0][:, 0] if by is None else _keys(hypergraph, by))
    ax = axes(ax)
    sizes = np.arange(1, len(ranks))
    curves = [("first k as the side", _prefix_scores(hypergraph, cut, ranks), SIDE, "-")]
    if not hypergraph._is_undirected:
        curves.append(("as the rest", _prefix_scores(hypergraph.reverse(), cut, ranks), MUTED, "-."))
    for label, scores, colour, dashes in curves:
        dot = "." if np.isfinite(scores).sum() <= 50 else ""
        ax.plot(sizes, scores, color=colour, linestyle=dashes, linewidth=1.3, marker=dot, label=label)
    ax.axhline(cut.value, color=CUT, linewidth=1, label="best cut")
    if cut.lower_bound > 0 or cut.value == 0:
        ax.axhline(cut.lower_bound, color=BOUND, linestyle="--", linewidth=1, label=cut._bound_name())
    if cut.value > 0 and not any((scores == 0).any() for _, scores, _, _ in curves):
        ax.set_yscale("log")
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    ax.grid(axis="y", color=FAINT, alpha=0.3)
    return finish_chart(ax, "k, the vertices before the split", cut.objective)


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
    count = len(ranks)
    # An edge is cut from when its first tail vertex joins the side until its last head vertex does.
    opens = count - _row_maxima(hypergraph.tails, count - ranks)
    closes = _row_maxima(hypergraph.heads, ranks)
    spans = (opens < closes) & (hypergraph.edge_weights > 0)

    def running(amounts: Floats) -> Floats:
        change = np.bincount(opens[spans], amounts, count) - np.bincount(closes[spans], amounts, count)
        return np.cumsum(change, dtype=float)[:-1]

    # Counting the edges tells a true 0 from what rounding leaves.
    cut_weights = running(hypergraph.edge_weights[spans]).clip(min=0) * (running(np.ones(spans.sum())) > 0)
    weights = cut.weights[np.argsort(ranks)]
    before, after = np.cumsum(weights)[:-1], np.cumsum(weights[::-1])[-2::-1]
    lighter = np.minimum(before, after)
    valid = (lighter > 0) & (lighter >= (cut.balance or 0) * weights.sum() * (1 - 1e-9))
    demand = before * after if cut.objective == "sparsity" else lighter
    scores: Floats = np.divide(cut_weights, demand, out=np.full(count - 1, np.nan), where=valid)
    return scores


def _row_maxima(rows: csr_array, values: Integers) -> Integers:
    """The largest of `values` among each row's members, and 0 for an empty row."""
    maxima = np.zeros(rows.shape[0], np.intp)
    np.maximum.at(maxima, np.repeat(np.arange(len(maxima)), np.diff(rows.indptr)), values[rows.indices])
    return maxima
