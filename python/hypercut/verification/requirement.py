"""How a check fails."""

from ..errors import CertificateError


def require(holds: object, fault: str) -> None:
    if not holds:
        raise CertificateError(fault)
