"""From a caller's matrix to a Markov chain's stationary flows."""

from typing import Any

import numpy as np
from scipy.sparse import coo_array, csr_array, issparse
from scipy.sparse.csgraph import connected_components

from ..base.sparse import nonzero_entries
from ..base.validation import Floats, brief, check_size, is_frame
from ..errors import InputError, InputTypeError
from .labels import Labels, check_present, compact
from .stationary import stationary, without_diagonal

#: How far a row's sum may be off, for the size of its entries. Single precision passes.
_ROUNDING = 1e-5


def stationary_flows(matrix: Any) -> tuple[Labels, Floats, coo_array]:
    """The states, their stationary probabilities, and the flow between each two."""
    states, entries = _entries(matrix)
    _check_rows(entries, states)
    rates = without_diagonal(entries)
    count, classes = connected_components(rates, connection="strong")
    if count > 1:
        other = states[int(np.argmax(classes != classes[0]))]
        raise InputError(
            f"the chain is reducible: its states fall into {count} classes, and {brief(states[0])} and "
            f"{brief(other)} do not both lead to each other; pass one class that no step leaves"
        )
    probabilities, flows = stationary(rates), rates.tocoo()
    flows.data = flows.data * probabilities[flows.row]
    return states, probabilities, flows


def _entries(matrix: Any) -> tuple[Labels, coo_array]:
    states = None
    if is_frame(matrix):
        states, matrix = _labelled(matrix)
    try:
        array: Any = matrix if issparse(matrix) else np.asarray(matrix)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind not in "biuf":
        raise InputTypeError(f"a Markov chain must be a matrix of real numbers, not {brief(matrix)}")
    if array.ndim != 2 or not array.shape[0] == array.shape[1] > 0:
        raise InputError(f"a Markov chain's matrix must be square and not empty, but has shape {array.shape}")
    check_size(vertices=array.shape[0])
    entries = nonzero_entries(array) if issparse(array) else coo_array(array.astype(np.float64))
    return range(array.shape[0]) if states is None else states, entries.astype(np.float64)


def _labelled(frame: Any) -> tuple[Labels, Any]:
    """A frame's columns, and its rows in their order. Rows that are only counted go by position."""
    columns = list(frame.columns)
    rows = list(getattr(frame, "index", columns))
    check_present(columns)
    if len(set(columns)) == len(columns):
        if len(rows) == len(columns) and set(rows) == set(columns):
            return compact(columns), frame if rows == columns else frame.loc[columns]
        if rows == list(range(len(rows))):
            return compact(columns), frame
    raise InputError("the frame's rows and columns must name the same states, each of them once")


def _check_rows(entries: coo_array, states: Labels) -> None:
    values, is_step = entries.data, entries.row != entries.col
    for at in np.flatnonzero(~np.isfinite(values) | (is_step & (values < 0)))[:1]:
        raise InputError(
            f"the step from {brief(states[entries.row[at]])} to {brief(states[entries.col[at]])} has "
            f"{values[at]:g}, but a probability or a rate must be finite and at least 0"
        )

    # 1 - sum, as a diagonal is often filled in, can round to just under 0.
    total = float(values.min(initial=0) > -1e-12 and values.sum() > 0.5)
    rows: Any = csr_array(entries)
    by_row, by_column = (
        np.abs(way.sum(axis=1) - total) / np.maximum(abs(way).sum(axis=1), np.finfo(float).tiny)
        for way in (rows, rows.T)
    )
    # A chain that seldom moves nearly adds up both ways, so the columns must not do far better.
    if by_column.max() <= _ROUNDING and by_row.max() > min(_ROUNDING, 1e-13 + 1000 * by_column.max()):
        raise InputError(f"the columns add up to {total:g}, but the rows must; pass the transpose, matrix.T")
    for row in np.flatnonzero(by_row > _ROUNDING)[:1]:
        raise InputError(
            f"the row of state {brief(states[row])} adds up to {rows.sum(axis=1)[row]:.9g}; divide each row "
            "by its sum for probabilities, or for rates set the diagonal so that each row adds up to 0"
        )
