"""KONECT's edge lists: a line that gives the kind of network, perhaps one of counts, and the edges."""

import re

import numpy as np

from ...base.validation import Floats, Integers
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels
from ...hypergraph.sides import Sides
from ..adapters.graphs import from_pairs
from ..adapters.weights import is_unsaid, refuse_custom
from ..parsing.lines import Lines, leading_comments
from ..parsing.numbered import check_header_size, check_whole, optional_weights
from ..parsing.source import Source, fault, line_at
from ..parsing.tokens import are_integers, numbered_tokens

KIND = re.compile(
    r"(?:\A\s*|^[ \t]*(?=%[ \t]*\w+[ \t]+\w+[ \t,;]*$))%\s*(sym|asym|bip)\b[ \t,;]*(\w*)", re.I | re.M
)
_COUNTS = re.compile(r".*\s*%[ \t]*(\d{1,18})(?:[ \t]+(\d{1,18})[ \t]+(\d{1,18}))?[ \t,;]*$", re.M)


def read_konect(source: Source, kind: re.Match[str]) -> Hypergraph:
    """`kind` is the match of `KIND` in the file's leading comments."""
    refuse_custom(source.weight, "a KONECT file")
    shape, values, line = kind[1].lower(), kind[2].lower(), line_at(source.text, kind.start(1))
    if values == "dynamic":
        raise fault(line, "a 'dynamic' network lists additions and removals; keep the edges of one moment")
    rows = Lines.of_labels(source).nonblank().without_title()
    rows.require_sizes(rows.sizes >= 2, "a vertex and an edge" if shape == "bip" else "two vertices")
    count = 0
    if counts := _COUNTS.match(leading_comments(source.text), kind.end()):
        check_whole(int(counts[1]), len(rows), line_at(source.text, counts.start(1)))
        check_header_size(line, count := int(counts[2] or 0), 0)
    if shape == "bip":  # The two columns are numbered apart, and a third is about a pin.
        vertices, members = _vertices(rows.pick(rows.columns == 0), count)
        edge_labels, edges = numbered_tokens(rows.pick(rows.columns == 1))
        sides = Sides.from_pins(edges, members, len(edge_labels))
        return Hypergraph._assemble(vertices, sides, sides, None, edge_labels)
    vertices, ends = _vertices(rows.pick(rows.columns < 2), count)
    directed = shape == "asym" if source.directed is None else source.directed
    return from_pairs(
        vertices, ends[::2], ends[1::2], _weights(rows, values, line, source), directed=directed
    )


def _vertices(tokens: list[str], count: int) -> tuple[Labels, Integers]:
    """The vertices are 1..count, even those that no edge meets."""
    labels, positions = numbered_tokens(tokens)
    if 0 < len(labels) < count and are_integers(tokens):
        ids = np.array(labels, np.int64)
        if ids[0] > 0 and ids[-1] <= count:
            return range(1, count + 1), ids[positions] - 1
    return labels, positions


def _weights(rows: Lines, values: str, line: int, source: Source) -> Floats | None:
    """The third column. It is all 1 where it only keeps the place before a column of times."""
    weights = optional_weights(rows, 2, source)
    doubt = {"unweighted": "no weights", "weighted": "ratings", "multiweighted": "ratings"}.get(values)
    if doubt and weights is not None and np.any(weights != 1) and is_unsaid(source.weight):
        raise fault(
            line,
            f"a network that is '{values}' holds {doubt}; weight='weight' reads its third column as weights, "
            "and weight=None ignores it",
        )
    return weights
