"""The data that proves a lower bound. `docs/bound.md` explains each term, and `verify` checks it."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from .validation import Floats, Integers

#: Up to this many vertices an eigenvalue is proved by factorisation, and above by a randomised test.
MAX_FACTORISED = 2000
#: The most often that the randomised test can pass a false eigenvalue.
FAILURE_PROBABILITY = 1e-9


@dataclass(frozen=True, eq=False)
class Paths:
    """Path k sends `amounts[k]` along `vertices[starts[k]:starts[k + 1]]`, with one of `edges` a hop."""

    starts: Integers
    vertices: Integers
    edges: Integers
    amounts: Floats


@dataclass(frozen=True, eq=False)
class Distributions:
    """Row k gives `shares[starts[k]:starts[k + 1]]` to those positions of `vertices`."""

    starts: Integers
    vertices: Integers
    shares: Floats


@dataclass(frozen=True, eq=False)
class Spreads:
    """Term k loads `edges[k]` with `amounts[k]`, from its senders to its receivers.

    A term without receivers is a clique among the senders, in an undirected edge.
    """

    edges: Integers
    amounts: Floats
    senders: Distributions
    receivers: Distributions


@dataclass(frozen=True, eq=False)
class TreePlan:
    """What replays a run of trees, in which hub k exchanges `factor * amounts[k]` with all vertices."""

    lengths: NDArray[np.uint16]
    rate: float
    hubs: Integers
    amounts: Floats
    factor: float


@dataclass(frozen=True, eq=False, repr=False)
class Dual:
    """Routed demands that cover `eigenvalue` times the wanted ones, on the sides that `pivot_side` names."""

    pivot: int
    pivot_side: Literal["either", "inside", "outside"]
    eigenvalue: float
    centre: Floats
    paths: Paths
    two_way_paths: Paths
    triangles: Paths
    spreads: Spreads
    trees: tuple[TreePlan, ...]

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        spreads = fields["spreads"]
        sides = {side: Distributions(**spreads[side]) for side in ("senders", "receivers")}
        parts: dict[str, Any] = {
            name: Paths(**fields[name]) for name in ("paths", "two_way_paths", "triangles")
        }
        parts["spreads"] = Spreads(**spreads | sides)
        parts["trees"] = tuple(TreePlan(**plan) for plan in fields["trees"])
        return cls(**fields | parts)

    def __repr__(self) -> str:
        paths = len(self.paths.amounts) + len(self.two_way_paths.amounts)
        hubs = sum(len(plan.hubs) for plan in self.trees)
        return f"<Dual: {paths} paths, {hubs} hubs, {len(self.spreads.amounts)} spreads>"


@dataclass(frozen=True, eq=False)
class Certificate:
    """Why no side scores below a bound.

    Attributes
    ----------
    kind : {"trivial", "enumeration", "connectivity", "flows"}
        The bound is 0; every side is scored; no few edges cut off enough weight; or `duals` prove it.
    threshold, goal : float
        For "connectivity": the least weight of the edges that count, and the bound to check, for vertex
        weights that sum to 1.
    duals : tuple of Dual
        One for either side of its pivot, or one for each.
    ignored : array of int
        Vertices whose weight the proof leaves out, which only a balance allows.
    failure_probability : float
        At most how often `verify` would accept a false eigenvalue: 0 where it factorises.

    Examples
    --------
    >>> import hypercut
    >>> hypercut.sparsest_cut(hypercut.generators.cycle(8)).certificate.kind
    'enumeration'
    """

    kind: Literal["trivial", "enumeration", "connectivity", "flows"]
    threshold: float
    goal: float
    duals: tuple[Dual, ...]
    ignored: Integers

    @property
    def failure_probability(self) -> float:
        return FAILURE_PROBABILITY if any(len(dual.centre) > MAX_FACTORISED for dual in self.duals) else 0.0

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        parts: dict[str, Any] = {"duals": tuple(map(Dual._from_fields, fields["duals"]))}
        return cls(**fields | parts)

    def __repr__(self) -> str:
        return f"Certificate(kind={self.kind!r}, failure_probability={self.failure_probability:g})"
