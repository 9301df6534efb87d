"""Sparsest cuts of directed hypergraphs, with proved lower bounds."""

from . import generators
from .convert import as_hypergraph, write
from .digraph import Digraph
from .errors import (
    CertificateError,
    FileError,
    FormatError,
    HypercutError,
    HypercutWarning,
    InputError,
    InputTypeError,
    MissingExtraError,
    MissingFileError,
)
from .hypergraph import Hypergraph
from .io.reading import read

__all__ = [
    "CertificateError",
    "Digraph",
    "FileError",
    "FormatError",
    "HypercutError",
    "HypercutWarning",
    "Hypergraph",
    "InputError",
    "InputTypeError",
    "MissingExtraError",
    "MissingFileError",
    "as_hypergraph",
    "generators",
    "read",
    "write",
]
