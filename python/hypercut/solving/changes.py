"""A caller's changes to the paper's algorithm, and its steps in the caller's own weights."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, diags_array

from ..base.arguments import count, positive_number
from ..base.validation import Floats, Integers, brief
from ..errors import InputError, InputTypeError
from ..results.steps import OracleStep

Supply = Callable[[Floats], ArrayLike]
Callback = Callable[[Floats, OracleStep], object]
#: Two vertices and a weight for each term.
_Pairs = tuple[Integers, Integers, Floats]


@dataclass(frozen=True)
class Changes:
    """The arguments of `sdp.solve` and `sdp.primal_dual`, for a hypergraph with these vertex weights."""

    weights: Floats
    step_size: float | None
    dimension: int | None
    supply: Supply | None
    callback: Callback | None

    def checked(self, exponent: int = 0) -> dict[str, Any]:
        """For a core whose edge weights are the caller's times 2 to this power."""
        supply, callback, total = self.supply, self.callback, float(self.weights.sum())
        for name, function in (("supply", supply), ("callback", callback)):
            if function is not None and not callable(function):
                raise InputTypeError(f"{name} must be a callable or None, not {brief(function)}")
        request: dict[str, Any] = {
            "step_size": None if self.step_size is None else positive_number(self.step_size, "step_size"),
            "dimension": None if self.dimension is None else count(self.dimension, "dimension", 1),
            "supply": None,
            "callback": None,
        }
        if supply is not None:
            request["supply"] = lambda vectors: self._terminals(supply(vectors / total))
        if callback is not None:
            request["callback"] = lambda vectors, step: callback(
                vectors / total, oracle_step(step, total, exponent)
            )
        return request

    def _terminals(self, given: ArrayLike) -> Floats:
        try:
            amounts = np.asarray(given).astype(np.float64, casting="same_kind")
        except (TypeError, ValueError):
            raise InputTypeError(f"supply must return real numbers, not {brief(given)}") from None
        if amounts.shape != self.weights.shape:
            raise InputError(
                f"supply returned the shape {amounts.shape}, but must give an amount for each of the "
                f"{len(self.weights)} vertices"
            )
        if not np.isfinite(amounts).all():
            raise InputError("supply returned NaN or infinity, but its amounts must be finite")
        amounts[self.weights == 0] = 0
        if not amounts.min() < 0 < amounts.max():
            raise InputError(
                "supply must return a positive amount and a negative one, at vertices that have weight"
            )
        return np.asarray(amounts / np.where(amounts > 0, amounts.max(), -amounts.min()))


def oracle_step(found: dict[str, Any], total: float, exponent: int = 0) -> OracleStep:
    """The core's answer, which is for vertex weights that sum to 1, for weights that sum to `total`."""
    size, scale = len(found["supply"]), float(np.ldexp(1.0, -exponent))
    step = {
        "case": found["case"],
        "alpha": found["alpha"] * scale / total / total,
        "supply": found["supply"] * scale,
    }
    if "mask" in found:
        return OracleStep(**step, mask=found["mask"], guarantee=found["guarantee"])
    flow, update = (laplacian(found[name], size) * scale for name in ("flow_matrix", "update"))
    if found["path"] is None:
        step["demands"] = _matrix(found["demands"], size) * scale
    else:
        step["path"] = found["path"].astype(np.int64)
    z, width = found["z"] * scale / total / total, found["width"] * scale
    step |= {"flow_matrix": flow, "triangle_matrix": flow - update}
    return OracleStep(**step, z=z, width=width)


def laplacian(pairs: _Pairs, size: int) -> csr_array:
    """The matrix of Σ weight · (x[first] - x[second])²."""
    half = _matrix(pairs, size)
    return csr_array(diags_array(half.sum(axis=0) + half.sum(axis=1)) - half - half.T)


def _matrix(pairs: _Pairs, size: int) -> csr_array:
    first, second, weights = pairs
    return csr_array((weights, (first, second)), shape=(size, size))
