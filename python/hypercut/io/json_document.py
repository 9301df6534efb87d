"""JSON, parsed so that nothing in it is silently dropped."""

import heapq
import json
from collections import Counter
from itertools import chain
from typing import Any

from ..errors import FormatError
from ..validation import brief
from .nesting import checked_structure
from .source import Source, fault

_CONTAINERS = {dict, list}


def load_object(source: Source) -> dict[str, Any]:
    """The object that the file holds."""
    key_count = checked_structure(source.text).count(b":")
    try:
        document = json.loads(source.text)
        # Counting keys is much quicker than a hook on every object, which is left to name the repeat.
        if _count_keys(document, key_count) < key_count:
            json.loads(source.text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise fault(error.lineno, f"this is not valid JSON: {error.msg} (column {error.colno})") from None
    except ValueError as error:
        raise FormatError(str(error)) from None
    if not isinstance(document, dict):
        raise FormatError(f"expected a JSON object, but found {brief(document)}")
    return document


def records(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """The list of objects under `key`, which is empty where the key is missing or null."""
    found = document.get(key)
    if found is None:
        return []
    if not isinstance(found, list):
        raise FormatError(f"'{key}' must be a list, but is {brief(found)}")
    if set(map(type, found)) - {dict}:
        index = next(index for index, record in enumerate(found) if not isinstance(record, dict))
        raise FormatError(f"{key}[{index}] must be an object, but is {brief(found[index])}")
    return found


def _count_keys(document: Any, enough: int) -> int:
    """The keys in all objects, counted until there are `enough`.

    Each top-level value is searched level by level, short levels first, so that the values in the longest
    list of flat records are never visited.
    """
    if not isinstance(document, dict):
        return enough
    total = len(document) + sum(len(value) for value in document.values() if isinstance(value, dict))
    levels = [
        (1, order, [value]) for order, value in enumerate(document.values()) if type(value) in _CONTAINERS
    ]
    while levels and total < enough:
        _, order, level = heapq.heappop(levels)
        values = chain.from_iterable(part.values() if isinstance(part, dict) else part for part in level)
        if below := [value for value in values if type(value) in _CONTAINERS]:
            total += sum(len(part) for part in below if isinstance(part, dict))
            heapq.heappush(levels, (len(below), order, below))
    return total


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError(f"the key {brief(key)} appears twice in the object {brief(record)}")
    return record
