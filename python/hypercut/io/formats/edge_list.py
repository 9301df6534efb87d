"""Edge lists: two labels a line, and perhaps a weight."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.validation import Floats, brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels
from ..adapters.cells import WITHIN_NAME, list_among
from ..adapters.columns import column_named
from ..adapters.graphs import from_pairs
from ..adapters.literals import saved_value
from ..adapters.weights import attribute_weights, is_custom, is_unsaid, refuse_custom, weight_among
from ..parsing.lines import Lines, leading_comments
from ..parsing.numbered import check_whole, optional_weights
from ..parsing.source import Source, fault, line_at
from ..parsing.tokens import numbered_tokens
from .edge_columns import are_names, are_times, split_heading
from .konect import KIND, read_konect
from .table import find_header, read_table

_IS_DIRECTED: dict[str | None, bool] = {"directed": True, "asym": True, "undirected": False, "sym": False}
_SNAP = re.compile(r"^[ \t]*[#%]\s*(directed|undirected)(?:[ \t]+(?:graph|network)\b|[ \t]*$)", re.I | re.M)
_SNAP_EDGE_COUNT = re.compile(r"\bEdges:\s*(\d{1,18})\b", re.IGNORECASE)
_COLUMN_NAMES = re.compile(r"^[ \t]*[#%][ \t]*((?:from|source|src)\w*(?:[ \t,]+\w+){2,})", re.I | re.M)
_STRAY_MARK = re.compile(r"^(?:[(\[{][^)\]}\n]*+|[^(\[{\n]*[)\]}]|[-=<>]{2,}+|\w++:)$", re.MULTILINE)
_SAMPLE = 1000
ATTRIBUTES = re.compile(r"[ \t,](\{(?:['\"].*)?\})[ \t]*$", re.MULTILINE)


def declared_kind(source: Source) -> str | None:
    """The word by which a SNAP or KONECT header gives the direction."""
    comments = leading_comments(source.text) if source.comments else ""
    match = KIND.search(comments) or _SNAP.search(comments)
    return match[1].lower() if match else None


def read_edge_list(source: Source) -> Hypergraph:
    kind, comments = declared_kind(source), leading_comments(source.text) if source.comments else ""
    directed = _IS_DIRECTED.get(kind) if source.directed is None else source.directed
    if (header := find_header(source)) and not header.is_comment:
        return read_table(replace(source, directed=directed))
    if directed and kind in ("undirected", "sym"):
        raise FormatError("the header says undirected; leave out directed=True, or delete that line")
    is_named = is_custom(source.weight) and _COLUMN_NAMES.search(comments)
    if (konect := KIND.search(comments)) and not is_named:
        return read_konect(source, konect)
    if directed is None:
        raise FormatError("nothing says whether this list is directed: pass directed=True or directed=False")
    if has_attributes := "{" in source.text and ATTRIBUTES.search(source.text) is not None:
        source = _with_attributes_as_weights(source)
    names, rows = split_heading(Lines.of_labels(source, keep_gaps=True).nonblank(), source)
    names = names if names or has_attributes else _names_in_comments(comments, rows, source)
    top = rows.rows(0, _SAMPLE)
    # Columns after the third need names, unless they are times, which may have a date, an hour and a zone.
    is_timed = any(are_times(top.pick(top.columns == column)) for column in (2, 3))
    fits = (rows.sizes >= 2) & ((rows.sizes <= 3) | bool(names or source.weight is None or is_timed))
    rows.require_sizes(fits, "two labels and perhaps a weight")
    weights = _weights(rows, names, source)
    if stated := _SNAP_EDGE_COUNT.search(comments):
        check_whole(int(stated[1]), len(rows), line_at(comments, stated.start()))
    tokens = rows.pick(rows.columns < 2)
    if "" in tokens:
        raise fault(rows.line(tokens.index("") // 2), "one of the two labels is empty")
    vertices, ends = numbered_tokens(tokens)
    if doubt := _doubt_about_ends(top, vertices):
        raise FormatError(
            f"{doubt}; name the columns of the vertices 'source' and 'target' in a header, or 'tail' and "
            "'head' if they hold lists"
        )
    return from_pairs(vertices, ends[::2], ends[1::2], weights, directed=directed)


def _names_in_comments(comments: str, rows: Lines, source: Source) -> list[str]:
    """The columns' names, from a comment that starts with the source, or ends the heading with two names."""
    if named := _COLUMN_NAMES.search(comments):
        return re.split(r"[ \t,]+", named[1])
    words = re.findall(r"[^\s,;#%]+", comments.rstrip().rpartition("\n")[2])
    is_known = are_names(words[:2], []) or source.weight in words[2:]
    return words if is_known and len(words) == rows.sizes.max(initial=0) else []


def _weights(rows: Lines, names: list[str], source: Source) -> Floats | None:
    if is_custom(source.weight):
        if not names:
            refuse_custom(source.weight, "this edge list")
        column = column_named(source.weight, names)
        if column < 2:
            raise FormatError(f"weight is {brief(source.weight)}, but that column holds vertices")
        rows.require_sizes(rows.sizes > column, f"a weight in column {column + 1}")
        return optional_weights(rows, column, source)
    if source.weight is None or not np.any(rows.sizes > 2):
        return None
    top = rows.where(rows.sizes > 2).rows(0, _SAMPLE) if rows.sizes.min() == 2 else rows.rows(0, _SAMPLE)
    thirds = top.pick(top.columns == 2)
    if names[2:] and not re.fullmatch(r"[VX]?\d", names[2]):
        found = weight_among(names[2:], lambda at: top.pick(top.columns == at + 2), source.weight, True)
        if found is not None or is_unsaid(source.weight):
            return None if found is None else optional_weights(rows, found + 2, source)
    if is_unsaid(source.weight) and are_times(thirds):
        return None
    if is_unsaid(source.weight) and all(re.fullmatch(r"19\d\d|20[0-4]\d", token) for token in thirds):
        raise fault(
            top.line(0),
            "the third column may be years or weights; weight=None ignores it, and weight='weight' reads it",
        )
    return optional_weights(rows, 2, source)


def _with_attributes_as_weights(source: Source) -> Source:
    """networkx ends each line with a dict of attributes. This leaves only the weight in its place."""
    parsed: dict[str, dict[Any, Any]] = {}
    attributes = []
    for match in ATTRIBUTES.finditer(source.text):
        if match[1] not in parsed:
            parsed[match[1]] = saved_value(match[1])
            if not isinstance(parsed[match[1]], dict):
                raise fault(
                    line_at(source.text, match.start()), f"cannot read the attributes {brief(match[1])}"
                )
        attributes.append(parsed[match[1]])
    weights = iter(attribute_weights(attributes, source.weight) or ())
    text = ATTRIBUTES.sub(lambda match: match[0][0] + "".join(str(next(weights, 1)).split()), source.text)
    return replace(source, text=text, weight=source.weight and "weight")


def _doubt_about_ends(top: Lines, vertices: Labels) -> str | None:
    """Why the first two columns may not be vertices."""
    starts, stops, thirds = (set(top.pick(top.columns == column)) for column in range(3))
    if thirds and are_times(list(starts)) != are_times(list(stops)):
        return "one of the first two columns looks like times"
    is_apart = 10 * len(starts & stops) < len(stops) and len(top) > 2
    is_apart = is_apart and not (len(starts) == 1 and top.tokens[0].isdecimal())  # That is a star.
    if is_apart and thirds and 3 * len(stops & thirds) >= len(stops | thirds) > 2:
        return "the first column looks like a keyword or a time, and the next two like vertices"
    texts = [] if isinstance(vertices, range) else [label for label in vertices if isinstance(label, str)]
    joined = "\n".join(texts)
    if stray := _STRAY_MARK.search(joined):
        return f"{brief(stray[0])} has punctuation that may be no part of a label"
    if ";" in joined or "," in joined:
        tight = (text for text in texts if re.search(r"[;,]\S", WITHIN_NAME.sub("", text)))
        if listed := next(tight, None) or list_among(texts, ";,"):
            return f"{brief(listed)} may be one label or several"
    return None
