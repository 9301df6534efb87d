"""What the connected components of a hypergraph decide about its clusters."""

import numpy as np

from ..base.validation import Floats, Integers, Mask
from ..errors import warn
from ..hypergraph import Hypergraph
from .strong_core import LEAST_PART


def components(hypergraph: Hypergraph) -> Integers:
    """Each vertex's component, without regard to direction."""
    return hypergraph.to_undirected()._native.strong_components().astype(np.intp)


def weighted_components(hypergraph: Hypergraph, omega: Floats) -> int:
    return int(np.count_nonzero(np.bincount(components(hypergraph), omega)))


def lots(component: Integers, omega: Floats, labels: Integers) -> Integers:
    """For each vertex, a number that all clusters of its component share."""
    first = np.full(labels.max() + 1, len(labels))
    np.minimum.at(first, labels[omega > 0], component[omega > 0])
    return first[labels]


def warn_of_components(component: Integers, omega: Floats, labels: Integers, k: int | None) -> None:
    """Say where a cluster holds vertices that no edge ties to it, or small components have used up `k`."""
    if not labels.any():
        return
    held = np.bincount(component, omega)
    if (strays := held[component] == 0).any():
        warn(
            f"no edge leads from {strays.sum()} of the {len(omega)} vertices to any that has weight; "
            f"they were put in cluster {', '.join(map(str, np.unique(labels[strays])))}, "
            "and hypergraph.without() leaves them out"
        )
    is_small = held[component] < LEAST_PART * held.max()
    if k is not None and (crumbs := np.count_nonzero(np.bincount(labels, ~is_small) == 0)):
        warn(
            f"the hypergraph has {np.count_nonzero(held)} components, and small ones took {crumbs} of the "
            f"{k} clusters; to split only the largest, pass "
            "hypergraph.to_undirected().largest_strong_component()"
        )


def with_connected_sides(part: Hypergraph, omega: Floats, side: Mask) -> Mask:
    """Each side's heaviest piece, with the pieces of the other side that it cuts off."""
    undirected = part.to_undirected()
    for _ in range(2):
        pieces, members = components(undirected._subgraph_of_mask(side)), np.flatnonzero(side)
        side = np.ones(len(side), bool)
        side[members[pieces == np.bincount(pieces, omega[members]).argmax()]] = False
    return side
