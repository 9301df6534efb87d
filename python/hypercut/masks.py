"""A caller's side of a hypergraph, as a boolean array."""

from typing import Any

import numpy as np

from .cut import Cut
from .errors import InputError
from .hypergraph import Hypergraph
from .validation import Mask


def side_mask(hypergraph: Hypergraph, side: Any) -> Mask:
    """A side given as labels, a boolean array or a `Cut`, as a boolean array."""
    members = side.side if isinstance(side, Cut) else side
    if isinstance(members, np.ndarray) and members.dtype == bool:
        if members.shape != (hypergraph.num_vertices,):
            raise InputError(
                f"the mask has shape {members.shape}, but there are {hypergraph.num_vertices} vertices"
            )
        return members
    mask = np.zeros(hypergraph.num_vertices, bool)
    mask[hypergraph._indices(members)] = True
    return mask
