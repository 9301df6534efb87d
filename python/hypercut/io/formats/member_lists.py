"""Member lists: one edge a line, in one file or in a pair of files."""

import os
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...base.validation import brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.sides import Sides
from ..parsing.lines import Lines
from ..parsing.source import Source, plain_name
from ..parsing.tokens import numbered_tokens
from ..paths import file_errors

_PAIRED_NAME = re.compile(r"(.*[_-])(tail|head|nverts|simplices)(s?\.txt)(?:\.gz)?", re.IGNORECASE)
_PARTNERS = {"tail": "head", "head": "tail", "nverts": "simplices", "simplices": "nverts"}


def partner_of(path: Path) -> Path | None:
    """The other file of a pair, which need not exist. None if the name is not that of a pair."""
    name = _PAIRED_NAME.fullmatch(path.name)
    return _find(path.parent, name[1] + _PARTNERS[name[2].lower()] + name[3]) if name else None


def read_member_lists(source: Source) -> Hypergraph:
    name, partner_path = _PAIRED_NAME.fullmatch(source.path.name), partner_of(source.path)
    if name is None or partner_path is None:
        rows = Lines.of_labels(source).nonblank().without_title()
        vertices, members = numbered_tokens(rows.tokens)
        sides = Sides.from_sizes(rows.sizes, members)
        return Hypergraph._assemble(vertices, sides, sides)
    role = name[2].lower()
    partner = replace(source, path=partner_path)
    try:
        with file_errors("read", partner_path):
            partner.load()
        partner_rows = Lines.of_labels(partner)
    except FormatError as error:
        raise FormatError(f"in {partner_path.name}, {error}") from None
    rows_of = {role: Lines.of_labels(source), _PARTNERS[role]: partner_rows}
    if "tail" in rows_of:
        return _from_tails_and_heads(rows_of["tail"], rows_of["head"])
    return _from_sizes_and_members(rows_of["nverts"], rows_of["simplices"])


def _find(folder: Path, name: str) -> Path:
    """The file of this name in any letter case, compressed or not."""
    if os.path.exists(folder / name):
        return folder / name
    return next(
        (path for path in sorted(folder.glob("*")) if plain_name(path) == name.lower()), folder / name
    )


def _from_tails_and_heads(tails: Lines, heads: Lines) -> Hypergraph:
    # A blank line is an empty side, so only those after the last edge are dropped.
    count = max(int(np.flatnonzero(rows.sizes).max(initial=-1)) + 1 for rows in (tails, heads))
    if min(len(tails), len(heads)) < count:
        raise FormatError(f"the file of tails has {len(tails)} lines, but the file of heads has {len(heads)}")
    vertices, members = numbered_tokens(tails.tokens + heads.tokens)
    tail_sides = Sides.from_sizes(tails.sizes[:count], members[: len(tails.tokens)])
    head_sides = Sides.from_sizes(heads.sizes[:count], members[len(tails.tokens) :])
    return Hypergraph._assemble(vertices, tail_sides, head_sides)


def _from_sizes_and_members(size_rows: Lines, member_rows: Lines) -> Hypergraph:
    for position, token in enumerate(size_rows.tokens):
        if not (token.isdecimal() and len(token) < 11):
            line = size_rows.line_of_token(position)
            raise FormatError(f"line {line} of the nverts file: expected a size, but found {brief(token)}")
    sizes = np.array(list(map(int, size_rows.tokens)), np.int64)
    if sizes.sum() != len(member_rows.tokens):
        raise FormatError(
            f"the nverts file adds up to {sizes.sum()} members, "
            f"but the simplices file holds {len(member_rows.tokens)}"
        )
    vertices, members = numbered_tokens(member_rows.tokens)
    sides = Sides.from_sizes(sizes, members)
    return Hypergraph._assemble(vertices, sides, sides)
