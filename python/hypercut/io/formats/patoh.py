"""PaToH hypergraphs: a line of cells for each net, then perhaps the cells' weights."""

import numpy as np

from ...hypergraph import Hypergraph
from ...hypergraph.sides import Sides
from ..parsing.numbered import (
    check_header_size,
    check_row_count,
    only_weights,
    split_header,
    vertex_positions,
)
from ..parsing.source import Source, fault
from ..parsing.tokens import check_vertex_weights, check_weights


def read_patoh(source: Source) -> Hypergraph:
    header, line, rows = split_header(source, "base cells nets pins [scheme [constraints]]", range(4, 7))
    base, n, m, pins, scheme, constraints = [*header, 0, 0][:6]
    check_header_size(line, n, m)
    if base > 1:
        raise fault(line, f"the index base is {base}, but must be 0 or 1")
    if scheme > 3:
        raise fault(line, f"the weighting scheme is {scheme}, but must be 0, 1, 2 or 3")
    has_costs, has_cell_weights = divmod(scheme, 2)
    rows = rows.nonblank()
    nets, weight_rows = rows.rows(0, m), rows.rows(m)
    check_row_count(nets if has_cell_weights else rows, m, line, f"{m} nets")

    values = nets.values()
    at = np.flatnonzero(nets.columns >= has_costs)
    if len(at) != pins:
        raise fault(line, f"the header promises {pins} pins, but the nets hold {len(at)}")
    vertices, members = vertex_positions(values[at], n, lambda pin: nets.line_of_token(at[pin]), first=base)
    sides = Sides.from_sizes(nets.sizes - has_costs, members)
    is_weighted = has_costs and source.weight is not None
    costs = check_weights(values[nets.columns == 0], nets.line) if is_weighted else None
    cell_weights = None
    if has_cell_weights:
        each = max(constraints, 1)
        if len(weight_rows.tokens) != n * each:
            raise fault(
                line,
                f"the header promises {n * each} cell weights, but {len(weight_rows.tokens)} follow the nets",
            )
        columns = check_vertex_weights(weight_rows.values(), weight_rows.line_of_token)
        cell_weights = only_weights(columns.reshape(n, each if n else 1), line, source)
    return Hypergraph._assemble(vertices, sides, sides, costs, None, cell_weights)
