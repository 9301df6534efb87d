"""Checks that turn a caller's numbers into arrays, or name what is wrong with them."""

import operator
import reprlib
from collections.abc import Hashable, Mapping, Sequence, Set
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..errors import InputError, InputTypeError

Floats = NDArray[np.float64]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
_Array = TypeVar("_Array", bound=NDArray[Any])

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 100


def brief(value: object) -> str:
    """A repr that fits in a message."""
    return _BRIEF.repr(value.item() if isinstance(value, np.generic) else value)


def frozen(array: _Array) -> _Array:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def check_size(*, vertices: int = 0, edges: int = 0, pins: int = 0) -> None:
    """Refuse a hypergraph that the core cannot hold."""
    for what, count, limit in (
        ("vertices", vertices, _core.MAX_VERTICES),
        ("edges", edges, _core.MAX_PINS),
        ("pins", pins, _core.MAX_PINS),
    ):
        if count > limit:
            raise InputError(f"{count} {what} are above the limit of {limit}")


def whole_number(value: Any, what: str, least: int = 0) -> int:
    """`value` as an int of at least `least`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputTypeError(f"{what} must be an integer, not {brief(value)}") from None
    if number < least:
        raise InputError(f"{what} is {number}, but must be at least {least}")
    return number


def integer_array(values: Any, what: str) -> Integers:
    """`values` as a flat array of integers, without a copy where it is one already."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputTypeError(f"{what} must be a flat array of integers, not {brief(values)}")
    return array if array.size else np.zeros(0, np.int64)


def weight_fault(weight: float) -> str | None:
    """Why a number is no weight, or None where it is one."""
    if weight != weight:
        return "NaN"
    if weight < 0:
        return f"negative ({weight:g})"
    return "infinite" if weight == np.inf else None


def weight_array(weights: Any, owner: str, labels: Sequence[Hashable]) -> Floats:
    """A fresh array with a weight of at least 0 for each vertex or edge in `labels`. A vertex's is finite."""
    if is_frame(weights):
        raise InputTypeError(f"the {owner} weights are a data frame; pass one of its columns")
    weights = native_column(weights)
    if np.ma.is_masked(weights):
        weights = weights.tolist()  # A masked entry becomes None, which is refused by its label.
    elif np.iterable(weights) and not (
        isinstance(weights, Mapping | Sequence | np.ndarray) or is_series(weights)
    ):
        weights = _viewed(weights)
    if isinstance(weights, Mapping) or is_series(weights):
        weights = in_label_order(weights, "weights", owner, labels)
    array = _numbers(weights, owner, labels)
    if array.shape != (len(labels),):
        found = f"{array.size} entries" if array.ndim == 1 else f"shape {array.shape}"
        raise InputError(f"the {owner} weights have {found}, but {len(labels)} are needed, one per {owner}")
    must_be_finite = owner == "vertex"
    bad = np.flatnonzero(~(array >= 0) | (np.isinf(array) & must_be_finite))
    if bad.size:
        raise InputError(
            f"the weight of {owner} {brief(labels[bad[0]])} is {weight_fault(array[bad[0]])}, "
            f"but weights must be {'finite and ' * must_be_finite}at least 0"
        )
    return array


def _viewed(weights: Any) -> Any:
    """A mapping for a view of (label, weight) pairs, such as networkx's degrees, and otherwise a list."""
    items = list(weights)
    if items and all(isinstance(item, tuple) and len(item) == 2 for item in items):
        with suppress(TypeError):
            if len(by_label := dict(items)) == len(items):
                return by_label
    return weights if isinstance(weights, Set) else items  # A set has no order, and is refused.


def native_column(values: Any) -> Any:
    """A column without narwhals' wrapper, and as a list if it is Arrow's, whose entries are wrappers too."""
    if type(values).__module__.startswith("narwhals") and hasattr(values, "to_native"):
        values = values.to_native()
    return values.to_pylist() if hasattr(values, "to_pylist") and not is_frame(values) else values


def is_frame(value: object) -> bool:
    """Whether this is a data frame of any library. Iterating over one gives its columns, or their names."""
    return hasattr(type(value), "columns")


def is_series(value: object) -> bool:
    """Whether this is a pandas Series. One of polars has no index, and goes by position."""
    return hasattr(type(value), "iloc") and getattr(value, "ndim", 0) == 1


def in_label_order(values: Any, what: str, owner: str, labels: Sequence[Hashable]) -> list[Any]:
    """The entry of a mapping or a pandas Series for each of `labels`. It may have no others."""
    if is_series(values):
        index = values.index.to_list()
        if index == list(labels):
            return list(values.to_list())
        if len(index) == len(labels) and index == list(range(len(index))) and set(index) != set(labels):
            # Edges come in the caller's order, but vertices only if they are numbered.
            if owner == "vertex" and not isinstance(labels, range):
                raise InputError(
                    "the index of the Series does not hold the vertex labels; index it by label, or pass its "
                    "to_numpy() if it is in the order of the hypergraph's vertices"
                )
            return list(values.to_list())
        if values.index.has_duplicates:
            twice = values.index[values.index.duplicated()][0]
            raise InputError(f"the index of the Series holds {brief(twice)} more than once")
        if owner == "edge" and labels == range(len(index)) and set(index) == set(labels):
            raise InputError(
                "the index of the Series is not in the order of the edges; "
                "pass its to_numpy() to go by position, or its sort_index() to go by the index"
            )
        values = dict(zip(index, values.to_list(), strict=True))
    has, names = ("have", "name") if what.endswith("s") else ("has", "names")
    try:
        ordered = [values[label] for label in labels]
    except KeyError as error:
        raise InputError(f"the {what} {has} no entry for {owner} {brief(error.args[0])}") from None
    known = set(labels)
    for label in values:
        if label not in known:
            raise InputError(f"the {what} {names} the unknown {owner} {brief(label)}")
    return ordered


def _numbers(weights: Any, owner: str, labels: Sequence[Hashable]) -> Floats:
    try:
        array = np.asarray(weights)
        # NumPy would read text as numbers and None as NaN, and drop imaginary parts.
        if array.dtype.kind in "biuf" or (array.dtype.kind == "O" and all(map(is_real, array.flat))):
            return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    if isinstance(weights, list | tuple | np.ndarray) and np.iterable(weights):
        for label, weight in zip(labels, weights, strict=False):
            if not is_real(weight):
                raise InputTypeError(f"the weight of {owner} {brief(label)} is {brief(weight)}, not a number")
    raise InputTypeError(f"the {owner} weights must be numbers, in an array or by label: {brief(weights)}")


def is_real(value: object) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, str | bytes | complex)
