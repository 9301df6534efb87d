"""What a word in a text file stands for: an integer label, a text label or a number."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from ...base.validation import Floats, Integers, brief, weight_fault
from ...errors import FormatError, warn
from ...hypergraph.labels import Labels, numbered, numbered_integers
from ..adapters.weights import is_infinity
from ..adapters.weights import is_number as is_number
from .source import fault

LineOf = Callable[[int], int]

_UNWEIGHTED = "; weight=None ignores the weights"
_INTEGERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17}+)\n)*+")
#: pandas, NumPy and R save whole numbers as 12.0, 1.2e+01 and 1e+05.
WHOLE_NUMBER = re.compile(r"(?:0|-?[1-9][0-9]*)(?:\.0+)?|-?[0-9](?:\.[0-9]+)?[eE]\+[0-9]{2}")


def are_integers(tokens: Sequence[str]) -> bool:
    """Whether every token is an integer as Python prints it. 007 is not: it would come back as 7."""
    text = "\n".join(tokens) + "\n" * bool(tokens)
    return _INTEGERS.fullmatch(text) is not None and text.count("\n") == len(tokens)


def numbered_tokens(tokens: list[str]) -> tuple[Labels, Integers]:
    """The distinct labels, as integers if all of them are, and each token's position among them."""
    if are_integers(tokens):
        return numbered_integers(np.fromstring(" ".join(tokens), np.int64, sep=" "))
    labels, positions = numbered(tokens)
    texts = list(map(str, labels))
    words = [text for text in texts if not WHOLE_NUMBER.fullmatch(text)]
    if 0 < len(words) < len(texts) and {"NA", "nan", "NaN", "None", "null", "NULL"}.issuperset(words):
        raise FormatError(
            f"{words[0]} among numbers is a gap and no label; delete it, or the rows that hold it"
        )
    if not words:
        values = np.array(texts, np.float64)
        for text, value in zip(texts, np.abs(values).tolist(), strict=True):
            # Spreadsheets keep six digits of an id that has twelve or more.
            if (value >= 2**53 and not text.lstrip("-").isdecimal()) or (value >= 1e11 and "E" in text[:9]):
                raise FormatError(f"the id {text} was rounded when it was saved; save the ids as text")
        if np.all((values == np.floor(values)) & (np.abs(values) < 2**53)):
            return numbered_integers(values.astype(np.int64)[positions])
    return labels, positions


def numbers(tokens: Sequence[str], line_of: LineOf, what: str = "a number", advice: str = "") -> Floats:
    """The tokens' values. `line_of` gives the line of the token at a position."""
    try:
        values = np.fromiter(map(float, tokens), np.float64, len(tokens))
    except ValueError:
        values = np.array([np.nan])
    for position in np.flatnonzero(np.isinf(values)).tolist():
        if not is_infinity(tokens[position]):
            raise fault(line_of(position), f"{brief(tokens[position])} is above the largest float")
    if not np.isnan(values).any() and "_" not in "".join(tokens):
        return values
    position = next(position for position, token in enumerate(tokens) if not is_number(token))
    raise fault(line_of(position), f"expected {what}, but found {brief(tokens[position])}{advice}")


def local_numbers(tokens: list[str], line_of: LineOf, *, comma_is_decimal: bool = False) -> Floats:
    """Weights written with a decimal point, or else all with a decimal comma."""
    if "," in "".join(tokens):
        with_comma = [position for position, token in enumerate(tokens) if "," in token]
        could_be_thousands = all(re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", tokens[at]) for at in with_comma)
        if "." in "".join(tokens) or (could_be_thousands and not comma_is_decimal):
            with_point = [position for position, token in enumerate(tokens) if "." in token]
            odd = with_point[0] if 0 < len(with_point) < len(with_comma) else with_comma[0]
            raise fault(
                line_of(odd),
                f"the mark in the weight {brief(tokens[odd])} may be for decimals or thousands; "
                "write every weight with one decimal mark and no grouping",
            )
        tokens = [token.replace(",", ".") if token.count(",") == 1 else token for token in tokens]
    return numbers(tokens, line_of, "a weight", _UNWEIGHTED)


def check_weights(weights: Floats, line_of: LineOf) -> Floats:
    for position in np.flatnonzero(weights < 0)[:1]:
        raise fault(line_of(position), f"the weight is {weight_fault(weights[position])}{_UNWEIGHTED}")
    return weights


def check_vertex_weights(weights: Floats, line_of: LineOf) -> Floats:
    for position in np.flatnonzero((weights < 0) | np.isinf(weights))[:1]:
        raise fault(line_of(position), f"the weight is {weight_fault(weights[position])}")
    return weights


def number_text(value: float) -> str:
    """The shortest text that reads back as `value`."""
    return repr(value + 0.0).removesuffix(".0")


def as_text(labels: Sequence[Hashable], keeps: Callable[[Hashable], bool], owner: str) -> list[Any]:
    """The labels for writing, with `str` of each one that the format does not keep."""
    changed = [label for label in labels if not keeps(label)]
    if not changed:
        return list(labels)
    written = [label if keeps(label) else str(label) for label in labels]
    if len(set(written)) < len(set(labels)):
        raise FormatError(
            f"{owner} labels such as {brief(changed[0])} must be written as text, and two then clash"
        )
    if owner == "vertex":
        warn(f"vertex labels such as {brief(changed[0])} are written as text")
    return written
