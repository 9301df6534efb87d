"""Python values that were saved as their reprs."""

import ast
import re
from typing import Any

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# NumPy 2 prints a scalar as np.float64(1.5). Without the name, the parentheses do no harm.
_WRAPPER = re.compile(
    rf"({_QUOTED})|\b(?:(?:np|numpy)\.\w+|frozenset|array)(?=\()|\bnp\.(True|False)_|, dtype=[^()]*+"
)
_INFINITY = re.compile(rf"({_QUOTED})|(?:(?<=: )|(?<=: \())inf\b")
_ESCAPE = re.compile(r"""(\\(?:[\n\\'"abfnrtvxNuU]|[0-3][0-7]{0,2}))|\\""")
_NUMBER_BEFORE_WORD = re.compile(r"\d\.?(?![eE][+-]?\d)[A-Za-z]")
_ENTRY = rf"(?:{_QUOTED}|-?\d[\d.e+-]*+)"
_PRINTED_ARRAY = re.compile(rf"\[\s*+{_ENTRY}(?:\s++{_ENTRY})++\s*+\]")


def saved_value(text: str) -> Any:
    """The value that `text` is the repr of, or None if it is none."""
    if _PRINTED_ARRAY.fullmatch(text):  # NumPy prints an array without commas.
        text = f"[{','.join(re.findall(_ENTRY, text))}]"
    if "(" in text or "np." in text:
        text = _WRAPPER.sub(lambda match: match[1] or match[2] or "", text)
    # Python's parser warns of both of these, and a warning cannot be silenced for one thread alone.
    if _NUMBER_BEFORE_WORD.search(re.sub(_QUOTED, "", text)):
        return None
    if "inf" in text:  # As an attribute's value, infinity has a repr that is no literal.
        text = _INFINITY.sub(lambda match: match[1] or "1e999", text)
    if "\\" in text:
        text = _ESCAPE.sub(lambda match: match[1] or "\\\\", text)
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, OverflowError, RecursionError, MemoryError):
        return None
