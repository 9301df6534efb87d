"""The picture of clusters: in full where that is legible, and otherwise the weight between them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Floats, Integers, brief
from ..clustering import Clustering
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..io.convert import as_hypergraph
from ..results.partition import Partition
from .canvas import (
    COLOURS,
    FONT_SIZE,
    INK,
    MUTED,
    PLAIN,
    axes,
    blank_axes,
    counted,
    label_text,
    size_in_points,
    tint,
)
from .captions import Captions, LabelsOption
from .drawing import Drawing
from .layout import clustered_layout, given_layout, is_legible
from .names import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_VERTICES, _MOST_LINES = 150, 1000
#: Seven colours and three markers, so 21 clusters pass before a pair returns.
_MARKERS = "osD"
_MOST_IN_LEGEND = 20
#: More rows than this would be under a pixel each.
_MOST_ROWS = 300


def clusters(
    hypergraph: Any,
    clustering: Clustering | Partition,
    ax: Axes | None = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    labels: LabelsOption = None,
) -> Axes:
    """Draw each cluster in a colour and marker of its own, with the edges between clusters in grey.

    Above 150 vertices or 1,000 lines, the picture is a matrix. Row i and column j hold the weight of the
    edges whose tail meets cluster i and whose head meets cluster j, and the diagonal holds the edges that
    lie wholly within a cluster. Each cell is shaded by its share of the row. Above 300 clusters, each row
    and column joins several.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    clustering : Clustering or Partition
    ax : matplotlib.axes.Axes, optional
    pos : mapping from label to (x, y), optional
        Your own layout or coordinates. With these, a hypergraph of any size is drawn in full, and to scale.
    labels : bool, or mapping from vertex label to name, optional
        Whether to name the vertices. By default all are named up to 40, and above that each cluster's best
        connected, unless its label is a number. A mapping gives the names to write, as for `cut`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> barbell = hypercut.generators.barbell(4)
    >>> ax = hypercut.plot.clusters(barbell, hypercut.cluster(barbell, 2), Figure().subplots())
    >>> ax.get_legend_handles_labels()[1]
    ['cluster 0 (4)', 'cluster 1 (4)']
    """
    if not isinstance(clustering, Clustering | Partition):
        raise InputTypeError(f"expected a Clustering or a Partition, not {brief(clustering)}")
    hypergraph = as_hypergraph(hypergraph)
    if list(clustering.vertices) != list(hypergraph.vertices):
        raise InputError("the clustering is of a hypergraph with other vertices, or in another order")
    hypergraph = hypergraph._on_edges(hypergraph.edge_weights > 0)
    numbers, captions = clustering.labels, Captions(hypergraph, labels)
    noun = "part" if isinstance(clustering, Partition) else "cluster"
    if pos is None and not is_legible(hypergraph, _MOST_VERTICES, _MOST_LINES):
        ax = axes(ax, (8, float(np.clip(2 + 0.35 * (numbers.max() + 1), 3, 8))))
        _matrix(ax, captions, numbers, noun)
    else:
        points = clustered_layout(hypergraph, numbers) if pos is None else given_layout(hypergraph, pos)
        ax = blank_axes(ax, (8, 5), to_scale=pos is not None)
        _draw(Drawing(ax, captions, points), numbers, noun)
    return ax


def _meetings(hypergraph: Hypergraph, numbers: Integers) -> tuple[csr_array, csr_array, Integers]:
    """Edges by clusters: what each tail and head meets. Then the cluster that holds each edge, or -1."""
    indicator = csr_array((np.ones(len(numbers)), (np.arange(len(numbers)), numbers)))
    tails, heads = (csr_array((side @ indicator).sign()) for side in (hypergraph.tails, hypergraph.heads))
    met = csr_array(tails + heads)
    is_inner = np.diff(met.indptr) == 1
    homes = np.full(hypergraph.num_edges, -1)
    homes[is_inner] = met.indices[met.indptr[:-1][is_inner]]
    return tails, heads, homes


def _draw(drawing: Drawing, numbers: Integers, noun: str) -> None:
    ax, hypergraph, count = drawing.ax, drawing.hypergraph, numbers.max() + 1
    homes = _meetings(hypergraph, numbers)[2]
    looks = len(COLOURS) * len(_MARKERS)
    for look in range(min(count, looks)):
        style = {"color": COLOURS[look % len(COLOURS)], "marker": _MARKERS[look % len(_MARKERS)]}
        drawing.vertices(
            numbers % looks == look, f"{noun} {look}" if count <= _MOST_IN_LEGEND else None, style
        )
        drawing.inner_edges(
            np.flatnonzero((homes >= 0) & (homes % looks == look)), style["color"], tinted=True
        )
    between = drawing.strokes.among(np.flatnonzero(homes < 0))
    if drawing.is_map:
        between.draw(ax, drawing.diameter, arrows=False, color=INK, linewidth=2, zorder=3)
    else:
        between.draw(ax, drawing.diameter, color=tint(MUTED, 0.7), linewidth=0.8, zorder=0.5)
    if not drawing.captions.is_hidden:
        order = np.argsort(-hypergraph.degrees, kind="stable")
        order = order[drawing.captions.has_name[order]]
        hubs = order[np.unique(numbers[order], return_index=True)[1]]
        # A lone number would be taken for the cluster's.
        if not drawing.captions.is_given:
            hubs = hubs[[not isinstance(hypergraph.vertices[hub], int) for hub in hubs]]
        named = order if drawing.names_all else hubs[:_MOST_IN_LEGEND]
        markers = drawing.points[named] if drawing.is_map else drawing.points
        drawing.name_vertices(Names(ax, markers, between), named)
    if count <= _MOST_IN_LEGEND:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, fontsize=9, handletextpad=0.2)


def _weights_between(hypergraph: Hypergraph, numbers: Integers) -> Floats:
    tails, heads, homes = _meetings(hypergraph, numbers)
    weights = hypergraph.edge_weights
    between: Floats = (tails.T @ heads.multiply(weights[:, None])).toarray()
    np.fill_diagonal(between, np.bincount(homes[homes >= 0], weights[homes >= 0], len(between)))
    return between


def _matrix(ax: Axes, captions: Captions, numbers: Integers, noun: str) -> None:
    hypergraph, count = captions.hypergraph, int(numbers.max()) + 1
    in_a_row = -(-count // _MOST_ROWS)
    between = _weights_between(hypergraph, numbers // in_a_row)
    totals, end = between.sum(axis=1, keepdims=True), len(between) * in_a_row - 0.5
    shares = np.divide(between, totals, out=np.sign(between), where=(between > 0) & (between < np.inf))
    look: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest", "extent": (-0.5, end, end, -0.5)}
    # The square root keeps the light traffic between clusters visible beside the diagonal.
    ax.imshow(np.sqrt(shares), cmap="Blues", vmin=0, vmax=1, **look)
    width, height = size_in_points(ax) / count
    if in_a_row == 1 and width > 5 * FONT_SIZE and height > 1.5 * FONT_SIZE:
        for row, column in np.argwhere(between > 0):
            weight, ink = between[row, column], "white" if shares[row, column] > 0.35 else INK
            text = f"{weight:,.0f}" if 100 <= weight < 1e6 else f"{weight:.3g}"
            ax.text(column, row, text, color=ink, ha="center", va="center", fontsize=FONT_SIZE)

    rows = range(0, count, int(np.ceil(FONT_SIZE / height)))
    titles = []
    for number in rows:
        members = numbers == number
        names = label_text(", ".join(captions.best_connected(members, 3)), 36)
        titles.append(f"{names}  ({counted(members.sum(), 'vertex', 'vertices')})  {number}".strip())
    ax.set_yticks(rows, titles, fontsize=FONT_SIZE, **PLAIN)
    columns = range(0, count, int(np.ceil(max(2.5, len(str(count))) * FONT_SIZE / width)))
    ax.set_xticks(columns, map(str, columns), fontsize=FONT_SIZE)
    title = f"edge weight between {noun}s" if hypergraph._is_undirected else "edge weight from row to column"
    ax.set_xlabel(title + (f", with {in_a_row} {noun}s to a row" if in_a_row > 1 else ""))
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
