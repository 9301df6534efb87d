"""How a check fails, and the checks that several proofs share."""

import numpy as np

from ..errors import CertificateError

#: Beside a number of at least this, all that underflow can lose is far below rounding.
LEAST_NORMAL = 1e-280


def require(holds: object, fault: str) -> None:
    if not holds:
        raise CertificateError(fault)


def require_normal(number: float, name: str) -> None:
    """Underflow proves nothing, so a number that a proof rests on must be well clear of it."""
    require(LEAST_NORMAL <= number < np.inf, f"{name} must be positive, and of a size to compute with")
