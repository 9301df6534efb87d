"""What the single steps of the paper's algorithm return. `hypercut.sdp` runs them."""

from dataclasses import dataclass, field
from typing import Any, Literal

from scipy.sparse import csr_array

from .._pickles import pickled_by_name
from ..base.validation import Floats, Integers, Mask
from ..errors import InputError
from .diagnostics import Diagnostics

#: A dense matrix on this many vertices takes 2 GiB.
MAX_DENSE = 2**14


def _check_dense(name: str, size: int, instead: str) -> None:
    if size > MAX_DENSE:
        raise InputError(
            f"{name} is a dense matrix, and {size} vertices are above the limit of {MAX_DENSE} for one; "
            f"use {instead}"
        )


class _Step:
    """A step holds its large matrices as sparse arrays or as vectors, and makes them dense when asked."""

    def __getattribute__(self, name: str) -> Any:
        value = super().__getattribute__(name)
        if name in ("flow_matrix", "triangle_matrix", "dual") and isinstance(value, csr_array):
            _check_dense(name, value.shape[0], f"sparse({name!r})")
            return value.toarray()
        if name == "X" and value is None:
            vectors = super().__getattribute__("vectors")
            _check_dense(name, len(vectors), "vectors")
            return vectors @ vectors.T
        return value

    def sparse(self, name: str) -> csr_array | None:
        """The matrix "flow_matrix", "triangle_matrix" or "dual" as a SciPy sparse array, at any size.

        Examples
        --------
        >>> import hypercut
        >>> hypercut.sdp.primal_dual(hypercut.generators.cycle(12), 1e-3).sparse("dual").shape
        (12, 12)
        """
        if name not in ("flow_matrix", "triangle_matrix", "dual") or not hasattr(type(self), name):
            raise InputError(f"{type(self).__name__} has no sparse matrix {name!r}")
        value = vars(self).get(name)
        return None if value is None else csr_array(value)


@pickled_by_name
@dataclass(frozen=True, eq=False)
class OracleStep(_Step):
    """One answer of the oracle. Fields that belong to other cases are None.

    Attributes
    ----------
    case : {"1A", "1B", "2A", "2B", "2C"}
    mask : array of bool
        In cases 1A and 2A, a side whose sparsity is at most `guarantee` times `alpha`.
    guarantee : float
    z : float
        In the other cases, the dual objective. It is `alpha`, except that `sdp.solve` also keeps a flow that
        gives less.
    flow_matrix, triangle_matrix : array
        F, and Σ f_p T_p. They are made when asked for, up to 16,384 vertices. `sparse` has no limit.
    width : float
        At least the spectral norm of the update, `triangle_matrix + z K - flow_matrix`.
    alpha : float
        The value that it answers.
    supply : array
        By vertex: what it may send, or if negative, receive. It shows the ball of Case 1, or the two ends of
        Case 2.
    demands : SciPy sparse array
        In cases 1B and 2B, what each vertex sent to each other. In `sdp.solve` that includes the way back.
    path : array of int
        In case 2C, the positions of the violated path's vertices.
    """

    case: Literal["1A", "1B", "2A", "2B", "2C"]
    mask: Mask | None = field(default=None, repr=False)
    guarantee: float | None = None
    z: float | None = None
    flow_matrix: Floats | None = field(default=None, repr=False)
    triangle_matrix: Floats | None = field(default=None, repr=False)
    width: float | None = None
    alpha: float | None = None
    supply: Floats | None = field(default=None, repr=False)
    demands: csr_array | None = field(default=None, repr=False)
    path: Integers | None = field(default=None, repr=False)


@pickled_by_name
@dataclass(frozen=True, eq=False)
class PrimalDualStep(_Step):
    """One run of Algorithm 1. `X` and `dual` are made when asked for, up to 16,384 vertices.

    Attributes
    ----------
    mask : array of bool or None
        The side that the oracle returned, if any.
    lower_bound : float
        Proved afterwards from the dual, for the sides that hold the pivot.
    X : array
        The last primal candidate, ``vectors @ vectors.T``.
    diagnostics : Diagnostics
        Its rounds, which `plot.convergence` draws.
    theoretical_iterations : int
        The T of Lemma 3.3, with the largest width that the run met as the oracle's.
    vectors : array, vertices by dimensions
    dual : array
        The matrix D of the proof. For the indicator x of any side with the pivot, x'Dx is at most the cut
        weight, and ``D - lower_bound * K`` is positive semidefinite.
    """

    mask: Mask | None = field(repr=False)
    lower_bound: float
    X: Floats = field(repr=False)
    diagnostics: Diagnostics
    theoretical_iterations: int
    vectors: Floats | None = field(default=None, repr=False)
    dual: Floats | None = field(default=None, repr=False)
