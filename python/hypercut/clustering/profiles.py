"""The best cut and a proved bound at each balance."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import real_number
from ..base.validation import Floats, brief
from ..errors import BalanceError, InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..io.convert import as_hypergraph
from ..problem.problem import Objective
from ..problem.shares import is_balanced, lighter_share
from ..results.cut import Cut
from ..results.frames import frame
from ..results.status import Status, status_of
from ..solving.constraints import posed
from ..solving.options import Method, Options
from ..solving.progress import Progress
from ..solving.request import check_request
from ..solving.scoring import VertexWeights
from ..solving.series import Series
from .tables import as_html, as_text

_BALANCES = (0.0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.45)
#: The part of the effort that goes to each balance.
_EFFORT = 0.15


@pickled_by_name
class Profile(tuple[Cut, ...]):
    """A tuple with a `Cut` for each balance, which prints as a table. `plot.profile` draws it.

    Each cut has its own `balance`, `value` and `lower_bound`, and passes `verify` by itself.
    """

    __slots__ = ()

    def _table(self) -> list[tuple[str, ...]]:
        objective = self[0].objective if self else "value"
        header = ("balance", objective, "lower bound", "ratio", "cut edges", "lighter side", "its share")
        return [header, *map(_row, self)]

    def __repr__(self) -> str:
        return as_text(self._table())

    def _repr_html_(self) -> str:
        return as_html(self._table())

    def to_frame(self) -> Any:
        """A pandas frame with a row for each balance, and the columns of the printed table.

        Examples
        --------
        >>> import hypercut
        >>> cuts = hypercut.profile(hypercut.generators.cycle(10), balances=[0, 0.4])
        >>> cuts.to_frame()["cut edges"].tolist()
        [1, 1]
        """
        rows = [_figures(cut) for cut in self]
        return frame({name: [row[at] for row in rows] for at, name in enumerate(self._table()[0])})


def profile(
    hypergraph: Any,
    weights: VertexWeights = "degree",
    *,
    objective: Objective = "expansion",
    balances: Iterable[float | None] | None = None,
    method: Method = "auto",
    certify: bool = True,
    target_ratio: float = 1.01,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> Profile:
    """Find the best cut and prove a bound at each balance.

    A flat profile means one large bottleneck. A bound that climbs above the first cut proves that the cheap
    cuts have only small sides. A cut or a bound found at one balance serves every other where it holds, so
    neither falls as the balance rises. Each balance gets a short proof, which more `effort` tightens.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    objective : {"expansion", "sparsity"}
    balances : iterable of float, optional
        Each from 0 to 0.5, where 0 or None allows every side. The cuts come in the same order. By default 0,
        0.01, 0.05, 0.1, 0.2, 0.3, 0.4 and 0.45, as far as the vertex weights allow.
    time_limit : float, optional
        Seconds for all the balances together.
    weights, method, certify, target_ratio, effort, seed, threads, progress
        As for `sparsest_cut`.

    Returns
    -------
    Profile
        A tuple of `Cut`, which prints as a table.

    Raises
    ------
    BalanceError
        If no side meets one of the given `balances`, or none was found.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> hypercut.profile(nx.lollipop_graph(8, 4), balances=[0, 0.1, 0.4])
    balance  expansion  lower bound  ratio  cut edges  lighter side  its share
       none   0.142857     0.142857      1          1             4      10.9%
        0.1   0.142857     0.142857      1          1             4      10.9%
        0.4   0.517241     0.517241      1         15             7      45.3%
    """
    hypergraph = as_hypergraph(hypergraph)
    wanted = _BALANCES if balances is None else _checked(balances)
    options = Options(method, certify, target_ratio, effort, time_limit, seed, threads, progress)
    series = Series(options)
    check_request(objective, options)
    omega = hypergraph._resolve_weights(weights)
    found = _raw_cuts(hypergraph, omega, objective, sorted(set(wanted)), series)
    cuts = list(found.values())
    met = [it for it in wanted if _meeting(it, cuts) and any(_holds_at(it, cut) for cut in cuts)]
    if balances is not None and (missed := set(wanted) - set(met)):
        cause = (
            " that cuts no edge of infinite weight"
            if hypergraph._is_infinite.any()
            else ": the vertex weights are too coarse, "
            f"and the heaviest vertex holds {omega.max() / omega.sum():.4g} of the weight"
        )
        raise BalanceError(f"no side with balance {min(missed):g} was found{cause}")
    endings = {balance: cut.status for balance, cut in found.items()}
    ending: Status = "stalled" if series.ending == "completed" else series.ending
    return Profile(_pooled(it, endings.get(it, ending), cuts, target_ratio) for it in met)


def _raw_cuts(
    hypergraph: Hypergraph, weights: Floats, objective: Objective, balances: Sequence[float], series: Series
) -> dict[float, Cut]:
    """A cut for each of these rising balances that some side was found to meet, until the series is over."""
    found: dict[float, Cut] = {}
    effort, left = _EFFORT if series.options.method == "auto" else 1, list(balances)
    while left:
        # Once it is over, a side for the highest balance serves all the others.
        is_over = bool(found) and series.is_over()
        balance = left.pop(-1 if is_over else 0)
        meeting = min(_meeting(balance, found.values()), key=_value, default=None)
        if meeting is not None and is_over:
            break
        if meeting is not None and meeting.status in ("optimal", "target_reached"):
            found[balance] = replace(meeting, balance=balance)
            continue
        initial = meeting or next(reversed(found.values()), None)
        problem = posed(hypergraph, weights, objective, balance=balance)
        if (
            cut := series.solve_if_possible(problem, series.step(1 / (len(left) + 1), effort), initial)
        ) is not None:
            found[balance] = cut
    return found


def _value(cut: Cut) -> float:
    return cut.value


def _meeting(balance: float, cuts: Iterable[Cut]) -> list[Cut]:
    return [cut for cut in cuts if is_balanced(cut.weights, cut.mask, balance)]


def _pooled(balance: float, ending: Status, cuts: Sequence[Cut], target_ratio: float) -> Cut:
    """The best side and the best bound that hold at a balance. Of equals, its own win."""
    cuts = sorted(cuts, key=lambda cut: (cut.balance or 0.0) != balance)
    side = min(_meeting(balance, cuts), key=_value)
    proof = max((cut for cut in cuts if _holds_at(balance, cut)), key=lambda cut: cut.lower_bound)
    lower_bound = min(proof.lower_bound, side.value)
    ending = "stalled" if ending == "uncertified" != proof.status else ending
    return replace(
        side,
        balance=balance or None,
        lower_bound=lower_bound,
        status=status_of(side.value, lower_bound, target_ratio, ending),
        certificate=proof.certificate,
        stand_in=proof.stand_in,
        diagnostics=proof.diagnostics,
    )


def _holds_at(balance: float, cut: Cut) -> bool:
    """Whether a cut's certificate holds at another balance."""
    return (cut.balance or 0.0) <= balance or cut.bound_scope == "unconstrained"


def _checked(balances: Any) -> list[float]:
    if isinstance(balances, str | bytes) or not np.iterable(balances):
        raise InputTypeError(f"balances must be a collection of numbers, not {brief(balances)}")
    numbers = [0.0 if balance is None else real_number(balance, "a balance") for balance in balances]
    if not numbers:
        raise InputError("balances is empty")
    for number in numbers:
        if not 0 <= number <= 0.5:
            raise InputError(f"balances holds {number:g}, but each must be from 0 to 0.5")
    return numbers


def _figures(cut: Cut) -> tuple[float, float, float, float, int, int, float]:
    lighter = min(cut.mask, ~cut.mask, key=lambda side: float(cut.weights[side].sum()))
    sizes = len(cut.cut_edges), int(np.count_nonzero(lighter))
    return (
        cut.balance or 0.0,
        cut.value,
        cut.lower_bound,
        cut.ratio,
        *sizes,
        lighter_share(cut.weights, cut.mask),
    )


def _row(cut: Cut) -> tuple[str, ...]:
    balance, *others = _figures(cut)
    return f"{balance:g}" if balance else "none", *map(format, others, (".6g", ".6g", ".4g", "d", "d", ".1%"))
