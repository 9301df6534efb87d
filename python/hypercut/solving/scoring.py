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
from ..errors import InputError, warn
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
        By default the hypergraph's own vertex weights, or else ones. If a `Cut` has other weights, its
        `value` does not compare with these scores, and a warning says so.
    penalty : float or callable, optional
        As for `sparsest_cut`. The cut weight is then what the cut edges cost. `cut.penalty` serves too.

    Returns
    -------
    Evaluation
        With `cut_weight`, `cut_edges`, `sparsity`, `expansion` and `edges_frame()`. If S or the rest has
        no weight, S is no cut, and both scores are infinite.

    Examples
    --------
    >>> import hypercut
    >>> scores = hypercut.evaluate(hypercut.generators.cycle(10), {0, 1})
    >>> scores.cut_weight, scores.sparsity, scores.expansion
    (1.0, 0.0625, 0.5)
    """
    hypergraph = as_hypergraph(hypergraph)
    mask, omega = plain_mask(side_mask(hypergraph, side)), hypergraph._resolve_weights(weights)
    if isinstance(side, Cut) and not _has_weights(side, hypergraph, omega):
        warn(
            "the cut was found under other vertex weights, so these scores do not compare with its value; "
            "pass the weights that it was found with, or its side to score it by these"
        )
    problem = Problem(hypergraph, omega, "sparsity", penalty=tabulated(hypergraph, penalty))
    cut_edges = cut_edges_of(hypergraph, mask)
    cut_weight = problem.cut_weight(mask, cut_edges)
    expansion = replace(problem, objective="expansion").value(mask, cut_weight)
    scores = cut_weight, cut_edges, problem.value(mask, cut_weight), expansion
    return Evaluation(*scores, hypergraph.vertices, mask, problem.penalty, Boundary.of(hypergraph, cut_edges))


def _has_weights(cut: Cut, hypergraph: Hypergraph, weights: Floats) -> bool:
    """Whether the vertices that both have weigh the same. The cut may be of a part of the hypergraph."""
    own = cut.weights
    if not cut._has_vertices(hypergraph.vertices):
        positions = np.array([hypergraph._positions.get(label, -1) for label in cut.vertices], np.intp)
        own, weights = own[positions >= 0], weights[positions[positions >= 0]]
    return np.allclose(own, weights, rtol=1e-9, atol=0)
