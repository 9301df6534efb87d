"""The group around some seeds."""

from __future__ import annotations

import time
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from .. import _core
from ..base.arguments import count, positive_number
from ..base.validation import Integers, Mask
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..io.convert import as_hypergraph
from ..problem.problem import Problem
from ..results.cut import Cut
from ..results.status import Status
from ..solving.limits import plan_memory
from ..solving.masks import side_mask
from ..solving.scoring import VertexWeights
from .unproved import unproved_cut

_INDEXES: WeakKeyDictionary[Hypergraph, _core.LocalIndex] = WeakKeyDictionary()


def local_cut(
    hypergraph: Any,
    seeds: Any,
    weights: VertexWeights = "degree",
    *,
    share: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> Cut:
    """Find the group around `seeds`: a side of low expansion that holds them and hangs together.

    The search follows edges in both directions, and its work grows with the group. The first call on a
    `Hypergraph` builds an index, which later calls share.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    seeds : label, collection of labels, or boolean array
    weights : "uniform", "degree", array or mapping by label
        As for `sparsest_cut`.
    share : float, optional
        About how much of the weight the group holds, between 0 and 1. The side is within a factor of 2 of it
        where the seeds and their component allow. By default it ends at the first good boundary.
    time_limit : float, optional
        Seconds, after which the best side so far comes back.
    seed : int
        Breaks ties.

    Returns
    -------
    Cut
        Its `value` is the side's expansion, and its `inside` the seeds. No bound is sought.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> sorted(hypercut.local_cut(nx.ring_of_cliques(100, 5), [12]).side)
    [10, 11, 12, 13, 14]
    """
    hypergraph, began = as_hypergraph(hypergraph), time.monotonic()
    omega, is_seed = hypergraph._resolve_weights(weights), side_mask(hypergraph, seeds)
    if share is not None and (share := positive_number(share, "share")) >= 1:
        raise InputError(f"share is {share:g}, but must be below 1")
    if time_limit is not None:
        time_limit = positive_number(time_limit, "time_limit")
    if hypergraph not in _INDEXES:
        hypergraph._refuse_infinite("a local search")
        plan_memory(hypergraph)
        _INDEXES[hypergraph] = _core.LocalIndex(hypergraph._native)
    inside = np.flatnonzero(is_seed)
    group, is_late = _INDEXES[hypergraph].group(
        omega, inside.astype(np.uint32), share, count(seed, "seed"), time_limit
    )
    side = np.zeros(hypergraph.num_vertices, bool)
    side[group] = True
    if not omega[side].any():
        raise InputError("the seeds have no weight, and no edge leads from them to a group that has")
    if not omega[~side].any():
        raise InputError("the seeds hold all of the weight, which leaves nothing to cut them from")
    problem = Problem(hypergraph, omega, "expansion", inside=inside)
    ending: Status = "time_limit" if is_late else "uncertified"
    return unproved_cut(
        problem, side, _edges_leaving(hypergraph, side), ending, (count(seed, "seed"), "local", began)
    )


def _edges_leaving(hypergraph: Hypergraph, side: Mask) -> Integers:
    """The cut edges of a small side, from one quick pass over the tails and a look at few heads."""
    tails = hypergraph._tails
    pins = np.flatnonzero(side[tails.members]).astype(tails.offsets.dtype)
    met = np.unique(np.searchsorted(tails.offsets, pins, "right") - 1)
    return np.compress(hypergraph.heads[met] @ ~side > 0, met)
