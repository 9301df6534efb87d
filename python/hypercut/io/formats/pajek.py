"""Pajek networks: numbered vertices, then sections of arcs and edges."""

import re
from typing import NamedTuple

import numpy as np

from ...base.validation import Floats, Integers, brief
from ...errors import FormatError, warn
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, select
from ..adapters.graphs import from_pairs
from ..parsing.lines import Lines
from ..parsing.numbered import check_header_size, check_whole, vertex_positions
from ..parsing.source import Source, fault
from ..parsing.tokens import check_weights, is_number, local_numbers, numbered_tokens, numbers

HEADING = re.compile(
    r"^[ \t]*\*[ \t]*(?:vertices[ \t]+\d|(?:vertices|(?:arcs|edges)(?:list)?|links)[ \t\d]*(?:[%#].*)?$)",
    re.IGNORECASE | re.MULTILINE,
)
_FIELD = re.compile(r'"([^"]*+)"|([%#].*)|(\S+)')
_CHARACTER = re.compile(r"&#(\d{1,6});")
# What may follow a vertex's label in place of coordinates, and a link's ends in place of a weight.
_VERTEX_OPTION = re.compile(
    r"\[.*|ellipse|box|diamond|triangle|cross|empty|house|man|woman|s_size|[xy]_fact|phi|[rq]|[ibl]c|bw"
    r"|l[ar]|lphi|fos|font|sh|url",
    re.IGNORECASE,
)
_LINK_OPTION = re.compile(r"[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]", re.IGNORECASE)
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
# A project file may go on with these, each with a *Vertices line of its own.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    line: int
    name: str
    arguments: list[str]
    rows: Lines
    is_relation: bool


class _Links(NamedTuple):
    """The two vertex numbers of each link in a row, with its weight and its line."""

    ends: Floats
    weights: Floats
    lines: Integers


def read_pajek(source: Source) -> Hypergraph:
    listing, *sections = _network(source)
    listed = numbers(listing.rows.pick(listing.rows.columns == 0), listing.rows.line, "a vertex number")
    sizes = listing.arguments[:2] or [str(len(listed))] * bool(len(listed))  # Infomap leaves the count out.
    if not sizes or not all(size.isdecimal() and len(size) < 100 for size in sizes):
        raise fault(listing.line, "expected the number of vertices after *Vertices")
    n, first_mode = int(sizes[0]), int(sizes[1]) if sizes[1:] else 0
    check_header_size(listing.line, n, 0)
    if not sections and 0 < len(listed) < n:
        raise fault(listing.line, f"only {len(listed)} of {n} vertices follow; the file may be cut short")
    if first_mode > n:
        raise fault(listing.line, f"the first mode has {first_mode} vertices, but there are {n} in all")

    found = [_links(section, n, first_mode, source) for section in sections]
    nothing = _Links(np.zeros((0, 2)), np.zeros(0), np.zeros(0, np.int64))
    ends, weights, lines = (np.concatenate(parts) for parts in zip(nothing, *found, strict=True))
    are_arcs = [own.name.startswith("arcs") or (own.name == "matrix" and not first_mode) for own in sections]
    directed = np.repeat(np.array(are_arcs, bool), np.array([len(links.lines) for links in found], np.int64))
    # The listed vertices help to tell whether the numbers start at 0.
    all_lines = np.concatenate((listing.rows.line_numbers, np.repeat(lines, 2)))
    ids, positions = vertex_positions(
        np.concatenate((listed, ends.ravel())), n, lambda at: int(all_lines[at])
    )
    sources, targets = positions[len(listed) :].reshape(-1, 2).T
    vertices = _labels(listing, ids, positions[: len(listed)])
    own = None if source.weight is None else check_weights(weights, lambda at: int(lines[at]))
    return from_pairs(vertices, sources, targets, own, directed=directed)


def _network(source: Source) -> list[_Section]:
    """The section of vertices, and then the sections of links."""
    kept: list[_Section] = []
    in_other_data = False
    for section in _sections(source):
        in_other_data = section.name in _OTHER_DATA or (in_other_data and section.name == "vertices")
        is_remark = not len(section.rows) and not kept and section.name not in ("vertices", *_LINKS)
        if in_other_data or is_remark or section.name in ("network", "description", "date"):
            continue
        if section.name == "vertices" and kept:
            raise fault(section.line, "a second network starts here, but a file must hold one")
        if section.name not in (_LINKS if kept else ["vertices"]):
            expected = "*Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix" if kept else "*Vertices"
            raise fault(section.line, f"expected {expected}, but found {brief('*' + section.name)}")
        kept.append(section)
    if not kept:
        raise FormatError("the file has no line '*Vertices n'")
    return kept


def _sections(source: Source) -> list[_Section]:
    headings: list[tuple[int, list[str], list[list[str]], list[int]]] = []
    for line, text in enumerate(source.text.split("\n"), 1):
        is_heading = text.lstrip().startswith("*")
        is_vertex = not is_heading and bool(headings) and headings[-1][1][0].lower() == "vertices"
        fields = _fields(text.lstrip()[1:] if is_heading else text, line, is_vertex)
        if is_vertex and fields[2:] and text.count('"') != 2 and not _follows_label(fields[2]):
            raise fault(
                line,
                f"{brief(fields[2])} may be part of the label {brief(fields[1])}; a label with spaces needs "
                "double quotes around it, and &#34; for those in it",
            )
        if is_heading:
            headings.append((line, fields or [""], [], []))
        elif fields and headings:
            headings[-1][2].append(fields)
            headings[-1][3].append(line)
    return [
        _Section(line, name.lower().partition(":")[0], rest, Lines.of_rows(rows, lines), ":" in name)
        for line, (name, *rest), rows, lines in headings
    ]


def _follows_label(field: str) -> bool:
    return is_number(field.replace(",", ".")) or _VERTEX_OPTION.fullmatch(field) is not None


def _fields(text: str, line: int, is_vertex: bool) -> list[str]:
    """The words and quoted texts before any comment. networkx leaves a label such as #a unquoted."""
    if '"' not in text and "%" not in text and "#" not in text:
        return text.split()
    fields: list[str] = []
    for match in _FIELD.finditer(text):
        if match[2] and is_vertex and len(fields) in (1, 2) and not match[2][1:2].isspace():
            return [*fields, *match[2].split()]
        if match[2]:
            break
        if match[3] and match[3].startswith('"'):
            raise fault(line, "a quote is not closed")
        fields.append(match[3] or _CHARACTER.sub(_character, match[1]))
    return fields


def _character(reference: re.Match[str]) -> str:
    """Pajek writes quotes and letters beyond ASCII by their numbers."""
    return reference[0] if 0xD800 <= int(reference[1]) < 0xE000 else chr(int(reference[1]))


def _links(section: _Section, n: int, first_mode: int, source: Source) -> _Links:
    rows = section.rows
    if section.name == "matrix":
        height, width = (first_mode, n - first_mode) if first_mode else (n, n)
        if len(rows.tokens) != height * width:
            raise fault(
                section.line, f"the matrix must be {height} by {width}, but has {len(rows.tokens)} entries"
            )
        values = local_numbers(rows.tokens, rows.line_of_token)
        at = np.flatnonzero(values)
        ends = np.column_stack((at // (width or 1) + 1, at % (width or 1) + 1 + first_mode))
        return _Links(ends.astype(np.float64), values[at], rows.line_numbers[rows.token_rows[at]])
    if section.name.endswith("list"):
        ids = numbers(rows.tokens, rows.line_of_token, "a vertex number")
        at = np.flatnonzero(rows.columns > 0)
        pairs = np.column_stack((ids[at - rows.columns[at]], ids[at]))
        return _Links(np.abs(pairs), np.copysign(1.0, ids[at]), rows.line_numbers[rows.token_rows[at]])
    stated = section.arguments[0] if section.arguments else ""
    if stated.isdecimal() and len(stated) < 100 and not section.is_relation:
        check_whole(int(stated), len(rows), section.line)
    return _pairs(rows, source)


def _pairs(rows: Lines, source: Source) -> _Links:
    """Lines of two vertices and perhaps a weight, among a relation's number, times and drawing options."""
    ends: list[str] = []
    weights: list[str] = []
    for row in range(len(rows)):
        fields = rows.row(row)
        if fields[0].endswith(":"):
            fields = fields[1:]
        if len(fields) < 2:
            raise fault(rows.line(row), f"expected two vertices, but found {brief(' '.join(fields))}")
        ends += fields[:2]
        third = fields[2] if len(fields) > 2 and source.weight is not None else "1"
        is_option = third.startswith("[") or (len(fields) > 3 and _LINK_OPTION.fullmatch(third))
        weights.append("1" if is_option else third)
    ids = numbers(ends, lambda end: rows.line(end // 2), "a vertex number")
    return _Links(ids.reshape(-1, 2), local_numbers(weights, rows.line), rows.line_numbers)


def _labels(listing: _Section, ids: range, positions: Integers) -> Labels:
    rows = listing.rows
    order = np.argsort(positions, kind="stable")
    for at in np.flatnonzero(np.diff(positions[order]) == 0)[:1]:
        raise fault(rows.line(order[at + 1]), f"vertex {ids[positions[order[at]]]} is listed twice")
    names = rows.pick(rows.columns == 1)
    if not names:
        return ids
    labels, found = numbered_tokens(names)
    if len(labels) == len(ids):
        return select(labels, found[order])
    warn("vertex labels are missing or repeat, so the numbers are used as labels")
    return ids
