"""The best cut and a proved bound at each balance."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arguments import real_number
from ..convert import as_hypergraph
from ..cut import Cut, Objective, least_share
from ..errors import BalanceError, InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..progress import Progress
from ..scoring import VertexWeights
from ..solver import Method, Options, solve, status_of
from ..validation import Floats, brief
from .request import check_request, lighter_share, share_of_time

_BALANCES = (0.0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.45)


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
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in table)

    def _repr_html_(self) -> str:
        header, *rows = self._table()
        head = "".join(f"<th>{name}</th>" for name in header)
        body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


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
    cuts guard only small sides. A cut or a bound found at one balance serves every other where it holds, so
    neither falls as the balance rises.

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
    options = Options(method, None, certify, target_ratio, effort, time_limit, seed, threads, progress)
    check_request(objective, options)
    omega = hypergraph._resolve_weights(weights)
    found = _raw_cuts(hypergraph, omega, objective, sorted(set(wanted)), options)
    if balances is not None and (missed := [balance for balance in wanted if balance not in found]):
        raise BalanceError(
            f"no side with balance {min(missed):g} was found: the vertex weights are too coarse, "
            f"and the heaviest vertex holds {omega.max() / omega.sum():.4g} of the weight"
        )
    cuts = list(found.values())
    return Profile(_pooled(found[balance], cuts, target_ratio) for balance in wanted if balance in found)


def _raw_cuts(
    hypergraph: Hypergraph, weights: Floats, objective: Objective, balances: Sequence[float], options: Options
) -> dict[float, Cut]:
    """A cut for each of these rising balances that some side was found to meet."""
    found: dict[float, Cut] = {}
    start, previous = time.monotonic(), None
    for left, balance in reversed(list(enumerate(balances, 1))):
        step = replace(share_of_time(options, start, left), balance=balance)
        try:
            found[balance] = solve(hypergraph, weights, objective, previous, step)
        except BalanceError:
            continue
        previous = found[balance].mask
    return found


def _pooled(own: Cut, cuts: Sequence[Cut], target_ratio: float) -> Cut:
    """The best side and the best bound that hold at the balance of `own`."""
    balance = own.balance or 0.0
    sides = [cut for cut in cuts if lighter_share(cut.weights, cut.mask) >= least_share(balance)]
    proofs = [cut for cut in cuts if (cut.balance or 0.0) <= balance or cut.bound_scope == "unconstrained"]
    side = min([own, *sides], key=lambda cut: cut.value)
    proof = max([own, *proofs], key=lambda cut: cut.lower_bound)
    lower_bound = min(proof.lower_bound, side.value)
    return replace(
        side,
        balance=own.balance,
        lower_bound=lower_bound,
        status=status_of(side.value, lower_bound, target_ratio, own.status),
        certificate=proof.certificate,
        diagnostics=proof.diagnostics,
    )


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


def _row(cut: Cut) -> tuple[str, ...]:
    lighter = min(cut.mask, ~cut.mask, key=lambda side: float(cut.weights[side].sum()))
    return (
        f"{cut.balance:g}" if cut.balance else "none",
        f"{cut.value:.6g}",
        f"{cut.lower_bound:.6g}",
        f"{cut.ratio:.4g}",
        str(len(cut.cut_edges)),
        str(np.count_nonzero(lighter)),
        f"{lighter_share(cut.weights, cut.mask):.1%}",
    )
