"""hMETIS hypergraphs: a line of members for each edge, then perhaps a weight for each vertex."""

import numpy as np

from ...errors import FormatError, escaped, warn
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels
from ...hypergraph.sides import Sides
from ..parsing.numbered import check_header_size, check_row_count, split_header, vertex_positions
from ..parsing.source import Source, can_read, fault
from ..parsing.tokens import check_vertex_weights, check_weights, number_text
from .metis import read_metis


def read_hmetis(source: Source) -> Hypergraph:
    header, line, rows = split_header(source, "edges vertices [code]", range(2, 4))
    m, n, code = [*header, 0][:3]
    check_header_size(line, n, m)
    if code not in (0, 1, 10, 11):
        raise fault(line, f"the weight code is {code}, but must be 0, 1, 10 or 11")
    has_vertex_weights, has_edge_weights = divmod(code, 10)
    fits_metis = 0 < n != m and len(rows.tokens) == 2 * n * (1 + has_edge_weights) + m * has_vertex_weights
    if fits_metis and not source.format and can_read(read_metis, source):
        raise FormatError("this looks like a METIS graph: pass format='metis' or format='hmetis'")
    rows = rows.nonblank()
    promise = f"{m} edges" + (f" and {n} vertex weights" if has_vertex_weights else "")
    check_row_count(rows, m + n * has_vertex_weights, line, promise)

    edges, weight_rows = rows.rows(0, m), rows.rows(m)
    values = edges.values()
    at = np.flatnonzero(edges.columns >= has_edge_weights)
    vertices, members = vertex_positions(values[at], n, lambda pin: edges.line_of_token(at[pin]))
    sides = Sides.from_sizes(edges.sizes - has_edge_weights, members)
    is_weighted = has_edge_weights and source.weight is not None
    edge_weights = check_weights(values[edges.columns == 0], edges.line) if is_weighted else None
    weight_rows.require_sizes(weight_rows.sizes == 1, "one vertex weight")
    vertex_weights = (
        check_vertex_weights(weight_rows.values(), weight_rows.line) if has_vertex_weights else None
    )
    return Hypergraph._assemble(vertices, sides, sides, edge_weights, None, vertex_weights)


def hmetis_text(hypergraph: Hypergraph) -> str:
    if not hypergraph._is_undirected:
        raise FormatError("hMETIS would lose the direction of the edges; write HIF (.json) or a table (.csv)")
    n, m, own = hypergraph.num_vertices, hypergraph.num_edges, hypergraph.vertex_weights
    labels = hypergraph.vertices
    # A partitioner answers by these numbers, so labels that are such numbers must stay.
    are_numbers = set(map(type, labels)) <= {int} and set(labels) == set(range(1, n + 1))
    ids = np.array(labels if are_numbers else range(1, n + 1), np.int64)
    names = [] if are_numbers else _comments("vertex", labels)
    names += [] if hypergraph.edge_labels == range(m) else _comments("edge", hypergraph.edge_labels)
    rows = hypergraph._tails.split(list(map(str, ids.tolist())))
    # An empty edge needs a weight on its line, or the line would be blank.
    has_edge_weights = bool(np.any(hypergraph.edge_weights != 1)) or not all(rows)
    if has_edge_weights:
        rows = [[number_text(w), *row] for w, row in zip(hypergraph.edge_weights.tolist(), rows, strict=True)]
    _warn_of_partitioners(hypergraph)
    code = 10 * (own is not None) + has_edge_weights
    header = f"{m} {n} {code}" if code else f"{m} {n}"
    weights = [] if own is None else map(number_text, own[np.argsort(ids)].tolist())
    return "\n".join([*names, header, *map(" ".join, rows), *weights, ""])


def _comments(owner: str, labels: Labels) -> list[str]:
    return [f"% {owner} {number}: {escaped(repr(label))}" for number, label in enumerate(labels, 1)]


def _warn_of_partitioners(hypergraph: Hypergraph) -> None:
    """Tell of what `read` takes back, but the format's other readers do not."""
    own = hypergraph.vertex_weights
    kinds = hypergraph._with_infinite_as(0).edge_weights, np.zeros(0) if own is None else own
    faults = {
        "infinite weights": hypergraph._is_infinite.any(),
        "weights that are not whole numbers": any(np.any(weights % 1) for weights in kinds),
        "a total weight of 2**31 or more": any(np.sum(weights / 2**31) >= 1 for weights in kinds),
        "empty edges": np.any(hypergraph._tails.sizes == 0),
    }
    if found := [name for name, is_present in faults.items() if is_present]:
        warn(f"the file has {' and '.join(found)}, which Mt-KaHyPar cannot read")
