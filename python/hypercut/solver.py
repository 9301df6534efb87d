"""The sparsest cut and the edge expansion."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _core
from .arguments import count, positive_number, real_number
from .certificate import Certificate
from .convert import as_hypergraph
from .cut import Cut, Objective
from .diagnostics import Diagnostics
from .errors import InputTypeError, warn
from .hypergraph import Hypergraph
from .masks import side_mask
from .progress import Progress, reporter
from .records import assembled, plain_mask
from .scoring import VertexWeights
from .validation import Floats, brief, frozen

Method = Literal["auto", "primal-dual", "chan-sun", "exact"]

_SHOWN_SIZES = 5


def sparsest_cut(
    hypergraph: Any,
    weights: VertexWeights = None,
    *,
    method: Method = "auto",
    balance: float | None = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Cut:
    """Find a side S of low sparsity, and prove how far from the lowest it can be.

    An edge is cut when its tail meets S and its head meets the rest. With ω the vertex weights::

        sparsity(S) = cut weight / (ω(S) · ω(rest))

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    weights : "uniform", "degree", array or mapping by label, optional
        Finite and at least 0, with at least two above 0. By default the hypergraph's own, or else ones.
    method : {"auto", "primal-dual", "chan-sun", "exact"}
        The tuned solver; the paper's algorithm alone, up to 2,000 vertices and without `balance`; or
        enumeration, up to 30. "auto" enumerates up to 20 vertices and uses the tuned solver above.
    balance : float, optional
        The least share of the weight on each side, up to 0.5.
    initial : collection of labels, boolean array or Cut, optional
        A side to improve on. If it meets the balance, the result is never worse.
    certify : bool
        False skips the work on the bound, which stays true and may be 0.
    target_ratio : float
        Stop once `value / lower_bound` is at most this.
    effort : float
        Multiplies the budget of work.
    time_limit : float, optional
        Seconds, after which the best cut and bound so far come back.
    seed : int
        Without `time_limit`, one seed gives one result at any thread count.
    threads : int, optional
        By default, every core.
    progress : bool or callable, optional
        By default, a bar once a run passes two seconds, in a terminal or notebook. A callable gets each
        `Round`, and stops the run by returning a true value.

    Returns
    -------
    Cut

    Raises
    ------
    BalanceError
        If no side meets the balance, or none was found.

    Warns
    -----
    HypercutWarning
        If the hypergraph is not strongly connected and so the cut weighs 0.

    Examples
    --------
    >>> import hypercut
    >>> cut = hypercut.sparsest_cut(hypercut.generators.barbell(20))
    >>> len(cut.side), cut.value, cut.status
    (20, 0.0025, 'optimal')
    """
    options = Options(method, balance, certify, target_ratio, effort, time_limit, seed, threads, progress)
    return _solve_and_warn(hypergraph, weights, "sparsity", initial, options)


def expansion(
    hypergraph: Any,
    weights: VertexWeights = "degree",
    *,
    method: Method = "auto",
    balance: float | None = None,
    initial: Any = None,
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Cut:
    """Find a side S of low expansion, and prove how far from the lowest it can be.

    With ω the vertex weights::

        expansion(S) = cut weight / min(ω(S), ω(rest))

    With the default degree weights, networkx calls this conductance. The parameters, errors and warning are
    those of `sparsest_cut`.

    Returns
    -------
    Cut

    Examples
    --------
    >>> import hypercut
    >>> cut = hypercut.expansion(hypercut.generators.cycle(40), "uniform")
    >>> len(cut.side), cut.value, cut.status
    (20, 0.05, 'optimal')
    """
    options = Options(method, balance, certify, target_ratio, effort, time_limit, seed, threads, progress)
    return _solve_and_warn(hypergraph, weights, "expansion", initial, options)


@dataclass(frozen=True)
class Options:
    """The options that every solving function takes."""

    method: Method
    balance: float | None
    certify: bool
    target_ratio: float
    effort: float
    time_limit: float | None
    seed: int
    threads: int | None
    progress: Progress

    def checked(self) -> dict[str, Any]:
        """The options in the core's types. The core checks their ranges."""
        if not isinstance(self.method, str):
            raise InputTypeError(f"method must be a string, not {brief(self.method)}")
        if not isinstance(self.certify, bool | np.bool_):
            raise InputTypeError(f"certify must be True or False, not {brief(self.certify)}")
        return {
            "method": self.method,
            "balance": 0.0 if self.balance is None else real_number(self.balance, "balance"),
            "certify": bool(self.certify),
            "target_ratio": real_number(self.target_ratio, "target_ratio"),
            "effort": real_number(self.effort, "effort"),
            "time_limit": None if self.time_limit is None else positive_number(self.time_limit, "time_limit"),
            "seed": count(self.seed, "seed"),
            "threads": None if self.threads is None else count(self.threads, "threads", 1),
        }


def solve(
    hypergraph: Hypergraph, weights: Floats, objective: Objective, initial: Any, options: Options
) -> Cut:
    """Call the core, and dress its result."""
    request = options.checked()
    request["expansion"] = objective == "expansion"
    request["initial"] = None if initial is None else plain_mask(side_mask(hypergraph, initial))
    with reporter(options.progress) as report:
        found = _core.solve(hypergraph._native, weights, request, report)
    return Cut(
        vertices=hypergraph.vertices,
        weights=frozen(weights),
        objective=objective,
        balance=request["balance"] or None,
        mask=frozen(found["mask"]),
        cut_edges=frozen(found["cut_edges"].astype(np.intp)),
        cut_weight=found["cut_weight"],
        value=found["value"],
        lower_bound=min(found["lower_bound"], found["value"]),
        status=found["status"],
        certificate=assembled(Certificate, found["certificate"] | {"ignored": found["ignored"]}, {}),
        diagnostics=Diagnostics._from_rounds(found["rounds"], found["embedding"], found["edge_load"]),
    )


def _solve_and_warn(
    source: Any, weights: VertexWeights, objective: Objective, initial: Any, options: Options
) -> Cut:
    hypergraph = as_hypergraph(source)
    cut = solve(hypergraph, hypergraph._resolve_weights(weights), objective, initial, options)
    if cut.cut_weight == 0:
        sizes = np.sort(np.bincount(hypergraph._native.strong_components()))[::-1]
        shown = ", ".join(map(str, sizes[:_SHOWN_SIZES])) + (", ..." if len(sizes) > _SHOWN_SIZES else "")
        warn(
            f"the hypergraph is not strongly connected, so it has a cut of weight 0. Its {len(sizes)} strong "
            f"components have sizes {shown}. To cut the largest, use largest_strong_component()."
        )
    return cut
