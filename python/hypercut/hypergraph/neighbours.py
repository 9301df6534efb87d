"""The vertices that lead to each vertex."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Mask
from ..errors import InputError
from .sides import Sides

#: The neighbourhoods may hold this many pins, or as many as the hypergraph does.
MOST_PINS = 50_000_000
#: About how many pins are worked on at once.
_BLOCK_PINS = 2**21


def in_neighbours(tails: Sides, heads: Sides, counts: Mask, vertex_count: int) -> Sides:
    """Row v holds the other vertices in the tail of an edge that `counts` and has v in its head."""
    limit = max(MOST_PINS, len(tails.members) + len(heads.members))
    leaving = tails.on_edges(counts).matrix(vertex_count).astype(bool)
    entering = csr_array(heads.on_edges(counts).matrix(vertex_count).astype(bool).T)
    most = np.minimum(entering @ np.diff(leaving.indptr).astype(np.int64), vertex_count)
    starts = np.flatnonzero(np.diff(np.cumsum(most) // _BLOCK_PINS, prepend=-1)).tolist()

    def blocks() -> Iterator[Sides]:
        for start, stop in zip(starts, [*starts[1:], vertex_count], strict=False):
            pins = (entering[start:stop] @ leaving).tocoo()
            other = pins.row + start != pins.col
            yield Sides.from_pins(pins.row[other], pins.col[other], stop - start)

    # Edges that overlap give fewer pins than `most`, so those are counted, and not yet kept.
    total = 0
    for block in blocks() if most.sum() > limit else ():
        if (total := total + len(block.members)) > limit:
            widest = tails.union(heads).sizes[counts].max()
            raise InputError(
                f"the neighbourhoods need more than the limit of {limit:,} pins, since an edge leads from "
                f"each of its tail to each of its head, and the widest has {widest:,} members; "
                "drop the widest edges with without_edges"
            )
    return Sides.stacked(*blocks())
