"""Telling a comment in a table from a label that has its mark, by the labels that the other rows show."""

import re
from collections.abc import Iterator

from ..adapters.cells import cell_members
from ..parsing.lines import comment_or_label

_COMMENT = re.compile(r"(?:^|\s)[#%](?:\s|$)")
_Row = tuple[int, list[str], set[int]]


def without_comments(rows: list[_Row], width: int, columns: set[int]) -> Iterator[_Row]:
    """`rows` are those of `delimited_rows`, and `columns` the positions that hold labels."""
    certain = {
        cell
        for _, row, _ in rows
        for at, cell in enumerate(() if _COMMENT.match(row[0].strip()) else map(str.strip, row))
        if at in columns
        and not (_COMMENT.search(cell, 1) if at == width - 1 else at == 0 and cell[:1] in "#%")
    }
    labels = {str(member) for cell in certain for member in cell_members(cell, ";")}
    are_numbers = all(map(str.isdecimal, labels)) and any(row[0].strip().isdecimal() for _, row, _ in rows)
    labels |= certain
    for line, row, quoted in rows:
        first = row[0].strip()
        if first.startswith(("#", "%")) and 0 not in quoted and first not in labels:
            is_spaced, is_vertex = _COMMENT.match(first), 0 in columns and first.lstrip("#% ") in labels
            is_short = len(row) < width and not "".join(row[1:]).strip()
            is_row = 0 in columns and len(row) == width and any(row[at].strip() in labels for at in columns)
            if is_short or (are_numbers and 0 in columns) or (is_spaced and (is_vertex or not is_row)):
                continue
            if is_spaced or is_vertex:
                raise comment_or_label(first, line)
        for at, cell in enumerate(row[width - 1 :], width - 1):
            if at not in quoted and cell.strip() not in labels and (mark := _COMMENT.search(cell)):
                row, rest = [*row[:at], cell[: mark.start()]], cell[mark.end() :].strip()
                is_known = are_numbers or set(cell_members(row[-1].strip(), ";")) <= labels
                if at in columns and (not is_known or not rest or rest.isdecimal()):
                    raise comment_or_label(cell, line)
                break
        yield line, row, quoted
