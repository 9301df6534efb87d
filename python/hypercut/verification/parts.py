"""The claims of a `Partition`."""

from fractions import Fraction

from ..base.records import checked
from ..hypergraph import Hypergraph
from ..problem.grains import rounded_up_to_grain
from ..problem.parts import cost_of, two_way_problem
from ..problem.problem import LEAST_VALUE
from ..problem.reduction import trimmed
from ..results.boundary import Boundary
from ..results.certificate import Balls
from ..results.partition import Partition
from .balls import parts_bound
from .cases import proved_bound
from .reduced import ROUNDING
from .requirement import require, require_normal


def checked_parts(hypergraph: Hypergraph, found: Partition) -> Partition:
    """A copy whose labels, value and cut edges are as it claims."""
    found = checked(Partition, found, {"vertices": hypergraph.num_vertices, "edges": hypergraph.num_edges})
    edges, value = cost_of(hypergraph, found.labels, found.objective)
    true = Boundary.of(hypergraph, edges)
    require(found.boundary.has_edges_of(true), "the parts cut other edges than they claim")
    require(found.boundary.has_names_of(true), "the cut edges have other labels than the parts say")
    require(not found.violations, f"the parts are {found._verdict()}")
    is_close = abs(found.value - value) <= ROUNDING * value < float("inf")
    require(is_close, f"the parts cost {value:.9g}, not {found.value:.9g}")
    require(value == 0 or value >= LEAST_VALUE, "the parts' cost must be of a size to compute with")
    return found


def parts_lower_bound(hypergraph: Hypergraph, found: Partition) -> Fraction:
    certificate, rules, bound = found.certificate, found._rules, Fraction(0)
    finite = hypergraph._with_infinite_as(certificate.stand_in)
    if certificate.balls is not None:
        reduced = trimmed(finite, certificate.exponent)[0]
        counts = {"reduced vertices": reduced.num_vertices, "reduced edges": reduced.num_edges}
        balls = checked(Balls, certificate.balls, counts)  # type: ignore[arg-type]
        require(balls.most >= rules.most_share, "the balls are for smaller parts than are allowed")
        if score := parts_bound(reduced, rules.scaled, balls, found.k, per_part=found.objective == "km1"):
            require_normal(score, "the bound")
        bound = Fraction(score) / Fraction(2) ** certificate.exponent
    if certificate.sides is not None:
        require(found.k > 1, "one part has no boundary")
        problem, factor = two_way_problem(finite, rules, found.objective)
        bound = max(bound, proved_bound(problem, certificate.sides) * Fraction(factor))
    return rounded_up_to_grain(bound, finite.edge_weights)
