"""A file as text: the one place that decompresses, decodes and evens out line ends."""

import gzip
import re
import unicodedata
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path

from ...errors import FormatError
from ..adapters.columns import NO_OPTIONS, TableOptions
from ..adapters.weights import WeightName

_SEPARATOR_HINT = re.compile(r'\A"?sep=[^\n]"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_CONTROL_CHARACTERS = "".join(map(chr, [*range(9), *range(14, 26), 27]))
_NOT_TEXT = (
    "this is not a text file; unpack an archive other than .gz, save a workbook as CSV, or pass encoding="
)
#: Real files unpack to between 3 and 40 times their size. A small one may unpack to more.
_MOST_EXPANSION = 200
_FREE_BYTES = 64 * 2**20


@dataclass
class Source:
    """What a reader works from. `format` is None unless the caller named it."""

    path: Path
    text: str = ""
    directed: bool | None = None
    strict: bool = False
    weight: WeightName = ...
    table: TableOptions = NO_OPTIONS
    comments: bool = True
    format: str | None = None
    encoding: str | None = None

    def load(self) -> None:
        """Fill `text` from the file."""
        text = _decoded(_decompressed(self.path.read_bytes()), self.encoding)
        text = text.replace("\ufeff", "").rstrip("\0\x1a")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        for character in _CONTROL_CHARACTERS:
            if character in text:
                line = line_at(text, text.index(character))
                raise fault(line, f"the character {character!r} shows that {_NOT_TEXT}")
        if text.lstrip().startswith("```"):
            raise fault(line_at(text, text.index("```")), "remove the code fence around the content")
        text = _SEPARATOR_HINT.sub("%" if self.comments else "", text)  # The lines keep their numbers.
        # An accent typed as a character of its own must not make a second vertex.
        self.text = unicodedata.normalize("NFC", text)


def fault(line: int, message: str) -> FormatError:
    return FormatError(f"line {line}: {message}")


def can_read(reader: Callable[[Source], object], source: Source) -> bool:
    try:
        reader(replace(source, weight=None))
    except FormatError:
        return False
    return True


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def plain_name(path: Path) -> str:
    """The file's name in lower case, without `.gz`."""
    return path.name.lower().removesuffix(".gz")


def _decompressed(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    packed, unpacked = BytesIO(data), BytesIO()
    try:
        with gzip.GzipFile(fileobj=packed) as stream:
            while unpacked.write(stream.read(2**20)):
                if unpacked.tell() > max(_FREE_BYTES, _MOST_EXPANSION * packed.tell()):
                    raise FormatError(
                        f"the gzip data unpacks to more than the limit of {_MOST_EXPANSION} times its size; "
                        "if that is right, unpack it first"
                    )
    except (OSError, EOFError, zlib.error) as error:
        raise FormatError(f"the gzip data is damaged: {error}") from None
    return unpacked.getvalue()


def _decoded(data: bytes, encoding: str | None) -> str:
    import chardet

    eras = chardet.EncodingEra.MODERN_WEB | chardet.EncodingEra.LEGACY_ISO
    if not encoding:  # It must see every byte, since the only accent may come last.
        found = chardet.detect(data, encoding_era=eras, max_bytes=len(data) or 1, prefer_superset=True)
        encoding = found["encoding"]
    if encoding is None:
        raise FormatError(_NOT_TEXT)
    try:
        return data.decode(encoding)
    except (ValueError, LookupError) as error:
        raise FormatError(
            f"cannot decode this as {encoding} ({error}); encoding= names the right one"
        ) from None
