"""Sparsest cuts of directed hypergraphs, with proved lower bounds."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._pickles import _new  # noqa: F401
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

if TYPE_CHECKING:
    from . import generators, plot, sdp
    from .clustering import Clustering, Part, Profile, cluster, local_cut, profile
    from .hypergraph import Hypergraph
    from .hypergraph.digraph import Digraph
    from .io.convert import as_hypergraph, write
    from .io.reading import read
    from .partitioning import grade, partition
    from .results.certificate import Certificate
    from .results.cut import Cut, load_cut
    from .results.diagnostics import Diagnostics, Round
    from .results.partition import Partition, load_partition
    from .solving.bottlenecks import bottlenecks
    from .solving.flow import Flow, max_flow
    from .solving.scoring import Evaluation, evaluate
    from .solving.solver import bisection, expansion, sparsest_cut, vertex_expansion
    from .verification import verify

    __version__: str

#: Where each public name is. NumPy, SciPy and the core are imported with the first that is used.
_NAMES = {
    "clustering": "Clustering Part Profile cluster local_cut profile",
    "hypergraph": "Hypergraph",
    "hypergraph.digraph": "Digraph",
    "io.convert": "as_hypergraph write",
    "io.reading": "read",
    "partitioning": "grade partition",
    "results.certificate": "Certificate",
    "results.cut": "Cut load_cut",
    "results.diagnostics": "Diagnostics Round",
    "results.partition": "Partition load_partition",
    "solving.bottlenecks": "bottlenecks",
    "solving.flow": "Flow max_flow",
    "solving.scoring": "Evaluation evaluate",
    "solving.solver": "bisection expansion sparsest_cut vertex_expansion",
    "verification": "verify",
}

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
    "Partition",
    "Profile",
    "Round",
    "as_hypergraph",
    "bisection",
    "bottlenecks",
    "cluster",
    "evaluate",
    "expansion",
    "generators",
    "grade",
    "load_cut",
    "load_partition",
    "local_cut",
    "max_flow",
    "partition",
    "plot",
    "profile",
    "read",
    "sdp",
    "sparsest_cut",
    "verify",
    "vertex_expansion",
    "write",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        for module, names in _NAMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        if name in ("generators", "plot", "sdp"):
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "__version__"})
