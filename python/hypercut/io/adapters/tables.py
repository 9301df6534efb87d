"""Tables, whether from a file or a data frame, as hypergraphs."""

from collections.abc import Callable, Hashable, Mapping, Set
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from ...base.validation import Floats, Integers, Mask, brief, native_column, weight_fault
from ...errors import InputError, InputTypeError
from ...hypergraph import Hypergraph
from ...hypergraph.labels import Labels, members_of
from ...hypergraph.sides import Sides
from .cells import split_cells
from .columns import TableOptions
from .directions import pin_sides
from .graphs import from_pairs

_TYPES = {"directed": True, "undirected": False, "true": True, "false": False}


@dataclass(frozen=True)
class Table:
    """Columns by role, with "" in an empty cell.

    `weights` is NaN where its cell is empty. `place` names a row in a message. `numbered` gives the
    distinct labels that a list of cells stands for, and each cell's position among them. `may_be_ours`
    says that `write` could have written it, so that nothing but ";" parts its members.
    """

    columns: dict[str, list[Any]]
    weights: Floats | None
    place: Callable[[int], str]
    numbered: Callable[[list[Any]], tuple[Labels, Integers]]
    options: TableOptions
    may_be_ours: bool = False

    def filled(self, role: str) -> list[Any]:
        """A column that may have no empty cell."""
        cells = self.columns[role]
        for row, cell in enumerate(cells):
            if isinstance(cell, str) and not cell:
                raise InputError(f"{self.place(row)}: the {role} is empty")
        return cells


def from_table(table: Table, directed: bool | None = None) -> Hypergraph:
    """Only a table of sources and targets needs `directed`, unless its rows give their types."""
    weights = np.zeros(0) if table.weights is None else table.weights
    is_lacking = np.isnan(weights) & ("edge" not in table.columns)  # One pin may weigh its whole edge.
    for row in np.flatnonzero((weights < 0) | is_lacking)[:1]:
        fault = "missing" if is_lacking[row] else weight_fault(weights[row])
        raise InputError(f"{table.place(row)}: the weight is {fault}; weight=None ignores the weights")
    if "edge" in table.columns:
        return _from_incidences(table)
    edge_labels, types = _edge_labels(table), _row_types(table)
    if "source" in table.columns:
        is_directed = directed if types is None else types
        if is_directed is None:
            raise InputError(
                "columns of sources and targets do not say whether the graph is directed: pass "
                "directed=True or directed=False, or add a column 'type' of 'directed' or 'undirected'"
            )
        vertices, ends = table.numbered(table.filled("source") + table.filled("target"))
        sources, targets = ends.reshape(2, -1)
        return from_pairs(
            vertices, sources, targets, table.weights, directed=is_directed, edge_labels=edge_labels
        )
    cells = list(chain.from_iterable(zip(table.columns["tail"], table.columns["head"], strict=True)))
    sizes, members = split_cells(
        cells, table.options.separators, table.may_be_ours, lambda cell: table.place(cell // 2)
    )
    vertices, positions = table.numbered(members)
    tails, heads = Sides.from_sizes(sizes, positions).alternate()
    for role in ("tail", "head") if types is None else ():
        if len(cells) > 2 and all(isinstance(cell, str) and not cell for cell in table.columns[role]):
            raise InputError(
                f"the column of {role}s is empty, so no edge can be cut; for undirected edges, add a column "
                "'type' of 'undirected'"
            )
    if types is not None:
        tails, heads = tails.union(heads, ~types), heads.union(tails, ~types)
    return Hypergraph._assemble(vertices, tails, heads, table.weights, edge_labels)


def _edge_labels(table: Table) -> list[Hashable] | None:
    given = table.options.label
    if "id" in table.columns:
        names, positions = table.numbered(table.columns["id"] if given is None else table.filled("id"))
        labels = [names[position] for position in positions.tolist()]
    elif given is None:
        return None
    else:
        labels = list(members_of(native_column(given)))
        if isinstance(given, Set | Mapping) or not all(isinstance(label, Hashable) for label in labels):
            raise InputTypeError(f"label must be a column's name or a label for each row, not {brief(given)}")
        if len(labels) != (rows := len(next(iter(table.columns.values())))):
            raise InputError(f"label has {len(labels)} entries, but the table has {rows} rows")
    return labels


def _row_types(table: Table) -> Mask | None:
    """Whether each row is directed. None if there is no type column, or it is about something else."""
    words = [str(cell).strip().lower() for cell in table.columns.get("type", ())]
    if _TYPES.keys().isdisjoint(words):
        return None
    for row, word in enumerate(words):
        if word not in _TYPES:
            raise InputError(
                f"{table.place(row)}: the type is {brief(table.columns['type'][row])}, "
                "but must be 'directed' or 'undirected'"
            )
    return np.array([_TYPES[word] for word in words])


def _from_incidences(table: Table) -> Hypergraph:
    vertices, nodes = table.numbered(table.filled("node"))
    edge_labels, edges = table.numbered(table.filled("edge"))
    directions = table.columns.get("direction", [""] * len(nodes))
    tails, heads = pin_sides(edges, nodes, directions, len(edge_labels), table.place)
    weights = np.full(len(edge_labels), 1.0 if table.weights is None else np.nan)
    if table.weights is not None:
        given = ~np.isnan(table.weights)
        weights[edges[given][::-1]] = table.weights[given][::-1]
        for row in np.flatnonzero(np.isnan(weights[edges]))[:1]:
            raise InputError(
                f"{table.place(row)}: the weight of edge {brief(edge_labels[edges[row]])} is missing"
            )
        for row in np.flatnonzero(given & (weights[edges] != table.weights))[:1]:
            raise InputError(
                f"{table.place(row)}: edge {brief(edge_labels[edges[row]])} has the weight "
                f"{table.weights[row]:g} here and {weights[edges[row]]:g} above; "
                "if these weigh incidences and not edges, pass weight=None"
            )
    return Hypergraph._assemble(vertices, tails, heads, weights, edge_labels)
