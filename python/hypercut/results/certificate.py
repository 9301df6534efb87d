"""The data that proves a lower bound. `docs/bound.md` explains each term, and `verify` checks it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray

from .._pickles import pickled_by_name
from ..base.records import Record, Rule
from ..base.validation import Floats, Integers

#: Up to this many vertices an eigenvalue is proved by factorisation, and above by a randomised test.
MAX_FACTORISED = 2000
#: The most often that the randomised test can pass a false eigenvalue.
FAILURE_PROBABILITY = 1e-9
#: The branches of a case that has no parts, and of one that is split by the side's share.
LEAF, BY_SHARE = -2, -1

# What `records` holds each field to. No sum of amounts can overflow.
_AMOUNT = Rule(least=0, most=1e280)
Amount = Annotated[float, _AMOUNT]
Amounts = Annotated[Floats, _AMOUNT]
_COEFFICIENT = Rule(least=-_AMOUNT.most, most=_AMOUNT.most)
Coefficient = Annotated[float, _COEFFICIENT]
Vertex = Annotated[int, Rule(among="reduced vertices")]
Vertices = Annotated[Integers, Rule(among="reduced vertices")]
Edges = Annotated[Integers, Rule(among="reduced edges")]
_Counts = Annotated[Integers, Rule(least=1, most=2**31)]
Starts = Annotated[Integers, Rule(least=0)]


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Paths(Record):
    """Path k sends `amounts[k]` along `vertices[starts[k]:starts[k + 1]]`, with one of `edges` a hop."""

    starts: Starts
    vertices: Vertices
    edges: Edges
    amounts: Amounts


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Distributions(Record):
    """Row k gives `shares[starts[k]:starts[k + 1]]` to those positions of `vertices`."""

    starts: Starts
    vertices: Vertices
    shares: Amounts


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Spreads(Record):
    """Term k loads `edges[k]` with `amounts[k]`, from its senders to its receivers.

    A term without receivers is a clique among the senders, in an undirected edge.
    """

    edges: Edges
    amounts: Amounts
    senders: Distributions
    receivers: Distributions


@pickled_by_name
@dataclass(frozen=True, eq=False)
class TreePlan(Record):
    """What replays a run of trees, in which hub k exchanges `factor * amounts[k]` with all vertices."""

    lengths: Annotated[NDArray[np.uint16], Rule(per="reduced edges")]
    rate: Amount
    hubs: Vertices
    amounts: Amounts
    factor: Amount


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class FlowPlan(Record):
    """A flow in whole multiples of `unit`: its packed hops, and the seed that splits it into demands.

    If it `is_two_way`, each demand also runs backward along its own edges.
    """

    hops: NDArray[np.uint8]
    seed: Annotated[int, Rule(least=0, most=2**32 - 1)]
    unit: Annotated[float, Rule(least=0, most=1e250)]
    is_two_way: bool


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Dual(Record):
    """Routed demands that cover `eigenvalue` times the wanted ones, on the sides that `pivot_side` names."""

    pivot: Vertex
    pivot_side: Literal["either", "inside", "outside"]
    eigenvalue: Amount
    centre: Annotated[Floats, Rule(least=0, most=_AMOUNT.most, per="reduced vertices")]
    paths: Paths
    two_way_paths: Paths
    triangles: Paths
    spreads: Spreads
    trees: tuple[TreePlan, ...]
    flows: tuple[FlowPlan, ...] = ()

    def __repr__(self) -> str:
        paths = len(self.paths.amounts) + len(self.two_way_paths.amounts)
        hubs = sum(len(plan.hubs) for plan in self.trees)
        flows, spreads = len(self.flows), len(self.spreads.amounts)
        return f"<Dual: {paths} paths, {flows} flows, {hubs} hubs, {spreads} spreads>"


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Counts(Record):
    """Term k loads `edges[k]` with `amounts[k]`. It counts the tails of row 2k, and the heads of row 2k + 1.

    Row r holds `vertices[starts[r]:starts[r + 1]]`, and suits a count of `levels[r]` or one more.
    """

    edges: Edges
    amounts: Amounts
    starts: Starts
    vertices: Vertices
    levels: Annotated[Integers, Rule(least=1, most=2**30)]


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Floor(Record):
    """Terms which prove, for the sides of case number `case`, that a cut weighs at least a parabola.

    Its variable is the side's share less the rest's. `diagonal` has an entry for each vertex and then the
    pivot, or is empty where `paths` alone prove a straight line. A triangle has three vertices and signs.
    """

    case: Annotated[int, Rule(least=0)]
    linear: Coefficient
    square: Coefficient
    diagonal: Annotated[Floats, _COEFFICIENT]
    paths: Paths
    two_way_paths: Paths
    clique_edges: Edges
    clique_amounts: Amounts
    clique_members: Distributions
    triangle_vertices: Annotated[Integers, Rule(least=0)]
    triangle_signs: Annotated[Integers, Rule(least=-1, most=1)]
    triangle_amounts: Amounts
    counts: Counts | None = None

    def __repr__(self) -> str:
        paths = len(self.paths.amounts) + len(self.two_way_paths.amounts)
        cliques, triangles = len(self.clique_edges), len(self.triangle_amounts)
        return f"<Floor: {paths} paths, {cliques} cliques, {triangles} triangles>"


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class HubPlan(Record):
    """What replays a round of flows between `hubs` and all vertices, which counts `amount` times.

    `discounts` is empty, or says for each vertex how much of its weight the flows leave out.
    """

    lengths: Annotated[NDArray[np.uint16], Rule(per="reduced edges")]
    rate: Amount
    hubs: Vertices
    discounts: NDArray[np.uint8]
    amount: Amount


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Packing(Record):
    """Plans whose flows fit in the edges. Their curve is a line up to `corner`, and then a parabola.

    If it `is_electrical`, each plan's lengths are resistances, and its hubs have equal amounts.
    """

    corner: Annotated[float, Rule(least=0, most=0.5)]
    plans: tuple[HubPlan, ...]
    is_electrical: bool = False

    def __repr__(self) -> str:
        return f"<Packing: {sum(len(plan.hubs) for plan in self.plans)} hubs in {len(self.plans)} plans>"


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class BallPlan(Record):
    """What replays a round of balls, in which hub k sends `factor * amounts[k]` times each member's share.

    `sizes` has the members of each hub's ball, or under direction of its two. `groups` counts the hubs that
    share their lengths.
    """

    lengths: Annotated[NDArray[np.uint16], Rule(per="reduced edges")]
    rate: Amount
    hubs: Vertices
    amounts: Amounts
    sizes: _Counts
    groups: _Counts
    factor: Amount

    def _in_core_types(self) -> BallPlan:
        hubs, sizes, groups = (array.astype(np.uint32) for array in (self.hubs, self.sizes, self.groups))
        return replace(self, hubs=hubs, sizes=sizes, groups=groups)


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Balls(Record):
    """Flows from hubs to their balls, which no side or part of at most the share `most` can hold whole."""

    most: Annotated[float, Rule(least=0, most=1)]
    plans: tuple[BallPlan, ...]

    def __repr__(self) -> str:
        return f"<Balls: {sum(len(plan.hubs) for plan in self.plans)} hubs in {len(self.plans)} plans>"


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Pieces(Record):
    """Each vertex's piece, and for each of the pieces `proved`, a certificate of its own sparsity.

    Such a certificate numbers the piece's vertices, and the edges wholly within it, in their order. If
    `splits` is not 0, it bounds the cuts that take and leave the share `reach` of the whole.
    """

    labels: Annotated[Integers, Rule(among="reduced vertices", per="reduced vertices")]
    proved: Vertices
    proofs: Annotated[tuple[Certificate, ...], Rule(is_checked=False)]
    splits: Annotated[int, Rule(least=0)] = 0
    reach: Annotated[float, Rule(least=0, most=0.5)] = 0.0

    def __repr__(self) -> str:
        return f"<Pieces: {len(self.proofs)} proofs>"


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Cases(Record):
    """A tree that divides all the sides, with each case before the cases of its two parts.

    A branch is the vertex that is inside in the first part and outside in the second, or `LEAF`, or
    `BY_SHARE`. The last takes the next of `shares`, which the side's share is at most in the first part and
    at least in the second. The `packings`, `pieces` and `balls` hold in every case, as does a
    `least_weight` of any cut, which connectivity proves.
    """

    branches: Annotated[Integers, Rule(least=LEAF)]
    shares: Annotated[Floats, Rule(least=0, most=1)]
    floors: tuple[Floor, ...]
    packings: tuple[Packing, ...] = ()
    pieces: Pieces | None = None
    balls: tuple[Balls, ...] = ()
    least_weight: Amount = 0.0

    def __repr__(self) -> str:
        leaves = np.count_nonzero(self.branches == LEAF)
        return f"<Cases: {leaves} leaves, {len(self.floors)} floors, {len(self.packings)} packings>"


@pickled_by_name
@dataclass(frozen=True, eq=False)
class Certificate(Record):
    """Why no side scores below a bound.

    Attributes
    ----------
    kind : {"trivial", "enumeration", "connectivity", "balanced_connectivity", "flows", "cases"}
        The bound is 0; every side is scored; no few edges cut off enough weight, for any side or for a
        balanced one; `duals` prove it; or `cases` do.
    threshold, goal : float
        For connectivity: the least weight of the edges that count, and the bound to check, for vertex
        weights that sum to 1. For "cases", every side cuts an edge of at least `threshold`, and any `goal`
        or `duals` hold in every case.
    duals : tuple of Dual
        One for either side of its pivot, or one for each.
    ignored : array of int
        Vertices whose weight the proof leaves out, which only a balance allows. Only stored cuts have any.
    pairs_arcs : bool
        Whether the proof takes each pair of opposite arcs as one undirected edge. Then, or under a penalty,
        its positions are those of a reduced hypergraph, which `verify` rebuilds.
    cases : Cases or None
        For "cases": a tree that divides the sides, and the floors and packings that bound its leaves.
    exponent : int or None
        Unless it is None, the proof leaves out the edges that cost nothing or next to nothing, and has the
        others' weights times 2 to this power.
    failure_probability : float
        At most how often `verify` would accept a false eigenvalue: 0 where it factorises.

    Examples
    --------
    >>> import hypercut
    >>> hypercut.sparsest_cut(hypercut.generators.cycle(8)).certificate.kind
    'enumeration'
    """

    kind: Literal["trivial", "enumeration", "connectivity", "balanced_connectivity", "flows", "cases"]
    threshold: Amount
    goal: Amount
    duals: tuple[Dual, ...]
    ignored: Vertices
    pairs_arcs: bool = False
    cases: Cases | None = None
    exponent: Annotated[int | None, Rule(least=-2200, most=2200)] = None

    @property
    def _uses_constraints(self) -> bool:
        """Whether the proof covers only the sides that meet the cut's balance and fixed vertices."""
        return self.kind not in ("trivial", "connectivity", "balanced_connectivity", "flows")

    @property
    def _uses_balance(self) -> bool:
        """Whether the proof covers only the sides that meet the cut's balance."""
        return self._uses_constraints or self.kind == "balanced_connectivity" or len(self.ignored) > 0

    @property
    def failure_probability(self) -> float:
        sizes = [len(dual.centre) for dual in self.duals]
        sizes += [len(floor.diagonal) for floor in self.cases.floors] if self.cases else []
        proofs = self.cases.pieces.proofs if self.cases and self.cases.pieces else ()
        is_random = max(sizes, default=0) > MAX_FACTORISED or any(it.failure_probability for it in proofs)
        return FAILURE_PROBABILITY if is_random else 0.0

    def __repr__(self) -> str:
        return f"Certificate(kind={self.kind!r}, failure_probability={self.failure_probability:g})"


@pickled_by_name
@dataclass(frozen=True, eq=False)
class PartsCertificate(Record):
    """Why no k parts cost less than a bound: `balls`, or a certificate of the `sides` that parts can be.

    Infinite edges weigh `stand_in`. For the balls, `exponent` is as in a `Certificate`.
    """

    exponent: Annotated[int, Rule(least=-2200, most=2200)]
    stand_in: Annotated[float, Rule(least=0)]
    balls: Balls | None = None
    sides: Certificate | None = None

    @property
    def failure_probability(self) -> float:
        return 0.0 if self.sides is None else self.sides.failure_probability
