"""The core's search for all clusters at once."""

import numpy as np

from .. import _core
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..problem.penalties import Penalty, PenaltyLike, tabulated
from ..solving.limits import plan_memory
from ..solving.options import Options
from ..solving.progress import reporter


def partition(
    hypergraph: Hypergraph, omega: Floats, k: int | None, penalty: PenaltyLike, options: Options
) -> tuple[Integers, bool]:
    """Each vertex's cluster without regard to direction, and whether the search was cut short.

    Every cluster has weight, and hangs together.
    """
    undirected = hypergraph.to_undirected()
    table, sizes = tabulated(undirected, penalty), np.unique(undirected._tails.sizes)
    sizes = sizes[sizes > 1]
    lengths = np.zeros(sizes.max(initial=0) + 1, np.uint32)
    lengths[sizes] = sizes + 1
    request = options.checked() | {
        "threads": plan_memory(undirected, options.checked()["threads"]).threads,
        "count": k,
        "cost_starts": np.r_[0, np.cumsum(lengths)].astype(np.uint32),
        "costs": np.concatenate([np.zeros(0), *(_costs(size, table) for size in sizes.tolist())]),
    }
    with reporter(options.progress) as report:
        labels, is_cut_short = _core.partition(undirected._native, omega / omega.max(), request, report)
    return labels.astype(np.intp), is_cut_short


def _costs(size: int, penalty: Penalty | None) -> Floats:
    """What an edge adds to a cluster's boundary, with 0 to all of its members there."""
    inside = np.arange(1, size)
    if penalty is None:
        # As a clique. All or nothing would be blind to most moves within a wide edge.
        return np.pad(inside * (size - inside) / (size - 1), 1)
    return np.pad(penalty(np.minimum(inside, size - inside), size), 1)
