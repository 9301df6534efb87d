"""What a cut edge costs when it matters how the edge is split."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import positive_number
from ..base.records import FieldError, Record, Rule, check_rows
from ..base.validation import Floats, Integers, Mask, brief, frozen, is_real
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph

PenaltyLike = float | Callable[[Any, Any], Any] | None

#: A change of slope below this share of the penalty is rounding.
_NOISE = 1e-14
#: The pieces add up to the penalty, to within this share of it.
_ACCURACY = 1e-10


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Penalty(Record):
    """A penalty as numbers: row k of `values` is for edges of `sizes[k]` members, at the counts from 1.

    The row is `values[starts[k]:starts[k + 1]]`. The table can be called like the function that it came from.
    """

    sizes: Annotated[Integers, Rule(least=2)]
    starts: Annotated[Integers, Rule(least=0)]
    values: Annotated[Floats, Rule(least=0)]

    def _check(self) -> None:
        check_rows(self.starts, len(self.sizes), len(self.values), "penalty")
        if np.any(self.sizes[1:] <= self.sizes[:-1]):
            raise FieldError("the sizes of the penalty must rise")

    def __call__(self, count: Any, size: Any) -> Floats:
        count, size = np.broadcast_arrays(count, size)
        known = np.isin(size, self.sizes)
        rows = np.searchsorted(self.sizes, size)
        if known.all():
            known = (count >= 1) & (count <= np.diff(self.starts)[rows])
        if not known.all():
            raise InputError(
                f"the penalty has no value at size {size[~known][0]} and count {count[~known][0]}"
            )
        return np.asarray(self.values[self.starts[rows].astype(np.int64) + count - 1])

    def pieces(self) -> Iterator[tuple[int, Integers, Floats]]:
        """For each size, caps and factors with `penalty(count, size) = Σ factor · min(count, cap)`."""
        for row, size in enumerate(self.sizes.tolist()):
            yield size, *_pieces(self.values[self.starts[row] : self.starts[row + 1]], size)

    def __repr__(self) -> str:
        return f"<Penalty: {len(self.values)} values, for {len(self.sizes)} sizes of edge>"


def tabulated(hypergraph: Hypergraph, penalty: PenaltyLike) -> Penalty | None:
    """A caller's penalty at every size and count that the edges can have. It must be concave."""
    if penalty is None:
        return None
    edge_sizes, most_counts = sizes_and_most_counts(hypergraph.tails, hypergraph.heads)
    sizes, rows = np.unique(edge_sizes[most_counts > 0], return_inverse=True)
    lengths = np.zeros(len(sizes), np.int64)
    np.maximum.at(lengths, rows, most_counts[most_counts > 0])
    starts = np.r_[0, np.cumsum(lengths)]
    counts = np.arange(1, starts[-1] + 1) - np.repeat(starts[:-1], lengths)
    table = Penalty(
        frozen(sizes), frozen(starts), frozen(_values(penalty, counts, np.repeat(sizes, lengths)))
    )
    list(table.pieces())
    return table


def sizes_and_most_counts(tails: Any, heads: Any) -> tuple[Integers, Integers]:
    """Each edge's number of members, and its highest count: a member counts on one side only."""
    sizes = np.diff((tails + heads).indptr).astype(np.int64)
    return sizes, np.minimum(np.minimum(np.diff(tails.indptr), np.diff(heads.indptr)), sizes // 2)


def factors(penalty: Penalty, tails: Any, heads: Any, mask: Mask) -> Floats:
    """What the weights of these cut edges are multiplied by."""
    counts = np.minimum(tails @ mask, heads @ ~mask).astype(np.int64)
    return penalty(counts, sizes_and_most_counts(tails, heads)[0])


def _values(penalty: PenaltyLike, counts: Integers, sizes: Integers) -> Floats:
    if not callable(penalty):
        if not is_real(penalty) or isinstance(penalty, bool | np.bool_):
            raise InputTypeError(
                f"penalty must be a number or a function of (count, size), not {brief(penalty)}"
            )
        return np.minimum(counts, positive_number(penalty, "penalty"), dtype=float)
    try:
        values = np.asarray(penalty(counts.copy(), sizes.copy()))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputTypeError(
            f"penalty(count, size) must take two arrays, as np.minimum does and min does not: {error}"
        ) from error
    if values.dtype.kind not in "biuf" or values.shape not in ((), counts.shape):
        raise InputTypeError(
            f"penalty(count, size) must return one number for each count, not {brief(values)}"
        )
    return np.broadcast_to(values, counts.shape).astype(float)


def _pieces(values: Floats, size: int) -> tuple[Integers, Floats]:
    """There is a piece at each count where the slope falls. It falls to 0 after the last count."""

    def refuse(faulty: Mask, fault: str) -> None:
        if faulty.any():
            at = int(np.argmax(faulty))
            around = np.r_[0, values][max(at - 1, 0) : at + 2]
            raise InputError(
                f"the penalty is {fault} at size {size} and count {at + 1}: from count {max(at - 1, 0)} "
                f"it runs {', '.join(f'{value:.6g}' for value in around)}"
            )

    refuse(~((values > 0) & (values < np.inf)), "not positive and finite")
    rises = np.diff(values, prepend=0)
    falls = -np.diff(rises, append=0)
    refuse(rises < -_NOISE * values, "decreasing")
    refuse(np.r_[False, falls[:-1] < -_NOISE * values[1:]], "not concave")
    caps = np.flatnonzero(falls > _NOISE * values) + 1
    slopes = np.diff(values[caps - 1], prepend=0) / np.diff(caps, prepend=0)
    weights = np.zeros(len(values))
    weights[caps - 1] = np.maximum(-np.diff(slopes, append=0), 0)
    total = np.cumsum(np.cumsum(weights[::-1])[::-1])
    refuse(np.abs(total - values) > _ACCURACY * values, "not concave")
    return np.flatnonzero(weights) + 1, weights[weights > 0]
