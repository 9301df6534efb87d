"""What the single steps of the paper's algorithm return. `hypercut.sdp` runs them."""

from dataclasses import dataclass, field
from typing import Literal

from .._pickles import pickled_by_name
from ..base.validation import Floats, Mask
from .diagnostics import Diagnostics


@pickled_by_name
@dataclass(frozen=True, eq=False)
class OracleStep:
    """One answer of the oracle. Fields that belong to the other kind of case are None.

    Attributes
    ----------
    case : {"1A", "1B", "2A", "2B", "2C"}
    mask : array of bool
        In cases 1A and 2A, a side whose sparsity is at most `guarantee` times alpha.
    guarantee : float
    z : float
        In the other cases, the dual objective.
    flow_matrix, triangle_matrix : array
        F, and Σ f_p T_p.
    width : float
        At least the spectral norm of the update, `triangle_matrix + z K - flow_matrix`.
    """

    case: Literal["1A", "1B", "2A", "2B", "2C"]
    mask: Mask | None = field(default=None, repr=False)
    guarantee: float | None = None
    z: float | None = None
    flow_matrix: Floats | None = field(default=None, repr=False)
    triangle_matrix: Floats | None = field(default=None, repr=False)
    width: float | None = None


@pickled_by_name
@dataclass(frozen=True, eq=False)
class PrimalDualStep:
    """One run of Algorithm 1.

    Attributes
    ----------
    mask : array of bool or None
        The side that the oracle returned, if any.
    lower_bound : float
        Proved afterwards from the dual, for the sides that hold the pivot.
    X : array
        The last primal candidate.
    diagnostics : Diagnostics
        Its rounds, which `plot.convergence` draws.
    theoretical_iterations : int
        The T of Lemma 3.3, with the largest width that the run met as the oracle's.
    """

    mask: Mask | None = field(repr=False)
    lower_bound: float
    X: Floats = field(repr=False)
    diagnostics: Diagnostics
    theoretical_iterations: int
