"""Every vertex and edge, at given points."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..hypergraph import Hypergraph
from ..scoring import evaluate
from ..validation import Floats, Integers, Mask
from .canvas import (
    CUT,
    FAINT,
    MUTED,
    REST_STYLE,
    SIDE_STYLE,
    add_legend,
    counted,
    label_text,
    matplotlib,
)
from .layout import junctions
from .names import name_beside, name_inside

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ARROWS, _MOST_NUDGED = 300, 300
_MOST_NAMED, _MOST_NAMED_IN_A_SIDE = 40, 20


class _Stroke(NamedTuple):
    """A line between two points, of which those beyond the vertices are junctions."""

    edge: int
    start: int
    end: int
    arrow: str


def draw(ax: Axes, hypergraph: Hypergraph, mask: Mask, points: Floats, labels: bool | None) -> None:
    count = len(points)
    names = {int(vertex): label_text(hypergraph.vertices[vertex]) for vertex in _named(mask, labels)}
    names_fit = len(names) == count <= _MOST_NAMED and max(map(len, names.values())) <= 2
    diameter = 15.0 if names_fit else float(np.clip(60 / np.sqrt(count), 2, 10))
    for name, members, style in (("side", mask, SIDE_STYLE), ("rest", ~mask, REST_STYLE)):
        (x, y), entry = points[members].T, f"{name} ({members.sum():,})"
        ax.scatter(x, y, diameter**2, label=entry, edgecolor="white", lw=0.6, zorder=4, **style)

    strokes, centres = _strokes(hypergraph, points)
    points = np.vstack((points, junctions(centres, points) if len(centres) <= _MOST_NUDGED else centres))
    if names_fit:
        name_inside(ax, names, points, mask)
    else:
        name_beside(ax, names, points[:count], _neighbours(names, strokes, points))
    _edges(ax, hypergraph, mask, strokes, points, diameter)
    ax.margins(0.07, 0.09)
    add_legend(ax)


def _edges(
    ax: Axes, hypergraph: Hypergraph, mask: Mask, strokes: list[_Stroke], points: Floats, diameter: float
) -> None:
    cut = evaluate(hypergraph, mask).cut_edges
    back = np.setdiff1d(evaluate(hypergraph, ~mask).cut_edges, cut)
    back_label = counted(len(back), "edge", "edges") + " back, not cut" if len(back) else None
    inner = np.setdiff1d(np.arange(hypergraph.num_edges), np.union1d(cut, back))
    for edges, label, colour, width, dashes, layer in (
        (inner, None, FAINT, 0.9, "-", 1),
        (cut, counted(len(cut), "cut edge", "cut edges"), CUT, 1.8, "-", 3),
        (back, back_label, MUTED, 1.0, "--", 2),
    ):
        chosen = set(edges.tolist())
        group = [stroke for stroke in strokes if stroke.edge in chosen]
        thinning = float(np.clip(np.sqrt(40 / max(len(group), 1)), 0.35, 1))
        line: dict[str, Any] = {
            "color": colour,
            "linewidth": width * thinning,
            "linestyle": dashes,
            "zorder": layer,
        }
        line["alpha"] = float(np.clip(600 / max(len(group), 1), 0.15, 1))
        _lines(ax, group, points, len(mask), diameter, line)
        ax.plot([], [], label=label, color=colour, linewidth=width, linestyle=dashes)


def _named(mask: Mask, labels: bool | None) -> Integers:
    if labels or (labels is None and len(mask) <= _MOST_NAMED):
        return np.arange(len(mask))
    smaller = np.flatnonzero(mask if mask.mean() <= 0.5 else ~mask)
    return smaller if labels is None and len(smaller) <= _MOST_NAMED_IN_A_SIDE else smaller[:0]


def _neighbours(vertices: Iterable[int], strokes: list[_Stroke], points: Floats) -> dict[int, Floats]:
    """The far ends of the lines that meet each vertex."""
    ends: dict[int, list[int]] = defaultdict(list)
    for stroke in strokes:
        ends[stroke.start].append(stroke.end)
        ends[stroke.end].append(stroke.start)
    return {vertex: points[ends[vertex]] for vertex in vertices}


def _strokes(hypergraph: Hypergraph, points: Floats) -> tuple[list[_Stroke], Floats]:
    """The lines of every edge that can be cut, and the centre of each edge that needs a junction."""
    strokes: list[_Stroke] = []
    centres: list[Floats] = []
    for edge in range(hypergraph.num_edges):
        tail, head = (set(sides.row(edge).tolist()) for sides in (hypergraph._tails, hypergraph._heads))
        members = sorted(tail | head)
        if not tail or not head or len(members) < 2:
            continue
        if len(members) == 2:
            start, end = members if members[0] in tail and members[1] in head else members[::-1]
            strokes.append(_Stroke(edge, start, end, "-" if tail == head else "-|>"))
            continue
        junction = len(points) + len(centres)
        centres.append((points[list(tail)].mean(axis=0) + points[list(head)].mean(axis=0)) / 2)
        for member in members:
            is_target = member in head and tail != head
            arrow = ("<|-|>" if member in tail else "-|>") if is_target else "-"
            strokes.append(_Stroke(edge, junction, member, arrow))
    return strokes, np.reshape(centres, (-1, 2))


def _lines(
    ax: Axes, strokes: list[_Stroke], points: Floats, vertex_count: int, diameter: float, line: dict[str, Any]
) -> None:
    hubs = sorted({stroke.start for stroke in strokes if stroke.start >= vertex_count})
    (x, y), size = points[hubs].T, min(0.4 * diameter, 5 * line["linewidth"]) ** 2
    ax.scatter(
        x, y, size, color=line["color"], alpha=line["alpha"], marker="D", linewidth=0, zorder=line["zorder"]
    )
    has_heads = sum(stroke.arrow != "-" for stroke in strokes) <= _MOST_ARROWS
    plain = [points[[stroke.start, stroke.end]] for stroke in strokes if stroke.arrow == "-" or not has_heads]
    ax.add_collection(matplotlib("collections").LineCollection(plain, **line))
    for stroke in strokes:
        if has_heads and stroke.arrow != "-":
            # A slight bend keeps opposite arcs apart.
            bend = 0.08 if stroke.start < vertex_count else 0
            shape = {"arrowstyle": stroke.arrow, "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0}
            size = 5 + 4 * line["linewidth"]
            ends = points[stroke.start], points[stroke.end]
            arrow = matplotlib("patches").FancyArrowPatch
            ax.add_artist(arrow(*ends, shrinkB=0.65 * diameter, mutation_scale=size, **shape, **line))
