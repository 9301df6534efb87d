"""Writing tail and head tables."""

import re
import unicodedata

import numpy as np

from ...base.validation import brief
from ...errors import FormatError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels
from ..adapters.cells import cell_members
from ..parsing.spreadsheet import guarded
from ..parsing.tokens import as_text, number_text

# What reading would trim, refuse or change.
_UNREADABLE = re.compile(r"^\s|\s$|[\x00-\x1f\ufeff\ud800-\udfff]")


def table_text(hypergraph: Hypergraph, delimiter: str = ",") -> str:
    if hypergraph.vertex_weights is not None:
        raise FormatError("a table would lose the vertex weights; write HIF (.json)")
    is_isolated = np.ones(hypergraph.num_vertices, bool)
    is_isolated[hypergraph._tails.members] = is_isolated[hypergraph._heads.members] = False
    for vertex in np.flatnonzero(is_isolated)[:1]:
        raise FormatError(
            f"a table would lose the isolated vertex {brief(hypergraph.vertices[vertex])}; write HIF (.json)"
        )
    names = _cells(hypergraph.vertices, "vertex")
    columns = {
        "tail": _joined(hypergraph._tails.split(names)),
        "head": _joined(hypergraph._heads.split(names)),
    }
    if hypergraph.edge_labels != range(hypergraph.num_edges):
        columns["id"] = _cells(hypergraph.edge_labels, "edge")
    columns["weight"] = list(map(number_text, hypergraph.edge_weights.tolist()))
    written = [
        [_quoted(cell, delimiter, role == "id") for cell in (role, *columns[role])] for role in columns
    ]
    text = "".join(delimiter.join(row) + "\n" for row in zip(*written, strict=True))
    # Spreadsheets take a file without the mark to be in the local code page.
    return text if text.isascii() else "\ufeff" + text


def _quoted(cell: str, delimiter: str, is_one_label: bool) -> str:
    needs_quotes = delimiter in cell or '"' in cell or (is_one_label and (";" in cell or "," in cell))
    return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell


def _joined(sides: list[list[str]]) -> list[str]:
    cells = [";".join(members) or "None" for members in sides]
    for cell, members in zip(cells, sides, strict=True):
        if list(cell_members(cell)) != members:
            raise FormatError(
                f"a table would read the members {brief(members)} differently; write HIF (.json)"
            )
    return cells


def _cells(labels: Labels, owner: str) -> list[str]:
    if all(type(label) is int and 0 <= label < 10**18 for label in labels):
        return list(map(str, labels))
    texts = as_text(labels, lambda label: isinstance(label, str), owner)
    for text in texts:
        if _UNREADABLE.search(text) or not unicodedata.is_normalized("NFC", text):
            raise FormatError(f"a table cannot hold the {owner} label {brief(text)}; write HIF (.json)")
    return list(map(guarded, texts))
