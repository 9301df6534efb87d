"""Tails and heads, from a direction for each pin."""

from collections.abc import Callable, Sequence

import numpy as np

from ...base.validation import Integers, brief
from ...errors import InputError
from ...hypergraph.labels import locate, positions_by_label
from ...hypergraph.sides import Sides

_CODES = {"": 0, "none": 0, "tail": 1, "head": 2, "both": 3}


def pin_sides(
    edges: Integers, nodes: Integers, directions: Sequence[object], count: int, place: Callable[[int], str]
) -> tuple[Sides, Sides]:
    """The tails and the heads of `count` edges. An edge is undirected if none of its pins has a direction."""
    words = list(map(str, directions))
    spellings = list(dict.fromkeys(words))
    for word in spellings:
        if word.strip().lower() not in _CODES:
            at = place(words.index(word))
            raise InputError(f"{at}: the direction is {brief(word)}, but must be 'tail', 'head' or 'both'")
    codes = np.array([_CODES[word.strip().lower()] for word in spellings], np.int64)
    codes = codes[locate(words, positions_by_label(spellings))]
    is_directed = np.bincount(edges, codes, count) > 0
    for pin in np.flatnonzero((codes == 0) & is_directed[edges])[:1]:
        raise InputError(
            f"{place(pin)}: the direction is missing, though the rest of the edge has one; "
            "write 'tail' or 'head', or list the node once with each"
        )
    tails, heads = (Sides.from_pins(edges[pins], nodes[pins], count) for pins in (codes != 2, codes != 1))
    return tails, heads
