"""The result of a solve."""

from __future__ import annotations

import html
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import count
from ..base.records import Record, Rule, plain_mask
from ..base.validation import Floats, Integers, Mask, brief
from ..errors import InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import Labels, are_same, select
from ..io.convert import as_hypergraph
from ..io.paths import FilePath
from ..problem.penalties import Penalty
from ..problem.problem import Objective, Problem, cut_edges_of, no_positions
from ..problem.shares import lighter_share, share_of
from .archive import CUT, MAX_UNPACKED_BYTES, read_archive, write_archive
from .boundary import Boundary
from .certificate import Certificate
from .diagnostics import Diagnostics, ratio_of
from .frames import frame
from .grading import graded
from .status import Status
from .storing import restored, stored_fields
from .wording import advice_on, objective_in_words, proved_in_words

Score = Annotated[float, Rule(least=0)]
Positions = Annotated[Integers, Rule(among="vertices")]

_SHOWN_LABELS = 12


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Cut(Record):
    """A side of a hypergraph, its score, and a proof of how far from optimal that can be.

    Attributes
    ----------
    side : frozenset
        The labels of the side that the cut edges leave.
    mask : array of bool
        The same side, by vertex position.
    cut_edges : array of int
        The edges whose tail meets the side and whose head meets the rest.
    cut_weight : float
        Their total weight, or under a penalty their total cost.
    value : float
        The side's `objective` under the vertex `weights`: "sparsity", "expansion" or "cut_weight".
    lower_bound : float
        No side that meets the `balance`, `max_share`, `imbalance`, `inside`, `outside` and `one_way`
        scores lower.
    ratio : float
        `value / lower_bound`, and 1 where both are 0.
    balance, max_share, imbalance : float or None
        The limits on the side's share of the weight, as they were asked for.
    inside, outside : frozenset
        The labels that the side had to hold, and had to leave out.
    fixed_inside, fixed_outside : array of int
        The same vertices, by position.
    one_way : bool
        Whether no edge may lead back into the side.
    is_vertex_expansion : bool
        Whether the cut edges are those of the hypergraph's `neighbourhoods`.
    penalty : callable or None
        The penalty that the cut edges pay, as a table of numbers.
    boundary
        A copy of the cut edges, from which `edges_frame` is made.
    bound_scope : {"unconstrained", "balanced", "fixed", "one_way"}
        Whether the bound holds for all sides, or uses the limits on their shares, fixed vertices too, or
        `one_way` too.
        Under constraints an unconstrained bound is still true, but may be far from tight.
    status : {"optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified", "completed"}
        Why the run ended. "optimal" is proved, to a millionth. "completed" is the end of the paper's search.
    certificate : Certificate
        What `verify` needs.
    stand_in : float
        The finite weight that the certificate gives to the edges that no side may cut.
    diagnostics : Diagnostics
    vertices : sequence
        All the labels, by position.

    Examples
    --------
    >>> import hypercut
    >>> hypercut.sparsest_cut(hypercut.generators.cycle(10))
    <Cut: 5 of 10 vertices, sparsity 0.04, lower bound 0.04, ratio 1, optimal>
    """

    vertices: Annotated[Labels, Rule(per="vertices")]
    weights: Annotated[Floats, Rule(least=0, per="vertices")]
    objective: Objective
    balance: Annotated[float | None, Rule(least=0, most=0.5)]
    mask: Annotated[Mask, Rule(per="vertices")]
    cut_edges: Annotated[Integers, Rule(among="edges")]
    cut_weight: Score
    value: Score
    lower_bound: Score
    status: Status
    certificate: Certificate
    diagnostics: Annotated[Diagnostics, Rule(is_checked=False)]
    fixed_inside: Positions = field(default_factory=no_positions)
    fixed_outside: Positions = field(default_factory=no_positions)
    penalty: Penalty | None = None
    boundary: Boundary | None = None
    max_share: Annotated[float | None, Rule(least=0, most=1)] = None
    imbalance: Annotated[float | None, Rule(least=0)] = None
    one_way: bool = False
    is_vertex_expansion: bool = False
    stand_in: Score = 0.0

    @cached_property
    def side(self) -> frozenset[Hashable]:
        return frozenset(select(self.vertices, np.flatnonzero(self.mask)))

    @property
    def ratio(self) -> float:
        return ratio_of(self.value, self.lower_bound)

    @property
    def inside(self) -> frozenset[Hashable]:
        return frozenset(select(self.vertices, self.fixed_inside))

    @property
    def outside(self) -> frozenset[Hashable]:
        return frozenset(select(self.vertices, self.fixed_outside))

    @property
    def bound_scope(self) -> Literal["unconstrained", "balanced", "fixed", "one_way"]:
        if self.one_way:
            return "one_way"
        if self._has_fixed and self.certificate._uses_constraints:
            return "fixed"
        return "balanced" if self._has_range and self.certificate._uses_balance else "unconstrained"

    def with_side(self, hypergraph: Any, side: Any) -> Cut:
        """The same problem and proof for a side of your own, whose `ratio` says how far from optimal it is.

        Parameters
        ----------
        hypergraph : Hypergraph, or anything that `as_hypergraph` takes
            The one that this cut was found on.
        side : collection of labels, boolean array by vertex position, or Cut

        Raises
        ------
        InputError
            If the side breaks a constraint of this cut, so that the proof does not cover it.

        Examples
        --------
        >>> import hypercut
        >>> ring = hypercut.generators.cycle(10)
        >>> hypercut.expansion(ring, "uniform").with_side(ring, [0, 1]).ratio
        2.5
        """
        source = as_hypergraph(hypergraph)
        if not self._has_vertices(source.vertices):
            raise InputError("the cut is of a hypergraph with other vertices, or in another order")
        mask = plain_mask(source._mask(side.side if isinstance(side, Cut) else side))
        return graded(self, self._solved(source), mask)

    def to_dict(self) -> dict[str, Any]:
        """One row of a table of runs: the problem, the result and how it was made, as plain values.

        Examples
        --------
        >>> import hypercut
        >>> row = hypercut.bisection(hypercut.generators.cycle(10), seed=3).to_dict()
        >>> row["objective"], row["value"], row["status"], row["seed"]
        ('cut_weight', 1.0, 'optimal', 3)
        """
        return {
            "objective": self._objective_name,
            "value": float(self.value),
            "lower_bound": float(self.lower_bound),
            "ratio": float(self.ratio),
            "status": self.status,
            "cut_weight": float(self.cut_weight),
            "vertices": len(self.mask),
            "side_size": int(np.count_nonzero(self.mask)),
            "side_share": share_of(self.weights, self.mask),
            "balance": self.balance,
            "max_share": self.max_share,
            "imbalance": self.imbalance,
            "one_way": self.one_way,
        } | self.diagnostics._run()

    def to_frame(self) -> Any:
        """A pandas frame with a row for each vertex, by position.

        Its columns are the label `vertex`, whether it is in the `side`, and its `weight`.

        Examples
        --------
        >>> import hypercut
        >>> path = hypercut.Hypergraph.undirected([("a", "b"), ("b", "c")], [1, 5])
        >>> hypercut.sparsest_cut(path, inside="a").to_frame()
          vertex   side  weight
        0      a   True     1.0
        1      b  False     1.0
        2      c  False     1.0
        """
        return frame({"vertex": list(self.vertices), "side": self.mask, "weight": self.weights})

    def edges_frame(self, hypergraph: Any = None, *, ends: bool = False) -> Any:
        """A pandas frame with a row for each cut edge, indexed by the edge's position.

        Its columns are the edge's `label` and `weight`, its `cost` if there is a penalty, and its members
        `inside` and `outside` the side. Where `simplified` has merged edges, `merged` holds all of an edge's
        labels, heaviest first.

        Parameters
        ----------
        hypergraph : Hypergraph, or anything that `as_hypergraph` takes, optional
            Needed only for a cut that holds no copy of its edges, such as one in a version 1 file.
        ends : bool
            Whether to add the columns `tail` and `head`, which show each edge's direction.

        Examples
        --------
        >>> import hypercut
        >>> path = hypercut.Hypergraph.undirected({"thin": ("a", "b"), "thick": ("b", "c")}, [1, 5])
        >>> hypercut.sparsest_cut(path, inside="a").edges_frame()
          label  weight inside outside
        0  thin     1.0   (a,)    (b,)
        >>> ring = hypercut.Hypergraph.directed([("a", "b"), ("b", "a")], [1, 5])
        >>> hypercut.sparsest_cut(ring).edges_frame(ends=True)[["tail", "head"]]
           tail  head
        0  (a,)  (b,)
        """
        boundary = self.boundary
        if hypergraph is not None:
            source = as_hypergraph(hypergraph)
            if is_own := self._has_vertices(source.vertices):
                source = self._solved(source)
            if not (is_own and np.array_equal(cut_edges_of(source, self.mask), self.cut_edges)):
                raise InputError("the cut is of another hypergraph")
            boundary = Boundary.of(source, self.cut_edges)
        if boundary is None or not np.array_equal(boundary.edges, self.cut_edges):
            raise InputError("this cut holds no copy of its edges; pass the hypergraph to edges_frame")
        return boundary.frame(self.vertices, self.mask, self.penalty, ends)

    def save(self, path: FilePath) -> None:
        """Write the cut and its certificate to a file that `load_cut` reads. No pickle is involved.

        Labels may be strings, numbers, bytes, booleans, None, and tuples or frozensets of those.

        Examples
        --------
        >>> import hypercut, os, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     hypercut.sparsest_cut(hypercut.generators.cycle(10)).save(os.path.join(folder, "ring.cut"))
        ...     os.listdir(folder)
        ['ring.cut']
        """
        write_archive(path, stored_fields(self))

    @property
    def _objective_name(self) -> str:
        return "vertex_expansion" if self.is_vertex_expansion else self.objective

    @property
    def _has_fixed(self) -> bool:
        return len(self.fixed_inside) + len(self.fixed_outside) > 0

    @property
    def _has_range(self) -> bool:
        return bool(self.balance) or self.max_share is not None or self.imbalance is not None

    @property
    def _has_bound(self) -> bool:
        """Whether the bound and the ratio say anything."""
        return self.ratio < math.inf

    @property
    def _shows_rest(self) -> bool:
        """Whether to speak of the rest: it is lighter, and nothing else tells it from the side."""
        is_undirected = self.boundary is not None and self.boundary.undirected
        is_either = is_undirected and not self._has_fixed and self.max_share is None
        return bool(is_either and share_of(self.weights, self.mask) > 0.5)

    def _solved(self, hypergraph: Hypergraph) -> Hypergraph:
        """The hypergraph whose edges the cut speaks of, from that or from the one that was asked about."""
        return hypergraph.neighbourhoods(self.weights) if self.is_vertex_expansion else hypergraph

    def _problem(self, hypergraph: Hypergraph) -> Problem:
        """The problem that the cut claims to bound."""
        limits = self.balance, self.max_share, self.imbalance
        fixed = self.fixed_inside, self.fixed_outside
        return Problem(hypergraph, self.weights, self.objective, *limits, *fixed, self.penalty, self.one_way)

    def _verdict(self) -> tuple[str, str | None]:
        """What was proved, and advice if the side is very small. A caller with constraints chose its size."""
        lighter = lighter_share(self.weights, self.mask)
        is_free = not (self._has_range or self._has_fixed)
        proved = proved_in_words(self.status, self.ratio, has_proof=self.certificate.kind != "trivial")
        return proved, advice_on(lighter) if is_free else None

    def _has_vertices(self, vertices: Labels) -> bool:
        """Whether these are the cut's labels, in the same order."""
        return are_same(self.vertices, vertices)

    def _has_edges_in(self, hypergraph: Hypergraph) -> bool:
        """Whether the side cuts the same edges there, of the same members and weights."""
        return np.array_equal(cut_edges_of(hypergraph, self.mask), self.cut_edges) and (
            self.boundary is None or self.boundary.has_edges_of(Boundary.of(hypergraph, self.cut_edges))
        )

    def _bound_name(self) -> str:
        is_constrained = self._has_range or self._has_fixed
        return (
            "unconstrained bound" if is_constrained and self.bound_scope == "unconstrained" else "lower bound"
        )

    def _listed(self, positions: Integers) -> str:
        shown = ", ".join(map(brief, select(self.vertices, positions[:_SHOWN_LABELS])))
        return shown + (", …" if len(positions) > _SHOWN_LABELS else "")

    def _figures(self) -> dict[str, str]:
        figures = {objective_in_words(self._objective_name): f"{self.value + 0.0:.6g}"}
        if self._has_bound:
            figures |= {self._bound_name(): f"{self.lower_bound + 0.0:.6g}", "ratio": f"{self.ratio:.4g}"}
        return figures

    def __repr__(self) -> str:
        size = f"{np.count_nonzero(self.mask != self._shows_rest)} of {len(self.mask)} vertices"
        parts = [f"{size} outside the side" if self._shows_rest else size]
        if self._has_fixed:
            parts.append(f"{len(self.fixed_inside) + len(self.fixed_outside)} fixed")
        if self.one_way:
            parts.append("one way")
        parts += map(" ".join, self._figures().items())
        proved, advice = self._verdict()
        return f"<Cut: {', '.join(parts)}, {proved}{f'; {advice}' if advice else ''}>"

    def _repr_html_(self) -> str:
        members = np.flatnonzero(self.mask != self._shows_rest)
        proved, advice = self._verdict()
        rows = self._figures() | {"result": proved}
        limits = {"balance": self.balance or None, "max share": self.max_share, "imbalance": self.imbalance}
        rows |= {name: f"{limit:g}" for name, limit in limits.items() if limit is not None}
        if self.one_way:
            rows["one way"] = "no edge leads back"
        rows["cut edges"] = f"{len(self.cut_edges)}, of weight {self.cut_weight + 0.0:.6g}"
        if self.boundary is not None and len(self.cut_edges):
            rows["cut edges"] += f": {self.boundary.in_words(self.vertices, _SHOWN_LABELS)}"
        share = share_of(self.weights, members)
        rows["size"] = f"{len(members)} of {len(self.mask)} vertices, {share:.1%} of the weight"
        rows["outside the side" if self._shows_rest else "side"] = self._listed(members)
        for name, positions in (("fixed inside", self.fixed_inside), ("fixed outside", self.fixed_outside)):
            if len(positions):
                rows[name] = self._listed(positions)
        if advice:
            rows["note"] = advice
        cell = '<{0} style="text-align: left">{1}</{0}>'.format
        cells = (
            f"<tr>{cell('th', html.escape(name))}{cell('td', html.escape(text))}</tr>"
            for name, text in rows.items()
        )
        # The classes keep Jupyter from reading dollar signs in labels as mathematics.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(cells)}</table>'


def check_cut(cut: object) -> None:
    if not isinstance(cut, Cut):
        raise InputTypeError(f"expected a Cut, not {brief(cut)}")


def load_cut(path: FilePath, *, max_bytes: int = MAX_UNPACKED_BYTES) -> Cut:
    """Read a file that `Cut.save` wrote. Loading checks the file's form: `verify` is what checks its claims.

    Parameters
    ----------
    path : str or path
    max_bytes : int
        The most that the file may unpack to: 4 GiB by default.

    Returns
    -------
    Cut

    Raises
    ------
    FormatError
        If the file is damaged, is of another kind or a later version, or unpacks to too much.

    Examples
    --------
    >>> import hypercut, os, tempfile
    >>> ring = hypercut.generators.cycle(10)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = os.path.join(folder, "ring.cut")
    ...     hypercut.sparsest_cut(ring).save(path)
    ...     hypercut.verify(ring, hypercut.load_cut(path))
    0.04
    """
    return restored(Cut, read_archive(path, count(max_bytes, "max_bytes"), [CUT])[1], path)
