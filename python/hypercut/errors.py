"""Everything that hypercut raises or warns with."""


class HypercutError(Exception):
    """The base of every refusal. Each one is also a `ValueError`, `TypeError` or the like."""


class InputError(HypercutError, ValueError):
    """An argument has a value that cannot be used."""


class InputTypeError(HypercutError, TypeError):
    """An argument has a type that cannot be used."""


class FormatError(InputError):
    """A file is broken or ambiguous, or a format cannot hold the hypergraph."""


class FileError(HypercutError, OSError):
    """A file cannot be opened, read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class MissingExtraError(HypercutError, ImportError):
    """An optional library is not installed."""


class CertificateError(HypercutError, ValueError):
    """A cut's claims do not hold on the hypergraph."""


class HypercutWarning(UserWarning):
    """The call worked, but its input or its result may not be what was meant."""
