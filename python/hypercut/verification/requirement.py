"""How a check fails, and the checks that several proofs share."""

import numpy as np

from ..errors import CertificateError
from ..validation import Integers

#: Beside a number of at least this, all that underflow can lose is far below rounding.
LEAST_NORMAL = 1e-280


def require(holds: object, fault: str) -> None:
    if not holds:
        raise CertificateError(fault)


def require_normal(number: float, name: str) -> None:
    """Underflow proves nothing, so a number that a proof rests on must be well clear of it."""
    require(LEAST_NORMAL <= number < np.inf, f"{name} must be positive, and of a size to compute with")


def row_lengths(starts: Integers, rows: int, entries: int, name: str) -> Integers:
    """The lengths of compressed rows, which must use each of their entries once."""
    lengths = np.diff(starts)
    fits = len(starts) == rows + 1 and starts[0] == 0 and starts[-1] == entries and np.all(lengths >= 0)
    require(fits, f"the starts of the {name} do not fit their entries")
    return lengths
