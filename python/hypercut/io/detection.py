"""Which format a file is in, going by its name and its content."""

import re
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from ..adapters.columns import EXPECTED, is_arc_header
from ..errors import FormatError
from .formats.bench import PORT
from .formats.edge_list import ATTRIBUTES, declared_kind
from .formats.graph_markup import GML_START
from .formats.matrix_market import BANNER
from .formats.member_lists import is_paired
from .formats.table import find_header
from .parsing.lines import Lines, leading_comments
from .parsing.source import Source, plain_name
from .parsing.tokens import are_integers, is_number

_BY_EXTENSION = {
    ".bench": "bench",
    ".gml": "gml",
    ".graph": "metis",
    ".graphml": "graphml",
    ".hgr": "hmetis",
    ".hif": "hif",
    ".hmetis": "hmetis",
    ".json": "json",
    ".metis": "metis",
    ".mtx": "mtx",
    ".sbml": "sbml",
}
_SAMPLE_LENGTH = 200_000


def detect_format(source: Source) -> str:
    """A format's name, or "json" for either of the formats in JSON."""
    extension = PurePath(plain_name(source.path)).suffix
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    if is_paired(source.path):
        return "members"
    comments = leading_comments(source.text)
    start = source.text[len(comments) : len(comments) + 10_000].lstrip()
    if BANNER.search(comments):
        return "mtx"
    if re.match(r'\{\s*["}]|\[\s*[\[{]', start):
        return "json"
    if extension == ".xml" or re.match(r"<[?!]|<(sbml|graphml)\b", start):
        if root := re.search(r"<(?:\w+:)?(sbml|graphml)\b", source.text):
            return root[1]
        raise FormatError("this XML is neither SBML nor GraphML")
    if GML_START.search(start):
        return "gml"
    if PORT.match(start):
        return "bench"
    header = find_header(source.text)
    # Comments name the columns of edge lists too, whose delimiter they need not share.
    if header and not declared_kind(source.text) and not (header.is_comment and is_arc_header(header.names)):
        return "table"
    if (
        extension in (".edges", ".edgelist", ".el")
        or header
        or declared_kind(source.text)
        or ATTRIBUTES.search(start)
    ):
        return "edgelist"
    return _kind_of_list(source, extension)


def _kind_of_list(source: Source, extension: str) -> str:
    """Tell an edge list from member lists by the shape of the first lines, or refuse to guess."""
    text = source.text
    sample = text[: text.find("\n", _SAMPLE_LENGTH) + 1 or None]
    scratch = replace(source, text=sample, notes=[])
    rows = Lines.of_labels(scratch).nonblank().without_title(scratch)
    if not len(rows):
        raise FormatError("the file holds no data")
    if np.all((rows.sizes == 2) | (rows.sizes == 3)):
        thirds = rows.pick(rows.columns == 2)
        if not thirds:
            return "edgelist"
        if all(is_number(token.replace(",", ".")) for token in thirds):
            could_be_members = are_integers(rows.tokens) and not source.directed
            if not could_be_members:
                return "edgelist"
            if len(thirds) == len(rows):
                if source.directed is None:
                    raise FormatError(
                        "three integers a line may be weighted edges or edges of three members: "
                        "pass directed=True or directed=False for the first, format='members' for the second"
                    )
                source.note(
                    rows.line(0), "the third column is read as weights; format='members' reads members"
                )
                return "edgelist"
    if source.directed:
        return "edgelist"
    if extension in (".csv", ".tsv"):
        raise FormatError(f"no header has {EXPECTED}; for one undirected edge a line, pass format='members'")
    if _has_size_header(rows, text):
        raise FormatError(
            f"line {rows.line(0)} may be an edge or a header: pass format='members', 'hmetis' or 'metis'"
        )
    return "members"


def _has_size_header(rows: Lines, text: str) -> bool:
    first = rows.row(0)
    if len(first) not in (2, 3) or not are_integers(first):
        return False
    count, other, code = [*map(int, first), 0][:3]
    below = len(re.findall(r"(?m)^[ \t]*\d", text)) - 1
    return count > 1 and code in (0, 1, 10, 11) and below in (count, count + other * (code >= 10))
