"""JSON, parsed so that nothing in it is silently dropped."""

import json
from collections import Counter
from typing import Any

from ...base.validation import brief
from ...errors import FormatError
from .source import Source, fault


def load_object(source: Source) -> dict[str, Any]:
    """The object that the file holds."""
    try:
        document = json.loads(source.text, object_pairs_hook=_without_repeats)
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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError(f"the key {brief(key)} appears twice in the object {brief(record)}")
    return record
