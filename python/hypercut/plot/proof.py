"""Charts of the lower bound: how it rose in a run, and how it rises with the balance."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.validation import brief
from ..errors import InputError, InputTypeError
from ..problem.shares import Range
from ..results.cut import Cut, check_cut
from ..results.diagnostics import Diagnostics
from ..results.steps import PrimalDualStep
from ..results.wording import objective_in_words
from .canvas import BOUND, CUT, FAINT, FONT_SIZE, MUTED, SIDE, axes, finish_chart, matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: In balance, the room that a written ratio needs.
_RATIO_WIDTH = 0.035


def convergence(cut: Cut | PrimalDualStep, ax: Axes | None = None) -> Axes:
    """Plot the best cut and the proved bound after each round. The optimum lies in the band between them.

    For the paper's algorithm, it also shows the alpha at which each flow fitted.

    Parameters
    ----------
    cut : Cut, or the result of `sdp.primal_dual`
        The bound of the latter holds for the sides with the pivot.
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
    if isinstance(cut, PrimalDualStep):
        value, bound_name = cut.diagnostics.value.min(initial=np.inf), "lower bound with the pivot"
        objective, has_bound = "sparsity", cut.lower_bound > 0
    elif isinstance(cut, Cut):
        value, bound_name, objective, has_bound = cut.value, cut._bound_name(), cut.objective, cut._has_bound
    else:
        raise InputTypeError(f"expected a Cut or the result of sdp.primal_dual, not {brief(cut)}")
    ax = axes(ax)
    # The run may improve on its last round as it finishes, so the last point is the result itself.
    values = np.append(cut.diagnostics.value[:-1], value)
    bounds = np.append(cut.diagnostics.lower_bound[:-1], cut.lower_bound)
    values[~np.isfinite(values)] = np.nan
    rounds = np.arange(1, len(values) + 1)
    line: dict[str, Any] = {"drawstyle": "steps-post", "markevery": [-1]}
    if value < np.inf:
        ax.plot(rounds, values, "-v", color=CUT, label=f"best cut, {value:.4g}", **line)
    if has_bound:
        ax.fill_between(rounds, bounds, values, step="post", color=FAINT, alpha=0.25, linewidth=0)
        ax.plot(rounds, bounds, "--^", color=BOUND, label=f"{bound_name}, {cut.lower_bound:.4g}", **line)
    # A poor first cut must not flatten the rest.
    top = min(np.nanmax(values), 2.5 * value) if value < np.inf else bounds.max()
    if isinstance(cut, Cut):
        _alphas(ax, cut.diagnostics)
    else:
        for alpha in cut.diagnostics.alpha[:1]:
            ax.axhline(alpha, color=MUTED, linestyle=":", label=f"alpha, {alpha:.4g}")
            top = max(top, alpha)
    top = top or 1.0
    ax.set_ylim(-0.03 * top, 1.1 * top)
    ax.set_xlim(0.5 - 0.02 * len(rounds), 1.02 * len(rounds) + 0.5)
    ax.xaxis.set_major_locator(matplotlib("ticker").MaxNLocator("auto", integer=True, min_n_ticks=1))
    return finish_chart(ax, "round", objective_in_words(objective))


def _alphas(ax: Axes, diagnostics: Diagnostics) -> None:
    if len(own := np.flatnonzero(np.isin(diagnostics.oracle_case, ("1B", "2B")))):
        ax.plot(own + 1, diagnostics.alpha[own], "o", color=SIDE, markersize=2, label="alpha", zorder=1)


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
        if cut.max_share != cuts[0].max_share:
            raise InputError("the cuts differ in their max_share, so one's bound does not hold for another")
    return sorted(cuts, key=_balance)
