"""Text that nothing marks: an edge list, member lists, or something that only looks like them."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ..base.validation import brief
from ..errors import FormatError, HypercutError
from .adapters.columns import EXPECTED, NAME_THEM
from .adapters.weights import is_amount, is_custom
from .formats.edge_columns import DATE_OR_TIME, are_times, split_heading
from .formats.matrices import is_dense_matrix
from .formats.patoh import read_patoh
from .parsing.lines import Lines
from .parsing.source import Source, plain_name
from .parsing.tokens import are_integers

_SAMPLE_LENGTH = 200_000
_NAME_OF_MEMBERS = re.compile(r"hyperedge|member|simplices")
_PUNCTUATION = re.compile(r"\W+|[(\[{<*.][^)\]}>]*|[^(\[{<]*[)\]}>]|.*[:;]|\S*(?:=|->)\S*|[(\[{].*[)\]}]")


def kind_of_list(source: Source, extension: str) -> str:
    """Tell an edge list from member lists by the shape of the first lines, or refuse to guess."""
    text = source.text
    sample = text[: text.find("\n", _SAMPLE_LENGTH) + 1 or None]
    scratch = replace(source, text=sample, notes=[])
    lines = Lines.of_labels(scratch).nonblank()
    rows = lines.without_title(scratch)
    if not len(rows):
        raise FormatError("the file holds no data")
    # A square has about as many lines as a line has entries.
    if text.count("\n") <= 2 * lines.sizes.max() + 100 and is_dense_matrix(source):
        return "matrix"
    if _is_patoh(source, rows):
        source.note(rows.line(0), "this is read as the header of a PaToH file; format='patoh' confirms it")
        return "patoh"
    body = split_heading(lines, scratch)[1]
    if source.directed is None and lines.sizes[0] not in body.sizes:
        body = rows  # One odd line is no evidence against a member list.
    elif are_integers(lines.row(0)) and body.sizes.max() > 2:
        body = rows  # Sizes above more than pairs may be the header of another format.
    is_named = is_custom(source.weight) and str(source.weight).lower() in map(str.lower, lines.row(0))
    if source.directed or is_named or _is_edge_list(body, source):
        return "edgelist"
    if _is_rectangle_of_numbers(rows):
        raise FormatError(
            "this looks like a matrix, but is not a square adjacency matrix; load an incidence matrix and "
            "pass it to Hypergraph.from_incidence, or pass format='members' for lines of members"
        )
    if extension in (".csv", ".tsv"):
        if source.directed is False and np.mean(np.isin(body.sizes, (2, 3))) > 0.5 and body.sizes.min() < 2:
            return "edgelist"  # Its reader names the line that is too short.
        raise FormatError(
            f"no header has {EXPECTED} ({NAME_THEM}); if every cell is a member of its line's edge, "
            "pass format='members', and for an adjacency matrix format='matrix'"
        )
    if _has_size_header(rows, text):
        raise FormatError(
            f"line {rows.line(0)} may be an edge or a header: pass format='members', 'hmetis' or 'metis'"
        )
    reason = _objection_from_tokens(rows) or _objection_from_first_line(rows, text)
    if not _NAME_OF_MEMBERS.search(plain_name(source.path)):
        reason = reason or _objection_from_shape(rows)
    if reason:
        source.notes.append(
            f"each line is read as the members of one edge, although {reason}; format='members' confirms this"
        )
    return "members"


def _is_patoh(source: Source, rows: Lines) -> bool:
    """Whether the first row counts the rest exactly as PaToH's header does."""
    if not len(rows) or not 4 <= rows.sizes[0] <= 6 or rows.tokens[0] not in ("0", "1"):
        return False
    try:
        return read_patoh(replace(source, notes=[])).num_edges > 1
    except HypercutError:
        return False


def _is_rectangle_of_numbers(rows: Lines) -> bool:
    """Whether the lines are equally long and most repeat a number, which no member list would."""
    if len(rows) < 2 or np.ptp(rows.sizes) or not all(map(is_amount, set(rows.tokens))):
        return False
    return 2 * _repeating_rows(rows) > len(rows)


def _repeating_rows(rows: Lines) -> int:
    return int(sum(len(set(rows.row(row))) < rows.sizes[row] for row in range(len(rows))))


def _is_edge_list(rows: Lines, source: Source) -> bool:
    thirds, fourths = (rows.pick(rows.columns == column) for column in (2, 3))
    ends = rows.pick(rows.columns < 2)
    if rows.sizes.min() < 2:
        return False
    is_timed = are_times(thirds) or (
        len(fourths) == len(rows) and are_times(fourths) and all(map(is_amount, thirds))
    )
    if is_timed and len(thirds) == len(rows) and not are_times(ends):
        return True
    if fourths or not thirds:
        return not fourths
    if are_integers(rows.tokens):
        if len(thirds) < len(rows):
            return False
        if source.directed is None:
            raise FormatError(
                "three integers a line may be weighted edges or edges of three members: "
                "pass directed=True or directed=False for the first, format='members' for the second"
            )
        if source.weight is ...:
            source.note(rows.line(0), "the third column is read as weights; format='members' reads members")
        return True
    # A few words among the numbers are bad weights, unless they are labels too.
    words = [token for token in thirds if not is_amount(token) and token.lower() not in ("nan", "inf")]
    is_uniform = len(set(map(is_amount, ends))) == 1
    return not words or (2 * len(words) <= len(thirds) and is_uniform and set(words).isdisjoint(ends))


def _has_size_header(rows: Lines, text: str) -> bool:
    first = rows.row(0)
    if len(first) not in (2, 3) or not are_integers(first):
        return False
    count, other, code = [*map(int, first), 0][:3]
    below = _numeric_lines(text) - 1
    return count > 1 and code in (0, 1, 10, 11) and below in (count, count + other * (code >= 10))


def _numeric_lines(text: str) -> int:
    return len(re.findall(r"(?m)^[ \t]*\d", text))


def _objection_from_tokens(rows: Lines) -> str | None:
    distinct = list(dict.fromkeys(rows.tokens))
    if are_integers(distinct):
        negative = [token for token in distinct if token.startswith("-")]
        return f"{negative[0]} is negative" if negative else None
    for token in distinct:
        if DATE_OR_TIME.match(token):
            return f"{brief(token)} looks like a date or a time"
        if is_amount(token) and not re.fullmatch(r"\d+(\.0*)?", token):
            return f"{brief(token)} looks like a weight"
        if _PUNCTUATION.fullmatch(token):
            return f"{brief(token)} looks like a keyword or punctuation"
    return None


def _objection_from_first_line(rows: Lines, text: str) -> str | None:
    first, line = rows.row(0), rows.line(0)
    if len(rows) < 3:
        return None
    if len(first) <= 6 and all(token.isdecimal() and len(token) < 19 for token in first):
        # METIS counts blank lines too.
        below = {_numeric_lines(text) - 1, text.rstrip().count("\n") + 1 - line, text.count("\n") - line}
        if rows.sizes[0] == rows.sizes[1] == 1 and rows.row(1) == [str(len(rows) - 2)]:
            return f"line {rows.line(1)} looks like a count of the lines below it"
        if not below.isdisjoint(map(int, first)):
            return f"line {line} looks like a count of the lines below it"
    if set(first).isdisjoint(rows.rows(1).tokens):
        return f"line {line} shares no label with the lines below it, like a header"
    return None


def _objection_from_shape(rows: Lines) -> str | None:
    """Member lists vary in length and repeat no member, and no place in a line has a role of its own."""
    if len(set(map(is_amount, rows.tokens))) > 1:
        return "the lines mix words and numbers"
    if 4 * _repeating_rows(rows) >= len(rows):
        return "lines repeat their entries, like the rows of a matrix"
    if len(rows) > 1 and len(set(rows.sizes[len(rows) > 2 :].tolist())) == 1:
        return "the lines are equally long, like the rows of a table"
    if len(rows) < 3:
        return None
    firsts = rows.pick(rows.columns == 0)
    if firsts[1:] == list(map(str, (rows.sizes[1:] - 1).tolist())):
        return "each line starts with the count of its other entries"
    if len(set(firsts)) == len(firsts):
        return "each line starts with a different label, like an adjacency list"
    everywhere = Counter(rows.tokens)
    is_last = rows.columns == rows.sizes[rows.token_rows] - 1
    for place, chosen in (("first", rows.columns == 0), ("second", rows.columns == 1), ("last", is_last)):
        here = Counter(rows.pick(chosen))
        if np.all([everywhere[token] == count for token, count in here.items()]):
            return f"the {place} entries appear nowhere else, like keywords or weights"
    return None
