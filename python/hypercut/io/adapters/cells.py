"""The members in a table's tails and heads."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

import numpy as np

from ...base.validation import Integers, brief
from ...errors import InputError
from ...hypergraph.labels import is_missing, members_of
from .literals import saved_value

_SEPARATORS = ";,"
_SAVED = ("[", "{", "(", "frozenset(", "array(", "np.")
_BRACED = re.compile(r"\{([^{}]*)\}")
#: The commas of 2,3-bisphosphoglycerate, N,N-dimethylglycine and PI(4,5)P2 part nothing.
WITHIN_NAME = re.compile(
    r"(?<![^\W_])(?:\d\d?|[A-Z])'?(?:,(?:\d\d?|[A-Z])'?){1,20}+-(?=[^\W\d]|\()|(?<=\w)\(\w++(?:,\w++)++\)"
)
# Numbers between spaces, bare words in brackets, or an array that NumPy has shortened.
_OTHER_LIST = re.compile(
    r"^(?:\d++(?: (?:\+ )?\d++)++$|[\[(](?!np\.)[A-Za-z][^\n,\])]*+,|\[['\d ].* \.\.\. .*\]$)", re.M
)
_SEMICOLON_IN_NAME = re.compile(r"\([^\n();]*+;[^\n()]*+\)")
_END_OF_NAME = re.compile(r", *(?:Inc|Ltd|LLC|Co|Corp|Jr|Sr)\b")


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
    cells: list[Any], separators: str | None, may_be_ours: bool, place: Callable[[int], str]
) -> tuple[Integers, list[Hashable]]:
    """The number of members in each cell, and all members end to end."""
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    if separators is None:
        separators, doubtful = _separators_in(texts, may_be_ours)
        if doubtful is not None:
            at = next(at for at, text in enumerate(texts) if doubtful in text)
            raise InputError(
                f"{place(at)}: {brief(doubtful)} may be one name or several; pass the characters that part "
                "members, such as separators=',' or separators=';', or separators='' to keep cells whole"
            )
    if separators == _SEPARATORS:
        text = "\n".join(texts).replace(",", ";")
        members: list[Any] = text.replace("\n", ";").split(";")
        is_plain = not any(mark in text for mark in (" ", "\t", "\xa0", "[", "{", "(", "None"))
        if is_plain and text.count("\n") == len(cells) - 1 and "" not in members:
            return np.fromiter(map(str.count, text.split("\n"), repeat(";")), np.int64) + 1, members
    rows = [cell_members(cell, separators) for cell in cells]
    for at, cell in enumerate(cells):
        if isinstance(cell, Mapping):
            raise InputError(f"{place(at)}: {brief(cell)} is a record, not a collection of members")
        if not isinstance(cell, str) and any(map(is_missing, rows[at])):
            raise InputError(f"{place(at)}: a member of {brief(cell)} is missing")
    return np.array([len(row) for row in rows], np.int64), list(chain.from_iterable(rows))


def _separators_in(cells: list[str], may_be_ours: bool) -> tuple[str, str | None]:
    """What parts the members of these cells, and a text that leaves this in doubt."""
    text = "\n".join(cells)
    if not any(mark in text for mark in " ,(|+&/"):
        return _SEPARATORS, None
    if found := _OTHER_LIST.search(text) or (not may_be_ours and _SEMICOLON_IN_NAME.search(text)):
        return "", next((cell for cell in cells if found[0] in cell), cells[0])
    if "," not in text and (may_be_ours or ";" in text):
        return _SEPARATORS, None
    plain = [cell for cell in dict.fromkeys(cells) if _saved_collection(cell) is None]
    return _with_commas(plain) if "," in text else (_SEPARATORS, list_among(plain, (" + ", *"|+&/ ")))


def list_among(names: list[str], marks: Sequence[str]) -> str | None:
    """A name that may be a list, since all names with its mark are made of other names."""
    known = set(names)
    for mark in marks:
        lists = {name: set(map(str.strip, name.split(mark))) for name in names if mark in name}
        if mark == " + ":  # The species of a reaction need not stand alone anywhere.
            uses = Counter(chain(known, *lists.values()))
            lists = {name: parts for name, parts in lists.items() if any(uses[part] > 1 for part in parts)}
        if lists and (mark == " + " or all(map(known.issuperset, lists.values()))):
            return next(iter(lists))
    return None


def _with_commas(cells: list[str]) -> tuple[str, str | None]:
    """Commas part members in a table in which they part numbers, other members, or words without spaces."""
    members = dict.fromkeys(member.strip() for cell in cells for member in cell.split(";"))
    has_semicolons = any(";" in cell for cell in cells)
    names, lists, others = [], [], []
    for member in (member for member in members if "," in member):
        if "," not in WITHIN_NAME.sub("", member):
            names.append(member)
        elif WITHIN_NAME.search(member) or (_END_OF_NAME.search(member) and not has_semicolons):
            return "", member
        elif (
            re.fullmatch(r"[-\d., ]+|\{.*\}", member)
            or all(part.strip() in members for part in member.split(","))
            or not (has_semicolons or ", " in member)
        ):
            lists.append(member)
        else:
            others.append(member)
    if not lists and all(has_semicolons and ", " in member for member in others):
        return ";" if names or others else _SEPARATORS, None
    if not has_semicolons and any(", " in member for member in lists):
        others = []
    return _SEPARATORS, next(chain(names, others), None)
