"""DIMACS graphs: a problem line, then a line for each edge or arc."""

import re
from dataclasses import replace

import numpy as np

from ...base.validation import Floats, brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ..adapters.graphs import from_pairs, is_mirrored
from ..parsing.lines import Lines
from ..parsing.numbered import check_header_size, check_row_count, optional_weights, vertex_positions
from ..parsing.source import Source, fault
from ..parsing.tokens import check_vertex_weights, numbers

PROBLEM = re.compile(
    r"^[ \t]*p[ \t]+([a-z]+)[ \t]+(\d{1,99})[ \t]+(\d{1,99})\b", re.IGNORECASE | re.MULTILINE
)
_COMMENT = re.compile(r"^[ \t]*c", re.IGNORECASE | re.MULTILINE)
# The letter that starts the line of an edge, by problem.
_LETTERS = {"edge": "e", "edges": "e", "col": "e", "sp": "a", "max": "a"}


def read_dimacs(source: Source) -> Hypergraph:
    rows = Lines.of_numbers(replace(source, text=_COMMENT.sub("%", source.text))).nonblank()
    letters = np.array([token[:2].lower() for token in rows.pick(rows.columns == 0)])
    start = int(np.argmax(letters == "p")) if len(rows) else None
    if start is None or not (problem := PROBLEM.match(" ".join(rows.row(start)))):
        raise FormatError("the file has no problem line, such as 'p edge 4 5'")
    line = rows.line(start)
    kind, n, m = problem[1].lower(), int(problem[2]), int(problem[3])
    if kind not in _LETTERS:
        raise fault(line, f"the DIMACS problem {brief(kind)} is not read; only 'edge', 'sp' and 'max' are")
    check_header_size(line, n, m)
    letter, rows, letters = _LETTERS[kind], rows.rows(start + 1), letters[start + 1 :]
    # The lines d, v and x describe a drawing, and n a source, a sink or a vertex weight.
    rows.require_sizes(np.isin(letters, [letter, *"ndvx"]), f"a line that starts with '{letter}', 'n' or 'c'")

    edges = rows.where(letters == letter)
    edges.require_sizes(
        (edges.sizes == 3) | (edges.sizes == 4), f"'{letter}', two vertices and perhaps a weight"
    )
    ids = numbers(edges.pick((edges.columns == 1) | (edges.columns == 2)), lambda end: edges.line(end // 2))
    vertices, ends = vertex_positions(ids, n, lambda end: edges.line(end // 2))
    sources, targets = ends[::2], ends[1::2]
    weights = optional_weights(edges, 3, source)
    directed = letter == "a" or bool(source.directed)
    # The header may count each end of an edge, or count it once though it is listed from both.
    is_doubled = len(edges) == 2 * m and is_mirrored(sources, targets, weights)
    if letter == "a" or not (is_doubled or 2 * len(edges) == m):
        check_row_count(edges, m, line, f"{m} edges")
    own = _vertex_weights(rows.where(letters == "n"), vertices) if letter == "e" else None
    return from_pairs(vertices, sources, targets, weights, directed=directed, vertex_weights=own)


def _vertex_weights(rows: Lines, vertices: range) -> Floats | None:
    if not len(rows):
        return None
    rows.require_sizes(rows.sizes == 3, "'n', a vertex and its weight")
    ids, values = (numbers(rows.pick(rows.columns == column), rows.line) for column in (1, 2))
    _, positions = vertex_positions(ids, len(vertices), rows.line, first=vertices.start)
    weights = np.ones(len(vertices))
    weights[positions] = check_vertex_weights(values, rows.line)
    for row in np.flatnonzero(weights[positions] != values)[:1]:
        raise fault(rows.line(row), f"vertex {vertices[positions[row]]} is given another weight below")
    return weights
