"""Everything that hypercut raises or warns with."""

import inspect
import warnings


class HypercutError(Exception):
    """The base of every refusal. Each one is also a `ValueError`, `TypeError` or the like."""


class InputError(HypercutError, ValueError):
    """An argument has a value that cannot be used."""


class InputTypeError(HypercutError, TypeError):
    """An argument has a type that cannot be used."""


class FormatError(InputError):
    """A file is broken or ambiguous, or a format cannot hold the hypergraph."""


class BalanceError(InputError):
    """No side meets the balance, or none was found."""


class FileError(HypercutError, OSError):
    """A file cannot be opened, read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class MissingExtraError(HypercutError, ImportError):
    """An optional library is not installed."""


class CertificateError(HypercutError, ValueError):
    """A cut's claims do not hold on the hypergraph."""


class InternalError(HypercutError, RuntimeError):
    """The solver failed through a fault of its own."""


class HypercutWarning(UserWarning):
    """The result is right, but may not be what was meant."""


def escaped(text: str) -> str:
    """Text as it was typed, but for the characters that a terminal would obey or hide."""
    return "".join(char if char.isprintable() or char == "\xa0" else repr(char)[1:-1] for char in text)


def warn(message: str) -> None:
    """Issue a `HypercutWarning` that points at the first caller outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("hypercut."):
        level, frame = level + 1, frame.f_back
    warnings.warn(escaped(message), HypercutWarning, stacklevel=level)
