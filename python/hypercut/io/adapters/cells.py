"""The members in a table's tails and heads."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np

from ...base.validation import Integers, brief
from ...errors import InputError, warn
from ...hypergraph.labels import members_of
from .literals import saved_value

_SEPARATORS = ";,"
_SAVED = ("[", "{", "(", "frozenset(", "array(", "np.")
_BRACED = re.compile(r"\{([^{}]*)\}")
# Both separators, numbers between spaces, bare words in brackets, or a semicolon within parentheses.
_AMBIGUOUS = re.compile(
    r"^(?:[^\n;,]*+(?:;[^\n,]*+,|,[^\n;]*+;)|\d++(?: \d++)++$|[\[(](?!np\.)[A-Za-z][^\n,\])]*+,|\[.* \.\.\.)"
    r"|\([^\n();]*+;[^\n()]*+\)",
    re.MULTILINE,
)
_PLAIN_LIST = re.compile(r"\w++(?:,\w++)*+|[-\d., ]++")


def cell_members(cell: Any, separators: str | None = None) -> Sequence[Hashable]:
    """The members in a tail or head: a collection, one label, or text split at any of the separators."""
    if not isinstance(cell, str):
        return members_of(cell)
    if separators == "":
        return [cell] if cell else []
    if cell in ("None", "set()", "frozenset()"):
        return ()
    if (saved := _saved_collection(cell)) is not None:
        return saved
    if braced := _BRACED.fullmatch(cell):
        cell = braced[1]
    first, *others = list(separators or _SEPARATORS)
    for other in others:
        cell = cell.replace(other, first)
    return [member for part in cell.split(first) if (member := part.strip())]


def _saved_collection(cell: str) -> list[Hashable] | None:
    """pandas saves a column of lists as their reprs."""
    value = saved_value(cell) if cell.startswith(_SAVED) else None
    if isinstance(value, list | set | tuple):
        return [str(member) for member in members_of(value)]
    return [str(value)] if value is not None and cell.startswith("np.") else None


def split_cells(
    cells: list[Any], separators: str | None, place: Callable[[int], str]
) -> tuple[Integers, list[Hashable]]:
    """The number of members in each cell, and all members end to end."""
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    if separators is None:
        if (at := _ambiguous_cell(texts)) is not None:
            warn(
                f"{place(at)}: {brief(cells[at])} is split at every ';' and ',', and nowhere else; "
                "separators=';,' confirms this, separators=';' keeps commas, and separators='' whole cells"
            )
        text = "\n".join(texts).replace(",", ";")
        members: list[Any] = text.replace("\n", ";").split(";")
        is_plain = not any(mark in text for mark in (" ", "\t", "\xa0", "[", "{", "(", "None"))
        if is_plain and text.count("\n") == len(cells) - 1 and "" not in members:
            return np.fromiter(map(str.count, text.split("\n"), repeat(";")), np.int64) + 1, members
    rows = [cell_members(cell, separators) for cell in cells]
    for at, cell in enumerate(cells):
        if isinstance(cell, Mapping):
            raise InputError(f"{place(at)}: {brief(cell)} is a record, not a collection of members")
        if not isinstance(cell, str) and any(map(_is_null, rows[at])):
            raise InputError(f"{place(at)}: a member of {brief(cell)} is missing")
    return np.array([len(row) for row in rows], np.int64), list(chain.from_iterable(rows))


def _is_null(member: object) -> bool:
    return member is None or type(member).__name__ in ("NAType", "NaTType")


def _ambiguous_cell(cells: list[str]) -> int | None:
    """The first cell that may be one name, or be split in another way than was meant."""
    text = "\n".join(cells)
    if any(mark in text for mark in " ,(") and (found := _AMBIGUOUS.search(text)):
        return int(np.searchsorted(np.cumsum([len(cell) + 1 for cell in cells]), found.start(), "right"))
    if "," not in text:
        return None
    # A word that is a cell of its own elsewhere shows that its neighbours are members too.
    alone = {cell for cell in cells if not cell.isdecimal()}
    for at, cell in enumerate(cells):
        if "," not in cell or _PLAIN_LIST.fullmatch(cell) or _BRACED.fullmatch(cell):
            continue
        if alone.isdisjoint(map(str.strip, cell.split(","))) and _saved_collection(cell) is None:
            return at
    return None
