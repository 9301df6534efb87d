"""The other tools. Each function sets one up, and returns the call that is timed."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any

import cvxpy
import mtkahypar
import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array, csr_array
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


def relaxation(instance: Instance) -> Callable[[], float]:
    """The paper's SDP in CVXPY's default solver, with vertex 0 inside: half of what a bound needs."""
    hypergraph, n = instance.hypergraph, instance.hypergraph.num_vertices
    shares = instance.weights / instance.weights.sum()
    gram, lengths = cvxpy.Variable((n, n), PSD=True), cvxpy.Variable(hypergraph.num_edges, nonneg=True)

    def distance(first: Vertices, second: Vertices) -> Any:
        return gram[first, first] + gram[second, second] - 2 * gram[first, second]

    i, j, k = np.indices((n, n, n)).reshape(3, -1)
    i, j, k = (ends[(i < k) & (j != i) & (j != k)] for ends in (i, j, k))
    sides = zip(hypergraph.tails.tolil().rows, hypergraph.heads.tolil().rows, strict=True)
    edge, tail, head = np.array([(e, *hop) for e, ends in enumerate(sides) for hop in product(*ends)]).T
    pivot = np.zeros_like(tail)
    constraints = [
        cvxpy.trace((np.diag(shares) - np.outer(shares, shares)) @ gram) == 1,
        distance(i, k) <= distance(i, j) + distance(j, k),
        lengths[edge] >= distance(tail, head) - distance(tail, pivot) + distance(head, pivot),
    ]
    problem: Any = cvxpy.Problem(cvxpy.Minimize(hypergraph.edge_weights @ lengths / 2), constraints)
    return lambda: float(problem.solve() / instance.weights.sum() ** 2)


def integer_program(
    instance: Instance, balance: float, sparsity: float, seconds: float
) -> Callable[[], bool]:
    """HiGHS, given the best sparsity and asked only to prove it. The vertex weights must be whole.

    It minimises cut weight - sparsity · k (total - k), for a side of weight k, and says if it finished.
    """
    hypergraph, weights = instance.hypergraph, instance.weights
    n, m, total = hypergraph.num_vertices, hypergraph.num_edges, int(weights.sum())
    # After the vertices: whether each edge's tail meets the side, its head lies in it, and it is cut.
    entered, closed, cut, weight, demand = n, n + m, n + 2 * m, n + 3 * m, n + 3 * m + 1
    (tail_edges, tails), (head_edges, heads) = hypergraph.tails.nonzero(), hypergraph.heads.nonzero()
    edges, knots = np.arange(m), np.arange(total)

    def at_most(limit: Any, *terms: tuple[Any, Any]) -> LinearConstraint:
        """A row for each entry of the terms, which are pairs of columns and factors."""
        arrays = np.broadcast_arrays(*(part for term in terms for part in term))
        columns, factors = np.concatenate(arrays[::2]), np.concatenate(arrays[1::2])
        rows = np.tile(np.arange(len(arrays[0])), len(terms))
        return LinearConstraint(coo_array((factors, (rows, columns)), (len(arrays[0]), demand + 1)), ub=limit)

    constraints = [
        at_most(0, (tails, 1), (entered + tail_edges, -1)),
        at_most(0, (closed + head_edges, 1), (heads, -1)),
        at_most(0, (entered + edges, 1), (closed + edges, -1), (cut + edges, -1)),
        # The chords of k (total - k) between whole numbers.
        at_most(knots * (knots + 1), (demand, 1), (weight, 2 * knots + 1 - total)),
        LinearConstraint(np.r_[weights, np.zeros(3 * m), -1, 0], 0, 0),
    ]
    least = max(balance * total, weights[weights > 0].min())
    bounds = Bounds(np.r_[np.zeros(weight), least, 0], np.r_[np.ones(weight), total - least, np.inf])
    costs, is_whole = np.r_[np.zeros(cut), hypergraph.edge_weights, 0, -sparsity], np.arange(demand + 1) < n
    problem = {"constraints": constraints, "bounds": bounds, "integrality": is_whole}
    return lambda: bool(milp(costs, **problem, options={"time_limit": seconds}).success)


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
