"""Reading delimited tables with a header: tails and heads, incidences, or sources and targets."""

import re
from collections.abc import Sequence
from itertools import chain, islice, repeat
from typing import NamedTuple

import numpy as np

from ...base.validation import Floats, Integers, brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, numbered
from ..adapters.columns import EXPECTED, NAME_THEM, find_columns, is_header, with_unnamed_columns
from ..adapters.tables import Table, from_table
from ..parsing.delimited import delimited_rows
from ..parsing.source import Source, fault
from ..parsing.spreadsheet import unguarded
from ..parsing.tokens import local_numbers, numbered_tokens
from .table_comments import without_comments

_TITLE_LINES = 100
_LABELS = ("tail", "head", "source", "target", "edge", "node", "id")
_OUR_HEADERS = (["tail", "head", "weight"], ["tail", "head", "id", "weight"])
_TOTALS = re.compile(r"(grand )?(total|sum)s?:?", re.IGNORECASE)

# The cells of each column, and the line on which each row starts.
_Columns = tuple[list[list[str]], Sequence[int]]


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    is_comment: bool


def find_header(source: Source) -> Header | None:
    """The first line that names the columns. Failing that, the last comment that does."""
    in_comment = None
    for line, content in enumerate(source.text[:1_000_000].split("\n", _TITLE_LINES)[:_TITLE_LINES], 1):
        # "#" alone is also a common name for a column of row numbers.
        marker = re.match(r"\s*[#%]++(?![,;])", content) if source.comments else None
        start = marker.end() if marker else 0
        header = _as_header(line, content[start:100_000], bool(marker), source)
        if header and len(content) > 100_000:
            header = _as_header(line, source.text.split("\n", line)[line - 1][start:], bool(marker), source)
        if header and not marker:
            return header
        in_comment = header or in_comment
    return in_comment


def _as_header(line: int, content: str, is_comment: bool, source: Source) -> Header | None:
    options = source.table
    for delimiter in "\t,;| ":
        cells = " ".join(content.split()) if delimiter == " " else content
        try:
            _, names, quoted = next(delimited_rows(cells, delimiter), (line, [], set()))
        except FormatError:
            names, quoted = cells.split(delimiter), set()
        if source.comments:
            names = _before_comment(names, quoted, (source.weight, *options.named.values()))
        names = [name.lstrip(" ") for name in names]
        # A sentence that mentions a tail and a head is a title.
        is_sentence = bool({"and", "of"} & set(names)) or not (options.named or is_header(names[:3]))
        if is_header(names, options) and not (delimiter == " " and is_sentence):
            return Header(line, delimiter, names, is_comment)
    return None


def _before_comment(names: list[str], quoted: set[int], asked: tuple[object, ...]) -> list[str]:
    """The names in a header. One that is quoted or was asked for, such as "# mails", starts no comment."""
    for index, name in enumerate(names):
        comment = re.search(r"\s[#%](?:\s|$)|^[#%]$" if index else r"\s[#%](?:\s|$)", name)
        if comment and index not in quoted and name.strip() not in asked:
            return [*names[:index], *filter(None, [name[: comment.start()]])]
    return names


def read_table(source: Source) -> Hypergraph:
    header = find_header(source)
    if header is None:
        first = source.text.lstrip().partition("\n")[0]
        ends = [brief(name) for role, name in source.table.named.items() if role != "id"]
        wanted = f"a column {' and '.join(ends)}" if ends else f"{EXPECTED} ({NAME_THEM})"
        raise FormatError(
            f"no header in the first {_TITLE_LINES} lines has {wanted}; the top is {brief(first)}"
        )
    *titles, _, body = (source.text + "\n").split("\n", header.line)
    if header.delimiter == " ":
        body = re.sub(r"(?m)^ +", "", body.replace("\t", " "))
    for _, row, quoted in islice(delimited_rows(body, header.delimiter, header.line + 1), 1):
        if len(row) == len(header.names) + 1 and 0 in quoted and row[0].isdecimal() and row[-1]:
            header = header._replace(names=["", *header.names])  # R gives its row names no heading.
    positions = find_columns(header.names, source.weight, source.table)
    cells, lines = _plain_columns(body, header) or _checked_columns(body, header, positions, source)
    positions = with_unnamed_columns(
        header.names, positions, lambda at: list(filter(str.strip, cells[at])), source.weight, source.directed
    )
    _check_titles(titles, header, [cells[at] for role, at in positions.items() if role in _LABELS], source)
    columns = {role: list(map(str.strip, cells[index])) for role, index in positions.items()}
    weights = _weights(columns.pop("weight"), lines, header.delimiter) if "weight" in columns else None
    last = [column[-1] for column in columns.values() if lines and column[-1]]
    if _TOTALS.fullmatch(" ".join(last)):
        raise fault(lines[-1], "this looks like a row of totals and not an edge; delete it")
    may_be_ours = header.line == 1 and header.names in _OUR_HEADERS
    table = Table(columns, weights, lambda row: f"line {lines[row]}", _numbered, source.table, may_be_ours)
    return from_table(table, source.directed)


def _check_titles(titles: list[str], header: Header, columns: list[list[str]], source: Source) -> None:
    """Refuse a line above the header that is as wide as a row, and names one of the table's labels."""
    labels: set[str] = set()
    for line, title in enumerate(titles, 1):
        cells = [cell.strip(' "') for cell in title.split(header.delimiter) if cell.strip()]
        if len(cells) == len(header.names) and not (source.comments and cells[0].startswith(("#", "%"))):
            labels = labels or set(map(str.strip, chain(*columns)))
            if not labels.isdisjoint(cells):
                raise fault(line, f"{brief(title)} may be a row; move it below the header, or delete it")


def _plain_columns(body: str, header: Header) -> _Columns | None:
    """A quick split for the common table, in which every line is a full row without quotes or comments."""
    if header.delimiter == " " or any(mark in body for mark in '"#%'):
        return None
    lines, width = body.rstrip("\n").split("\n"), len(header.names)
    if set(map(str.count, lines, repeat(header.delimiter))) != {width - 1}:
        return None
    cells = header.delimiter.join(lines).split(header.delimiter)
    if not {"", header.names[0].strip()}.isdisjoint(map(str.strip, cells[::width])):
        return None
    first = header.line + 1
    return [cells[index::width] for index in range(width)], range(first, first + len(lines))


def _checked_columns(body: str, header: Header, positions: dict[str, int], source: Source) -> _Columns:
    """Split row by row, skipping empty rows, comments and repeats of the header."""
    width, needed = len(header.names), max(at for role, at in positions.items() if role != "type") + 1
    has_comments = source.comments and ("#" in body or "%" in body)
    names, rows, lines = list(map(str.strip, header.names)), [], []
    found = delimited_rows(body, header.delimiter, header.line + 1)
    columns = {at for role, at in positions.items() if role in _LABELS}
    for line, row, _ in without_comments(list(found), width, columns) if has_comments else found:
        if not "".join(row).strip() or (row[0].strip() == names[0] and list(map(str.strip, row)) == names):
            continue
        if len(row) != width and (len(row) < needed or "".join(row[width:]).strip()):
            raise fault(line, f"the header has {width} cells, but this row has {len(row)}: {brief(row)}")
        rows.append(row + [""] * (width - len(row)))
        lines.append(line)
    return [[row[index] for row in rows] for index in range(width)], lines


def _weights(cells: list[str], lines: Sequence[int], delimiter: str) -> Floats:
    filled = [row for row, cell in enumerate(cells) if cell]
    weights = np.full(len(cells), np.nan)
    weights[filled] = local_numbers(
        [cell for cell in cells if cell], lambda at: lines[filled[at]], comma_is_decimal=delimiter == ";"
    )
    return weights


def _numbered(tokens: list[str]) -> tuple[Labels, Integers]:
    return numbered(list(map(unguarded, tokens))) if "'" in "".join(tokens) else numbered_tokens(tokens)
