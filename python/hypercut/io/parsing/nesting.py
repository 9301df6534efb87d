"""The limit on nesting, checked before a recursive parser sees the text."""

import numpy as np

from ...errors import FormatError

MAX_DEPTH = 100
TOO_DEEP = f"the nesting is deeper than the limit of {MAX_DEPTH} levels"

_UNSTRUCTURED = bytes(set(range(256)) - set(b'"[]{}'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")


def check_brackets(text: str) -> None:
    """Refuse brackets and braces, outside double quotes, that nest too deeply."""
    if "\\" in text:
        text = text.replace("\\\\", "").replace('\\"', "")
    marks = text.encode(errors="replace").translate(None, _UNSTRUCTURED).replace(b'""', b"")
    structure = b"".join(marks.split(b'"')[::2])
    steps = np.frombuffer(structure.translate(_STEPS), np.int8)
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise FormatError(TOO_DEEP)
