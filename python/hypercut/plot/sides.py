"""The picture of a cut: in full where that is legible, and otherwise in summary."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..convert import as_hypergraph
from ..cut import Cut
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..scoring import side_mask
from ..validation import Floats, brief
from .canvas import axes, hypergraph_of
from .drawing import draw
from .layout import two_sided_layout
from .summary import summarise

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_VERTICES, _MOST_EDGES, _MOST_PINS = 300, 1500, 8000


def cut(
    hypergraph: Any,
    side: Any,
    ax: Axes | None = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    labels: bool | None = None,
) -> Axes:
    """Draw the side on the left, the rest on the right, and the cut edges between them.

    An edge of more than two members is a junction, with lines from its tail and arrows to its head. Edges
    that only lead back to the side are dashed: they cost nothing. Above 300 vertices, 1,500 edges or 8,000
    places in tails and heads, each side becomes one disc, and the edges between them one arrow each way.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    side : Cut, collection of labels, or boolean array by vertex position
    ax : matplotlib.axes.Axes, optional
    pos : mapping from label to (x, y), optional
        Your own layout, as networkx makes them. With one, a hypergraph of any size is drawn in full.
    labels : bool, optional
        Whether to name the vertices. By default all are named up to 40, and above that a side of up to 20.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> ring = hypercut.generators.cycle(8)
    >>> ax = hypercut.plot.cut(ring, hypercut.sparsest_cut(ring), Figure().subplots())
    >>> ax.get_legend_handles_labels()[1]
    ['side (4)', 'rest (4)', '1 cut edge', '1 edge back, not cut']
    """
    hypergraph = hypergraph_of(hypergraph, side) if isinstance(side, Cut) else as_hypergraph(hypergraph)
    if not hypergraph.num_vertices:
        raise InputError("the hypergraph has no vertices to draw")
    mask = side_mask(hypergraph, side)
    points = None if pos is None else _points(hypergraph, pos)
    ax = axes(ax)
    ax.set_axis_off()
    if points is None and _is_crowded(hypergraph):
        summarise(ax, hypergraph, mask)
    else:
        draw(ax, hypergraph, mask, two_sided_layout(hypergraph, mask) if points is None else points, labels)
    return ax


def _is_crowded(hypergraph: Hypergraph) -> bool:
    return (
        hypergraph.num_vertices > _MOST_VERTICES
        or hypergraph.num_edges > _MOST_EDGES
        or hypergraph.tails.nnz + hypergraph.heads.nnz > _MOST_PINS
    )


def _points(hypergraph: Hypergraph, pos: Mapping[Any, Any]) -> Floats:
    if not isinstance(pos, Mapping):
        raise InputTypeError(f"pos must be a mapping from label to (x, y), not {brief(pos)}")
    points = np.empty((hypergraph.num_vertices, 2))
    for index, label in enumerate(hypergraph.vertices):
        try:
            points[index, 0], points[index, 1] = pos[label]
        except (KeyError, TypeError, ValueError):
            points[index] = np.nan
        if not np.isfinite(points[index]).all():
            raise InputError(f"pos has no finite (x, y) for vertex {brief(label)}")
    return points
