"""The `Cut` of a side for which no bound was sought."""

import numpy as np

from ..base.validation import Integers, Mask, frozen
from ..problem.problem import Problem
from ..results.boundary import Boundary
from ..results.certificate import Certificate
from ..results.cut import Cut
from ..results.diagnostics import Diagnostics
from ..results.status import Status, status_of


def unproved_cut(
    problem: Problem, side: Mask, cut_edges: Integers, ending: Status, run: tuple[int, str, float]
) -> Cut:
    """`run` is the seed, the method, and when the work began."""
    hypergraph, cut_weight = problem.hypergraph, problem.cut_weight(side, cut_edges)
    value = problem.value(side, cut_weight)
    embedding, edge_load = np.where(side, 1.0, -1.0)[:, None], np.zeros(hypergraph.num_edges)
    return Cut(
        vertices=hypergraph.vertices,
        weights=frozen(problem.weights),
        objective=problem.objective,
        balance=problem.balance,
        mask=frozen(side),
        cut_edges=frozen(cut_edges),
        cut_weight=cut_weight,
        value=value,
        lower_bound=0.0,
        status=status_of(value, 0.0, 1.0, ending),
        certificate=Certificate("trivial", 0.0, 0.0, (), np.zeros(0, np.intp)),
        diagnostics=Diagnostics._from_rounds((), embedding, edge_load)._stamped(*run),
        fixed_inside=frozen(problem.inside),
        penalty=problem.penalty,
        boundary=Boundary.of(hypergraph, cut_edges),
    )
