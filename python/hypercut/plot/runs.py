"""The chart of how the cut and the bound met in a run."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ..base.validation import Floats, brief
from ..errors import InputError, InputTypeError
from ..results.cut import Cut
from ..results.diagnostics import Diagnostics
from ..results.partition import Partition
from ..results.steps import PrimalDualStep
from ..results.wording import objective_in_words
from .canvas import BOUND, COLOURS, CUT, FAINT, MUTED, SIDE, axes, matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The hidden label of each run's band, by which a later call counts the runs on its Axes.
_BAND = "_optimum"


def convergence(
    cut: Cut | Partition | PrimalDualStep,
    ax: Axes | None = None,
    *,
    x: Literal["round", "seconds"] = "round",
    label: str | None = None,
) -> Axes:
    """Plot the best cut and the proved bound after each round. The optimum lies in the band between them.

    For the paper's algorithm, it also shows the alpha at which each flow fitted. To compare runs, call it
    for each on the same Axes.

    Parameters
    ----------
    cut : Cut, Partition, or the result of `sdp.primal_dual`
        The bound of the latter holds for the sides with the pivot.
    ax : matplotlib.axes.Axes, optional
    x : {"round", "seconds"}
    label : str, optional
        The run's name in the legend. A named run, like any but the first, has one colour of its own.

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
        value, bound_name = cut.value, cut._bound_name()
        objective, has_bound = cut._objective_name, cut._has_bound
    elif isinstance(cut, Partition):
        value, bound_name, objective, has_bound = cut.value, "lower bound", cut.objective, cut._has_bound
    else:
        raise InputTypeError(
            f"expected a Cut, a Partition or the result of sdp.primal_dual, not {brief(cut)}"
        )
    if x not in ("round", "seconds"):
        raise InputError(f"x is {brief(x)}, but must be 'round' or 'seconds'")
    ax, run = axes(ax), cut.diagnostics
    earlier = sum(band.get_label() == _BAND for band in ax.collections)
    if earlier and ax.get_xlabel() in {"round", "seconds"} - {x}:
        raise InputError(f"the Axes already show a run against {ax.get_xlabel()}; pass that as x")
    own = COLOURS[earlier % len(COLOURS)] if earlier or label is not None else None
    name, in_view = "" if label is None else f"{label}: ", ax.dataLim.frozen()

    # The run may improve on its last round as it finishes, so the last point is the result itself.
    values, bounds = np.append(run.value[:-1], value), np.append(run.lower_bound[:-1], cut.lower_bound)
    values[~np.isfinite(values)] = np.nan
    places = np.arange(1.0, len(values) + 1) if x == "round" else _seconds(run)
    line: dict[str, Any] = {"drawstyle": "steps-post", "markevery": [-1]}
    if value < np.inf:
        ax.plot(places, values, "-v", color=own or CUT, label=f"{name}best cut, {value:.4g}", **line)
    if has_bound:
        text = f"{name}{bound_name}, {cut.lower_bound:.4g}"
        ax.plot(places, bounds, "--^", color=own or BOUND, label=text, **line)
    shade: dict[str, Any] = {"color": own or FAINT, "alpha": 0.08 if own else 0.25, "linewidth": 0}
    ax.fill_between(places, bounds if has_bound else values, values, step="post", label=_BAND, **shade)
    top = min(np.nanmax(values), 2.5 * value) if value < np.inf else bounds.max()
    if isinstance(cut, PrimalDualStep):
        for alpha in run.alpha[:1]:
            ax.axhline(alpha, color=own or MUTED, linestyle=":", label=f"{name}alpha, {alpha:.4g}")
            top = max(top, alpha)
    elif len(fitted := np.flatnonzero(np.isin(run.oracle_case, ("1B", "2B")))):
        dots: dict[str, Any] = {"color": own or SIDE, "markersize": 2, "zorder": 1}
        ax.plot(places[fitted], run.alpha[fitted], "o", label=f"{name}alpha", **dots)

    # A poor first cut must not flatten the rest. Fixed limits would hide what the caller draws next.
    ax.dataLim.set(in_view)
    ax.update_datalim([(0, 0), (places[-1], top or 1.0)])
    ax.autoscale_view()
    if x == "round":
        ax.xaxis.set_major_locator(matplotlib("ticker").MaxNLocator("auto", integer=True, min_n_ticks=1))
    ax.set(xlabel=x, ylabel=objective_in_words(objective))
    ax.spines[["top", "right"]].set_visible(False)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="best", fontsize=9, edgecolor="none")
    return ax


def _seconds(run: Diagnostics) -> Floats:
    """When each round ended. A run without rounds has only its own end."""
    return run.seconds if len(run.seconds) else np.array([run.total_seconds or 0.0])
