"""The curve that a packing of hubs proves. The core only suggests the flows, and every one is checked."""

from fractions import Fraction

import numpy as np

from ..results.certificate import Packing
from .currents import electrical_loads
from .curves import ZERO, Curve
from .reduced import EPSILON, Reduced
from .requirement import require
from .serving import Served
from .trees import tree_loads


def packing_curve(problem: Reduced, packing: Packing) -> Curve:
    hypergraph, shares = problem.hypergraph, problem.weights / problem.weights.sum()
    require(np.all(hypergraph.edge_weights > 0), "a packing needs edges that all have weight")
    plans = [Served.of(plan, shares, packing.corner) for plan in packing.plans]
    loads = (
        electrical_loads(hypergraph, shares, plans)
        if packing.is_electrical
        else tree_loads(problem, shares, plans)
    )
    line = parabola = (ZERO, ZERO, ZERO)
    for plan, kept, gathering in plans:
        amount = Fraction(plan.amount) * (1 if hypergraph._is_undirected else kept)
        slope, bend = amount * (1 + gathering) / kept, 2 * amount / kept**2
        line = (line[0] - slope * (1 - kept), line[1] + slope, ZERO)
        parabola = (parabola[0] - bend * (1 - kept), parabola[1] + bend * (2 - kept), parabola[2] - bend)

    congestion = np.max(loads / hypergraph.edge_weights, initial=1)
    terms = 2 * hypergraph.num_vertices + sum(len(plan.hubs) + 4 for plan in packing.plans) + 100
    divisor = Fraction(float(congestion * (1 + EPSILON * terms)))
    pieces = tuple((a / divisor, b / divisor, c / divisor) for a, b, c in (line, parabola))
    return pieces, pieces
