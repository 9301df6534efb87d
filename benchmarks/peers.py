"""The other tools. Each function sets one up, and returns the call that is timed."""

from collections.abc import Callable
from functools import cache
from typing import Any

import mtkahypar
import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from hypercut import Hypergraph
from instances import Instance

Vertices = NDArray[np.intp]


def whole_numbers(weights: NDArray[np.float64]) -> NDArray[np.int64]:
    """The weights if they are whole, and otherwise rounded parts of a million."""
    scaled = weights if np.array_equal(weights, weights.round()) else weights / weights.sum() * 1e6
    return scaled.round().clip(1).astype(np.int64)


@cache
def _partitioner(threads: int) -> Any:
    return mtkahypar.initialize(threads, False)


def partition(instance: Instance, k: int, imbalance: float, threads: int) -> Callable[[], Vertices]:
    """Mt-KaHyPar at its QUALITY preset, which sees no directions."""
    hypergraph, partitioner = instance.hypergraph, _partitioner(threads)
    settings = partitioner.context_from_preset(mtkahypar.PresetType.QUALITY)
    settings.set_partitioning_parameters(k, imbalance, mtkahypar.Objective.CUT)
    settings.logging = False
    mtkahypar.set_seed(1)
    members = csr_array(hypergraph.tails + hypergraph.heads).tolil().rows.tolist()
    weights = (whole_numbers(values).tolist() for values in (instance.weights, hypergraph.edge_weights))
    native = partitioner.create_hypergraph(settings, hypergraph.num_vertices, len(members), members, *weights)
    return lambda: np.array(native.partition(settings).get_partition(), np.intp)


def bisection(instance: Instance, balance: float, threads: int) -> Callable[[], NDArray[np.bool_]]:
    halves = partition(instance, 2, 1 - 2 * balance, threads)
    return lambda: halves() == 1


def max_flows(hypergraph: Hypergraph, sources: Vertices, sinks: Vertices) -> dict[str, Callable[[], int]]:
    """OR-Tools and SciPy on the reduced graph. The edge weights must be whole."""
    reduced = hypergraph.to_digraph()
    start, end, plenty = reduced.num_nodes, reduced.num_nodes + 1, hypergraph.edge_weights.sum() + 1
    tails = np.r_[reduced.sources, np.full(len(sources), start), sinks].astype(np.int32)
    heads = np.r_[reduced.targets, sources, np.full(len(sinks), end)].astype(np.int32)
    capacities = np.r_[reduced.weights.clip(0, plenty), np.full(len(sources) + len(sinks), plenty)]
    matrix = csr_array((capacities.astype(np.int32), (tails, heads)), shape=(end + 1, end + 1))
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(tails, heads, capacities.astype(np.int64))

    def by_or_tools() -> int:
        solver.solve(start, end)
        return int(solver.optimal_flow())

    return {"OR-Tools": by_or_tools, "SciPy": lambda: int(maximum_flow(matrix, start, end).flow_value)}
