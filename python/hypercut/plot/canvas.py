"""What the plots share: colours, axes, plain text and checks on their arguments."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.extras import require
from ..base.validation import Floats, brief
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..io.convert import as_hypergraph
from ..results.cut import Cut, check_cut

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's palette for colour-blind readers. Shape or line style repeats each distinction.
SIDE, REST, CUT, BOUND = "#0072B2", "#E69F00", "#D55E00", "#009E73"
INK, MUTED, FAINT = "#222222", "#707070", "#B4B4B4"
#: Darker than `CUT`, for text, and for lines on an orange ground.
CUT_INK = "#9C1F00"
#: For clusters, and for runs.
COLOURS = SIDE, REST, BOUND, "#CC79A7", "#56B4E9", CUT, "#555555"
SIDE_STYLE: dict[str, Any] = {"color": SIDE, "marker": "o"}
REST_STYLE: dict[str, Any] = {"color": REST, "marker": "s"}

#: Text properties that keep a label from being read as mathematics.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

FONT_SIZE = 8
_LONGEST_LABEL = 22
#: The width, in points, that holds a legend in one row.
_WIDE_AXES = 350


def matplotlib(module: str) -> Any:
    return require(f"matplotlib.{module}", "plot")


def tint(colour: str, strength: float) -> tuple[float, ...]:
    """The colour mixed with white. Unlike transparency, it does not darken where marks overlap."""
    return tuple(1 - strength * (1 - part) for part in matplotlib("colors").to_rgb(colour))


def axes(ax: Axes | None, size: tuple[float, float] = (7, 4.2)) -> Axes:
    """The caller's Axes, or those of a new figure of `size` inches."""
    if ax is None:
        new: Axes = matplotlib("pyplot").subplots(figsize=size, layout="constrained")[1]
        return new
    is_axes = isinstance(ax, matplotlib("axes").Axes)
    if not is_axes:
        raise InputTypeError(f"ax must be a matplotlib Axes, not {brief(ax)}")
    return ax


def blank_axes(ax: Axes | None, size: tuple[float, float], *, to_scale: bool = False) -> Axes:
    is_new, ax = ax is None, axes(ax, size)
    ax.set_axis_off()
    if is_new:
        # Text is fitted to the Axes, so they take their final size now.
        matplotlib("layout_engine").ConstrainedLayoutEngine().execute(ax.figure)
    if to_scale:
        ax.set_aspect("equal", adjustable="datalim" if is_new else None)
    return ax


def size_in_points(ax: Axes) -> Floats:
    return np.array([72 * pixels / ax.figure.dpi for pixels in ax.bbox.size])


def finish_chart(ax: Axes, xlabel: str, ylabel: str) -> Axes:
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.spines[["top", "right"]].set_visible(False)
    return add_legend(ax)


def add_legend(ax: Axes) -> Axes:
    """Above the Axes, where it hides no data."""
    if ax.get_legend_handles_labels()[0]:
        columns = 4 if size_in_points(ax)[0] > _WIDE_AXES else 2
        spacing = {"columnspacing": 1.2, "handletextpad": 0.5, "borderaxespad": 0.0}
        ax.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, frameon=False, fontsize=9, **spacing
        )
    return ax


def label_text(label: Hashable, longest: int = _LONGEST_LABEL) -> str:
    text = ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    text = "".join(character if character.isprintable() else " " for character in text)
    return text if len(text) <= longest else text[: longest - 1] + "…"


def counted(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


def hypergraph_of(source: Any, cut: Cut) -> Hypergraph:
    """`source` as a hypergraph, which must be the one that `cut` was found on."""
    check_cut(cut)
    hypergraph = as_hypergraph(source)
    if not cut._has_vertices(hypergraph.vertices):
        raise InputError("the cut is of a hypergraph with other vertices, or in another order")
    return hypergraph


def solved_hypergraph(source: Any, cut: Cut) -> Hypergraph:
    """The hypergraph whose edges the cut's figures speak of: for a vertex expansion, the neighbourhoods."""
    hypergraph = cut._solved(hypergraph_of(source, cut))
    if cut._has_edges_in(hypergraph):
        return hypergraph
    if cut.max_share is not None and cut._has_edges_in(around := hypergraph.neighbourhoods(cut.weights)):
        return around
    raise InputError("the cut was found on other edges or edge weights; pass the hypergraph that it is of")
