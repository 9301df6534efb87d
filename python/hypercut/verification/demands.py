"""A dual's terms, checked against the hypergraph and added up.

For the indicator x of any side, each term keeps this true::

    Σ loads[cut edges] ≥ Σ products + (surplus · x - |errors · x|) / 2

where a product of rows p and r is `weight · Σ p[i] r[j] (x[i] - x[j])²`, and |errors| ≤ undelivered.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array

from .. import _core
from ..base.validation import Floats, Integers
from ..hypergraph import Hypergraph
from ..results.certificate import Dual, FlowPlan, Paths, Spreads, TreePlan
from .definiteness import Products
from .requirement import require
from .segments import decomposed
from .terms import distributions_within, routed, walks


class Demands:
    """The sum of a dual's terms."""

    def __init__(self, hypergraph: Hypergraph, weights: Floats, dual: Dual) -> None:
        self.tails, self.heads, self.n = hypergraph.tails, hypergraph.heads, hypergraph.num_vertices
        self.hypergraph = hypergraph
        self.shares = weights / weights.sum()
        self.loads = np.zeros(hypergraph.num_edges)
        self.surplus, self.undelivered = np.zeros(self.n), np.zeros(self.n)
        self.products: list[Products] = []
        self.term_count = 0

        self.add_paths(dual.paths, two_way=False)
        self.add_paths(dual.two_way_paths, two_way=True)
        self.add_triangles(dual.triangles)
        self.add_spreads(dual.spreads)
        if dual.flows:
            self.add_flows(dual.flows)
        if dual.trees:
            self.add_trees(dual.trees, _core.Replay(hypergraph._native, weights))

    def add_paths(self, paths: Paths, two_way: bool) -> None:
        """A path that starts inside and ends outside crosses a cut edge."""
        first, last, loads = routed(self.hypergraph, paths, two_way)
        self.loads += loads
        if not two_way:
            # A closed path has no surplus, and its amount must not round away that of others.
            self.surplus += self._net(first, last, paths.amounts * (first != last))
        self.products.append(self.pairs(first, last, paths.amounts if two_way else paths.amounts / 2))
        self.term_count += len(first)

    def add_flows(self, plans: tuple[FlowPlan, ...]) -> None:
        """Each demand counts as a path between its ends. Equal pairs are merged, since there are millions."""
        sums: list[csr_array] = []
        for plan, (first, last, units, loads) in zip(plans, decomposed(self.hypergraph, plans), strict=True):
            self.loads += plan.unit * loads
            if not plan.is_two_way:
                self.surplus += plan.unit * self._net(first, last, units)
            ends = np.minimum(first, last), np.maximum(first, last)
            amounts = plan.unit * (units if plan.is_two_way else units / 2)
            sums.append(csr_array((amounts, ends), shape=(self.n, self.n)))
            while len(sums) > 1 and sums[-2].nnz <= 2 * sums[-1].nnz:
                sums.append(sums.pop() + sums.pop())
            self.term_count += len(first)
        self.products.append((csr_array(eye_array(self.n)), sum(sums[1:], sums[0]), np.ones(self.n)))

    def add_triangles(self, paths: Paths) -> None:
        """If a sequence's ends are on different sides, so are the ends of one of its hops."""
        first, last, before, after, amounts = walks(paths)
        self.products += [self.pairs(first, last, paths.amounts), self.pairs(before, after, -amounts)]
        self.term_count += len(paths.vertices)

    def add_spreads(self, spreads: Spreads) -> None:
        """Demand within an edge crosses only if the edge is cut, and at most a quarter of a clique's."""
        amounts = spreads.amounts
        require(len(spreads.edges) == len(amounts), "a spread needs one edge and one amount")
        senders = distributions_within(spreads.senders, spreads.edges, self.tails)
        receivers = distributions_within(spreads.receivers, spreads.edges, self.heads)
        require(np.all(np.diff(senders.indptr) > 0), "a spread has no senders")
        is_clique = np.diff(receivers.indptr) == 0
        receivers = csr_array(receivers + diags_array(is_clique.astype(float)) @ senders)
        require(
            receivers.multiply(self.heads[spreads.edges]).nnz == receivers.nnz, "a clique leaves its head"
        )
        self.loads += np.bincount(spreads.edges, amounts, len(self.loads))
        self.surplus += (senders - receivers).T @ amounts
        self.products.append((senders, receivers, np.where(is_clique, 2 * amounts, amounts / 2)))
        self.term_count += len(spreads.senders.vertices) + len(spreads.receivers.vertices)

    def add_trees(self, plans: tuple[TreePlan, ...], replay: _core.Replay) -> None:
        """A hub's outward flow counts when the hub is inside, and its inward flow when it is outside.

        The core only suggests the flows. Whatever they fail to deliver is counted against the bound.
        """
        edge_of_tail, edge_of_head = self.tails.tocoo().row, self.heads.tocoo().row
        hubs = np.zeros(self.n)
        for plan in plans:
            replay.start(plan.lengths, plan.rate, plan.hubs.astype(np.uint32), plan.amounts)
            flows = (flow for batch in iter(replay.advance, []) for flow in batch)
            for hub, amount, flow in zip(plan.hubs, plan.factor * plan.amounts, flows, strict=True):
                hops = []
                for tail_pins, head_pins, carried in flow:
                    edges = edge_of_tail[tail_pins]
                    require(np.array_equal(edges, edge_of_head[head_pins]), "a tree's hop is in no edge")
                    require(np.all(carried >= 0), "a tree's hop carries a negative amount")
                    ends = self.tails.indices[tail_pins], self.heads.indices[head_pins]
                    hops.append((edges, *ends, plan.factor * carried))
                (edges, before, after, sent), (back_edges, back_before, back_after, returned) = hops
                # Of two opposite hops through one edge, only one can cross.
                opposite = (edges == back_edges) & (before == back_after) & (after == back_before)
                self.loads += np.bincount(
                    edges, sent - opposite * np.minimum(sent, returned), len(self.loads)
                )
                self.loads += np.bincount(back_edges, returned, len(self.loads))
                outward, inward = self._net(before, after, sent), self._net(back_before, back_after, returned)
                error = outward - inward + 2 * amount * self.shares
                error[hub] -= 2 * amount
                self.surplus += outward + inward
                self.undelivered += np.abs(error)
                hubs[hub] += amount
            self.term_count += len(plan.hubs)
        self.products.append(self.star(hubs, 1.0))

    def pairs(self, first: Integers, second: Integers, weights: Floats) -> Products:
        """The products `weights[k] · (x[first[k]] - x[second[k]])²`."""
        points, apart = csr_array(eye_array(self.n)), first != second
        return points[first[apart]], points[second[apart]], weights[apart]

    def star(self, centre: Floats, weight: float) -> Products:
        """The product of `centre` and the shares."""
        return csr_array(centre[None]), csr_array(self.shares[None]), np.array([weight])

    def _net(self, senders: Integers, receivers: Integers, amounts: Floats) -> Floats:
        return np.subtract(
            np.bincount(senders, amounts, self.n), np.bincount(receivers, amounts, self.n), dtype=float
        )
