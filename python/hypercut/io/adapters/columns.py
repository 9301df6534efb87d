"""What the columns of a table mean, going by their names."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base.validation import brief
from ...errors import InputError, InputTypeError
from .weights import WeightName, is_custom, weight_among

# The columns that each kind of table needs, and the ones that it may add.
_LAYOUTS = (
    (("tail", "head"), ("weight", "id", "type")),
    (("edge", "node"), ("weight", "direction")),
    (("source", "target"), ("weight", "id", "type")),
)
_SYNONYMS = {
    "hyperedge": "edge",
    "edgeid": "edge",
    "vertex": "node",
    "nodeid": "node",
    "edgeweight": "weight",
    **dict.fromkeys(("edgetype", "directed", "isdirected"), "type"),
    **dict.fromkeys(("from", "src", "fromnodeid", "sourceid", "node1"), "source"),
    **dict.fromkeys(("to", "dst", "tonodeid", "targetid", "node2"), "target"),
}
_SIDES = {"tail", "head", "both", "in", "out", "input", "output", "reactant", "substrate", "product"}
_SIDES |= {"source", "target", "from", "to", "sender", "receiver", "recipient"}
#: Gives the filled cells of the column at a position.
_Cells = Callable[[int], Sequence[object]]
EXPECTED = "the columns 'tail' and 'head', or 'edge' and 'node'"
NAME_THEM = "tail= and head= name other columns"


@dataclass(frozen=True)
class TableOptions:
    """What the caller said about a table. `label` is a column's name, or a label for each row."""

    tail: Any = None
    head: Any = None
    label: Any = None
    separators: str | None = None

    def __post_init__(self) -> None:
        for option, name in (("tail", self.tail), ("head", self.head)):
            if name is not None and not _is_name(name):
                raise InputTypeError(f"{option} must be the name of a column, not {brief(name)}")
        if not isinstance(self.separators, str | None):
            raise InputTypeError(f"separators must be text such as ';' or '', not {brief(self.separators)}")

    @property
    def given(self) -> list[str]:
        return [option for option, value in vars(self).items() if value is not None]

    @property
    def named(self) -> dict[str, Any]:
        """The columns that were chosen by name, by their role."""
        names = {"tail": self.tail, "head": self.head, "id": self.label}
        return {role: name for role, name in names.items() if name is not None and _is_name(name)}


NO_OPTIONS = TableOptions()


def _is_name(value: object) -> bool:
    return isinstance(value, str) or not np.iterable(value)


def is_header(names: Sequence[object], options: TableOptions = NO_OPTIONS) -> bool:
    if ends := [name for name in (options.tail, options.head) if name is not None]:
        return set(map(_folded, ends)) <= set(map(_folded, names))
    return bool(_layout([_role(name) for name in names]))


def is_arc_header(names: Sequence[object]) -> bool:
    return "source" in _layout([_role(name) for name in names])


def find_columns(
    names: Sequence[object], weight: WeightName = ..., options: TableOptions = NO_OPTIONS
) -> dict[str, int]:
    """The position of each column that is used, by its role."""
    named = {
        role: column_named(name, names, "label" if role == "id" else role)
        for role, name in options.named.items()
    }
    ends = {at: role for role, at in named.items() if role != "id"}
    if len(ends) < len(named.keys() - {"id"}):
        raise InputError(f"tail and head are both the column {brief(options.tail)}")
    replaced = {*named, "id"} if options.label is not None else set(named)
    roles = [ends.get(at, "" if role in replaced else role) for at, role in enumerate(map(_role, names))]
    layout = _layout(roles)
    if not layout or (ends and "tail" not in layout):
        raise InputError(f"a table needs {EXPECTED}, but this one has {brief(list(names))}; {NAME_THEM}")
    if options.label is not None and "edge" in layout:
        raise InputError("label does not apply to a table of pins, whose column 'edge' holds the labels")
    if weight is None or is_custom(weight):
        roles = ["" if role == "weight" else role for role in roles]
    if is_custom(weight):
        chosen = column_named(weight, names)
        if roles[chosen] in layout[:2]:
            raise InputError(f"weight is {brief(weight)}, but that column holds the {roles[chosen]}s")
        roles[chosen] = "weight"
    if roles.count("type") > 1:  # Of 'type' and 'directed', the second is the one about direction.
        last = max(
            range(len(roles)), key=lambda at: (roles[at] == "type", "directed" in str(names[at]).lower())
        )
        roles = ["" if role == "type" and at != last else role for at, role in enumerate(roles)]
    for role in roles:
        if role in layout and roles.count(role) > 1:
            raise InputError(f"the header has more than one '{role}' column: {brief(list(names))}")
    return {role: roles.index(role) for role in layout if role in roles} | named


def column_named(wanted: object, names: Sequence[object], option: str = "weight") -> int:
    """The position of the column that an option names: exactly, or else in any letter case."""
    for spell in (str, _folded):
        found = [index for index, name in enumerate(names) if spell(name) == spell(wanted)]
        if len(found) > 1:
            raise InputError(f"the header has more than one {brief(wanted)} column: {brief(list(names))}")
        if found:
            return found[0]
    raise InputError(f"{option} is {brief(wanted)}, but the columns are {brief(list(names))}")


def _folded(name: object) -> str:
    return str(name).strip().lower()


def with_unnamed_columns(
    names: Sequence[object], used: dict[str, int], cells_of: _Cells, weight: WeightName, directed: bool | None
) -> dict[str, int]:
    """`used`, with weights and directions of other names."""
    spare = [at for at in range(len(names)) if at not in used.values() or at == used.get("weight")]
    if weight is not None and not is_custom(weight) and not (weight is ... and "weight" in used):
        found = weight_among([names[at] for at in spare], lambda k: cells_of(spare[k]), weight, is_table=True)
        used = used if found is None else used | {"weight": spare[found]}
    role = "direction" if "edge" in used else "type"
    for at in spare if role not in used and directed is not False else ():
        words = set(map(_folded, cells_of(at)))
        is_side = words <= _SIDES or "direction" in _role(names[at])
        if words and (is_side if role == "direction" else words <= {"directed", "undirected"}):
            return used | {role: at}
    return used


def _role(name: object) -> str:
    word = re.sub(r"""[\s_#%"'-]+""", "", str(name).lower()).removesuffix("s")
    return _SYNONYMS.get(word, word)


def _layout(roles: list[str]) -> tuple[str, ...]:
    return next((needed + optional for needed, optional in _LAYOUTS if set(needed) <= set(roles)), ())
