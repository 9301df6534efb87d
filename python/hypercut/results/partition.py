"""The result of `partition` and of `grade`."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np

from .._pickles import pickled_by_name
from ..base.arguments import count
from ..base.records import FieldError, Record, Rule
from ..base.validation import Floats, Integers
from ..hypergraph.labels import Labels, select
from ..io.paths import FilePath
from ..problem.parts import PartRules, PartsObjective
from .archive import MAX_UNPACKED_BYTES, PARTITION, read_archive, write_archive
from .boundary import Boundary
from .certificate import PartsCertificate
from .diagnostics import Diagnostics, ratio_of
from .frames import frame
from .status import Status
from .storing import restored, stored_fields
from .wording import proved_in_words


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Partition(Record):
    """k parts, what the edges between them cost, and a proof of how far from optimal that can be.

    Attributes
    ----------
    labels : array of int
        Each vertex's part, from 0, by position.
    k : int
    parts : tuple of frozenset
        Each part's vertices.
    part_weights : array
    cut_edges : array of int
        The edges that span several parts.
    value : float
        What they cost, by the `objective`: "cut" or "km1".
    lower_bound : float
        No parts that meet the `imbalance`, `shares` and `fixed` cost less.
    ratio : float
        `value / lower_bound`, and 1 where both are 0. It is infinite if there are `violations`.
    violations : tuple of str
        How graded parts break the limits or `fixed`, or cut an edge of infinite weight.
    fixed : dict
        The part that each fixed vertex had to be in.
    status : {"optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified"}
    certificate
        What `verify` needs.
    diagnostics : Diagnostics
    vertices : sequence
        All the labels of vertices, by position.

    Examples
    --------
    >>> import hypercut, networkx as nx
    >>> hypercut.partition(nx.ring_of_cliques(4, 6), 4)
    <Partition: 4 parts of 24 vertices, cut 4, lower bound 4, ratio 1, optimal>
    """

    vertices: Annotated[Labels, Rule(per="vertices")]
    weights: Annotated[Floats, Rule(least=0, per="vertices")]
    objective: PartsObjective
    imbalance: Annotated[float, Rule(least=0, most=1)]
    shares: Annotated[Floats, Rule(least=1e-300, most=1)]
    fixed_vertices: Annotated[Integers, Rule(among="vertices")]
    fixed_parts: Annotated[Integers, Rule(among="vertices")]
    labels: Annotated[Integers, Rule(among="vertices", per="vertices")]
    value: Annotated[float, Rule(finite=False)]
    lower_bound: Annotated[float, Rule(least=0)]
    status: Status
    boundary: Boundary
    certificate: PartsCertificate
    diagnostics: Annotated[Diagnostics, Rule(is_checked=False)]

    def _check(self) -> None:
        if not max(self.labels.max(initial=0), self.fixed_parts.max(initial=0)) < self.k <= len(self.labels):
            raise FieldError("each part needs a share, and there can be no more parts than vertices")
        if len(self.fixed_vertices) != len(self.fixed_parts) or not self.weights.any():
            raise FieldError("each fixed vertex needs a part, and some vertex needs weight")

    @property
    def k(self) -> int:
        return len(self.shares)

    @cached_property
    def parts(self) -> tuple[frozenset[Hashable], ...]:
        ends = np.cumsum(np.bincount(self.labels, minlength=self.k))[:-1]
        return tuple(frozenset(select(self.vertices, own)) for own in np.split(np.argsort(self.labels), ends))

    @property
    def part_weights(self) -> Floats:
        return np.bincount(self.labels, self.weights, self.k).astype(float)

    @property
    def cut_edges(self) -> Integers:
        return self.boundary.edges

    @property
    def fixed(self) -> dict[Hashable, int]:
        return dict(zip(select(self.vertices, self.fixed_vertices), self.fixed_parts.tolist(), strict=True))

    @cached_property
    def violations(self) -> tuple[str, ...]:
        ties = ("an edge of infinite weight is cut",) if np.isinf(self.boundary.weights).any() else ()
        return self._rules.violations(self.labels, self.vertices) + ties

    @property
    def ratio(self) -> float:
        return math.inf if self.violations else ratio_of(self.value, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        """One row of a table of runs: the problem, the result and how it was made, as plain values.

        Examples
        --------
        >>> import hypercut, networkx as nx
        >>> row = hypercut.partition(nx.path_graph(9), 3).to_dict()
        >>> row["k"], row["value"], row["heaviest_part"]
        (3, 2.0, 3.0)
        """
        return {
            "objective": self.objective,
            "k": self.k,
            "value": float(self.value),
            "lower_bound": float(self.lower_bound),
            "ratio": float(self.ratio),
            "status": self.status,
            "vertices": len(self.labels),
            "imbalance": self.imbalance,
            "heaviest_part": float(self.part_weights.max()),
            "violations": "; ".join(self.violations),
        } | self.diagnostics._run()

    def to_frame(self) -> Any:
        """A pandas frame with a row for each vertex: its label `vertex`, its `part` and its `weight`.

        Examples
        --------
        >>> import hypercut, networkx as nx
        >>> hypercut.grade(nx.path_graph(2), [1, 0]).to_frame()
           vertex  part  weight
        0       0     1     1.0
        1       1     0     1.0
        """
        return frame({"vertex": list(self.vertices), "part": self.labels, "weight": self.weights})

    def edges_frame(self) -> Any:
        """A pandas frame with a row for each cut edge, by position: `label`, `weight`, `members` and `parts`.

        Examples
        --------
        >>> import hypercut, networkx as nx
        >>> hypercut.grade(nx.path_graph(4), [0, 0, 1, 1]).edges_frame()[["members", "parts"]]
          members   parts
        1  (1, 2)  (0, 1)
        """
        boundary, rows, parts = self.boundary, range(len(self.cut_edges)), self.labels.tolist()
        columns = {
            "label": list(boundary.labels),
            "weight": boundary.weights,
            "members": [boundary.tails.row(row, self.vertices) for row in rows],
            "parts": [tuple(sorted(set(boundary.tails.row(row, parts)), key=hash)) for row in rows],
        }
        return frame(columns, boundary.edges)

    def save(self, path: FilePath) -> None:
        """Write the parts and their certificate to a file that `load_partition` reads, as `Cut.save` does.

        Examples
        --------
        >>> import hypercut, networkx as nx, os
        >>> hypercut.partition(nx.path_graph(9), 3).save(os.devnull)
        """
        write_archive(path, stored_fields(self), PARTITION)

    @cached_property
    def _rules(self) -> PartRules:
        return PartRules(self.weights, self.imbalance, self.shares, self.fixed_vertices, self.fixed_parts)

    @property
    def _has_bound(self) -> bool:
        return self.ratio < math.inf

    def _verdict(self) -> str:
        if self.violations:
            return "not allowed: " + "; ".join(self.violations)
        return proved_in_words(self.status, self.ratio, has_proof=self.lower_bound > 0)

    def __repr__(self) -> str:
        bound = f"lower bound {self.lower_bound:.6g}, ratio {self.ratio:.4g}, " * self._has_bound
        size = f"{self.k} part{'s' * (self.k > 1)} of {len(self.labels)} vertices"
        return f"<Partition: {size}, {self.objective} {self.value:.6g}, {bound}{self._verdict()}>"


def load_partition(path: FilePath, *, max_bytes: int = MAX_UNPACKED_BYTES) -> Partition:
    """Read a file that `Partition.save` wrote. It is like `load_cut`, and `verify` is what checks the claims.

    Examples
    --------
    >>> import hypercut, networkx as nx, os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hypercut.partition(nx.path_graph(9), 3).save(path := os.path.join(folder, "path.parts"))
    ...     hypercut.verify(nx.path_graph(9), hypercut.load_partition(path))
    2.0
    """
    return restored(Partition, read_archive(path, count(max_bytes, "max_bytes"), [PARTITION])[1], path)
