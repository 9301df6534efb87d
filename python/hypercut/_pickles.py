"""The names by which pickles know our classes, so that modules are free to move.

A new pickle asks the package itself for a class by name. An older one names a module too.
"""

import copyreg
import sys
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

_Class = TypeVar("_Class", bound=type)

#: Where each class that a pickle can hold is now.
CLASSES = {
    "clustering": "Clustering Part Profile",
    "hypergraph": "Hypergraph",
    "hypergraph.digraph": "Digraph",
    "hypergraph.merging": "Merged",
    "problem.penalties": "Penalty",
    "results.boundary": "Boundary Members",
    "results.certificate": (
        "BallPlan Balls Cases Certificate Counts Distributions Dual Floor FlowPlan HubPlan Packing "
        "PartsCertificate Paths Pieces Spreads TreePlan"
    ),
    "results.cut": "Cut",
    "results.diagnostics": "Diagnostics Round",
    "results.partition": "Partition",
    "results.steps": "OracleStep PrimalDualStep",
    "solving.flow": "Flow",
    "solving.flow_paths": "FlowPath",
    "solving.scoring": "Evaluation",
}
#: The modules that released pickles name, and that no longer exist.
_FORMER_MODULES = "boundary certificate cut diagnostics digraph flow penalties scoring"


def class_named(name: str) -> Any:
    for module, names in CLASSES.items():
        if name in names.split():
            return getattr(import_module(f"hypercut.{module}"), name)
    raise AttributeError(f"this version of hypercut has no class {name!r}")


def _new(name: str, *arguments: Any) -> Any:
    kind = class_named(name)
    return kind.__new__(kind, *arguments)


_new.__module__ = "hypercut"


def _reduced(value: Any) -> Any:
    _, (kind, *arguments), *state = value.__reduce_ex__(2)
    return _new, (kind.__name__, *arguments), *state


def pickled_by_name(kind: _Class) -> _Class:
    """Marks a class of `CLASSES`. A user's subclass is pickled as usual."""
    copyreg.pickle(kind, _reduced)
    return kind


for _former in _FORMER_MODULES.split():
    _module = sys.modules[f"hypercut.{_former}"] = ModuleType(f"hypercut.{_former}")
    vars(_module)["__getattr__"] = class_named
