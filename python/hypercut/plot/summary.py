"""A cut too large to draw in full, as two discs and the edges between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..hypergraph import Hypergraph
from ..scoring import Evaluation, evaluate
from ..validation import Mask
from .canvas import CUT, INK, MUTED, PLAIN, REST, SIDE, counted, matplotlib, size_in_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The facing rims of the discs lie this far from the middle.
_RIM = 1.1
_LEAST_RADIUS = 0.06


def summarise(ax: Axes, hypergraph: Hypergraph, mask: Mask) -> None:
    """A disc's area follows its vertices, and an arrow's width its weight, down to what can be seen."""
    out, back = evaluate(hypergraph, mask), evaluate(hypergraph, ~mask)
    inside = np.ones(hypergraph.num_edges, bool)
    inside[out.cut_edges] = inside[back.cut_edges] = False
    for name, members, colour, sign in (("side", mask, SIDE, -1), ("rest", ~mask, REST, 1)):
        radius = max(np.sqrt(members.sum() / max(mask.sum(), (~mask).sum())), _LEAST_RADIUS)
        ax.add_patch(matplotlib("patches").Circle((sign * (_RIM + radius), 0), radius, color=colour))
        edges = inside & (hypergraph.tails @ members > 0) & (hypergraph.heads @ members > 0)
        lines = counted(int(members.sum()), "vertex", "vertices"), counted(int(edges.sum()), "edge", "edges")
        _text(ax, sign * (_RIM + radius), -1.15, f"{name}\n{lines[0]}\n{lines[1]} within", INK, "top")

    heaviest = max(out.cut_weight, back.cut_weight)
    if hypergraph._is_undirected:
        _crossing(ax, out, heaviest, 0, "-")
    else:
        _crossing(ax, out, heaviest, 0.2, "-|>")
        _crossing(ax, back, heaviest, -0.2, "<|-")
    ax.set(xlim=(-_RIM - 2.1, _RIM + 2.1), ylim=(-1.9, 1.2), aspect="equal")


def _crossing(ax: Axes, edges: Evaluation, heaviest: float, height: float, arrow: str) -> None:
    is_cut = arrow != "<|-"
    colour, number = CUT if is_cut else MUTED, len(edges.cut_edges)
    title = counted(number, "cut edge", "cut edges") if is_cut else counted(number, "edge", "edges") + " back"
    text = f"{title}\nof weight {edges.cut_weight:,.6g}" if number else title
    _text(ax, 0, height + (0.18 if is_cut else -0.18), text, colour, "bottom" if is_cut else "top")
    if number:
        width = max(1.2, 6 * edges.cut_weight / heaviest if heaviest else 0)
        shape = {"arrowstyle": arrow, "mutation_scale": 16, "joinstyle": "miter", "capstyle": "butt"}
        ends = (0.05 - _RIM, height), (_RIM - 0.05, height)
        ax.add_artist(matplotlib("patches").FancyArrowPatch(*ends, color=colour, linewidth=width, **shape))


def _text(ax: Axes, x: float, y: float, text: str, colour: str, anchor: str) -> None:
    width, height = size_in_points(ax)
    size = min(10, width / 30, height / 15)
    ax.text(x, y, text, color=colour, ha="center", va=anchor, fontsize=size, **PLAIN)
