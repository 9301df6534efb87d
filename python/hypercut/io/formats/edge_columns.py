"""Which lines and columns of an edge list without a known header are not edges or weights."""

import re

from ...base.validation import brief
from ...errors import FormatError
from ..adapters.weights import is_amount, is_custom, is_weight
from ..parsing.lines import Lines
from ..parsing.source import Source, fault
from ..parsing.tokens import are_integers

DATE_OR_TIME = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])(?:\d\d?|[A-Za-z]{3})\1\d\d|\d\d?:\d\d|\d{4}-\d\d$"
)
_COMPACT_DATE = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])(?:\d{4}|\d{6})?")
# Seconds since 1970, from 1989 to 2039, or the same in thousandths, millionths or billionths.
_EPOCH = re.compile(r"(?:[6-9]\d|1\d\d|2[01]\d)\d{7}(?:\d{3}){0,3}(?:\.\d*)?|1\.\d{4,}[eE]\+?(?:0?9|12)")
_END_OF_NAME = re.compile(
    r"[\W_]?(?:[012abijuvxy]|from|to|source|target|src|dst)$|^(?:from|to|source|target)"
)
_PAIR_OF_NAMES = re.compile(
    r"0 1|u v|i j|x y|a b|parent child|sender (?:receiver|recipient)|(?:origin|source|src) dest(?:ination)?"
    r"|start end|user (?:item|friend)|follower followee|citing cited|bait prey|pre post|ego alter"
    r"|(?:regulator|tf) target|row col(?:umn)?"
)
_SAMPLE = 1000


def are_times(tokens: list[str]) -> bool:
    """Whether a column holds dates or timestamps. Round numbers, such as 1000000000, are amounts."""
    sample = tokens[:_SAMPLE]
    if 2 * sum(DATE_OR_TIME.match(token) is not None for token in sample) > len(sample):
        return True
    is_exact = any(len(token.rstrip("0.")) > 3 for token in sample)
    return is_exact and any(all(map(pattern.fullmatch, sample)) for pattern in (_EPOCH, _COMPACT_DATE))


def split_heading(rows: Lines, source: Source, *, is_sure: bool = True) -> tuple[list[str], Lines]:
    """The names of the columns, if the first line gives them, and the lines that are edges.

    If the file `is_sure` to be an edge list, a first line that could as well be an edge is refused.
    """
    if len(rows) < 2:
        return [], rows
    first, rest = rows.row(0), rows.rows(1)
    if _has_row_names(first, rest):
        cells = rest.pick(rest.columns > 0)
        return list(filter(None, first)), Lines(cells, rest.sizes - 1, rest.line_numbers)
    if is_custom(source.weight) and str(source.weight).strip().lower() in map(str.lower, first[2:]):
        return first, rest
    if are_integers(first) and (sizes := _without_sizes(rows, is_sure)) is not None:
        return [], sizes
    names = first if len(first) == rest.sizes.max() else []
    if len(rows.without_title()) < len(rows):
        return names, rest
    labels = rest.pick(rest.columns < 2)
    if any(name in labels for name in first[:2]):
        return [], rows
    sample, thirds = labels[:_SAMPLE], rest.pick(rest.columns == 2)[:_SAMPLE]
    is_above_codes = not re.search(r"\d", "".join(first)) and all(re.search(r"\d", label) for label in sample)
    if any(map(is_amount, first[:2])) and any(map(is_amount, sample)):
        is_edge = names not in (["0", "1"], ["0", "1", "2"])  # So pandas names columns that have no names.
    elif (len(first) == 1 and len(rest) > 2) or are_names(first[:2], sample) or is_above_codes:
        return names, rest
    elif names[2:] and thirds and all(map(_is_value, thirds)):
        return ([], rows) if any(map(_is_value, names)) else (names, rest)
    else:  # Words look alike whether they name columns or vertices, but codes and letters do not.
        shapes = set(map(shape_of, first[:2]))
        is_edge = shapes <= set(map(shape_of, sample)) and any("9" in own or len(own) == 1 for own in shapes)
    if is_sure and not is_edge and len(first) > 1 and len(set(labels)) < len(labels):
        raise _header_or_edge(rows)
    return [], rows


def _header_or_edge(rows: Lines) -> FormatError:
    advice = "put a header such as 'source target weight' in its place, or above it if it is an edge"
    return fault(rows.line(0), f"{brief(' '.join(rows.row(0)))} may be a header or an edge; {advice}")


def shape_of(label: str) -> str:
    """How a label is spelled: YAL001C as AA9A, and Ann as Aaa."""
    kinds = "".join("A" if char.isupper() else "a" if char.isalpha() else char for char in label)
    return re.sub(r"(?<=AA)A|(?<=aa)a", "", re.sub(r"\d+", "9", kinds))


def _has_row_names(first: list[str], rest: Lines) -> bool:
    """pandas and R start each row with its name, and leave the name of that column empty or out."""
    if set(rest.sizes[:_SAMPLE].tolist()) != {len(first) + bool(first[0])} or rest.sizes.min() < 3:
        return False
    is_counted = rest.pick(rest.columns == 0) == [str(row + 1) for row in range(len(rest))]
    return not first[0] or (is_counted and not any(map(is_amount, first)))


def _is_value(token: str) -> bool:
    return is_weight(token) or DATE_OR_TIME.match(token) is not None


def are_names(pair: list[str], labels: list[str]) -> bool:
    """Whether two words look like gene1 and gene2, or sender and receiver, and unlike the labels."""
    if len(pair) < 2:
        return False
    words = [word.lower() for word in pair]
    is_known = _PAIR_OF_NAMES.fullmatch(" ".join(words)) is not None
    if len(words[0]) == 1:
        return is_known and min(map(len, labels), default=2) > 1
    stem, other = (_END_OF_NAME.sub("", word) for word in words)
    is_twin = stem == other != "" and not any(label.lower().startswith(stem) for label in labels)
    return is_twin or is_known


def _without_sizes(rows: Lines, is_sure: bool) -> Lines | None:
    """The rows below a first line that counts the vertices and the edges, or None if it is an edge."""
    first, rest = list(map(int, rows.row(0))), rows.rows(1)
    if len(first) == rest.sizes[0] == 1 and are_integers(rest.row(0)) and len(rest) > 1:
        first, rest = [*first, int(rest.tokens[0])], rest.rows(1)
    if len(first) > 3 or len(rest) < 3 or rest.sizes.min() < 2 or (first[1:] and len(rest) not in first):
        return None
    ends = rest.pick(rest.columns < 2)
    labels = set(ends)
    highest = max(map(int, labels)) if are_integers(ends) else len(labels)
    vertex_counts = {len(labels), highest + ("0" in labels)}
    if rows.sizes[0] not in rest.sizes:  # No edge looks like this line, so isolated vertices may be counted.
        if (max(first) < highest) if first[1:] else (first[0] not in {*vertex_counts, len(rest)}):
            return None
    else:
        is_usual = first[0] in vertex_counts and first[-1] == len(rest)
        is_swapped = first[:1] == [len(rest)] and first[1:] in [[count] for count in vertex_counts]
        # With isolated vertices, the count is above every label.
        is_above = first[-1] == len(rest) and first[0] > highest
        if not (is_usual or is_swapped or is_above):
            return None
        is_odd_loop = first[0] == first[1] and not any(map(str.__eq__, ends[::2], ends[1::2]))
        is_near = max(first[:2]) <= highest + 1 or not (is_usual or is_swapped)
        if is_near and not labels.isdisjoint(rows.row(0)[:2]) and not is_odd_loop:
            if is_sure:
                raise _header_or_edge(rows)
            return None
    return rest
