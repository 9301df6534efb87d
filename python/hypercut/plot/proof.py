"""Charts of the lower bound: how it rose, and the flow behind it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..cut import Cut, check_cut
from ..errors import InputError
from .canvas import (
    BOUND,
    CUT,
    FAINT,
    MUTED,
    PLAIN,
    axes,
    finish_chart,
    hypergraph_of,
    label_text,
    matplotlib,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 25


def convergence(cut: Cut, ax: Axes | None = None) -> Axes:
    """Plot the best cut and the proved bound after each round. The optimum lies in the band between them.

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
    >>> hypercut.plot.convergence(cut, Figure().subplots()).get_legend_handles_labels()[1]
    ['best cut, 0.04', 'lower bound, 0.04']
    """
    check_cut(cut)
    ax = axes(ax)
    # The run may improve on its last round as it finishes, so the last point is the result itself.
    values = np.append(cut.diagnostics.value[:-1], cut.value)
    bounds = np.append(cut.diagnostics.lower_bound[:-1], cut.lower_bound)
    values[~np.isfinite(values)] = np.nan
    rounds = np.arange(1, len(values) + 1)
    ax.fill_between(rounds, bounds, values, step="post", color=FAINT, alpha=0.25, linewidth=0)
    line: dict[str, Any] = {"drawstyle": "steps-post", "markevery": [-1]}
    ax.plot(rounds, values, "-v", color=CUT, label=f"best cut, {cut.value:.4g}", **line)
    ax.plot(rounds, bounds, "--^", color=BOUND, label=f"{cut._bound_name()}, {cut.lower_bound:.4g}", **line)
    # A poor first cut must not flatten the rest.
    top = min(np.nanmax(values), 2.5 * cut.value) or 1.0
    ax.set_ylim(-0.03 * top, 1.1 * top)
    ax.set_xlim(0.5 - 0.02 * len(rounds), 1.02 * len(rounds) + 0.5)
    ax.xaxis.set_major_locator(matplotlib("ticker").MaxNLocator("auto", integer=True, min_n_ticks=1))
    return finish_chart(ax, "round", cut.objective)


def edge_loads(hypergraph: Any, cut: Cut, ax: Axes | None = None) -> Axes:
    """Plot the share of each edge's weight that the certificate's flow uses, fullest first.

    Where the bound is tight, the cut edges are full. Other edges may be too, since the solver puts spare
    capacity to use. Up to 25 edges are named bars, and more are a curve. Edges of weight 0 are left out. A
    bound that needed no flow, as after enumeration, has no loads to show, and the plot says so.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    cut : Cut
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> network = hypercut.generators.random(40, 200)
    >>> hypercut.plot.edge_loads(network, hypercut.sparsest_cut(network), Figure().subplots()).get_ylabel()
    'load / weight'
    """
    hypergraph = hypergraph_of(hypergraph, cut)
    loads = cut.diagnostics.edge_load
    if len(loads) != hypergraph.num_edges:
        raise InputError(f"the cut is of a hypergraph with {len(loads)} edges, not {hypergraph.num_edges}")
    ax = axes(ax)
    ax.set_ylim(0, 1.05)
    if not loads.any():
        note = f"No flow to show:\nthe certificate's kind is '{cut.certificate.kind}'."
        ax.text(0.5, 0.5, note, color=MUTED, ha="center", va="center", transform=ax.transAxes)
        ax.set_xticks([])
        return finish_chart(ax, "", "load / weight")

    edges = np.flatnonzero(hypergraph.edge_weights > 0)
    shares = loads[edges] / hypergraph.edge_weights[edges]
    order = np.argsort(-shares, kind="stable")
    edges, shares, ranks = edges[order], shares[order], np.arange(1, len(edges) + 1)
    is_cut = np.isin(edges, cut.cut_edges)
    if len(edges) <= _MOST_BARS:
        ax.bar(ranks[is_cut], shares[is_cut], color=CUT, hatch="//", edgecolor="white", label="cut edges")
        ax.bar(ranks[~is_cut], shares[~is_cut], color=FAINT, label="other edges")
        names = [label_text(hypergraph.edge_labels[edge]) for edge in edges]
        ax.set_xticks(ranks, names, rotation=90 if max(map(len, names)) > 2 else 0, fontsize=8, **PLAIN)
    else:
        ax.fill_between(ranks, shares, step="mid", color=FAINT, alpha=0.6, linewidth=0, label="all edges")
        ax.plot(ranks[is_cut], shares[is_cut], "v", color=CUT, label="cut edges")
    return finish_chart(ax, "edges, fullest first", "load / weight")
