"""Chan and Sun's algorithm, open to study.

`oracle` and `primal_dual` keep to the paper's own rules. Their `pivot` is the position of its vertex 0, which
is taken to be in the side. For the sides without it, make the same call on `hypergraph.reverse()` and take
the complement. `solve` runs the same code under the rules of ``method="chan-sun"``, and needs no pivot.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from .base.arguments import count, positive_number
from .base.validation import Floats, brief
from .errors import InputError, InputTypeError
from .io.convert import as_hypergraph
from .results.cut import Cut
from .results.diagnostics import Diagnostics
from .results.steps import OracleStep, PrimalDualStep
from .solving.changes import Callback, Changes, Supply, laplacian, oracle_step
from .solving.options import Options
from .solving.scoring import VertexWeights
from .solving.solver import _solve_and_warn

__all__ = ["OracleStep", "PrimalDualStep", "oracle", "primal_dual", "solve"]


def oracle(
    hypergraph: Any,
    X: ArrayLike,
    alpha: float,
    weights: VertexWeights = None,
    *,
    pivot: int = 0,
    seed: int = 0,
) -> OracleStep:
    """Answer a primal candidate with a sparse cut, or with dual variables that it violates (Definition 3.1).

    The dual variables satisfy::

        z ≥ alpha   and   (Σ f_p T_p + z K) • X ≤ F • X

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    X : array, vertices by vertices
        Positive semidefinite, with K • X = 1, where K = W diag(ω) - ω ω' and W is the sum of the weights ω.
    alpha : float
        The candidate value, above 0.
    weights, seed
        As for `sparsest_cut`.
    pivot : int

    Returns
    -------
    OracleStep

    Examples
    --------
    >>> import hypercut, numpy as np
    >>> ring, X = hypercut.generators.cycle(12), np.eye(12) / (12 * 11)
    >>> hypercut.sdp.oracle(ring, X, 1e-4).case, hypercut.sdp.oracle(ring, X, 10).case
    ('2B', '2A')
    """
    steps, omega = _steps(hypergraph, weights, pivot, alpha)
    try:
        gram = np.asarray(X).astype(np.float64, casting="same_kind")
    except (TypeError, ValueError):
        raise InputTypeError(f"X must be a matrix of real numbers, not {brief(X)}") from None
    if gram.ndim != 2:
        raise InputError(f"X is not a valid candidate: it must be a matrix, but its shape is {gram.shape}")
    return oracle_step(steps.oracle(gram, count(seed, "seed")), float(omega.sum()))


def primal_dual(
    hypergraph: Any,
    alpha: float,
    weights: VertexWeights = None,
    *,
    pivot: int = 0,
    max_iterations: int | None = None,
    step_size: float | None = None,
    dimension: int | None = None,
    callback: Callback | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> PrimalDualStep:
    """Run Algorithm 1: call the oracle on X ∝ exp(-η Σ M) until it returns a cut or the iterations end.

    The paper's T is far too large to run, so the bound is not its alpha / 2. It is what the dual that the run
    built does prove, which may be more or less.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    alpha : float
        The candidate value, above 0.
    weights, seed
        As for `sparsest_cut`.
    pivot : int
        It must have weight.
    max_iterations : int, optional
        600 by default.
    step_size, dimension, callback
        As for `solve`, but the step is 0.75 by default, and each candidate has one answer.
    time_limit : float, optional
        Seconds, after which the bound so far comes back.

    Returns
    -------
    PrimalDualStep

    Examples
    --------
    >>> import hypercut
    >>> step = hypercut.sdp.primal_dual(hypercut.generators.cycle(12), 1e-3)
    >>> step.mask is None, 1e-3 / 2 <= step.lower_bound <= 1 / 36
    (True, True)
    """
    iterations = None if max_iterations is None else count(max_iterations, "max_iterations", 1)
    seconds = None if time_limit is None else positive_number(time_limit, "time_limit")
    steps, omega = _steps(hypergraph, weights, pivot, alpha)
    changes = Changes(omega, step_size, dimension, None, callback).checked()
    found = steps.primal_dual(iterations, seconds, changes, count(seed, "seed"))
    vectors = found["vectors"] / omega.sum()
    diagnostics = Diagnostics._from_rounds(found["rounds"], vectors, found["edge_load"])
    theoretical = int(min(found["theoretical_iterations"], np.finfo(float).max))
    lazy: dict[str, Any] = {"X": None, "dual": laplacian(found["dual"], len(omega))}
    return PrimalDualStep(
        found["mask"],
        found["lower_bound"],
        diagnostics=diagnostics,
        theoretical_iterations=theoretical,
        vectors=vectors,
        **lazy,
    )


def solve(
    hypergraph: Any,
    weights: VertexWeights = None,
    *,
    step_size: float | None = None,
    dimension: int | None = None,
    supply: Supply | None = None,
    callback: Callback | None = None,
    effort: float = 1.0,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Cut:
    """Find a sparse cut by ``method="chan-sun"``, with parts of it changed. The result always verifies.

    Parameters
    ----------
    hypergraph : Hypergraph, or anything that `as_hypergraph` takes
    step_size : float, optional
        The paper's η, for updates that are divided by their own width. It is at most 100, and 3 by default.
    dimension : int, optional
        The columns of the sketch. By default up to 128 vertices are exponentiated exactly, and more get 16.
    supply : callable, optional
        ``supply(vectors)`` chooses the terminals in the oracle's place: an amount for each vertex, positive
        to send and negative to receive. The run scales the two ends to match, and routes all of it. It is
        called four times for each candidate. Vertices of weight 0 are never terminals.
    callback : callable, optional
        ``callback(vectors, step)`` gets the candidate's vectors as rows, with K • X = 1, and each
        `OracleStep` that answers it. A true result ends the run, with the bound of the answers so far.
    weights, effort, time_limit, seed, threads
        As for `sparsest_cut`.

    Returns
    -------
    Cut

    Examples
    --------
    >>> import hypercut, numpy as np
    >>> ring, cases = hypercut.generators.cycle(40), []
    >>> halves = lambda vectors: np.sign(vectors[:, 0] - np.median(vectors[:, 0]))
    >>> cut = hypercut.sdp.solve(ring, supply=halves, callback=lambda vectors, step: cases.append(step.case))
    >>> "2B" in cases, 0 < hypercut.verify(ring, cut) <= cut.value
    (True, True)
    """
    hypergraph = as_hypergraph(hypergraph)
    omega = hypergraph._resolve_weights(weights)
    changes = Changes(omega, step_size, dimension, supply, callback)
    options = Options("chan-sun", True, 1.01, effort, time_limit, seed, threads, None, changes)
    return _solve_and_warn(hypergraph, omega, "sparsity", None, options)


def _steps(source: Any, weights: VertexWeights, pivot: int, alpha: float) -> tuple[_core.PaperSteps, Floats]:
    hypergraph = as_hypergraph(source)
    hypergraph._refuse_infinite("a single step of the paper's algorithm")
    omega, pivot = hypergraph._resolve_weights(weights), count(pivot, "pivot")
    return _core.PaperSteps(hypergraph._native, omega, pivot, positive_number(alpha, "alpha")), omega
