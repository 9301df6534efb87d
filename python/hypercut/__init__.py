"""Sparsest cuts of directed hypergraphs, with proved lower bounds."""

from . import generators, plot, sdp
from .certificate import Certificate
from .clustering import Clustering, Part, Profile, cluster, local_cut, profile
from .convert import as_hypergraph, write
from .cut import Cut, load_cut
from .diagnostics import Diagnostics, Round
from .digraph import Digraph
from .errors import (
    BalanceError,
    CertificateError,
    FileError,
    FormatError,
    HypercutError,
    HypercutWarning,
    InputError,
    InputTypeError,
    InternalError,
    MissingExtraError,
    MissingFileError,
)
from .flow import Flow, max_flow
from .hypergraph import Hypergraph
from .io.reading import read
from .scoring import Evaluation, evaluate
from .solver import expansion, sparsest_cut
from .verification import verify

__all__ = [
    "BalanceError",
    "Certificate",
    "CertificateError",
    "Clustering",
    "Cut",
    "Diagnostics",
    "Digraph",
    "Evaluation",
    "FileError",
    "Flow",
    "FormatError",
    "HypercutError",
    "HypercutWarning",
    "Hypergraph",
    "InputError",
    "InputTypeError",
    "InternalError",
    "MissingExtraError",
    "MissingFileError",
    "Part",
    "Profile",
    "Round",
    "as_hypergraph",
    "cluster",
    "evaluate",
    "expansion",
    "generators",
    "load_cut",
    "local_cut",
    "max_flow",
    "plot",
    "profile",
    "read",
    "sdp",
    "sparsest_cut",
    "verify",
    "write",
]
