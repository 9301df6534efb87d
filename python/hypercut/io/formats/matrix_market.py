"""Matrix Market: a square matrix is a graph, and any other has an edge in each row.

`scipy.io.mmread` would mirror a symmetric matrix, and allocate whatever the header claims.
"""

import re

import numpy as np

from ...base.validation import Floats, Integers, brief
from ...hypergraph import Hypergraph
from ...hypergraph.edge_input import may_be_weights
from ...hypergraph.sides import Sides
from ..adapters.graphs import from_entries, from_pairs, pair_keys
from ..parsing.lines import Lines
from ..parsing.numbered import check_header_size, check_row_count, split_header, vertex_positions
from ..parsing.source import Source, fault, line_at
from ..parsing.tokens import check_weights

BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_KINDS = re.compile(
    r"matrix (coordinate|array) (real|double|(?:unsigned-)?integer|pattern|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)\b"
)
_MOST_EMPTY_ROWS = 10_000_000


def read_matrix_market(source: Source) -> Hypergraph:
    storage, field, symmetry = _kind(source)
    is_dense, is_general = storage == "array", symmetry == "general"
    layout, length = ("rows columns", 2) if is_dense else ("rows columns entries", 3)
    header, line, rows = split_header(source, layout, range(length, length + 1))
    (m, n), rows = header[:2], rows.nonblank()
    diagonal = int(symmetry != "skew-symmetric")
    count = header[2] if not is_dense else m * n if is_general else n * (n - 1) // 2 + n * diagonal
    check_header_size(line, n, max(m, count))
    if m != n and not is_general:
        raise fault(line, f"a {symmetry} matrix must be square, but this one is {m} by {n}")
    if m != n and m > count + _MOST_EMPTY_ROWS:
        raise fault(
            line, f"{m} rows with {count} entries are above the limit of {_MOST_EMPTY_ROWS} empty rows"
        )
    check_row_count(rows, count, line, f"{count} entries")

    places = 0 if is_dense else 2
    parts = {"pattern": int(is_dense), "complex": 2}.get(field, 1)
    expected = ["a row", "a column"][:places] + ["a value", "its imaginary part"][:parts]
    rows.require_sizes(rows.sizes == places + parts, " and ".join(expected))
    entries = rows.values().reshape(count, places + parts)
    values = entries[:, places] if parts else np.ones(count)
    is_nonzero = np.any(entries[:, places:] != 0, axis=1) if parts else np.ones(count, bool)
    if not is_dense:
        vertices, at_row, at_column = _coordinates(entries, m, n, rows)
    else:  # The values run down the columns.
        vertices = range(1, n + 1)
        at_column, at_row = (
            np.divmod(np.arange(count), m or 1) if is_general else np.triu_indices(n, 1 - diagonal)
        )

    if m != n:
        is_in_doubt = np.any(values < 0) or may_be_weights(at_row[is_nonzero], values[is_nonzero])
        if is_in_doubt and source.weight is not None:
            raise fault(
                line,
                "each row is an edge, but its values may be directions or its weight; weight=None reads "
                "them as marks of its members, and Hypergraph.from_incidence takes directions and weights",
            )
        sides = Sides.from_pins(at_row[is_nonzero], at_column[is_nonzero], m)
        return Hypergraph._assemble(vertices, sides, sides)
    kept = is_nonzero if is_dense or source.weight is None else slice(None)
    sources, targets = at_row[kept], at_column[kept]
    weights = (np.ones(count) if source.weight is None else check_weights(values, rows.line))[kept]
    if is_general:
        return from_entries(vertices, sources, targets, weights, source.directed)
    found = from_pairs(vertices, sources, targets, weights, directed=False)
    if found.num_edges == len(sources) and np.any(sources < targets) and np.any(sources > targets):
        is_twice = np.isin(pair_keys(sources, targets), pair_keys(targets, sources)) & (sources != targets)
        for at in np.flatnonzero(is_twice)[:1]:
            raise fault(
                int(rows.line_numbers[kept][at]),
                f"this entry of a {symmetry} matrix is in both triangles; keep one, or mark it 'general'",
            )
    return found


def _kind(source: Source) -> tuple[str, str, str]:
    """The banner's storage, field and symmetry."""
    banner = BANNER.search(source.text)
    line = line_at(source.text, banner.start()) if banner else 1
    kind = banner and _KINDS.match(" ".join(banner[1].lower().split()))
    if not kind:
        raise fault(
            line,
            "expected '%%MatrixMarket matrix', then coordinate or array, then real, integer or pattern, "
            "then general or symmetric" + (f", but found {brief(banner[1].strip())}" if banner else ""),
        )
    if source.weight is not None and (kind[2] == "complex" or kind[3] == "skew-symmetric"):
        raise fault(
            line, f"the values of a {kind[2]} {kind[3]} matrix are no weights; weight=None ignores them"
        )
    return kind[1], kind[2], kind[3]


def _coordinates(entries: Floats, m: int, n: int, rows: Lines) -> tuple[range, Integers, Integers]:
    """The labels of the columns, and each entry's row and column, counted from 0."""
    if m == n:
        vertices, ends = vertex_positions(entries[:, :2].ravel(), n, lambda end: rows.line(end // 2))
        return vertices, ends[::2], ends[1::2]
    first = int(not np.any(entries[:, :2] == 0))
    _, at_row = vertex_positions(entries[:, 0], m, rows.line, first=first, noun="row")
    vertices, at_column = vertex_positions(entries[:, 1], n, rows.line, first=first, noun="column")
    return vertices, at_row, at_column
