"""The vertices that a caller fixes inside and outside the side."""

from typing import Any

import numpy as np

from .cut import least_share
from .errors import BalanceError, InputError, InputTypeError
from .hypergraph import Hypergraph
from .labels import select
from .masks import side_mask
from .validation import Floats, Integers, brief

_SHOWN_LABELS = 5


def fixed_positions(
    hypergraph: Hypergraph, weights: Floats, balance: float, inside: Any, outside: Any
) -> tuple[Integers, Integers]:
    """The positions of `inside` and `outside`, or an error that says why no side can obey them."""
    fixed = {
        "inside": _positions(hypergraph, inside, "inside"),
        "outside": _positions(hypergraph, outside, "outside"),
    }
    if (both := np.intersect1d(fixed["inside"], fixed["outside"])).size:
        raise InputError(f"inside and outside contradict each other: both hold {_named(hypergraph, both)}")
    for name, positions in fixed.items():
        # Weights that allow no cut at all, or a balance out of range, are for the core to refuse.
        if not positions.size or np.count_nonzero(weights) < 2:
            continue
        scaled = weights / weights.max()
        left = np.delete(scaled, positions).sum() / scaled.sum()
        if not np.delete(weights, positions).any():
            raise InputError(
                f"{name} holds every vertex that has weight ({_named(hypergraph, positions)}), "
                "which leaves none for the other side"
            )
        if left < least_share(balance) <= 0.5:
            raise BalanceError(
                f"{name} contradicts balance {balance:g}: it holds {1 - left:.4g} of the weight "
                f"({_named(hypergraph, positions)}), which leaves {left:.4g} for the other side"
            )
    return fixed["inside"], fixed["outside"]


def _positions(hypergraph: Hypergraph, members: Any, name: str) -> Integers:
    if members is None:
        return np.zeros(0, np.intp)
    try:
        return np.flatnonzero(side_mask(hypergraph, members))
    except (InputError, InputTypeError) as error:
        raise type(error)(f"{name}: {error}") from None


def _named(hypergraph: Hypergraph, positions: Integers) -> str:
    more = f" and {len(positions) - _SHOWN_LABELS} more" if len(positions) > _SHOWN_LABELS else ""
    return ", ".join(map(brief, select(hypergraph.vertices, positions[:_SHOWN_LABELS]))) + more
