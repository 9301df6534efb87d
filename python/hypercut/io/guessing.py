"""Text that nothing marks: an edge list, member lists, or something that only looks like them."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ..base.validation import brief
from ..errors import FormatError
from .adapters.columns import EXPECTED, NAME_THEM
from .adapters.weights import is_amount, is_custom, is_weight
from .formats.edge_columns import DATE_OR_TIME, are_times, shape_of, split_heading
from .formats.matrices import is_dense_matrix
from .formats.patoh import read_patoh
from .parsing.lines import Lines
from .parsing.source import Source, can_read, plain_name
from .parsing.tokens import WHOLE_NUMBER, are_integers

_SAMPLE_LENGTH = 200_000
_NAME_IT = "so the columns need a header such as 'source target weight'"
_NAME_OF_MEMBERS = re.compile(r"hyperedge|member|simplices")
_PUNCTUATION = re.compile(
    r"\W+|[(\[{<*][^)\]}>]*|\.[a-z]+|[^(\[{<]*[)\]}>]|.*[:;]|\S*(?:=|->)\S*|[(\[{].*[)\]}]"
)


def kind_of_list(source: Source, extension: str) -> str:
    """Tell an edge list from member lists by the shape of the first lines, or refuse to guess."""
    text = source.text
    sample = text[: text.find("\n", _SAMPLE_LENGTH) + 1 or None]
    lines = Lines.of_labels(replace(source, text=sample)).nonblank()
    rows = lines.without_title()
    if not len(rows):
        raise FormatError("the file holds no data")
    # A square has about as many lines as a line has entries.
    if text.count("\n") <= 2 * lines.sizes.max() + 100 and is_dense_matrix(source):
        return "matrix"
    starts_like_patoh = len(rows) > 2 and 4 <= rows.sizes[0] <= 6 and rows.tokens[0] in ("0", "1")
    if starts_like_patoh and can_read(read_patoh, source):
        return "patoh"
    if source.directed:
        return "edgelist"
    names, body = split_heading(lines, source, is_sure=False)
    if source.directed is None and lines.sizes[0] not in body.sizes:
        body = rows  # One odd line is no evidence against a member list.
    elif are_integers(lines.row(0)) and body.sizes.max() > 2:
        body = rows  # Sizes above more than pairs may be the header of another format.
    is_named = is_custom(source.weight) and str(source.weight).lower() in map(str.lower, lines.row(0))
    kinds = [
        set(map(is_amount, body.pick(body.columns < 2))),
        set(map(is_weight, body.pick(body.columns >= 2))),
    ]
    if is_named or (names and kinds == [{False}, {True}]) or _is_edge_list(body, source):
        return "edgelist"
    if extension in (".csv", ".tsv"):
        if source.directed is False and np.mean(np.isin(body.sizes, (2, 3))) > 0.5 and body.sizes.min() < 2:
            return "edgelist"  # Its reader names the line that is too short.
        raise FormatError(
            f"no header has {EXPECTED} ({NAME_THEM}); if every cell is a member of its line's edge, "
            "pass format='members', and for an adjacency matrix format='matrix'"
        )
    reason = _objection_from_first_line(rows, text) or _objection_from_tokens(rows)
    if not _NAME_OF_MEMBERS.search(plain_name(source.path)):
        reason = reason or _objection_from_places(rows)
    if reason:
        raise FormatError(f"{reason}; if each line is the members of one edge, pass format='members'")
    return "members"


def _is_edge_list(rows: Lines, source: Source) -> bool:
    thirds, fourths = (rows.pick(rows.columns == column) for column in (2, 3))
    ends = rows.pick(rows.columns < 2)
    if rows.sizes.min() < 2:
        return False
    is_timed = are_times(thirds) or (
        len(fourths) == len(rows) and are_times(fourths) and all(map(is_weight, thirds))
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
        return True
    # A few words among the numbers are bad weights, unless they are labels too.
    words = [token for token in thirds if not is_weight(token) and token.lower() != "nan"]
    is_uniform = len(set(map(is_amount, ends))) == 1
    return not words or (2 * len(words) <= len(thirds) and is_uniform and set(words).isdisjoint(ends))


def _objection_from_tokens(rows: Lines) -> str | None:
    if 3 * sum(len(set(rows.row(row))) < rows.sizes[row] for row in range(len(rows))) > len(rows) > 1:
        return "lines repeat their entries like an incidence matrix, which Hypergraph.from_incidence takes"
    if rows.sizes.max() == 1:
        return "no line has two entries, which a space, a tab, ',' or ';' must part"
    for token in dict.fromkeys(rows.tokens):
        if DATE_OR_TIME.match(token):
            return f"{brief(token)} looks like a date or a time, {_NAME_IT}"
        if is_amount(token) and (token[0] == "-" or not (token.isdecimal() or WHOLE_NUMBER.fullmatch(token))):
            return f"{brief(token)} looks like a weight, {_NAME_IT}"
        if _PUNCTUATION.fullmatch(token):
            return f"{brief(token)} looks like a keyword or punctuation, which must be deleted"
    return None


def _objection_from_first_line(rows: Lines, text: str) -> str | None:
    first, line, labels = rows.row(0), rows.line(0), set(rows.rows(1).tokens)
    if len(rows) > 2 and len(first) <= 4 and all(token.isdecimal() and len(token) < 19 for token in first):
        count, other, code = [*map(int, first), 0, 0][:3]
        # METIS counts blank lines too, and hMETIS may add a line for each vertex.
        below = {len(re.findall(r"(?m)^[ \t]*\d", text)) - 1, text.rstrip().count("\n") + 1 - line}
        counts = (
            {count, count + other * (code in (10, 11))} if re.fullmatch("[01]{1,3}", str(code)) else set()
        )
        if len(first) == 2 and all(float(label) <= count for label in labels if label.isdecimal()):
            counts.add(other)
        elif rows.sizes[0] == rows.sizes[1] == 1 and rows.row(1) == [str(len(rows) - 2)]:
            counts |= below
        if counts & {*below, text.count("\n") - line}:
            return f"line {line} may count the lines below it, as in format='hmetis' or format='metis'"
    if len(rows) > 2 and rows.sizes.max() > 1 and labels.isdisjoint(first):
        stems, others = ({token.rstrip("0123456789") for token in tokens} for tokens in (first, labels))
        is_numbered = len(stems) == 1 and stems.isdisjoint(others)
        if is_numbered or not set(map(shape_of, first)) <= set(map(shape_of, labels)):
            return f"line {line} looks like a title or a header, which must be deleted"
    return None


def _objection_from_places(rows: Lines) -> str | None:
    """In member lists, no place in a line has a role of its own."""
    everywhere, firsts = Counter(rows.tokens), rows.pick(rows.columns == 0)
    if len(rows) > 2 and firsts[1:] == list(map(str, (rows.sizes[1:] - 1).tolist())):
        return "each line starts with the count of its other entries, which must be deleted"
    if len(set(firsts)) == len(rows) >= max(3, 0.9 * len(everywhere)) and np.ptp(rows.sizes):
        return "each label starts one line like an adjacency list, which networkx reads"
    has_words, last = not all(map(is_amount, everywhere)), rows.sizes[rows.token_rows] - 1
    for place, column in (("first", 0), ("second", 1), ("last", last)):
        tokens = rows.pick(rows.columns == column)
        here, are_numbers = Counter(tokens), len(tokens) > 1 and all(map(is_amount, tokens[len(rows) > 2 :]))
        are_ids = not are_numbers or all(own.isdecimal() and float(own) < 2 * len(everywhere) for own in here)
        are_pendants = place != "first" and len(here) == len(tokens) and (are_ids or place == "second")
        is_apart = len(rows) > 2 and all(everywhere[token] == count for token, count in here.items())
        if (are_numbers and has_words) or (is_apart and not are_pendants):
            return f"the {place} entries are unlike the others, {_NAME_IT}"
    return None
