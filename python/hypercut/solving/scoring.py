"""Scoring a side, in NumPy alone."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._pickles import pickled_by_name
from ..base.records import plain_mask
from ..base.validation import Floats, Integers, Mask
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels
from ..io.convert import as_hypergraph
from ..problem.penalties import Penalty, PenaltyLike, tabulated
from ..problem.problem import Problem, cut_edges_of
from ..results.boundary import Boundary
from ..results.cut import Cut
from .masks import side_mask as side_mask

VertexWeights = str | ArrayLike | Mapping[Any, float] | None


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Evaluation:
    """A side's scores. `evaluate` describes them."""

    cut_weight: float
    cut_edges: Integers
    sparsity: float
    expansion: float
    vertices: Labels = field(default=(), repr=False)
    mask: Mask | None = field(default=None, repr=False)
    penalty: Penalty | None = field(default=None, repr=False)
    boundary: Boundary | None = field(default=None, repr=False)

    def edges_frame(self, *, ends: bool = False) -> Any:
        """A pandas frame of the cut edges, like that of `Cut.edges_frame`.

        Examples
        --------
        >>> import hypercut
        >>> path = hypercut.Hypergraph.undirected({"thin": ("a", "b"), "thick": ("b", "c")}, [1, 5])
        >>> hypercut.evaluate(path, ["c"]).edges_frame()
           label  weight inside outside
        1  thick     5.0   (c,)    (b,)
        """
        if self.boundary is None or self.mask is None:
            raise InputError("these scores were stored without a copy of the cut edges; call evaluate again")
        return self.boundary.frame(self.vertices, self.mask, self.penalty, ends)


def evaluate(
    hypergraph: Any, side: Any, weights: VertexWeights = None, *, penalty: PenaltyLike = None
) -> Evaluation:
    """Score one side S.

    An edge is cut when its tail meets S and its head meets the rest. With ω the vertex weights::

        sparsity(S)  = cut weight / (ω(S) · ω(rest))
        expansion(S) = cut weight / min(ω(S), ω(rest))

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    side : collection of labels, boolean array by vertex position, or Cut
    weights : "uniform", "degree", array or mapping by label, optional
        By default those of a `Cut`, or else the hypergraph's own vertex weights, or else ones.
    penalty : float or callable, optional
        As for `sparsest_cut`, and by default that of a `Cut`. The cut weight is then what the cut edges cost.

    Returns
    -------
    Evaluation
        With `cut_weight`, `cut_edges`, `sparsity`, `expansion` and `edges_frame()`. If S or the rest has
        no weight, or S cuts an edge of infinite weight, both scores are infinite.

    Examples
    --------
    >>> import hypercut
    >>> scores = hypercut.evaluate(hypercut.generators.cycle(10), {0, 1})
    >>> scores.cut_weight, scores.sparsity, scores.expansion
    (1.0, 0.0625, 0.5)
    """
    hypergraph = as_hypergraph(hypergraph)
    mask, omega = plain_mask(side_mask(hypergraph, side)), hypergraph._resolve_weights(weights)
    if isinstance(side, Cut):
        omega = _weights_of(side, hypergraph, omega) if weights is None else omega
        penalty = side.penalty if penalty is None else penalty
    problem = Problem(hypergraph, omega, "sparsity", penalty=tabulated(hypergraph, penalty))
    cut_edges = cut_edges_of(hypergraph, mask)
    cut_weight = problem.cut_weight(mask, cut_edges)
    expansion = replace(problem, objective="expansion").value(mask, cut_weight)
    scores = cut_weight, cut_edges, problem.value(mask, cut_weight), expansion
    return Evaluation(*scores, hypergraph.vertices, mask, problem.penalty, Boundary.of(hypergraph, cut_edges))


def _weights_of(cut: Cut, hypergraph: Hypergraph, default: Floats) -> Floats:
    """The cut's vertex weights. If it is of a part of the hypergraph, `default` must agree there."""
    if cut._has_vertices(hypergraph.vertices):
        return cut.weights
    positions = np.array([hypergraph._positions.get(label, -1) for label in cut.vertices], np.intp)
    is_shared, weights = positions >= 0, default.copy()
    weights[positions[is_shared]] = cut.weights[is_shared]
    if is_shared.sum() < len(weights) and not np.allclose(weights, default, rtol=1e-9, atol=0):
        raise InputError(
            "the cut was found under vertex weights of its own, which leave out some of these vertices; "
            "pass weights for them all, such as 'degree', or pass the cut's side"
        )
    return weights
