"""Data frames of pandas, polars, PyArrow and whatever else narwhals knows."""

import re
import sys
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.validation import Floats, Integers, brief, is_real, is_series, native_column
from ...errors import InputError, InputTypeError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, numbered
from .columns import TableOptions, find_columns, with_unnamed_columns
from .tables import Table, from_table
from .weights import WeightName


def from_frame(native: Any, weight: WeightName, directed: bool | None, options: TableOptions) -> Hypergraph:
    """A table of tails and heads, of incidences, or of sources, targets and types."""
    frame, names = _collected(native)
    positions = find_columns(names, weight, options)
    if "id" not in positions and "edge" not in positions:
        options = replace(options, label=_row_labels(frame.to_native(), options.label))
    positions = with_unnamed_columns(
        names, positions, lambda at: frame[:, at].drop_nulls().to_list(), weight, directed
    )
    columns = {role: _cells(frame[:, index]) for role, index in positions.items()}
    weights = _weights(columns.pop("weight")) if "weight" in columns else None
    return from_table(Table(columns, weights, "row {}".format, _numbered, options), directed)


def _row_labels(frame: Any, label: Any) -> Any:
    """A pandas frame's index labels its edges, so that they lead back to the rows of a sorted frame."""
    if not hasattr(frame, "iloc"):
        return label
    if label is None:
        return None if frame.index.to_list() == list(range(len(frame))) else frame.index
    if is_series(label := native_column(label)) and not label.index.equals(frame.index):
        raise InputError(
            "label is a Series with another index than the frame's; its to_numpy() goes by position"
        )
    return label


def _collected(native: Any) -> tuple[Any, list[Any]]:
    """The frame in narwhals' interface, and the names that its columns came with."""
    import narwhals.stable.v2 as narwhals

    names, native = None, native_column(native)
    if type(native).__module__.startswith("pyarrow"):  # narwhals knows Arrow's tables, but not its batches.
        native = sys.modules["pyarrow"].table(native)
    if narwhals.dependencies.is_pandas_dataframe(native):  # Its names may repeat, which narwhals refuses.
        names = list(native.columns)
        native = native.set_axis(list(map(str, range(len(names)))), axis="columns")
    try:
        frame = narwhals.from_native(native)
    except (TypeError, ValueError) as error:
        raise InputError(f"cannot read this {type(native).__name__} as a data frame: {error}") from error
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    return frame, names or frame.columns


def _cells(column: Any) -> list[Any]:
    cells, missing = column.to_list(), column.is_null().to_list()
    return ["" if is_missing else cell for cell, is_missing in zip(cells, missing, strict=True)]


def _weights(cells: list[Any]) -> Floats:
    for row, cell in enumerate(cells):
        if not is_real(cell) and not (isinstance(cell, str) and not cell):
            raise InputTypeError(f"row {row}: the weight is {brief(cell)}, not a number")
    return np.array([np.nan if isinstance(cell, str) else cell for cell in cells], np.float64)


def _numbered(members: list[Any]) -> tuple[Labels, Integers]:
    # Loading gives a column that holds "1;2" as text and its neighbour as numbers, for the same vertices.
    types = set(map(type, members))
    if types & {int, float} and len(types) > 1:
        members = [int(member) if _is_whole(member) else member for member in members]
    return numbered(members)


def _is_whole(member: object) -> bool:
    if isinstance(member, str):
        return re.fullmatch("0|-?[1-9][0-9]{0,17}", member) is not None
    return isinstance(member, float) and member.is_integer() and abs(member) < 2**53
