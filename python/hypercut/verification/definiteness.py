"""Whether a matrix of sparse and low-rank terms is positive definite, with a margin for rounding."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cholesky
from scipy.sparse import csr_array, diags_array, vstack

from ..base.validation import Floats, Mask
from ..results.certificate import FAILURE_PROBABILITY, MAX_FACTORISED

#: Two matrices with a row for each term, and the terms' weights.
Products = tuple[csr_array, csr_array, Floats]

_MAX_STEPS = 100_000
#: The most entries in a row whose term is multiplied out.
_NARROW = 4


@dataclass(frozen=True)
class Matrix:
    """The symmetric matrix `diag(diagonal) - Σ weights[k] (first[k]' second[k] + second[k]' first[k])`.

    Rows with one entry each give a sparse matrix, and full rows a term of low rank. `magnitude` is, for each
    index, at least the sum of the absolute values of all that went into its row. Rounding is relative to it.
    """

    diagonal: Floats
    first: csr_array
    second: csr_array
    weights: Floats
    magnitude: Floats


def laplacian_of(products: Sequence[Products]) -> Matrix:
    """The matrix of the form `Σ weights[k] first[k, i] second[k, j] (x[i] - x[j])²`, for rows ≥ 0."""
    firsts, seconds, factors = zip(*products, strict=True)
    first, second, weights = csr_array(vstack(firsts)), csr_array(vstack(seconds)), np.concatenate(factors)

    def degrees(weights: Floats) -> Floats:
        return np.asarray(first.T @ (weights * second.sum(axis=1)) + second.T @ (weights * first.sum(axis=1)))

    return Matrix(degrees(weights), first, second, weights, degrees(np.abs(weights)))


def is_positive_definite(matrix: Matrix, term_count: int, tested: Mask | None = None) -> bool:
    """Whether the matrix is, on the `tested` indices or on all. An entry is a sum of at most `term_count`.

    It is factorised up to 2,000 indices, and above that a false answer has `FAILURE_PROBABILITY`. An empty
    test fails, as does one on numbers that have underflowed or overflowed.
    """
    n = len(matrix.diagonal)
    kept = np.arange(n) if tested is None else np.flatnonzero(tested)
    magnitude = matrix.magnitude[kept]
    if len(kept) == 0 or not np.all((magnitude >= np.finfo(float).tiny) & (magnitude < np.inf)):
        return False
    margin = np.finfo(float).eps * (term_count + 100 + (n * n if n <= MAX_FACTORISED else n))
    own = matrix.diagonal[kept] / magnitude - margin
    scale = diags_array(magnitude**-0.5)
    left = csr_array(diags_array(matrix.weights) @ matrix.first[:, kept] @ scale)
    right = csr_array(matrix.second[:, kept] @ scale)
    if n > MAX_FACTORISED:
        return _passes_random_test(_product_with(own, left, right, matrix.first is matrix.second), len(kept))
    coupling = (left.T @ right).toarray()
    try:
        cholesky(np.diag(own) - coupling - coupling.T)
    except LinAlgError:
        return False
    return True


def _product_with(
    own: Floats, left: csr_array, right: csr_array, is_symmetric: bool
) -> Callable[[Floats], Floats]:
    """Multiplies by `diag(own) - left' right - right' left`. Narrow terms are summed beforehand."""
    is_narrow = np.maximum(np.diff(left.indptr), np.diff(right.indptr)) <= _NARROW
    narrow, wide = np.flatnonzero(is_narrow), np.flatnonzero(~is_narrow)
    coupling = left[narrow].T @ right[narrow]
    summed = csr_array(diags_array(own) - coupling - coupling.T)
    halves = (
        ([2 * left[wide]], [right[wide]])
        if is_symmetric
        else ([left[wide], right[wide]], [right[wide], left[wide]])
    )
    outer, inner = csr_array(vstack(halves[0]).T), csr_array(vstack(halves[1]))
    return lambda x: summed @ x - outer @ (inner @ x)


def _dot(first: Floats, second: Floats) -> float:
    """BLAS would wake its threads for each product, which on a busy machine takes a hundred times as long."""
    return float(np.einsum("i,i", first, second))


def _passes_random_test(times: Callable[[Floats], Floats], size: int) -> bool:
    """Whether conjugate gradients shrink a fresh Gaussian vector to nothing, always at positive curvature.

    Such steps cannot shrink its part along an eigenvector whose value is not positive, and that part starts
    below p with probability under p.
    """
    residual = np.random.default_rng().standard_normal(size)
    direction, norm = residual.copy(), _dot(residual, residual)
    for _ in range(_MAX_STEPS):
        if np.sqrt(norm) <= FAILURE_PROBABILITY:
            return True
        image = times(direction)
        curvature = _dot(direction, image)
        if not 0 < curvature < np.inf:
            break
        residual -= norm / curvature * image
        previous, norm = norm, _dot(residual, residual)
        direction = residual + norm / previous * direction
    return False
