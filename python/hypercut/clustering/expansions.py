"""Every cluster's expansion, in one pass."""

import math
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..problem.penalties import Penalty, sizes_and_most_counts


def indicator(labels: Integers) -> csr_array:
    """Vertices by clusters."""
    return csr_array((np.ones(len(labels)), labels, np.arange(len(labels) + 1)))


def _entries(matrix: Any, rows: Integers, columns: Integers) -> Floats:
    return np.ravel(matrix[rows, columns]) if len(rows) else np.zeros(0)


def expansions(
    hypergraph: Hypergraph, labels: Integers, omega: Floats, penalty: Penalty | None
) -> tuple[float, ...]:
    """As `evaluate` gives them."""
    clusters = indicator(labels)
    tails = csr_array(hypergraph.tails @ clusters)
    # For each edge and each cluster that its tail meets, the members of its head that lie in that cluster.
    cut = tails.tocoo()
    heads = cut.data if hypergraph._is_undirected else _entries(hypergraph.heads @ clusters, cut.row, cut.col)
    cut.data = np.minimum(cut.data, hypergraph._heads.sizes[cut.row] - heads)
    cut.eliminate_zeros()
    costs = hypergraph.edge_weights[cut.row]
    if penalty is not None:
        sizes = sizes_and_most_counts(hypergraph.tails, hypergraph.heads)[0]
        costs = costs * penalty(cut.data.astype(np.int64), sizes[cut.row])
    held = np.bincount(labels, omega)
    # Only the heaviest can outweigh its rest, which a difference from the total would lose in rounding.
    held[held.argmax()] = min(held.max(), np.delete(held, held.argmax()).sum())
    pairs = zip(np.bincount(cut.col, costs, len(held)).tolist(), held.tolist(), strict=True)
    return tuple(weight / lighter if lighter else math.inf for weight, lighter in pairs)
