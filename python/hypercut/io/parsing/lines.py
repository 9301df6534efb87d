"""Text as lines of fields, without its comments."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, compress
from typing import Self

import numpy as np

from ...base.validation import Floats, Integers, Mask, brief
from ...errors import FormatError
from ...hypergraph.sides import offsets_of
from ..adapters.cells import WITHIN_NAME
from ..adapters.columns import is_header
from .delimited import delimited_rows
from .source import Source, fault
from .tokens import are_integers, is_number, numbers

_LEADING_COMMENTS = re.compile(r"(?:[^\S\n]*+(?:[#%].*+)?+\n)*+")
_MARK = re.compile("[#%]")
_MARK_OUTSIDE_QUOTES = re.compile(r'(?<![^\s,;])"[^"]*+"|(?<!\S)([#%])')
# A mark with a word on it, such as #rust or the end of Part #2, may belong to a label.
_TAG = re.compile(r"[#%](?:\w|[^\x00-\x7f\s])[^\s,;]*")

#: The number of each line with a comment, what stands before the comment, and the comment.
_Comments = list[tuple[int, str, str]]


@dataclass(frozen=True)
class Lines:
    """Row `i` is line `line_numbers[i]` of the file, and holds the next `sizes[i]` of `tokens`."""

    tokens: list[str]
    sizes: Integers
    line_numbers: Integers

    @classmethod
    def of_numbers(cls, source: Source) -> Self:
        """Fields between white space. `%` and `#` start a comment anywhere. Blank lines are rows too."""
        lines, line_numbers, _ = _without_comments(source.text, lambda line: _MARK.split(line, 1)[0])
        return cls._split_on_space(lines, line_numbers)

    @classmethod
    def of_labels(cls, source: Source, *, keep_gaps: bool = False) -> Self:
        """Fields between the delimiter that the file uses. `%` and `#` start a comment after white space.

        `keep_gaps` keeps an empty cell before a filled one, where columns have a meaning.
        """
        delimiter = _delimiter(source)
        cut = partial(_before_comment, delimiter=delimiter) if source.comments else str
        lines, line_numbers, comments = _without_comments(source.text, cut)
        text = "\n".join(lines)
        if '"' in text or (delimiter and (" " in text or delimiter != "\t")):
            found = cls.of_rows(_cells(lines, line_numbers, delimiter, keep_gaps), line_numbers)
        else:
            found = cls._split_on_space(lines, line_numbers)
        if comments and re.search(r"[^\W\deE]|\b[eE]\b", text):  # No number starts with a mark.
            _check_comments(comments, found, delimiter)
        return found

    @classmethod
    def of_rows(cls, rows: list[list[str]], line_numbers: Integers | list[int]) -> Self:
        sizes = np.array([len(row) for row in rows], np.int64)
        return cls(list(chain.from_iterable(rows)), sizes, np.asarray(line_numbers, np.int64))

    @classmethod
    def _split_on_space(cls, lines: list[str], line_numbers: Integers) -> Self:
        sizes = np.fromiter(map(len, map(str.split, lines)), np.int64, len(lines))
        return cls(" ".join(lines).split(), sizes, line_numbers)

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def offsets(self) -> Integers:
        return offsets_of(self.sizes)

    def row(self, index: int) -> list[str]:
        return self.tokens[self.offsets[index] : self.offsets[index + 1]]

    def rows(self, start: int, stop: int | None = None) -> "Lines":
        start, stop, _ = slice(start, stop).indices(len(self))
        tokens = self.tokens[self.offsets[start] : self.offsets[stop]]
        return Lines(tokens, self.sizes[start:stop], self.line_numbers[start:stop])

    def where(self, chosen: Mask) -> "Lines":
        return Lines(self.pick(chosen[self.token_rows]), self.sizes[chosen], self.line_numbers[chosen])

    def nonblank(self) -> "Lines":
        return Lines(self.tokens, self.sizes[self.sizes > 0], self.line_numbers[self.sizes > 0])

    def without_title(self) -> "Lines":
        """Skip a first row of words where the next rows, or their first two columns, are all integers."""
        if len(self) < 3 or are_integers(self.row(0)[:1]):
            return self
        first, rest = self.row(0), self.rows(1)
        ends = rest.pick(rest.columns < 2)
        is_shaped = len(first) in rest.sizes and all(map(is_number, first[1:]))
        is_edge = is_shaped and (len(first) > 2 or first[-1] in ends)
        return self if is_edge or not are_integers(ends) else rest

    def line(self, row: int) -> int:
        return int(self.line_numbers[row])

    def line_of_token(self, position: int) -> int:
        return self.line(int(np.searchsorted(self.offsets, position, side="right")) - 1)

    @cached_property
    def token_rows(self) -> Integers:
        """The row of each token."""
        return np.repeat(np.arange(len(self)), self.sizes)

    @cached_property
    def columns(self) -> Integers:
        """Each token's place within its row."""
        return np.arange(len(self.tokens)) - self.offsets[self.token_rows]

    def pick(self, chosen: Mask) -> list[str]:
        return self.tokens if chosen.all() else [self.tokens[at] for at in np.flatnonzero(chosen).tolist()]

    def values(self) -> Floats:
        return numbers(self.tokens, self.line_of_token)

    def require_sizes(self, fits: Mask, expected: str) -> None:
        for row in np.flatnonzero(~fits)[:1]:
            raise fault(self.line(row), f"expected {expected}, but found {brief(' '.join(self.row(row)))}")


def leading_comments(text: str) -> str:
    """The comments and blank lines at the top of a file."""
    match = _LEADING_COMMENTS.match(text)
    return match[0] if match else ""


def _before_comment(line: str, delimiter: str | None) -> str:
    """A tag within a delimited cell is part of its label, as in Part #2."""
    for mark in _MARK_OUTSIDE_QUOTES.finditer(line):
        before, comment = line[: mark.start()], line[mark.start() :]
        is_in_cell = delimiter and before.strip() and _TAG.match(comment) and not _ends_in_number(before)
        is_label = is_in_cell and (
            comment[1].isdigit() or str(delimiter) in comment or before.rstrip(" ")[-1] == delimiter
        )
        if mark[1] and not is_label:
            return before
    return line


def _check_comments(comments: _Comments, rows: Lines, delimiter: str | None) -> None:
    """Refuse a comment that would do as a row, or as the end of one."""
    labels, widths = set(rows.tokens), set(rows.sizes.tolist()) - {0}
    is_even, widest = len(widths) == 1 and len(rows) > 1, max(widths, default=0)
    for number, before, comment in comments:
        tag, cells = _TAG.match(comment), list(map(str.strip, comment.split(delimiter)))
        if not before.strip():
            is_known = any(cell in labels and not is_number(cell) for cell in cells)
            is_known = is_known or (len(cells) == widest == 3 and is_number(cells[2]))
            is_row = is_known and len(cells) <= widest and cells[0][1:] not in labels
            may_be_data = cells[0] in labels or (bool(tag) and is_row and not is_header(cells))
        elif delimiter and not _ends_in_number(before) and re.fullmatch(r"[#%] *\d*", cells[0]):
            may_be_data = True
        elif delimiter:
            may_be_data = bool(tag or cells[1:]) and delimiter not in before
        else:
            may_be_data = bool(tag) and not (is_even and len(before.split()) > 1)
        if may_be_data:
            raise comment_or_label(cells[0], number)


def comment_or_label(text: str, line: int) -> FormatError:
    advice = "comments=False reads it as a label, and if it is a comment, delete it"
    return fault(line, f"{brief(text)} may be a comment or belong to a label; {advice}")


def _ends_in_number(text: str) -> bool:
    """Whether the last cell is a number, so that no name can go on after it."""
    return is_number(re.split(r"[\t;,]", text.rstrip())[-1])


def _without_comments(text: str, cut: Callable[[str], str]) -> tuple[list[str], Integers, _Comments]:
    """The lines that are more than a comment, their numbers, and the comments. `cut` gives what stays."""
    lines, comments = text.removesuffix("\n").split("\n") if text else [], []
    kept = np.ones(len(lines), bool)
    last = max(text.rfind("#"), text.rfind("%"))
    for index, line in enumerate(lines[: text.count("\n", 0, last) + 1] if last >= 0 else ()):
        if ("#" in line or "%" in line) and (before := cut(line)) != line:
            lines[index], kept[index] = before, bool(before.strip())
            comments.append((index + 1, before, line[len(before) :]))
    return list(compress(lines, kept.tolist())), np.flatnonzero(kept) + 1, comments


def _delimiter(source: Source) -> str | None:
    """What splits the fields, unless white space does."""
    text = source.text[len(leading_comments(source.text)) :] if source.comments else source.text
    text = re.sub(r'"[^"\n]*"', "_", text) if '"' in text else text
    if source.comments and ("#" in text or "%" in text):
        text = re.sub(r"(?m)^[ \t]*[#%].*\n?|(?<!\S)[#%](?!\w).*", "", text)
    text = WITHIN_NAME.sub("_", text) if all(mark in text for mark in ",- ") else text
    delimiter = next((mark for mark in "\t;," if mark in text), None)
    return delimiter if delimiter and not _is_split_by_space(text, delimiter) else None


def _cells(lines: list[str], numbers: Integers, delimiter: str | None, keep_gaps: bool) -> list[list[str]]:
    """The cells of each line. A spreadsheet pads short rows with empty ones, and may leave a column empty."""
    rows = []
    for line, number in zip(lines, numbers.tolist(), strict=True):
        cells = line.split(delimiter)
        if '"' in line:
            cells = next(delimited_rows(line if delimiter else " ".join(cells), delimiter or " ", number))[1]
        rows.append(list(map(str.strip, cells)))
    if not keep_gaps or delimiter == "\t":  # Tabs also align columns.
        return [list(filter(None, row)) for row in rows]
    if any("" in row for row in rows):
        filled = {at for row in rows for at, text in enumerate(row) if text}
        rows = [[text for at, text in enumerate(row) if at in filled] for row in rows]
        for row in rows:
            while row and not row[-1]:
                row.pop()
    return rows


def _is_split_by_space(text: str, delimiter: str) -> bool:
    """Whether spaces split the fields, and `delimiter` is only padding or a part of some field."""
    sample = [line.strip() for line in text.split("\n", 1000)[:1000]]
    if any(" " in line and delimiter not in line for line in sample[1:]):
        return sum(delimiter in line for line in sample) <= sum(" " in line for line in sample)
    # Numbers hold no spaces, so "1 2\t3" and "1 2 0,5" have three fields.
    return any(re.match(r"\d+ +\d+(\s|$)", line) for line in sample)
