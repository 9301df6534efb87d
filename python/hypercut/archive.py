"""The file of a saved cut: a NumPy `.npz` archive with one JSON record that refers to its arrays."""

import json
import zipfile
import zlib
from collections.abc import Hashable
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import FormatError
from .io.atomic import atomic_write
from .io.paths import FilePath, as_path, file_errors
from .labels import Labels
from .validation import brief

FORMAT = "hypercut.cut"
VERSION = 1

_RECORD = "record"
_DAMAGE = (
    *(EOFError, KeyError, MemoryError, NotImplementedError, OSError, OverflowError, RuntimeError),
    *(SyntaxError, TokenError, TypeError, ValueError, zipfile.BadZipFile, zlib.error),
)


def write_archive(path: FilePath, fields: dict[str, Any]) -> None:
    """Store a tree of dictionaries, lists, plain values and arrays."""
    arrays: dict[str, Any] = {}

    def reference(array: NDArray[Any]) -> dict[str, str]:
        name = str(len(arrays))
        arrays[name] = array
        return {"array": name}

    record = json.dumps({"format": FORMAT, "version": VERSION, "cut": fields}, default=reference)
    arrays[_RECORD] = np.frombuffer(record.encode(), np.uint8)
    with atomic_write(path) as file:
        np.savez_compressed(file, **arrays)


def read_archive(path: FilePath) -> dict[str, Any]:
    """The tree that `write_archive` stored."""
    path = as_path(path)
    with file_errors("read", path), path.open("rb") as file:
        try:
            with np.lib.npyio.NpzFile(file, allow_pickle=False) as arrays:
                text = bytes(arrays[_RECORD])
                record = json.loads(text, object_hook=lambda it: arrays[it["array"]] if "array" in it else it)
            kind, version, fields = record["format"], record["version"], dict(record["cut"])
        except _DAMAGE as error:
            raise FormatError(f"{path} is not a saved cut, or is damaged: {error}") from error
    if kind != FORMAT or version != VERSION:
        raise FormatError(
            f"{path} is {brief(kind)} version {brief(version)}, "
            f"but this hypercut reads {FORMAT!r} version {VERSION}"
        )
    return fields


def encode_labels(labels: Labels) -> Any:
    """Labels as JSON values. A dictionary's one key names a type that JSON lacks."""
    if isinstance(labels, range):
        return {"range": [labels.start, labels.stop, labels.step]}
    return [_encoded(label) for label in labels]


def decode_labels(stored: Any) -> Labels:
    return range(*stored["range"]) if isinstance(stored, dict) else tuple(map(_decoded, stored))


def _encoded(label: Hashable) -> Any:
    if isinstance(label, np.number | np.str_ | np.bool_):
        label = label.item()
    if label is None or type(label) in (str, int, float, bool):
        return label
    if isinstance(label, bytes):
        return {"bytes": label.hex()}
    if isinstance(label, tuple | frozenset):
        return {"tuple" if isinstance(label, tuple) else "frozenset": [_encoded(part) for part in label]}
    raise FormatError(
        f"the label {brief(label)} is a {type(label).__name__}, which a saved cut cannot hold; "
        "use strings, numbers or tuples as labels, or pickle the cut"
    )


def _decoded(stored: Any) -> Hashable:
    match stored:
        case {"bytes": digits}:
            return bytes.fromhex(digits)
        case {"tuple": parts}:
            return tuple(map(_decoded, parts))
        case {"frozenset": parts}:
            return frozenset(map(_decoded, parts))
        case None | str() | int() | float():
            return stored
    raise ValueError(f"{brief(stored)} is no label")
