"""Whether the routed demands cover a multiple of the wanted ones."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import LinAlgError, cholesky
from scipy.sparse import csr_array, diags_array, vstack

from ..certificate import FAILURE_PROBABILITY, MAX_FACTORISED, Dual
from ..validation import Floats
from .demands import Demands

_MAX_STEPS = 100_000


def is_covered(demands: Demands, centre: Floats, dual: Dual) -> bool:
    """Whether routed - eigenvalue · wanted is positive definite, with a margin for rounding."""
    n = demands.n
    # With the pivot inside, x[j] is 1 - (x[j] - x[pivot])²; outside, it is that square. Surpluses sum to 0.
    charge = {"inside": demands.surplus, "outside": -demands.surplus, "either": np.abs(demands.surplus)}
    imbalance = demands.pairs(
        np.arange(n), np.full(n, dual.pivot), -(charge[dual.pivot_side] + demands.doubt) / 2
    )
    firsts, seconds, factors = zip(
        *demands.products, imbalance, demands.star(centre, -dual.eigenvalue), strict=True
    )
    first, second, weights = csr_array(vstack(firsts)), csr_array(vstack(seconds)), np.concatenate(factors)

    def diagonal(weights: Floats) -> Floats:
        return np.asarray(first.T @ (weights * second.sum(axis=1)) + second.T @ (weights * first.sum(axis=1)))

    # Adding a constant to x changes nothing, so the pivot's entry is held at 0.
    size = diagonal(np.abs(weights))
    kept = np.flatnonzero((size > 0) & (np.arange(n) != dual.pivot))
    margin = np.finfo(float).eps * (demands.term_count + 100 + (n * n if n <= MAX_FACTORISED else n))
    own = diagonal(weights)[kept] / size[kept] - margin
    scale = diags_array(size[kept] ** -0.5)
    left, right = (diags_array(weights) @ first[:, kept] @ scale).T, second[:, kept] @ scale
    if n > MAX_FACTORISED:
        return _passes_random_test(lambda x: own * x - left @ (right @ x) - right.T @ (left.T @ x), len(kept))
    coupling = (left @ right).toarray()
    try:
        cholesky(np.diag(own) - coupling - coupling.T)
    except LinAlgError:
        return False
    return True


def _passes_random_test(times: Callable[[Floats], Floats], size: int) -> bool:
    """Whether conjugate gradients shrink a fresh Gaussian vector to nothing, always at positive curvature.

    Such steps cannot shrink its part along an eigenvector whose value is not positive, and that part starts
    below p with probability under p.
    """
    residual = np.random.default_rng().standard_normal(size)
    direction, norm = residual.copy(), residual @ residual
    for _ in range(_MAX_STEPS):
        if np.sqrt(norm) <= FAILURE_PROBABILITY:
            return True
        image = times(direction)
        curvature = direction @ image
        if not curvature > 0:
            break
        residual -= norm / curvature * image
        previous, norm = norm, residual @ residual
        direction = residual + norm / previous * direction
    return False
