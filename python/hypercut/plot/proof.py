"""The chart of how the lower bound rises with the balance."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.validation import brief
from ..errors import InputError, InputTypeError
from ..problem.shares import Range
from ..results.cut import Cut, check_cut
from ..results.wording import objective_in_words
from .canvas import BOUND, CUT, FAINT, FONT_SIZE, MUTED, axes, finish_chart, matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: In balance, the room that a written ratio needs.
_RATIO_WIDTH = 0.035


def profile(cuts: Iterable[Cut], ax: Axes | None = None) -> Axes:
    """Plot the best cut and the proved bound against the balance. The optimum lies between them.

    Both are steps: a bound holds at every higher balance, and a cut serves every lower one. A cut without a
    balance stands at 0, and a bisection at the least share of a part. Where there is room, a cut is marked
    with its ratio.

    Parameters
    ----------
    cuts : sequence of Cut
        What `hypercut.profile` returns, or your own cuts of one hypergraph, with one objective and weights.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import hypercut
    >>> from matplotlib.figure import Figure
    >>> cuts = [hypercut.expansion(hypercut.generators.cycle(10), balance=share) for share in (None, 0.4)]
    >>> hypercut.plot.profile(cuts, Figure().subplots()).lines[0].get_xdata().tolist()
    [0.0, 0.4]
    """
    cuts = _by_balance(cuts)
    ax = axes(ax)
    balances, values, bounds = np.array([(_balance(cut), cut.value, cut.lower_bound) for cut in cuts]).T
    ax.plot(balances, values, "-v", color=CUT, label="best cut", drawstyle="steps-pre", clip_on=False)
    if any(cut._has_bound for cut in cuts):
        ax.plot(
            balances, bounds, "--^", color=BOUND, label="lower bound", drawstyle="steps-post", clip_on=False
        )
        band = np.repeat(balances, 2)[1:-1], np.repeat(bounds[:-1], 2), np.repeat(values[1:], 2)
        ax.fill_between(*band, color=FAINT, alpha=0.25, linewidth=0)
    marked = -np.inf
    for cut, balance in zip(cuts, balances, strict=True):
        if balance - marked > _RATIO_WIDTH and cut._has_bound:
            marked = balance
            look: dict[str, Any] = {
                "textcoords": "offset points",
                "ha": "center",
                "color": MUTED,
                "fontsize": FONT_SIZE,
                "bbox": {"facecolor": "white", "linewidth": 0, "pad": 1},  # A step may rise through it.
            }
            ax.annotate(f"{cut.ratio:.2f}\N{MULTIPLICATION SIGN}", (balance, cut.value), (0, 7), **look)
    ax.set(xlim=(-0.02, max(balances.max(), 0.1) + 0.02), ylim=(0, 1.12 * values.max() or 1))
    ax.xaxis.set_major_formatter(matplotlib("ticker").PercentFormatter(1, decimals=0))
    return finish_chart(
        ax, "balance: the least share of the weight on each side", objective_in_words(cuts[0].objective)
    )


def _balance(cut: Cut) -> float:
    if cut.imbalance is None:
        return cut.balance or 0.0
    return float(Range.of(cut.weights, None, None, cut.imbalance).low)


def _by_balance(cuts: Iterable[Cut]) -> list[Cut]:
    if not isinstance(cuts, Iterable):
        raise InputTypeError(
            f"expected a sequence of Cut, such as hypercut.profile returns, not {brief(cuts)}"
        )
    cuts = list(cuts)
    if not cuts:
        raise InputError("there are no cuts to plot")
    for cut in cuts:
        check_cut(cut)
        if cut.objective != cuts[0].objective or not np.array_equal(cut.weights, cuts[0].weights):
            raise InputError(
                "the cuts differ in their objective or vertex weights, so their values do not compare"
            )
        if (cut.max_share, cut.one_way) != (cuts[0].max_share, cuts[0].one_way):
            raise InputError(
                "the cuts differ in their max_share or one_way, so one's bound does not hold for another"
            )
    return sorted(cuts, key=_balance)
