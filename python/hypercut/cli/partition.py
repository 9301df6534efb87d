"""Files with a line for each vertex of the whole, as hMETIS has them: parts, fixed parts and weights."""

from collections.abc import Hashable

import numpy as np

from ..base.validation import Floats, Integers, Mask, brief
from ..errors import FormatError
from ..hypergraph.labels import select
from ..io.atomic import atomic_write
from ..io.parsing.source import Source as Text
from ..io.parsing.source import fault
from ..io.parsing.tokens import check_vertex_weights, local_numbers
from ..io.paths import as_path, as_typed, file_errors
from .source import Source

#: The block of a vertex that is left out, or that is not fixed.
_NONE = -1


def write_partition(path: str, source: Source, own_blocks: Integers) -> None:
    blocks = np.full(source.whole.num_vertices, _NONE)
    blocks[source.positions] = own_blocks
    with atomic_write(path) as file:
        file.write("".join(f"{block}\n" for block in blocks.tolist()).encode())


def read_partition(path: str, source: Source) -> Mask:
    """Block 0 of two."""
    return np.asarray(read_blocks(path, source, range(2)) == 0)


def read_fixed(path: str, source: Source, k: int) -> dict[Hashable, int]:
    blocks = read_blocks(path, source, range(_NONE, k))
    fixed = np.flatnonzero(blocks != _NONE)
    return dict(zip(select(source.part.vertices, fixed), blocks[fixed].tolist(), strict=True))


def read_blocks(path: str, source: Source, allowed: range) -> Integers:
    return _read(path, source, allowed).astype(np.intp)


def read_weights(path: str, source: Source) -> Floats:
    return _read(path, source, None)


def _read(path: str, source: Source, blocks: range | None) -> Floats:
    """The blocks, or else the weights, of the source's part. Other vertices' lines are ignored."""
    text = Text(as_path(path))
    try:
        with file_errors("read", path):
            text.load()
        rows = [(number, row.strip()) for number, row in enumerate(text.text.split("\n"), 1)]
        rows = [(number, row) for number, row in rows if row and row[0] not in "%#"]
        if len(rows) != (needed := source.whole.num_vertices):
            raise FormatError(f"it has {len(rows)} lines, but needs one for each of {needed} vertices")
        lines, words = (
            zip(*(rows[position] for position in source.positions.tolist()), strict=True)
            if rows
            else ((), ())
        )
        if blocks is None:
            return check_vertex_weights(local_numbers(list(words), lines.__getitem__), lines.__getitem__)
        known = {word: _block(word) for word in set(words)}
        for line, word in zip(lines, words, strict=True):
            if known[word] not in blocks:
                wanted = "0 or 1" if blocks == range(2) else f"from {blocks[0]} to {blocks[-1]}"
                raise fault(line, f"the block is {brief(word)}, but must be {wanted}")
        return np.array([known[word] for word in words], float)
    except FormatError as error:
        raise FormatError(f"{as_typed(path)}: {error}") from None


def _block(word: str) -> int:
    """NumPy writes whole numbers as floats. Anything else gets a block that no range holds."""
    try:
        number = float(word.replace("_", " "))
    except ValueError:
        return _NONE - 1
    return int(number) if number.is_integer() else _NONE - 1
