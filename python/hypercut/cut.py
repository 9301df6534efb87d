"""The result of a solve."""

import html
from collections.abc import Hashable
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from .archive import decode_labels, encode_labels, read_archive, write_archive
from .certificate import Certificate
from .diagnostics import Diagnostics, ratio_of
from .errors import FormatError, InputTypeError
from .io.paths import FilePath
from .labels import Labels, select
from .validation import Floats, Integers, Mask, brief

Objective = Literal["sparsity", "expansion"]

_SHOWN_LABELS = 12


@dataclass(frozen=True, eq=False, repr=False)
class Cut:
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
        Their total weight.
    value : float
        The side's `objective`, "sparsity" or "expansion", under the vertex `weights`.
    lower_bound : float
        No side that meets the `balance` scores lower.
    ratio : float
        `value / lower_bound`, and 1 where both are 0.
    bound_scope : {"unconstrained", "balanced"}
        Whether the bound holds for all sides, or uses the balance. Under a balance, an unconstrained bound is
        still true, but may be far from tight.
    status : {"optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified"}
        Why the run ended. "optimal" is proved, to a millionth.
    certificate : Certificate
        What `verify` needs.
    diagnostics : Diagnostics
    vertices : sequence
        All the labels, by position.

    Examples
    --------
    >>> import hypercut
    >>> hypercut.sparsest_cut(hypercut.generators.cycle(10))
    <Cut: 5 of 10 vertices, sparsity 0.04, lower bound 0.04, ratio 1, optimal>
    """

    vertices: Labels
    weights: Floats
    objective: Objective
    balance: float | None
    mask: Mask
    cut_edges: Integers
    cut_weight: float
    value: float
    lower_bound: float
    status: Literal["optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified"]
    certificate: Certificate
    diagnostics: Diagnostics

    @cached_property
    def side(self) -> frozenset[Hashable]:
        return frozenset(select(self.vertices, np.flatnonzero(self.mask)))

    @property
    def ratio(self) -> float:
        return ratio_of(self.value, self.lower_bound)

    @property
    def bound_scope(self) -> Literal["unconstrained", "balanced"]:
        uses_balance = self.certificate.kind == "enumeration" or len(self.certificate.ignored) > 0
        return "balanced" if self.balance and uses_balance else "unconstrained"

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
        write_archive(path, _plain(replace(self, vertices=encode_labels(self.vertices))))

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        parts: dict[str, Any] = {"certificate": Certificate._from_fields(fields["certificate"])}
        parts["diagnostics"] = Diagnostics(**fields["diagnostics"])
        return cls(**fields | parts)

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _has_vertices(self, vertices: Labels) -> bool:
        """Whether these are the cut's labels, in the same order."""
        return self.vertices == vertices or list(self.vertices) == list(vertices)

    def _bound_name(self) -> str:
        return (
            "unconstrained bound" if self.balance and self.bound_scope == "unconstrained" else "lower bound"
        )

    def __repr__(self) -> str:
        return (
            f"<Cut: {np.count_nonzero(self.mask)} of {len(self.mask)} vertices, "
            f"{self.objective} {self.value:.6g}, {self._bound_name()} {self.lower_bound:.6g}, "
            f"ratio {self.ratio:.4g}, {self.status}>"
        )

    def _repr_html_(self) -> str:
        members = np.flatnonzero(self.mask)
        shown = ", ".join(map(brief, select(self.vertices, members[:_SHOWN_LABELS])))
        rows = {
            self.objective: f"{self.value:.6g}",
            self._bound_name(): f"{self.lower_bound:.6g}",
            "ratio": f"{self.ratio:.4g}",
            "status": self.status,
            "cut edges": f"{len(self.cut_edges)}, of weight {self.cut_weight:.6g}",
            "size": f"{len(members)} of {len(self.mask)} vertices, "
            f"{self.weights[members].sum() / self.weights.sum():.1%} of the weight",
            "side": shown + (", …" if len(members) > _SHOWN_LABELS else ""),
        }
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


def _plain(value: Any) -> Any:
    """Dataclasses as dictionaries, without copying their arrays."""
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def load_cut(path: FilePath) -> Cut:
    """Read a file that `Cut.save` wrote. Loading trusts the file: `verify` is what checks it.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    Cut

    Raises
    ------
    FormatError
        If the file is damaged, is of another kind, or is of a later version.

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
    stored = read_archive(path)
    try:
        cut = Cut._from_fields(stored | {"vertices": decode_labels(stored["vertices"])})
        if not cut.mask.shape == cut.weights.shape == (len(cut.vertices),):
            raise ValueError("the side, the weights and the labels differ in length")
        cut._repr_html_()  # Reads every plain field, so that one of the wrong type shows now.
    except (
        AttributeError,
        IndexError,
        KeyError,
        OverflowError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise FormatError(f"{path} holds a damaged cut: {type(error).__name__}: {error}") from error
    return cut
