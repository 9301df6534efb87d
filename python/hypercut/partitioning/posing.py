"""From a caller's arguments to the rules of k parts, or to an error that says what is wrong with them."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..base.arguments import real_number
from ..base.validation import Floats, Integers, brief, frozen, in_label_order, is_series, native_column
from ..errors import BalanceError, InputError, InputTypeError
from ..hypergraph import Hypergraph
from ..problem.parts import PartRules, PartsObjective
from ..results.partition import Partition
from ..solving.constraints import checked_imbalance
from ..solving.scoring import VertexWeights


def checked_objective(objective: PartsObjective) -> PartsObjective:
    if not isinstance(objective, str) or objective not in ("cut", "km1"):
        raise InputError(f'objective is {brief(objective)}, but must be "cut" or "km1"')
    return objective


def part_shares(shares: Any, k: int | None, hypergraph: Hypergraph) -> Floats:
    if shares is None and k is not None:
        _check_count(k, hypergraph)
        return np.full(k, 1 / k)
    if isinstance(shares, str | Mapping | set | frozenset) or not np.iterable(shares):
        raise InputTypeError(f"shares must be a sequence with a number for each part, not {brief(shares)}")
    due = np.array([real_number(share, "a share") for share in shares])
    if k is not None and len(due) != k:
        raise InputError(f"shares has {len(due)} entries, but k is {k}")
    if not np.all(due >= 1e-300) or not abs(math.fsum(np.minimum(due, 2)) - 1) <= 1e-6:
        raise InputError(
            f"shares must be above 0 and add up to 1, unlike {brief(shares)}; divide them by their sum"
        )
    _check_count(len(due), hypergraph)
    return due.clip(max=1)


def _check_count(k: int, hypergraph: Hypergraph) -> None:
    if k > hypergraph.num_vertices:
        raise BalanceError(f"k is {k}, but there are only {hypergraph.num_vertices} vertices")


def part_labels(hypergraph: Hypergraph, labels: Any, name: str, k: int | None) -> Integers:
    """A part for each vertex, by position."""
    if isinstance(labels, Partition):
        labels = dict(zip(labels.vertices, labels.labels.tolist(), strict=True))
    labels = native_column(labels)
    if isinstance(labels, Mapping) or is_series(labels):
        labels = in_label_order(labels, name, "vertex", hypergraph.vertices)
    parts = _parts(labels, name, k or hypergraph.num_vertices)
    if len(parts) != hypergraph.num_vertices:
        raise InputError(f"{name} has {len(parts)} entries, but there are {hypergraph.num_vertices} vertices")
    return parts


def _parts(values: Any, name: str, k: int) -> Integers:
    try:
        array = np.asarray(None if np.ma.is_masked(values) else values)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.ndim != 1 or array.dtype.kind not in "biuf":
        raise InputTypeError(f"{name} must give each vertex the number of a part, not {brief(values)}")
    numbers = array.astype(float)
    for wrong in array[~((numbers >= 0) & (numbers < k) & (numbers == np.round(numbers)))][:1]:
        raise InputError(f"{name} holds {wrong}, but parts are whole numbers from 0 to {k - 1}")
    return array.astype(np.intp)


def part_rules(
    hypergraph: Hypergraph, weights: VertexWeights, imbalance: Any, shares: Floats, fixed: Any
) -> PartRules:
    omega = frozen(hypergraph._resolve_weights(weights))
    if not omega.any():
        raise InputError('no vertex has weight; without edges, pass weights="uniform"')
    if not (fixed is None or isinstance(fixed, Mapping) or is_series(fixed)):
        raise InputTypeError(f"fixed must be a mapping from vertices to parts, not {brief(fixed)}")
    pairs = [] if fixed is None else list(fixed.items())
    try:
        vertices = hypergraph._indices([vertex for vertex, _ in pairs])
    except InputError as error:
        raise InputError(f"fixed: {error}") from None
    if len(np.unique(vertices)) < len(vertices):
        raise InputError("fixed names a vertex more than once")
    parts = _parts([part for _, part in pairs], "fixed", len(shares))
    return PartRules(omega, checked_imbalance(imbalance), frozen(shares), frozen(vertices), frozen(parts))
