"""The record of a run."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from .._pickles import pickled_by_name
from ..base.records import Record, Rule
from ..base.validation import Floats, Integers
from .frames import frame

Figures = Annotated[Floats, Rule(finite=False)]


@pickled_by_name
class Round(NamedTuple):
    """One round's figures, as a `progress` callable gets them. `Diagnostics` describes each.

    Examples
    --------
    >>> import hypercut
    >>> rounds = []
    >>> cut = hypercut.sparsest_cut(hypercut.generators.barbell(20), progress=rounds.append)
    >>> rounds[-1].ratio < 1.01
    True
    """

    alpha: float
    oracle_case: str
    value: float
    lower_bound: float
    flow_value: float
    width: float
    seconds: float

    @property
    def ratio(self) -> float:
        """`value / lower_bound`, and 1 where both are 0."""
        return ratio_of(self.value, self.lower_bound)


@cache
def _version() -> str | None:
    try:
        return version("hypercut")
    except PackageNotFoundError:
        return None


def ratio_of(value: float, lower_bound: float) -> float:
    if lower_bound > 0:
        return value / lower_bound
    return 1.0 if value == 0 else np.inf


@pickled_by_name
@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics(Record):
    """What each round did, as arrays with one entry a round, and the final state.

    Attributes
    ----------
    alpha : array
        In the paper's algorithm, the value that the round tried to prove. In the tuned solver, the method's
        estimate of what it could prove, which may be high. It is 0 if the round only looked for cuts.
    oracle_case : array of str
        The paper's case, "1A" to "2C". In the tuned solver: "search" for cuts; "connectivity"; hubs by
        "packing" trees or by "currents"; "spectrum" for the eigenvalue bound; "vectors" for the low-rank
        method; "balls"; "pieces"; "lines" for heavy vertices; or "branching".
        Otherwise "enumeration", "components" or "clustering".
    value, lower_bound : array
        The best cut and the best proved bound so far.
    flow_value : array
        The demand that a round of the paper's algorithm routed.
    width : array
        The paper's width, or in branching the open cases.
    seconds : array
        Time since the start.
    embedding : array, vertices by dimensions
        The last primal vectors, up to scale. Where there were none, 1 on the side and -1 off it.
    edge_load : array
        The flow that the certificate puts on each edge, at most the edge's weight.
    search : array of int
        0, or empty where it was not recorded. A stored cut of ``method="chan-sun"`` can have 1 for the rounds
        with the pivot inside the side, and 2 for those with it outside.
    seed, method, version, total_seconds
        How the run was made, by which hypercut, and how long it took. None in a cut from before version 0.2.
    fingerprint : str or None
        A digest of the edges, by which `Cut.with_side` knows its hypergraph.
    phase_names, phase_seconds : array
        What `phases` shows.

    Examples
    --------
    >>> import hypercut
    >>> diagnostics = hypercut.sparsest_cut(hypercut.generators.barbell(20)).diagnostics
    >>> bool(diagnostics.lower_bound[-1] <= diagnostics.value[-1])
    True
    """

    alpha: Figures
    oracle_case: NDArray[np.str_]
    value: Figures
    lower_bound: Figures
    flow_value: Figures
    width: Figures
    seconds: Figures
    embedding: Annotated[NDArray[np.floating[Any]], Rule(finite=False, dimensions=2)]
    edge_load: Figures
    search: Annotated[Integers, Rule(least=0, most=2)] = field(default_factory=lambda: np.zeros(0, np.int64))
    # A seed takes all 64 bits, which the usual limits would refuse.
    seed: Annotated[int | None, Rule(finite=False)] = None
    method: str | None = None
    version: str | None = None
    total_seconds: float | None = None
    fingerprint: str | None = None
    phase_names: NDArray[np.str_] = field(default_factory=lambda: np.zeros(0, str))
    phase_seconds: Figures = field(default_factory=lambda: np.zeros(0))

    @property
    def phases(self) -> dict[str, float]:
        """The seconds that each kind of work took, the longest first.

        The names are those of `oracle_case`, "setup", "chan-sun", and "proofs" for the tests that turn an
        estimate into a bound. On several threads phases overlap, so they can add up to more than the run.

        Examples
        --------
        >>> import hypercut
        >>> sorted(hypercut.sparsest_cut(hypercut.generators.cycle(10)).diagnostics.phases)
        ['enumeration', 'setup']
        """
        pairs = zip(self.phase_names.tolist(), self.phase_seconds.tolist(), strict=False)
        return dict(sorted(pairs, key=lambda pair: -pair[1]))

    def to_frame(self) -> Any:
        """A pandas frame with a row for each round.

        Its columns are those of `Round`, and `search` where that was recorded.

        Examples
        --------
        >>> import hypercut
        >>> rounds = hypercut.sparsest_cut(hypercut.generators.cycle(10)).diagnostics.to_frame()
        >>> rounds[["oracle_case", "value"]]
           oracle_case  value
        0  enumeration   0.04
        """
        names = [*Round._fields, "search"] if len(self.search) else Round._fields
        return frame({name: getattr(self, name) for name in names})

    @property
    def _has_vectors(self) -> bool:
        """Whether the embedding is more than the two points that stand in for one."""
        return self.embedding.shape[1] > 1 or not np.all(np.abs(self.embedding) == 1)

    @classmethod
    def _from_rounds(
        cls,
        rounds: Sequence[Sequence[Any]],
        embedding: Floats,
        edge_load: Floats,
        phases: Mapping[str, float] | None = None,
    ) -> Self:
        columns: dict[str, Any] = {
            name: np.array([figures[index] for figures in rounds], str if name == "oracle_case" else float)
            for index, name in enumerate(Round._fields)
        }
        if phases:
            columns |= {"phase_names": np.array([*phases]), "phase_seconds": np.array([*phases.values()])}
        return cls(
            **columns, embedding=embedding, edge_load=edge_load, search=np.zeros(len(rounds), np.int64)
        )

    def _run(self) -> dict[str, Any]:
        """How the run was made, for a row of a table."""
        last_round = float(self.seconds[-1]) if len(self.seconds) else None
        seconds = last_round if self.total_seconds is None else self.total_seconds
        return {"seconds": seconds, "seed": self.seed, "method": self.method, "version": self.version}

    def _stamped(self, seed: int, method: str, began: float, fingerprint: str | None = None) -> Self:
        """With the record of a run that ends now. `began` is by `time.monotonic`."""
        seconds = time.monotonic() - began
        return replace(
            self, seed=seed, method=method, version=_version(), total_seconds=seconds, fingerprint=fingerprint
        )

    def __repr__(self) -> str:
        return f"<Diagnostics: {len(self.alpha)} rounds, embedding of shape {self.embedding.shape}>"
