"""The chart of the edges' weights, and how much of them the proof uses."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse import block_array
from scipy.sparse.csgraph import dijkstra

from ..base.validation import Floats, Integers
from ..errors import InputError
from ..results.cut import Cut
from .canvas import (
    CUT,
    CUT_INK,
    FAINT,
    FONT_SIZE,
    MUTED,
    PLAIN,
    REST,
    SIDE,
    axes,
    counted,
    finish_chart,
    matplotlib,
    solved_hypergraph,
    tint,
)
from .captions import Captions
from .crossing import Crossing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 25


def edge_loads(hypergraph: Any, cut: Cut, ax: Axes | None = None) -> Axes:
    """Plot the edges' weight at each distance from the cut, and the load that the certificate puts on it.

    A bottleneck shows as a low bar. Where the bound is tight, the cut edges are full. Other edges may be too,
    since the solver puts spare capacity to use. A proof that loads no edge, such as an enumeration, shows
    the weights alone, and says so. Up to 25 loaded edges get a named bar each, fullest first.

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
    >>> hypercut.plot.edge_loads(network, hypercut.sparsest_cut(network), Figure().subplots()).get_xlabel()
    'steps from the cut'
    """
    hypergraph = solved_hypergraph(hypergraph, cut)
    loads = cut.diagnostics.edge_load
    if len(loads) != hypergraph.num_edges:
        raise InputError(f"the cut is of a hypergraph with {len(loads)} edges, not {hypergraph.num_edges}")
    ax, crossing = axes(ax), Crossing(hypergraph, cut.mask)
    loads = loads[crossing.live]
    if loads.any() and len(loads) <= _MOST_BARS:
        return _by_edge(ax, crossing, loads)
    return _by_distance(ax, crossing, loads)


def _by_edge(ax: Axes, crossing: Crossing, loads: Floats) -> Axes:
    hypergraph = crossing.hypergraph
    shares = loads / hypergraph.edge_weights
    edges = np.argsort(-shares, kind="stable")
    shares, ranks = shares[edges], np.arange(1, len(edges) + 1)
    others = np.setdiff1d(edges, np.concatenate((crossing.within_side, crossing.cut, crossing.within_rest)))
    for name, group, colour, hatch in (
        ("side", crossing.within_side, SIDE, ""),
        ("cut", crossing.cut, CUT, "//"),
        ("rest", crossing.within_rest, REST, ""),
        ("other edges", others, FAINT, ""),
    ):
        if (among := np.isin(edges, group)).any():
            ax.bar(ranks[among], shares[among], color=colour, hatch=hatch, edgecolor="white", label=name)
    names = Captions(hypergraph, None).edges(edges)
    ax.set_xticks(ranks, names, rotation=90 if max(map(len, names)) > 2 else 0, fontsize=FONT_SIZE, **PLAIN)
    ax.set_ylim(0, 1.05)
    return finish_chart(ax, "edges, fullest first", "load / weight")


def _by_distance(ax: Axes, crossing: Crossing, loads: Floats) -> Axes:
    is_loaded = loads.any()
    # No bar can show an infinite weight, so those edges are only counted.
    is_infinite, steps = crossing.hypergraph._is_infinite, _steps_from_cut(crossing)
    weights, loads = (np.where(is_infinite, 0, it) for it in (crossing.hypergraph.edge_weights, loads))
    is_narrow = steps.max(initial=0) <= _MOST_BARS // 2

    def used(edges: Integers) -> str:
        return f", {loads[edges].sum() / weights[edges].sum():.0%} full" if loads[edges].any() else ""

    for name, edges, sign, colour in (
        ("side", crossing.within_side, -1, SIDE),
        ("cut", crossing.cut, 0, CUT),
        ("rest", crossing.within_rest, 1, REST),
    ):
        offered, taken = (np.bincount(steps[edges], amounts[edges]) for amounts in (weights, loads))
        places = np.flatnonzero(offered)
        for heights, fill in ((offered, tint(colour, 0.3)), (taken, colour)):
            if is_narrow or not sign:
                ax.bar(sign * places, heights[places], color=fill)
            else:
                ax.fill_between(sign * places, heights[places], step="mid", color=fill, linewidth=0)
        ax.fill_between([], [], color=colour if loads.any() else tint(colour, 0.3), label=name + used(edges))

    notes = [crossing.with_idle(crossing.describe(crossing.cut, "cut "))]
    if len(crossing.back):
        notes.append("back, and not drawn: " + crossing.describe(crossing.back) + used(crossing.back))
    if is_infinite.any():
        notes.append(f"not drawn: {counted(is_infinite.sum(), 'edge', 'edges')} of infinite weight")
    if not is_loaded:
        notes.append("the certificate loads no edge")
    top = ax.get_ylim()[1]
    ax.annotate(
        "\n".join(notes),
        (0, weights[crossing.cut].sum()),
        (0, 1.08 * top),
        arrowprops={"arrowstyle": "-|>", "color": MUTED, "linewidth": 0.7},
        color=CUT_INK,
        fontsize=FONT_SIZE + 1,
        ha="center",
        va="bottom",
    )
    reach = steps.max(initial=1) + 0.6
    ax.set(xlim=(-reach, reach), ylim=(0, (1.15 + 0.07 * len(notes)) * top))
    ax.xaxis.set_major_locator(matplotlib("ticker").MaxNLocator("auto", integer=True))
    ax.xaxis.set_major_formatter(lambda step, _: f"{abs(step):,.0f}" if step else "cut")
    return finish_chart(
        ax, "steps from the cut", "edge weight (pale) and load" if loads.any() else "edge weight"
    )


def _steps_from_cut(crossing: Crossing) -> Integers:
    """For each edge within a side: 1 if it meets a crossing edge, 2 if it meets one of those, and so on."""
    hypergraph = crossing.hypergraph
    members = (hypergraph.tails + hypergraph.heads).astype(float)
    incidence = block_array([[None, members], [members.T, None]], format="csr")
    sources = np.concatenate((crossing.cut, crossing.back))
    steps = np.full(hypergraph.num_edges, np.inf)
    if len(sources):
        steps = dijkstra(incidence, indices=sources, unweighted=True, min_only=True)[: len(steps)] / 2
    # Edges with no way to the cut come last.
    return np.where(np.isfinite(steps), steps, steps[np.isfinite(steps)].max(initial=0) + 1).astype(np.intp)
