"""Between the caller's labels and positions in arrays."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence, Set, Sized
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from operator import lt
from typing import Any, cast

import numpy as np

from ..base.validation import (
    Integers,
    Mask,
    brief,
    check_size,
    in_label_order,
    is_frame,
    is_series,
    native_column,
)
from ..errors import InputError, InputTypeError

Labels = Sequence[Hashable]


@dataclass(frozen=True, eq=False)
class Selection(Sequence[Hashable]):
    """Some of a larger hypergraph's labels. Looking them all up would be most of a subgraph's work."""

    labels: Labels
    positions: Integers

    @classmethod
    def of(cls, labels: Labels, positions: Integers) -> "Selection":
        if isinstance(labels, cls):
            return cls(labels.labels, labels.positions[positions])
        return cls(labels, positions)

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, position: Any) -> Any:
        return self.labels[self.positions[position]]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(select(self.labels, self.positions))


def members_of(side: Any, vertices: Container[Hashable] = ()) -> Sequence[Hashable]:
    """The labels in a collection, or one bare label. A tuple is a collection unless it is in `vertices`."""
    if not isinstance(side, list | tuple | str | int):
        side = native_column(side)
    if isinstance(side, list):
        return side
    if isinstance(side, str | bytes | int) or not np.iterable(side) or _is_among(side, vertices):
        return (side,)
    if hasattr(side, "tolist"):  # The entries of a tensor would each be a label of their own.
        return list(side.tolist())
    return _in_stable_order(side) if isinstance(side, Set) else tuple(side)


def indicated(side: Any, vertices: Labels) -> Mask | None:
    """The mask that `side` stands for if it holds a truth value for each vertex. None if it holds labels."""
    if isinstance(side, str | bytes | Set | range) or not np.iterable(side) or not isinstance(side, Sized):
        return None
    if is_frame(side):
        raise InputTypeError("the side is a data frame; pass one of its columns")
    count = len(vertices)
    if isinstance(side, np.ndarray) and side.dtype == bool:
        if side.shape != (count,):
            raise InputError(f"the mask has shape {side.shape}, but there are {count} vertices")
        return side
    values = list(side.values()) if isinstance(side, Mapping) else members_of(side)
    types = set(map(type, values))
    if not types or not all(issubclass(kind, int | float | np.number | np.bool_) for kind in types):
        return None
    is_boolean, distinct = types <= {bool, np.bool_}, set(values)
    is_keyed = isinstance(side, Mapping) or is_series(side)
    if isinstance(side, tuple) and len(side) == count and side in vertices:
        return None
    if is_boolean and any(isinstance(label, bool) for label in vertices[:2]) and not is_keyed:
        return None
    if is_boolean and len(values) != count and not is_keyed:
        raise InputError(f"the mask has {len(values)} entries, but there are {count} vertices")
    if not is_boolean:
        if isinstance(side, Mapping) and not (len(values) == count and distinct <= {0, 1}):
            raise InputError(
                f"expected vertices, but {brief(side)} gives them numbers; for its keys pass set(mapping), "
                "and for one group a set of its vertices"
            )
        # Two entries are more likely the labels 0 and 1, unless they come in an array.
        if len(values) != count or (count <= 2 and isinstance(side, list | tuple)) or count == 1:
            return None
        if not distinct <= {0, 1}:
            if len(distinct) < count:
                raise InputError(
                    f"the side has one number for each of the {count} vertices; if they are groups, "
                    f"pass a mask such as groups == {brief(values[0])}, and if they are labels, a set"
                )
            return None
    return np.array(in_label_order(side, "side", "vertex", vertices) if is_keyed else values, bool)


def _is_among(label: Any, vertices: Container[Hashable]) -> bool:
    try:
        return isinstance(label, tuple | frozenset) and label in vertices
    except TypeError:
        return False


def _in_stable_order(labels: Set[Any]) -> list[Hashable]:
    # A set's own order changes from one process to the next, and seeded results would change with it.
    with suppress(TypeError):
        ordered = sorted(labels)
        # Sets compare by inclusion, so sorting them succeeds and settles nothing.
        if all(map(lt, ordered, ordered[1:])):
            return ordered
    return sorted(labels, key=_stable_repr)


def _stable_repr(label: Any) -> str:
    if isinstance(label, Set):
        return f"frozenset({_stable_repr(tuple(_in_stable_order(label)))})"
    if isinstance(label, tuple):
        return f"({', '.join(map(_stable_repr, label))})"
    return repr(label)


def compact(labels: Iterable[Hashable]) -> Labels:
    """The labels as an immutable sequence: a range where they are consecutive integers."""
    if isinstance(labels, range):
        return labels
    fixed = tuple(labels)
    types = set(map(type, fixed))
    if any(issubclass(kind, np.number | np.str_) for kind in types):
        return compact(label.item() if isinstance(label, np.generic) else label for label in fixed)
    first = fixed[0] if fixed else 0
    if isinstance(first, int) and types <= {int}:
        run = range(first, first + len(fixed))
        return run if not fixed or (fixed[-1] == run[-1] and fixed == tuple(run)) else fixed
    return fixed


def numbered(members: Sequence[Any]) -> tuple[Labels, Integers]:
    """Each label once, and each member's position among them.

    The labels rise if all are integers, and otherwise come in order of first appearance.
    """
    types = set(map(type, members))
    if types == {int} and (values := np.array(members)).dtype.kind == "i":
        return numbered_integers(values)
    seen: dict[Any, int] = {}
    try:
        firsts = np.fromiter(map(seen.setdefault, members, count()), np.int64, len(members))
    except TypeError as error:
        raise InputTypeError(f"a vertex label must be hashable ({error})") from None
    labels = list(seen)
    if all(issubclass(kind, int | np.integer) for kind in types):
        labels.sort()
    check_present(labels)
    position_of_first = np.zeros(len(members), np.int64)
    position_of_first[[seen[label] for label in labels]] = np.arange(len(labels))
    return compact(labels), position_of_first[firsts]


def is_missing(label: object) -> bool:
    """Whether this is None, or one of the values by which NumPy and pandas mark a gap."""
    if isinstance(label, float | np.floating | np.datetime64):
        return bool(label != label)
    return label is None or type(label).__name__ in ("NAType", "NaTType")


def check_present(labels: Labels) -> None:
    """Refuse a gap as a vertex, and a float that is too large to hold the id that it was made from."""
    for label in () if set(map(type, labels)) <= {str, int, tuple} else labels:
        if is_missing(label):
            shown = "NaN" if isinstance(label, float | np.floating) else label
            raise InputError(f"{shown} cannot be a vertex; drop the missing values, or give them a name")
        if isinstance(label, float | np.floating) and 2**53 <= abs(float(label)) < np.inf:
            raise InputError(
                f"the vertex {brief(label)} is a float, which rounds ids of this length; "
                "load the ids as text or as integers, such as with dtype=str"
            )


def numbered_integers(members: Integers) -> tuple[Labels, Integers]:
    labels, positions = np.unique(members, return_inverse=True)
    return compact(labels.tolist()), positions


def listed(vertices: Any) -> Labels:
    """A caller's list of all vertices, which must not repeat one."""
    if isinstance(vertices, range):
        check_size(vertices=(vertices.stop - vertices.start) // vertices.step)
        return vertices
    if isinstance(vertices, str | bytes) or not np.iterable(vertices):
        raise InputTypeError(f"vertices must be a collection of labels, not {brief(vertices)}")
    labels = compact(members_of(vertices))
    if len(numbered(labels)[0]) < len(labels):
        raise InputError(f"vertices holds {brief(Counter(labels).most_common(1)[0][0])} more than once")
    return labels


def positions_by_label(labels: Labels) -> dict[Hashable, int]:
    return dict(zip(labels, range(len(labels)), strict=True))


def locate(members: Sequence[Hashable], positions: Mapping[Hashable, int]) -> Integers:
    """The position of each member, naming the first that has none."""
    try:
        return np.fromiter(map(positions.__getitem__, members), np.int64, len(members))
    except KeyError as error:
        raise InputError(f"{brief(error.args[0])} is not one of the vertices") from None
    except TypeError as error:
        raise InputTypeError(f"a vertex label must be hashable ({error})") from None


def select(labels: Labels, positions: Integers) -> list[Hashable]:
    """The labels at these positions."""
    if isinstance(labels, Selection):
        return select(labels.labels, labels.positions[positions])
    if labels == range(len(labels)):
        return cast("list[Hashable]", positions.tolist())
    return list(map(labels.__getitem__, positions.tolist()))


def are_same(first: Labels, second: Labels) -> bool:
    """Whether they are the same labels in the same order."""
    return first == second or list(first) == list(second)
