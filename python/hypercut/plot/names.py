"""The vertices' names, on their markers or in the clearest place beside them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..validation import Floats, Mask
from .canvas import INK, PLAIN, matplotlib, size_in_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FONT_SIZE, _CLEARANCE = 8, 6.5
#: Where a name may go, in order of preference: its direction from the vertex, and its alignment.
_DIRECTIONS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)])
_ALIGNMENTS = ("center", "bottom"), ("center", "top"), ("left", "center"), ("right", "center")


def name_inside(ax: Axes, names: Mapping[int, str], points: Floats, mask: Mask) -> None:
    for vertex, name in names.items():
        colour = "white" if mask[vertex] else INK
        _write(ax, name, points[vertex], (0, -0.5), color=colour, ha="center", va="center")


def name_beside(ax: Axes, names: Mapping[int, str], points: Floats, neighbours: Mapping[int, Floats]) -> None:
    """Keep off other names and markers first, and then off the lines that lead to `neighbours`."""
    scale = 0.85 * size_in_points(ax) / np.maximum(np.ptp(points, axis=0), 1e-12)
    centres, halves = points * scale, np.full(points.shape, 3.0)
    halo = matplotlib("patheffects").withStroke(linewidth=2.5, foreground="white")
    for vertex, name in names.items():
        half = _FONT_SIZE * np.array([0.3 * len(name), 0.55])
        places = centres[vertex] + _DIRECTIONS * (half + _CLEARANCE)
        depths = np.clip(half + halves - np.abs(places[:, None] - centres), 0, 2 * np.minimum(half, halves))
        overlaps = depths.prod(axis=2).sum(axis=1) / _FONT_SIZE
        lines = (neighbours[vertex] - points[vertex]) * scale
        lines /= np.maximum(np.linalg.norm(lines, axis=1, keepdims=True), 1e-12)
        best = int(np.argmin(overlaps + (lines @ _DIRECTIONS.T).max(axis=0, initial=0.3)))
        centres, halves = np.vstack((centres, places[best])), np.vstack((halves, half))
        offset, (ha, va) = tuple(_CLEARANCE * _DIRECTIONS[best]), _ALIGNMENTS[best]
        _write(ax, name, points[vertex], offset, color=INK, ha=ha, va=va, path_effects=[halo])


def _write(ax: Axes, name: str, point: Floats, offset: tuple[float, float], **look: Any) -> None:
    x, y = point
    ax.annotate(
        name, (x, y), offset, textcoords="offset points", fontsize=_FONT_SIZE, zorder=5, **look, **PLAIN
    )
