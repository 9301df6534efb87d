"""What the formats with a header of sizes and numbered vertices share."""

import numpy as np

from ...base.validation import Floats, Integers, brief, check_size
from ...errors import FormatError, InputError
from ..adapters.weights import is_unsaid
from .lines import Lines
from .source import Source, fault
from .tokens import LineOf, check_weights, is_number, local_numbers


def split_header(source: Source, layout: str, lengths: range) -> tuple[list[int], int, Lines]:
    """The header's integers, its line, and the rows below it. `layout` describes it in a message."""
    lines = Lines.of_numbers(source)
    for titles, row in enumerate(map(int, np.flatnonzero(lines.sizes))):
        fields, line = lines.row(row), lines.line(row)
        if len(fields) in lengths and all(field.isdecimal() and len(field) < 100 for field in fields):
            return [int(field) for field in fields], line, lines.rows(row + 1)
        if is_number(fields[0]) or fields[0][0].isdigit() or titles > 10:
            raise fault(line, f"expected the header '{layout}', but found {brief(' '.join(fields))}")
    raise FormatError(f"the file has no header '{layout}'")


def check_header_size(line: int, vertices: int, edges: int) -> None:
    try:
        check_size(vertices=vertices, edges=edges)
    except InputError as error:
        raise fault(line, str(error)) from None


def check_row_count(rows: Lines, expected: int, header_line: int, promise: str) -> None:
    if len(rows) < expected:
        raise fault(header_line, f"the header promises {promise}, but only {len(rows)} lines follow")
    if len(rows) > expected:
        raise fault(rows.line(expected), f"the header promises {promise}, but the file goes on")


def check_whole(stated: int, found: int, line: int) -> None:
    """For a count of edges that the format does not need."""
    if found < stated:
        raise fault(
            line, f"{stated} edges are stated, but {found} follow; if the file is whole, correct that count"
        )


def only_weights(columns: Floats, line: int, source: Source) -> Floats | None:
    """The vertex weights, from a row of them for each vertex. One side cannot balance two kinds."""
    shares = columns / np.maximum(columns.max(axis=0, initial=0), np.finfo(float).tiny)
    if np.allclose(shares, shares[:, :1], rtol=1e-9, atol=0):
        return columns[:, 0]
    if source.weight is not None:
        raise fault(
            line,
            f"each vertex has {columns.shape[1]} weights, and only one can be balanced; keep one of them, or "
            "pass weight=None for no weights at all",
        )
    return None


def vertex_positions(
    ids: Floats, count: int, line_of: LineOf, *, first: int | None = None, noun: str = "vertex"
) -> tuple[range, Integers]:
    """The labels from `first` on, and the position of each id.

    By default they are 1..count, or 0..count-1 where the file uses those.
    """
    if first is None:
        first = 0 if ids.size and ids.min() == 0 and ids.max() < count else 1
    for at in np.flatnonzero((ids < first) | (ids >= first + count) | (ids != np.floor(ids)))[:1]:
        raise fault(line_of(at), f"{noun} {ids[at]:.15g} is not one of {first} to {first + count - 1}")
    return range(first, first + count), ids.astype(np.int64) - first


def optional_weights(rows: Lines, column: int, source: Source) -> Floats | None:
    """The edge weights in a column, which are 1 in rows too short for it. None if no weights are used."""
    weighted = np.flatnonzero(rows.sizes > column)
    if source.weight is None or not weighted.size:
        return None
    if len(weighted) < len(rows) and is_unsaid(source.weight):
        raise fault(
            rows.line(int(np.argmin(rows.sizes))),
            "this edge has no weight, but others do; weight='weight' gives it 1, and weight=None all of them",
        )
    weights = np.ones(len(rows))
    weights[weighted] = local_numbers(rows.pick(rows.columns == column), lambda at: rows.line(weighted[at]))
    return check_weights(weights, rows.line)
