"""The file of a saved result: a NumPy `.npz` archive with one JSON record that refers to its arrays."""

import json
import math
import os
import zipfile
import zlib
from collections.abc import Hashable, Sequence
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from ..base.validation import brief
from ..errors import FormatError, escaped
from ..hypergraph.labels import Labels
from ..io.atomic import atomic_write
from ..io.paths import FilePath, as_path, as_typed, file_errors

CUT, PARTITION = "cut", "partition"
#: The format of each is "hypercut." and its name. A version only adds fields, whose defaults say what the
#: earlier ones meant.
VERSIONS = {CUT: 4, PARTITION: 1}
MAX_UNPACKED_BYTES = 4 * 2**30

_RECORD = "record"
#: Deflate, which NumPy writes, cannot pack more tightly than this.
_MAX_PACKING = 1032
#: A parsed value takes far more memory than its text. A record that would pack tighter is not packed.
_MAX_VALUES_PER_BYTE = 64
#: Both are well within what Python's JSON parser reads back.
_MAX_LABEL_DEPTH = 100
_MAX_LABEL_BITS = 14_000


def write_archive(path: FilePath, fields: dict[str, Any], kind: str = CUT) -> None:
    """Store a tree of dictionaries, lists, plain values and arrays."""
    arrays: dict[str, Any] = {}

    def reference(array: NDArray[Any]) -> dict[str, str]:
        name = str(len(arrays))
        arrays[name] = array
        return {"array": name}

    record = json.dumps(
        {"format": f"hypercut.{kind}", "version": VERSIONS[kind], kind: fields}, default=reference
    )
    text = record.encode()
    arrays[_RECORD] = np.frombuffer(text, np.uint8)
    # The factor of 2 allows for the archive's packing to differ from this trial.
    is_too_tight = 2 * _value_count(text) > _MAX_VALUES_PER_BYTE * len(zlib.compress(text))
    with atomic_write(path) as file:
        (np.savez if is_too_tight else np.savez_compressed)(file, **arrays)


def _value_count(record: bytes) -> int:
    """At least the number of values in a JSON text."""
    return sum(map(record.count, (b",", b"[", b"{")))


def read_archive(path: FilePath, max_bytes: int, kinds: Sequence[str]) -> tuple[str, dict[str, Any]]:
    """The kind of result, which must be one of these, and the tree that `write_archive` stored."""
    with file_errors("read", path), as_path(path).open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return _read_tree(archive, os.fstat(file.fileno()).st_size, max_bytes, kinds)
        except FormatError as error:
            raise FormatError(f"{as_typed(path)} {error}") from None
        except Exception as error:  # Neither zipfile nor NumPy lists what damage can make it raise.
            raise FormatError(
                f"{as_typed(path)} is not a saved {' or '.join(kinds)}, or is damaged: {escaped(str(error))}"
            ) from error


def _read_tree(
    archive: zipfile.ZipFile, file_size: int, max_bytes: int, kinds: Sequence[str]
) -> tuple[str, dict[str, Any]]:
    members = _without_repeats([(member.filename, member) for member in archive.infolist()])
    unpacked = sum(member.file_size for member in members.values())
    if any(
        member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members.values()
    ):
        raise ValueError("it is not packed as NumPy packs")
    if unpacked > _MAX_PACKING * file_size:
        raise ValueError(f"its {file_size} bytes cannot unpack to {unpacked}")
    if unpacked > max_bytes:
        raise FormatError(f"unpacks to {unpacked} bytes, above the limit of {max_bytes}; raise max_bytes")

    def take(name: Any) -> NDArray[Any]:
        if (member := members.pop(f"{name}.npy", None)) is None:
            raise ValueError(f"the array {brief(name)} is missing, or is used twice")
        with archive.open(member) as stream:
            return _read_array(stream, member.file_size)

    def resolved(pairs: list[tuple[str, Any]]) -> Any:
        entries = _without_repeats(pairs)
        return take(entries["array"]) if entries.keys() == {"array"} else entries

    text = take(_RECORD).tobytes()
    if _value_count(text) > _MAX_VALUES_PER_BYTE * file_size:
        raise ValueError("its record holds more values than a cut of its size can")
    record = json.loads(text, object_pairs_hook=resolved)
    stated, version = record["format"], record["version"]
    kind = next((kind for kind in VERSIONS if stated == f"hypercut.{kind}"), kinds[0])
    if kind not in kinds:
        raise FormatError(f"holds a saved {kind}; read it with load_{kind}")
    if stated != f"hypercut.{kind}" or type(version) is not int or not 1 <= version <= VERSIONS[kind]:
        raise FormatError(
            f"is {brief(stated)} version {brief(version)}, "
            f"but this hypercut reads 'hypercut.{kind}' up to version {VERSIONS[kind]}"
        )
    if unused := [*members, *record.keys() - {"format", "version", kind}]:
        raise ValueError(f"{brief(unused[0])} is no part of the {kind}")
    return kind, {**record[kind]}


def _read_array(stream: IO[bytes], size: int) -> NDArray[Any]:
    """NumPy would allocate whatever the header asks for, so the header must first agree with the size."""
    if np.lib.format.read_magic(stream) != (1, 0):
        raise ValueError("an array has an unknown header")
    shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    if dtype.itemsize == 0 or math.prod(shape) * dtype.itemsize != size - stream.tell():
        raise ValueError("an array is not of the size that its header says")
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        raise ValueError("a name is used twice")
    return entries


def encode_labels(labels: Labels) -> Any:
    """Labels as JSON values. A dictionary's one key names a type that JSON lacks."""
    if isinstance(labels, range):
        return {"range": [labels.start, labels.stop, labels.step]}
    return [_encoded(label) for label in labels]


def encode_edge_labels(labels: Labels) -> Any:
    """Edge labels only name the cut edges, so one that cannot be stored gives way to its repr."""
    return [_encoded_or_named(label) for label in labels]


def _encoded_or_named(label: Hashable) -> Any:
    try:
        return _encoded(label)
    except FormatError:
        return repr(label)


def decode_labels(stored: Any) -> Labels:
    match stored:
        case {"range": [int(start), int(stop), int(step)], **others} if not others:
            return range(start, stop, step)
        case list():
            return tuple(map(_decoded, stored))
    raise ValueError(f"{brief(stored)} is no list of labels")


def _encoded(label: Hashable, depth: int = 0) -> Any:
    if depth > _MAX_LABEL_DEPTH or (isinstance(label, int) and label.bit_length() > _MAX_LABEL_BITS):
        raise FormatError(
            f"a label is above a saved cut's limit of {_MAX_LABEL_DEPTH} nested tuples, "
            f"or of {_MAX_LABEL_BITS} bits in an integer; pickle the cut"
        )
    if isinstance(label, np.number | np.str_ | np.bool_):
        label = label.item()
    if label is None or type(label) in (str, int, float, bool):
        return label
    if isinstance(label, bytes):
        return {"bytes": label.hex()}
    if isinstance(label, tuple | frozenset):
        parts = [_encoded(part, depth + 1) for part in label]
        return {"tuple" if isinstance(label, tuple) else "frozenset": parts}
    raise FormatError(
        f"the label {brief(label)} is a {type(label).__name__}, which a saved cut cannot hold; "
        "use strings, numbers or tuples as labels, or pickle the cut"
    )


def _decoded(stored: Any) -> Hashable:
    match stored:
        case dict() if len(stored) != 1:
            pass
        case {"bytes": str(digits)}:
            return bytes.fromhex(digits)
        case {"tuple": list(parts)}:
            return tuple(map(_decoded, parts))
        case {"frozenset": list(parts)}:
            return frozenset(map(_decoded, parts))
        case None | str() | int() | float():
            return stored
    raise ValueError(f"{brief(stored)} is no label")
