"""Edge lists: two labels a line, and perhaps a weight."""

import ast
import re
from dataclasses import replace

import numpy as np

from ...adapters.graphs import from_arcs
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...validation import Floats, brief
from ..parsing.lines import Lines, leading_comments
from ..parsing.source import Source, fault, line_at
from ..parsing.tokens import check_weights, local_numbers, numbered_tokens
from .table import find_header, read_table

_IS_DIRECTED: dict[str | None, bool] = {"directed": True, "asym": True, "undirected": False, "sym": False}
_KONECT = re.compile(r"^\s*%\s*(sym|asym|bip)\b", re.IGNORECASE)
_SNAP = re.compile(r"^[ \t]*[#%]\s*(directed|undirected)(?:[ \t]+(?:graph|network)\b|[ \t]*$)", re.I | re.M)
_SNAP_EDGE_COUNT = re.compile(r"\bEdges:\s*(\d{1,18})\b", re.IGNORECASE)
_COLUMN_NAMES = re.compile(r"^[ \t]*[#%][ \t]*(?:from|source|src)\w*[ \t,]+\w+[ \t,]+(\w+)", re.I | re.M)
ATTRIBUTES = re.compile(r"[ \t,](\{(?:['\"].*)?\})[ \t]*$", re.MULTILINE)


def declared_kind(text: str) -> str | None:
    """The word by which a SNAP or KONECT header gives the direction."""
    comments = leading_comments(text)
    match = _KONECT.match(comments) or _SNAP.search(comments)
    return match[1].lower() if match else None


def read_edge_list(source: Source) -> Hypergraph:
    kind, comments = declared_kind(source.text), leading_comments(source.text)
    directed = _IS_DIRECTED.get(kind) if source.directed is None else source.directed
    if (header := find_header(source.text)) and not header.is_comment:
        return read_table(replace(source, directed=directed))
    if kind == "bip":
        raise fault(1, "a bipartite KONECT file numbers its two columns apart; head them 'edge node' instead")
    if directed is None:
        raise FormatError(
            "nothing says whether this edge list is directed: pass directed=True or directed=False"
        )
    if "{" in source.text:
        source = replace(source, text=ATTRIBUTES.sub(_weight_in_attributes, source.text))
    rows = Lines.of_labels(source).nonblank().without_title(source)
    third = _COLUMN_NAMES.search(comments)
    # Only a header can tell what the columns after the third are.
    is_described = kind in ("sym", "asym") or third is not None
    rows.require_sizes(
        (rows.sizes >= 2) & (is_described | (rows.sizes <= 3)), "two labels and perhaps a weight"
    )
    weights = None
    if third and not third[1].lower().startswith(("weight", "value", "count")) and np.any(rows.sizes > 2):
        source.note(line_at(comments, third.start(1)), f"the column {brief(third[1])} is not read as weights")
    elif np.any(rows.sizes > 2):
        weights = _weights(rows, source)
    if (stated := _SNAP_EDGE_COUNT.search(comments)) and int(stated[1]) != len(rows):
        source.note(
            line_at(comments, stated.start()), f"{stated[1]} edges are stated, but {len(rows)} follow"
        )
    vertices, ends = numbered_tokens(rows.pick(rows.columns < 2))
    if any(isinstance(label, str) and (";" in label or "," in label) for label in vertices):
        source.notes.append("labels with ';' or ',' stay whole; to split them, add the header 'tail head'")
    return from_arcs(vertices, ends[::2], ends[1::2], weights, directed=directed)


def _weights(rows: Lines, source: Source) -> Floats:
    weighted = np.flatnonzero(rows.sizes > 2)
    if len(weighted) < len(rows):
        source.note(rows.line(int(np.argmin(rows.sizes))), "an edge without a weight is given the weight 1")
    weights = np.ones(len(rows))
    weights[weighted] = local_numbers(rows.pick(rows.columns == 2), lambda at: rows.line(weighted[at]))
    return check_weights(weights, rows.line)


def _weight_in_attributes(match: re.Match[str]) -> str:
    """networkx ends each line with a dict of attributes."""
    try:
        return f"{match[0][0]}{ast.literal_eval(match[1]).get('weight', 1)}"
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        raise fault(
            line_at(match.string, match.start()), f"cannot read the attributes {brief(match[1])}"
        ) from None
