"""METIS graphs: a line of neighbours for each vertex."""

import numpy as np

from ...base.validation import Floats, Integers
from ...hypergraph import Hypergraph
from ..adapters.graphs import from_arcs, pair_keys
from ..parsing.numbered import (
    check_header_size,
    check_row_count,
    only_weights,
    split_header,
    vertex_positions,
)
from ..parsing.source import Source, fault
from ..parsing.tokens import LineOf, check_vertex_weights, check_weights


def read_metis(source: Source) -> Hypergraph:
    header, line, rows = split_header(source, "vertices edges [code [weights per vertex]]", range(2, 5))
    n, m, code, constraints = [*header, 0, 0][:4]
    check_header_size(line, n, m)
    if code not in (0, 1, 10, 11, 100, 101, 110, 111):
        raise fault(line, f"the weight code is {code}, but must be up to three digits, each 0 or 1")
    has_sizes, has_vertex_weights, has_edge_weights = (int(digit) for digit in f"{code:03}")
    if constraints > max(1, has_vertex_weights * len(rows.tokens)):
        raise fault(line, f"the header promises {constraints} weights per vertex, which the file lacks")
    leading = has_sizes + has_vertex_weights * max(constraints, 1)

    # A blank line is a vertex without neighbours, unless each line must start with a weight.
    rows = rows.nonblank() if leading else rows
    if leading:
        check_row_count(rows, n, line, f"{n} vertices")
    elif len(surplus := rows.rows(n).nonblank()):
        raise fault(surplus.line(0), f"the header promises {n} vertices, but the file goes on")
    step = 1 + has_edge_weights
    expected = (
        f"{leading} leading values and then {'pairs of neighbour and weight' if step > 1 else 'neighbours'}"
    )
    rows.require_sizes((rows.sizes >= leading) & ((rows.sizes - leading) % step == 0), expected)

    values = rows.values()
    at = np.flatnonzero((rows.columns >= leading) & ((rows.columns - leading) % step == 0))

    def line_of(arc: int) -> int:
        return rows.line_of_token(at[arc])

    vertices, targets = vertex_positions(values[at], n, line_of)
    sources = rows.token_rows[at]
    is_weighted = has_edge_weights and source.weight is not None
    weights = check_weights(values[at + 1], line_of) if is_weighted else np.ones(len(at))
    _check_symmetry(vertices, sources, targets, weights, line_of)
    once = sources <= targets
    if m not in (once.sum(), len(at) / 2):
        raise fault(line, f"the header promises {m} edges, but the lines hold {once.sum()}")
    own = None
    if has_vertex_weights:  # A vertex's size, before its weights, is no part of a cut.
        columns = values[(rows.columns >= has_sizes) & (rows.columns < leading)]
        each = leading - has_sizes
        own = only_weights(
            check_vertex_weights(columns, lambda at: rows.line(at // each)).reshape(n, each), line, source
        )
    return from_arcs(
        vertices, sources[once], targets[once], weights[once], directed=False, vertex_weights=own
    )


def _check_symmetry(
    vertices: range, sources: Integers, targets: Integers, weights: Floats, line_of: LineOf
) -> None:
    forward, backward = pair_keys(sources, targets), pair_keys(targets, sources)
    out, back = np.lexsort((weights, forward)), np.lexsort((weights, backward))
    for at in np.flatnonzero((forward[out] != backward[back]) | (weights[out] != weights[back]))[:1]:
        arc = out[at] if forward[out[at]] <= backward[back[at]] else back[at]
        here, there = vertices[sources[arc]], vertices[targets[arc]]
        raise fault(
            line_of(arc),
            f"vertex {here} lists {there}, but {there} does not list {here} with the same weight",
        )
