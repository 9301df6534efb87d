"""Between a result and the fields of its file."""

from typing import Any, TypeVar

from ..base.records import assembled, plain
from ..errors import FormatError
from ..io.paths import FilePath, as_typed
from .archive import decode_labels, encode_edge_labels, encode_labels

_Result = TypeVar("_Result")


def stored_fields(result: Any) -> dict[str, Any]:
    stored: dict[str, Any] = plain(result) | {"vertices": encode_labels(result.vertices)}
    if (boundary := result.boundary) is not None:
        stored["boundary"]["labels"] = encode_edge_labels(boundary.labels)
        if boundary.merged is not None:
            stored["boundary"]["merged"]["labels"] = encode_edge_labels(boundary.merged.labels)
    return stored


def restored(kind: type[_Result], stored: dict[str, Any], path: FilePath) -> _Result:
    try:
        vertices = decode_labels(stored.get("vertices"))
        if isinstance(boundary := stored.get("boundary"), dict):
            boundary["labels"] = decode_labels(boundary.get("labels"))
            if isinstance(merged := boundary.get("merged"), dict):
                merged["labels"] = decode_labels(merged.get("labels"))
        return assembled(kind, stored | {"vertices": vertices}, {"vertices": len(vertices)})
    except (OverflowError, RecursionError, ValueError) as error:
        raise FormatError(f"{as_typed(path)} holds a damaged {kind.__name__.lower()}: {error}") from error
