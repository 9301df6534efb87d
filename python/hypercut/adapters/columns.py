"""What the columns of a table mean, going by their names."""

import re
from collections.abc import Sequence

from ..errors import InputError, warn
from ..validation import brief

# The columns that each kind of table needs, and the ones that it may add.
_LAYOUTS = (
    (("tail", "head"), ("weight", "id")),
    (("edge", "node"), ("weight", "direction")),
    (("source", "target"), ("weight", "id")),
)
_SYNONYMS = {
    "hyperedge": "edge",
    "edgeid": "edge",
    "vertex": "node",
    "nodeid": "node",
    "edgeweight": "weight",
    **dict.fromkeys(("from", "src", "fromnodeid", "sourceid", "node1"), "source"),
    **dict.fromkeys(("to", "dst", "tonodeid", "targetid", "node2"), "target"),
}
EXPECTED = "the columns 'tail' and 'head', or 'edge' and 'node'"


def is_header(names: Sequence[object]) -> bool:
    return bool(_layout([_role(name) for name in names]))


def is_arc_header(names: Sequence[object]) -> bool:
    return "source" in _layout([_role(name) for name in names])


def find_columns(names: Sequence[object]) -> dict[str, int]:
    """The position of each column that is used, by its role."""
    roles = [_role(name) for name in names]
    layout = _layout(roles)
    if not layout:
        raise InputError(f"a table needs {EXPECTED}, but this one has {brief(list(names))}")
    for name, role in zip(names, roles, strict=True):
        if role in layout and roles.count(role) > 1:
            raise InputError(f"the header has more than one '{role}' column: {brief(list(names))}")
        for meant in ("weight", "direction"):
            if meant in role and meant in layout and meant not in roles:
                warn(f"the column {brief(name)} is ignored; call it '{meant}' to use it")
    return {role: roles.index(role) for role in layout if role in roles}


def _role(name: object) -> str:
    word = re.sub(r"""[\s_#%"'-]+""", "", str(name).lower()).removesuffix("s")
    return _SYNONYMS.get(word, word)


def _layout(roles: list[str]) -> tuple[str, ...]:
    return next((needed + optional for needed, optional in _LAYOUTS if set(needed) <= set(roles)), ())
