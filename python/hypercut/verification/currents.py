"""The loads of hubs that are routed by electrical flows.

The core suggests potentials. Any potentials give some flow, and whatever that fails to deliver is sent along
a spanning tree, and added to the loads.
"""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import groupby

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, minimum_spanning_tree

from .. import _core
from ..base.validation import Floats
from ..hypergraph import Hypergraph
from .reduced import EPSILON
from .requirement import require
from .serving import Served
from .subtrees import subtree_sums

#: The hubs whose potentials come at once, and the most plans that are checked side by side.
_LANES, _MOST_THREADS = 16, 4
_BLOCK_ROWS = 4096


def electrical_loads(hypergraph: Hypergraph, shares: Floats, plans: list[Served]) -> Floats:
    require(hypergraph._is_undirected, "electrical flows need edges without direction")
    circuit = _Circuit(hypergraph)
    loads, errors = np.zeros(len(circuit.edges)), np.zeros(circuit.node_count)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        routed = zip(plans, threads.map(partial(circuit.routed, shares), plans), strict=True)
        # The mean of a plan's flows gathers its demands. Plans with the same demands share one such flow.
        for _, alike in groupby(routed, lambda pair: pair[0].plan.discounts.tobytes()):
            gathered = np.zeros(len(loads))
            for (plan, _kept, gathering), (sizes, mean, rounding, missed) in alike:
                factor = plan.amount * float(gathering)
                loads += (plan.amount + EPSILON * len(plans) * factor) * (sizes + rounding)
                loads += factor * rounding
                gathered += factor * mean
                # An error must not vanish by underflow.
                errors += np.maximum((plan.amount + factor) * missed, np.finfo(float).tiny * (missed > 0))
            loads += np.abs(gathered)
    require(np.isfinite(errors.sum() + loads.sum()), "a flow is beyond what floats can hold")
    loads += circuit.repairs(errors, hypergraph.edge_weights, shares)
    return np.bincount(circuit.edges, circuit.parts * loads, hypergraph.num_edges).astype(float)


class _Circuit:
    """An edge of two members is one branch. A wider one is a node, with a branch to each member.

    Nodes are numbered by the core's `places`, which keep neighbours near in memory.
    """

    def __init__(self, hypergraph: Hypergraph) -> None:
        members, self.solver = hypergraph.tails, _core.Circuit(hypergraph._native)
        sizes, self.places = np.diff(members.indptr), self.solver.places().astype(np.intp)
        self.node_count = hypergraph.num_vertices + np.count_nonzero(sizes > 2)
        require(np.array_equal(np.sort(self.places), np.arange(self.node_count)), "the core lost a node")
        edges = np.repeat(np.arange(len(sizes)), sizes)
        is_wide, centres = sizes[edges] > 2, hypergraph.num_vertices + np.cumsum(sizes > 2) - 1
        pins = np.flatnonzero(is_wide | (np.diff(edges, append=-1) == 0))
        self.edges, is_wide = edges[pins], is_wide[pins]
        others = np.where(is_wide, centres[self.edges], members.indices[pins + ~is_wide])
        self.ends = np.sort(self.places[np.c_[members.indices[pins], others]])
        # What passes a wide edge takes two branches.
        self.parts = np.where(is_wide, 0.5, 1)
        self.degrees = np.bincount(self.ends.ravel(), minlength=self.node_count)
        self.voltage_of = csr_array(
            (np.tile([1.0, -1.0], len(pins)), self.ends.ravel(), 2 * np.arange(len(pins) + 1)),
            shape=(len(pins), self.node_count),
        )
        self.order = np.argsort(self.ends[:, 0], kind="stable")
        self.blocks = _blocks(self.voltage_of[self.order])

    @np.errstate(all="ignore")
    def routed(self, shares: Floats, served: Served) -> tuple[Floats, Floats, Floats, Floats]:
        """Means over a plan's hubs: each branch's unsigned and signed flow and its rounding, and errors."""
        plan, count = served.plan, len(served.plan.hubs)
        wanted, demands = served.demands(shares), np.zeros(self.node_count)
        demands[self.places[: len(shares)]], supply = wanted, math.fsum(wanted)
        powered = self.solver.power(plan.lengths, wanted / supply)
        conductances = 1 / (plan.lengths.astype(np.uint32) << 16).view(np.float32)[self.edges].astype(float)
        require(np.all(conductances > 0), "a resistance is not positive")
        laplacian = _blocks(csr_array(self.voltage_of.T @ diags_array(conductances) @ self.voltage_of))
        voltages, (means, sizes, missed) = np.zeros(len(self.edges)), np.zeros((3, self.node_count))
        for hubs in np.split(plan.hubs.astype(np.uint32), range(_LANES, count, _LANES)):
            potentials, parts = powered.potentials(hubs), (np.arange(_LANES) < len(hubs)) / count
            for rows, block in self.blocks:
                across = block @ potentials
                voltages[rows] += np.abs(across, out=across) @ parts
            places = self.places[hubs]
            for rows, block in laplacian:
                surplus = block @ potentials
                surplus += demands[rows, None]
                lanes = np.flatnonzero((rows.start <= places) & (places < rows.stop))
                surplus[places[lanes] - rows.start, lanes] -= supply
                missed[rows] += np.abs(surplus, out=surplus) @ parts
                means[rows] += potentials[rows] @ parts
                sizes[rows] += np.abs(potentials[rows], out=surplus) @ parts
        # Rounding is relative to the currents that the potentials would drive to the ground.
        currents = conductances * sizes[self.ends].sum(axis=1)
        handled = np.bincount(self.ends.ravel(), np.repeat(currents, 2), self.node_count).astype(float)
        handled += demands + np.bincount(self.places[plan.hubs], minlength=self.node_count) / count
        flows = np.empty(len(self.edges))
        flows[self.order] = conductances[self.order] * voltages
        return (
            flows,
            conductances * (self.voltage_of @ means),
            EPSILON * (count // _LANES + 2 * _LANES) * currents,
            missed + EPSILON * (self.degrees + 4) * handled,
        )

    def repairs(self, errors: Floats, weights: Floats, shares: Floats) -> Floats:
        """By branch: the most that the heaviest spanning tree carries to even out errors of these sizes."""
        order = np.argsort(-weights[self.edges], kind="stable")
        # Of parallel branches only the first counts, and a tree's entries are the branches' ranks from 1.
        pairs = self.ends[order].astype(np.int64)
        ranks = np.unique(pairs[:, 0] * self.node_count + pairs[:, 1], return_index=True)[1]
        graph = csr_array((ranks + 1.0, tuple(pairs[ranks].T.astype(np.int32))), shape=(self.node_count,) * 2)
        tree = minimum_spanning_tree(graph).tocoo()
        pieces, vertices = connected_components(tree, directed=False)[1], self.places[: len(shares)]
        is_home = pieces == pieces[np.argmax(errors)]
        require(not errors[~is_home].any(), "a flow fails to deliver")
        root = vertices[np.argmax(np.where(is_home[vertices], shares, -1))]
        reached, parents = breadth_first_order(tree, int(root), directed=False)
        children, repairs = np.where(parents[tree.row] == tree.col, tree.row, tree.col), np.zeros(len(order))
        repairs[order[tree.data.astype(np.intp) - 1]] = subtree_sums(errors, reached, parents)[children]
        return repairs


def _blocks(matrix: csr_array) -> list[tuple[slice, csr_array]]:
    """Runs of rows whose products with the potentials fit in the processor's cache."""
    runs = [slice(first, first + _BLOCK_ROWS) for first in range(0, matrix.shape[0], _BLOCK_ROWS)]
    return [(rows, matrix[rows]) for rows in runs]
