"""Adjacency matrices without a banner: SMAT's entries, and dense rows with or without labels."""

import numpy as np

from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, select
from ..adapters.graphs import from_entries
from ..adapters.weights import is_amount, is_weight
from ..parsing.lines import Lines
from ..parsing.numbered import (
    check_header_size,
    check_row_count,
    optional_weights,
    split_header,
    vertex_positions,
)
from ..parsing.source import Source, fault
from ..parsing.tokens import check_weights, local_numbers, numbered_tokens, numbers


def read_smat(source: Source) -> Hypergraph:
    (m, n, count), line, rows = split_header(source, "rows columns entries", range(3, 4))
    check_header_size(line, n, count)
    if m != n:
        raise fault(
            line,
            f"an SMAT matrix must be square, but this one is {m} by {n}; save an incidence matrix as .mtx, "
            "and if this line is an edge, pass format='edgelist'",
        )
    rows = rows.nonblank()
    check_row_count(rows, count, line, f"{count} entries")
    rows.require_sizes((rows.sizes == 2) | (rows.sizes == 3), "a row, a column and a value")
    ids = numbers(rows.pick(rows.columns < 2), lambda end: rows.line(end // 2))
    is_from_1 = ids.size and ids.min() > 0 and ids.max() == n
    vertices, ends = vertex_positions(ids, n, lambda end: rows.line(end // 2), first=int(is_from_1))
    weights = optional_weights(rows, 2, source)
    weights = np.ones(count) if weights is None else weights
    return from_entries(vertices, ends[::2], ends[1::2], weights, source.directed)


def read_dense_matrix(source: Source) -> Hypergraph:
    names, rows = _split_labels(Lines.of_labels(source).nonblank())
    n = len(names) or len(rows)
    rows.require_sizes(rows.sizes == n, f"the {n} entries of a row of a square matrix")
    if len(rows) != n:
        raise FormatError(f"the matrix names {n} columns, but has {len(rows)} rows")
    values = local_numbers(rows.tokens, rows.line_of_token)
    for cell in np.flatnonzero(values == np.inf)[:1]:
        raise fault(
            rows.line_of_token(cell),
            "infinity in a full matrix may mean no edge, or one that cannot be cut; "
            "write 0 for the first, or list the edges in a table for the second",
        )
    at = np.flatnonzero(values)
    weights = np.ones(len(at)) if source.weight is None else check_weights(values, rows.line_of_token)[at]
    vertices: Labels = range(n)
    if names:
        labels, positions = numbered_tokens(names)
        if len(labels) < n:
            raise FormatError("the labels of the matrix repeat")
        vertices = select(labels, positions)
    return from_entries(vertices, at // n, at % n, weights, source.directed)


def is_dense_matrix(source: Source) -> bool:
    """Whether the text is a square of numbers that no edge list or member list would be."""
    names, rows = _split_labels(whole := Lines.of_labels(source).nonblank())
    n = len(rows)
    if not rows.tokens or not all(map(is_weight, set(rows.tokens))):
        return False
    if names and len(whole.tokens) - len(rows.tokens) >= 2 * n:  # The rows have the labels of the columns.
        return not all(map(is_amount, names)) or (n > 2 and bool(np.all(rows.sizes == n)))
    if n < 3 or np.any(rows.sizes != n):
        return False
    values = local_numbers(rows.tokens, rows.line_of_token).reshape(n, n)
    is_hollow, is_symmetric = not values.diagonal().any(), np.array_equal(values, values.T)
    has_fractions = np.any(values[:, :2] != np.floor(values[:, :2]))
    if has_fractions or (is_hollow and (n > 3 or names or is_symmetric)) or (n > 3 and is_symmetric):
        return True
    is_binary, repeats = np.isin(values, (0, 1)).all(), np.any(np.diff(np.sort(values)) == 0, axis=1)
    if n == 3 and (is_hollow or is_binary):
        raise FormatError(
            "this square may be a matrix or three edges: pass format='matrix' or format='edgelist'"
        )
    return bool(is_binary or (n > 4 and repeats.all()))


def _split_labels(rows: Lines) -> tuple[list[str], Lines]:
    """The labels, if a first row gives them, and the entries. The first column may repeat the labels."""
    if len(rows) < 2:
        return [], rows
    top, rest = rows.row(0), rows.rows(1)
    firsts = rest.pick(rest.columns == 0)
    # With a corner of numbers, this is the first row and column of a symmetric matrix.
    names = top[1:] if len(top) > len(firsts) and not is_amount(top[0]) else top
    if sorted(names) == sorted(firsts) and (names == firsts or rest.sizes.min() > len(names)):
        # The rows may come in another order than the columns.
        place = {name: at for at, name in enumerate(names)}
        order = sorted(range(len(rest)), key=lambda row: place[firsts[row]])
        return names, Lines.of_rows([rest.row(row)[1:] for row in order], rest.line_numbers[order])
    is_heading = top == list(map(str, range(len(top)))) or not any(map(is_amount, top))
    return (top, rest) if is_heading and len(top) == len(rest) else ([], rows)
