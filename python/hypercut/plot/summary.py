"""The bottleneck of a cut too large to draw in full: its edges, their ends, and counts of the rest."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse import block_array, csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ..base.validation import Floats, Integers, Mask
from .canvas import (
    CUT,
    CUT_INK,
    FONT_SIZE,
    INK,
    MUTED,
    PLAIN,
    REST_STYLE,
    SIDE_STYLE,
    counted,
    matplotlib,
    size_in_points,
    tint,
)
from .captions import Captions
from .crossing import Crossing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The middle is at x = 0, and each side's panel runs from its rim out to 1.
_RIM = 0.5
#: In rows: the titles, and the summaries under the list.
_HEADER, _FOOTER = 3.5, 6.5
_ROW_HEIGHT, _LEAST_FONT_SIZE = 1.55, 5
_LEAST_ROWS, _USUAL_ROWS, _MOST_ROWS = 4, 30, 150
_WIDTH_IN_LETTERS = 110
_PANEL_LETTERS, _EDGE_LETTERS = 29, 40


def summary_height(crossing: Crossing, captions: Captions) -> float:
    """The inches that a new figure needs."""
    rows = min(_rows_wanted(crossing), _MOST_ROWS if captions.is_forced else _USUAL_ROWS)
    return (rows + _HEADER + _FOOTER + 1) * _ROW_HEIGHT * FONT_SIZE / 72


def _rows_wanted(crossing: Crossing) -> int:
    ends = (int((crossing.is_end & part).sum()) for part in (crossing.mask, ~crossing.mask))
    return max(len(crossing.cut), *ends, _LEAST_ROWS)


def summarise(ax: Axes, crossing: Crossing, captions: Captions) -> None:
    """Three columns: the cut's ends in the side, the cut edges, and their ends in the rest."""
    page = _Page(ax, min(_rows_wanted(crossing), _MOST_ROWS), captions)
    chosen, is_listed = _choose(crossing, page.rows)
    listed = np.flatnonzero(is_listed)
    links = crossing.ends[chosen][:, listed]
    edge_rows, listed_rows = _untangle(links, crossing.mask[listed], page.rows)
    rows = np.full(len(is_listed), page.rows + 0.3)
    rows[listed] = listed_rows

    _panel(page, crossing, -1, is_listed, rows)
    _panel(page, crossing, 1, is_listed, rows)
    _listed_edges(page, crossing, chosen, edge_rows, rows)
    _other_edges(page, crossing, np.delete(crossing.cut, chosen))


class _Page:
    """Axes whose y counts rows of text, downward from the first row of the list."""

    def __init__(self, ax: Axes, wanted: int, captions: Captions) -> None:
        width, height = size_in_points(ax)
        needed = (wanted if captions.is_forced else _LEAST_ROWS) + _HEADER + _FOOTER
        size = min(FONT_SIZE, width / (0.6 * _WIDTH_IN_LETTERS), height / (_ROW_HEIGHT * needed))
        self.ax, self.captions, self.font_size = ax, captions, max(size, _LEAST_FONT_SIZE)
        self.is_named = not captions.is_hidden
        room = height / (_ROW_HEIGHT * self.font_size) - _HEADER - _FOOTER
        self.rows = int(np.clip(round(room), _LEAST_ROWS, wanted))
        ax.set(xlim=(-1, 1), ylim=(self.rows + _FOOTER, -_HEADER))

    def write(self, x: float, row: float, text: str, colour: str = INK, **look: Any) -> None:
        usual: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": self.font_size, "zorder": 5}
        self.ax.text(x, row, text, color=colour, **usual | look | PLAIN)

    def size_for(self, text: str, letters: int) -> float:
        """The font size at which the text takes the room of so many letters, if that is still legible."""
        return max(self.font_size * min(1, letters / max(len(text), 1)), _LEAST_FONT_SIZE)

    def arrow(self, row: float, style: str, **line: Any) -> None:
        shape = {"arrowstyle": style, "mutation_scale": 12, "joinstyle": "miter", "capstyle": "butt"}
        self.ax.add_artist(matplotlib("patches").FancyArrowPatch((-_RIM, row), (_RIM, row), **shape, **line))


def _choose(crossing: Crossing, rows: int) -> tuple[Integers, Mask]:
    """The cut edges to list, and their ends: one on each side of every edge, and then the busiest."""
    chosen = crossing.heaviest(rows)
    ends = crossing.ends[chosen]
    is_listed = np.zeros(len(crossing.mask), bool)
    for part in (crossing.mask, ~crossing.mask):
        members = [row[part[row]] for row in np.split(ends.indices, ends.indptr[1:-1]) if len(row)]
        is_listed[[row[crossing.carried[row].argmax()] for row in members]] = True
        others = np.unique(ends.indices[part[ends.indices] & ~is_listed[ends.indices]])
        room = rows - (is_listed & part).sum()
        is_listed[others[np.argsort(-crossing.carried[others], kind="stable")[:room]]] = True
    return chosen, is_listed


def _untangle(links: csr_array, in_side: Mask, rows: int) -> tuple[Floats, Floats]:
    """Rows for the edges and the vertices, such that few lines cross: the barycentre heuristic."""
    count = links.shape[0]
    if not count:
        return np.empty(0), np.empty(0)

    def spaced(keys: Floats | Integers) -> Floats:
        return (np.argsort(np.argsort(keys, kind="stable")) + 0.5) * rows / len(keys) - 0.5

    order = reverse_cuthill_mckee(block_array([[None, links], [links.T, None]], format="csr"), True)
    edge_rows, vertex_rows = spaced(np.argsort(order)[:count]), np.empty(len(in_side))
    for _ in range(10):
        centres = links.T @ edge_rows / links.sum(axis=0)
        for part in (in_side, ~in_side):
            vertex_rows[part] = spaced(centres[part])
        edge_rows = spaced(links @ vertex_rows / links.sum(axis=1))
    return edge_rows, vertex_rows


def _panel(page: _Page, crossing: Crossing, sign: int, is_listed: Mask, rows: Floats) -> None:
    """The side for a `sign` of -1, and the rest for 1."""
    name, members, within, style = {
        -1: ("side", crossing.mask, crossing.within_side, SIDE_STYLE),
        1: ("rest", ~crossing.mask, crossing.within_rest, REST_STYLE),
    }[sign]
    captions, middle = page.captions, sign * (1 + _RIM) / 2
    page.ax.fill_betweenx(
        page.ax.get_ylim(), sign * _RIM, sign, color=tint(style["color"], 0.13), linewidth=0
    )
    page.write(middle, 1 - _HEADER, f"{name}: {counted(members.sum(), 'vertex', 'vertices')}", weight="bold")
    page.write(middle, 2 - _HEADER, counted(len(within), "edge", "edges") + " within", MUTED)

    beside: dict[str, Any] = {"x": sign * (_RIM + 0.025), "ha": "left" if sign > 0 else "right"}
    listed = np.flatnonzero(members & is_listed)
    dots = {"s": (0.75 * page.font_size) ** 2, "zorder": 4, **style}
    page.ax.scatter(np.full(len(listed), sign * _RIM), rows[listed], edgecolor="white", linewidth=0.5, **dots)
    for vertex in listed[captions.has_name[listed]].tolist():
        text = captions.vertex(vertex)
        page.write(row=rows[vertex], text=text, fontsize=page.size_for(text, _PANEL_LETTERS), **beside)
    if (unlisted := members & crossing.is_end & ~is_listed).any():
        row = rows[unlisted][0]
        page.ax.scatter(sign * _RIM, row, facecolor="white", **dots)
        page.write(row=row, text=counted(unlisted.sum(), "more end", "more ends"), colour=MUTED, **beside)
    if (inner := members & ~crossing.is_end).any():
        text = f"{inner.sum():,} at no cut edge"
        if hubs := captions.best_connected(inner, 8):
            examples = ", ".join(hubs) + (", …" if inner.sum() > len(hubs) else "")
            text += ":\n" + textwrap.fill(examples, _PANEL_LETTERS, max_lines=3, placeholder=" …")
        page.write(middle, page.rows + 1.8, text, MUTED, va="top", linespacing=1.4)


def _listed_edges(page: _Page, crossing: Crossing, chosen: Integers, edge_rows: Floats, rows: Floats) -> None:
    hypergraph, edges = crossing.hypergraph, crossing.cut[chosen]
    weights = hypergraph.edge_weights[edges]
    names = page.captions.edges(edges)
    if (hypergraph.edge_weights[crossing.cut] != 1).any():
        names = [f"{name}  ({weight:,.4g})" for name, weight in zip(names, weights, strict=True)]
    letters = min(max(map(len, names), default=0), _EDGE_LETTERS)
    half = (0.02 + letters / _WIDTH_IN_LETTERS) if page.is_named else 0
    page.write(0, 1 - _HEADER, crossing.describe(crossing.cut, "cut "), CUT_INK, weight="bold")
    notes = [f"and {crossing.idle:,} of weight 0"] if crossing.idle else []
    if not len(chosen):
        nothing = "No weight" if crossing.idle else "Nothing"
        page.write(0, page.rows / 2 - 0.5, f"{nothing} leads from the side to the rest.", MUTED)
    elif len(chosen) < len(crossing.cut):
        notes.append(f"{len(chosen)} are listed, and no other is heavier")
    if notes:
        page.write(0, 2 - _HEADER, "; ".join(notes), MUTED)

    along = np.linspace(0, 1, 24)
    ease = along**2 * (3 - 2 * along)
    for position, name, weight, row in zip(chosen, names, weights, edge_rows, strict=True):
        ends = crossing.ends[[position]].indices
        width = 0.5 + 1.1 * (1 if weight == weights.max() else weight / weights.max())
        for in_side, end_row in set(zip(crossing.mask[ends].tolist(), rows[ends].tolist(), strict=True)):
            x = np.append(0, half + along * (_RIM - 0.02 - half)) * (-1 if in_side else 1)
            y = np.append(row, row + ease * (end_row - row))
            line: dict[str, Any] = {
                "color": CUT,
                "linewidth": width,
                "alpha": 0.25 if end_row > page.rows else 0.8,
            }
            if not in_side and not hypergraph._is_undirected:
                line |= {"marker": ">", "markevery": [-1], "markersize": 4.5, "markeredgewidth": 0}
            page.ax.plot(x, y, **line | {"linewidth": width / max(1, np.sqrt(len(ends) / 6))})
        if page.is_named:
            ground = {"facecolor": "white", "linewidth": 0, "pad": 1.5}
            page.write(0, row, name, CUT_INK, bbox=ground, fontsize=page.size_for(name, _EDGE_LETTERS))


def _other_edges(page: _Page, crossing: Crossing, unlisted: Integers) -> None:
    if len(unlisted):
        page.write(0, page.rows + 1.6, crossing.describe(unlisted, "more cut "), CUT_INK)
        page.arrow(
            page.rows + 2.5, "-" if crossing.hypergraph._is_undirected else "-|>", color=CUT, linewidth=3
        )
    if len(crossing.back):
        page.write(0, page.rows + 4.2, "back, and not cut: " + crossing.describe(crossing.back), MUTED)
        page.arrow(page.rows + 5.1, "<|-", color=MUTED, linewidth=1, linestyle="--")
