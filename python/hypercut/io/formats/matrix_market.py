"""Matrix Market adjacency matrices.

`scipy.io.mmread` would mirror a symmetric matrix, and allocate whatever the header claims.
"""

import re

import numpy as np

from ...adapters.graphs import from_arcs
from ...hypergraph import Hypergraph
from ..parsing.lines import Lines
from ..parsing.numbered import check_header_size, check_row_count, split_header, vertex_positions
from ..parsing.source import Source, fault, line_at
from ..parsing.tokens import check_weights

BANNER = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_KINDS = re.compile(r"matrix (coordinate|array) (real|double|integer|pattern) (general|symmetric)\b")


def read_matrix_market(source: Source) -> Hypergraph:
    banner = BANNER.search(source.text)
    kind = banner and _KINDS.match(" ".join(banner[1].lower().split()))
    if not kind:
        raise fault(
            line_at(source.text, banner.start()) if banner else 1,
            "expected '%%MatrixMarket matrix', then coordinate or array, then real, integer or pattern, "
            "then general or symmetric" + (f", but found '{banner[1].strip()[:80]}'" if banner else ""),
        )
    is_dense, is_symmetric = kind[1] == "array", kind[3] == "symmetric"
    layout, length = ("rows columns", 2) if is_dense else ("rows columns entries", 3)
    header, line, rows = split_header(source, layout, range(length, length + 1))
    n, rows = header[0], rows.nonblank()
    count = header[2] if not is_dense else n * (n + 1) // 2 if is_symmetric else n * n
    check_header_size(line, max(header[:2]), count)
    if header[1] != n:
        raise fault(line, f"an adjacency matrix must be square, but this one is {n} by {header[1]}")
    check_row_count(rows, count, line, f"{count} entries")
    if is_dense:
        return _from_dense(rows, n, is_symmetric)

    width = 2 if kind[2] == "pattern" else 3
    rows.require_sizes(rows.sizes == width, "a row and a column" + " and a value" * (width - 2))
    entries = rows.values().reshape(count, width)
    vertices, ends = vertex_positions(entries[:, :2].ravel(), n, lambda end: rows.line(end // 2), source)
    sources, targets = ends.reshape(count, 2).T
    if is_symmetric and np.any(sources < targets) and np.any(sources > targets):
        source.note(line, "this symmetric matrix has entries in both triangles; each is read as an edge")
    weights = check_weights(entries[:, 2], rows.line) if width == 3 else None
    return from_arcs(vertices, sources, targets, weights, directed=not is_symmetric)


def _from_dense(rows: Lines, n: int, is_symmetric: bool) -> Hypergraph:
    rows.require_sizes(rows.sizes == 1, "one value")
    weights = check_weights(rows.values(), rows.line)
    # The values run down the columns.
    targets, sources = np.triu_indices(n) if is_symmetric else np.indices((n, n)).reshape(2, -1)
    kept = weights > 0
    return from_arcs(range(1, n + 1), sources[kept], targets[kept], weights[kept], directed=not is_symmetric)
