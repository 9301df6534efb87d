"""Text as lines of fields, without its comments."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from ...base.validation import Floats, Integers, Mask, brief
from ...hypergraph.sides import offsets_of
from ..adapters.columns import is_header
from .delimited import QUOTED
from .source import Source, fault
from .tokens import are_integers, is_number, numbers

_LEADING_COMMENTS = re.compile(r"(?:[^\S\n]*+(?:[#%].*+)?+\n)*+")
_QUOTED_OR_BARE = re.compile(rf"{QUOTED}|(\S+)")
_MARK = re.compile("[#%]")
_MARK_OUTSIDE_QUOTES = re.compile(r'(?<![^\s,;])"[^"]*+"|(?<!\S)([#%])')
# A mark with a word on it, such as #rust or the end of Part #2, may belong to a label.
_TAG = re.compile(r"[#%](?:\w|[^\x00-\x7f\s])[^\s,;]*")
# The commas of 2,3-bisphosphoglycerate are no sign of a delimiter.
LOCANTS = re.compile(r"(?<![\w,])\d\d?'?(?:,\d\d?'?)++-(?=[^\W\d])")


@dataclass(frozen=True)
class Lines:
    """Row `i` is line `line_numbers[i]` of the file, and holds the next `sizes[i]` of `tokens`."""

    tokens: list[str]
    sizes: Integers
    line_numbers: Integers

    @classmethod
    def of_numbers(cls, source: Source) -> Self:
        """Fields between white space. `%` and `#` start a comment anywhere. Blank lines are rows too."""
        lines, line_numbers = _without_comments(source.text, lambda line, _: _MARK.split(line, 1)[0])
        return cls._split_on_space(lines, line_numbers)

    @classmethod
    def of_labels(cls, source: Source) -> Self:
        """Fields between the delimiter that the file uses. `%` and `#` start a comment after white space."""
        comments = _Comments(source)
        lines, line_numbers = _without_comments(source.text, comments.cut_plain if source.comments else None)
        text = "\n".join(lines)
        delimiter = _delimiter(text)
        if source.comments and _TAG.search(text):
            comments.delimiter = delimiter
            lines, line_numbers = _without_comments(source.text, comments.cut_all)
            text = "\n".join(lines)
        comments.tell(text, delimiter)
        if delimiter and (" " in text or delimiter != "\t"):
            rows = _delimited(lines, line_numbers, delimiter, source)
        elif '"' in text:
            rows = [list(map(_unquoted, _QUOTED_OR_BARE.findall(line))) for line in lines]
        else:
            return cls._split_on_space(lines, line_numbers)
        return cls.of_rows(rows, line_numbers)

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

    def without_title(self, source: Source) -> "Lines":
        """Skip a first row of words where the next rows, or their first two columns, are all integers."""
        if len(self) < 3 or are_integers(self.row(0)[:1]):
            return self
        rest = self.rows(1)
        if not are_integers(rest.pick(rest.columns < 2)):
            return self
        source.note(self.line(0), f"{brief(' '.join(self.row(0)))} is skipped as a title")
        return rest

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


@dataclass
class _Comments:
    """Cuts the comments off lines of labels, and keeps those that may be labels themselves."""

    source: Source
    delimiter: str | None = None
    #: By line, what stands before such a comment, and the comment.
    ambiguous: dict[int, tuple[str, str]] = field(default_factory=dict)

    def cut_plain(self, line: str, number: int) -> str:
        """Leave the tags within a line, whose meaning depends on the delimiter."""
        return self._cut(line, number, lambda start: bool(line[:start].strip()))

    def cut_all(self, line: str, number: int) -> str:
        def is_in_cell(start: int) -> bool:
            if not self.delimiter or not line[:start].strip():
                return False
            if self.delimiter in line[start:] or line[:start].rstrip(" ").endswith(self.delimiter):
                return not _ends_in_number(line[:start])
            return line[start + 1].isdigit() and not _ends_in_number(line[:start])

        return self._cut(line, number, is_in_cell)

    def _cut(self, line: str, number: int, is_label: Callable[[int], bool]) -> str:
        for mark in _MARK_OUTSIDE_QUOTES.finditer(line):
            start = mark.start()
            if mark[1] and not (_TAG.match(line, start) and is_label(start)):
                self.ambiguous[number] = line[:start], line[start:]
                return line[:start]
        return line

    def tell(self, kept: str, delimiter: str | None) -> None:
        """Note the first comment that may be data. Among numbers, only a whole line below the top may be."""
        has_words = bool(self.ambiguous) and re.search(r"[^\W\deE]|\b[eE]\b", kept) is not None
        top = leading_comments(self.source.text).count("\n")
        for number, (before, comment) in sorted(self.ambiguous.items()):
            tag = _TAG.match(comment)
            if before.strip():
                is_cell = delimiter and delimiter in comment and not _ends_in_number(before)
                may_be_data = has_words and bool(tag or is_cell)
            else:
                is_heading = number <= top and (not has_words or is_header(re.split(r"[\s,;]+", comment)))
                may_be_data = tag is not None and not is_heading
            if may_be_data:
                self.source.note(
                    number,
                    f"{brief(tag[0] if tag else comment)} starts a comment, and is no label; "
                    "comments=False reads it as one",
                )
                return


def _ends_in_number(text: str) -> bool:
    """Whether the last cell is a number, so that no name can go on after it."""
    return is_number(re.split(r"[\t;,]", text.rstrip())[-1])


def _without_comments(text: str, cut: Callable[[str, int], str] | None) -> tuple[list[str], Integers]:
    """The lines that are more than a comment, and their numbers. `cut` gives what a line keeps."""
    lines = text.removesuffix("\n").split("\n") if text else []
    kept = np.ones(len(lines), bool)
    last = max(text.rfind("#"), text.rfind("%"))
    for index, line in enumerate(lines[: text.count("\n", 0, last) + 1] if last >= 0 else ()):
        if cut and ("#" in line or "%" in line):
            lines[index] = cut(line, index + 1)
            kept[index] = bool(lines[index].strip())
    if not kept.all():
        lines = [line for line, stays in zip(lines, kept.tolist(), strict=True) if stays]
    return lines, np.flatnonzero(kept) + 1


def _delimiter(text: str) -> str | None:
    """What splits the fields, unless white space does."""
    text = re.sub(r'"[^"\n]*"', "_", text) if '"' in text else text
    text = LOCANTS.sub("_", text) if all(mark in text for mark in ",- ") else text
    delimiter = next((mark for mark in "\t;," if mark in text), None)
    return delimiter if delimiter and not _is_split_by_space(text, delimiter) else None


def _unquoted(quoted_or_bare: tuple[str, str]) -> str:
    return quoted_or_bare[0].replace('""', '"') or quoted_or_bare[1]


def _delimited(lines: list[str], line_numbers: Integers, delimiter: str, source: Source) -> list[list[str]]:
    """The cells that are not empty. A spreadsheet pads short rows with empty ones."""
    cell = re.compile(rf" *{QUOTED} *(?:{delimiter}|$)|([^{delimiter}]*)(?:{delimiter}|$)")
    rows = []
    for line, number in zip(lines, line_numbers.tolist(), strict=True):
        parts = map(_unquoted, cell.findall(line)) if '"' in line else line.split(delimiter)
        cells = list(map(str.strip, parts))
        rows.append(list(filter(None, cells)))
        if delimiter != "\t" and "" in cells[: len(rows[-1])]:
            source.note(number, "an empty cell is skipped, and the cells after it move up")
    return rows


def _is_split_by_space(text: str, delimiter: str) -> bool:
    """Whether spaces split the fields, and `delimiter` is only padding or a part of some field."""
    sample = [line.strip() for line in text.split("\n", 1000)[:1000]]
    if any(" " in line and delimiter not in line for line in sample[1:]):
        return sum(delimiter in line for line in sample) <= sum(" " in line for line in sample)
    # Numbers hold no spaces, so "1 2\t3" and "1 2 0,5" have three fields.
    return any(re.match(r"\d+ +\d+(\s|$)", line) for line in sample)
