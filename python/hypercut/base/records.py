"""One walk over a result's dataclasses that holds each field to its annotation.

A field may be a dataclass, a tuple of one type, a `Literal`, a bool, a number, a string, a NumPy array,
labels, or one of those or None. Any other annotation is an error, so no field can pass unchecked. Numbers
must be finite and arrays flat, and `Annotated[..., Rule(...)]` asks for more.
"""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from .validation import Integers, brief

#: The caller's vertices and edges, and those of the reduction that a certificate speaks of.
Count = Literal["vertices", "edges", "reduced vertices", "reduced edges"]
_Record = TypeVar("_Record")


class FieldError(ValueError):
    """A field is not what its annotation says."""


@dataclass(frozen=True)
class Rule:
    """What a field must obey beyond its type."""

    least: float = -np.inf
    most: float = np.inf
    #: Each value is a position among these.
    among: Count | None = None
    #: There is one entry for each of these.
    per: Count | None = None
    finite: bool = True
    dimensions: int = 1
    #: False for a field that `verify` does not read, or checks later against counts of its own.
    is_checked: bool = True


class Record:
    """A dataclass whose pickles outlive new fields, which take their defaults."""

    def _check(self) -> None:
        """Raise `FieldError` if the fields, each valid, do not fit together. The walk calls this."""

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__init__(**state)  # type: ignore[misc]


def assembled(kind: type[_Record], stored: Any, counts: Mapping[Count, int]) -> _Record:
    """A record from nested dictionaries, checked as far as `counts` allows. Arrays keep their types."""
    record: _Record = _Validator(counts, to_verify=False).admit(kind, stored, kind.__name__.lower())
    return record


def checked(kind: type[_Record], given: _Record, counts: Mapping[Count, int]) -> _Record:
    """A copy of a record that is fit for arithmetic: `Floats` are float64 and `Integers` are int64."""
    record: _Record = _Validator(counts, to_verify=True).admit(kind, given, kind.__name__.lower())
    return record


def plain(value: Any) -> Any:
    """Records as nested dictionaries, without copying their arrays."""
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    return [plain(item) for item in value] if isinstance(value, tuple) else value


def check_rows(starts: Integers, rows: int, entries: int, name: str) -> None:
    """Compressed rows must use each of their entries once."""
    fits = len(starts) == rows + 1 and starts[0] == 0 and starts[-1] == entries
    if not (fits and np.all(starts[1:] >= starts[:-1])):
        raise FieldError(f"the starts of the {name} do not fit their entries")


def plain_mask(mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """A copy whose bytes are 0 and 1. NumPy takes any other byte for true, but not in every operation."""
    return np.not_equal(mask.view(np.uint8), 0)


@dataclass(frozen=True)
class _Validator:
    counts: Mapping[Count, int]
    to_verify: bool

    def admit(self, kind: Any, value: Any, name: str, rule: Rule = Rule()) -> Any:
        origin, parts = get_origin(kind), get_args(kind)
        if self.to_verify and not rule.is_checked:
            return value
        if origin is Annotated:
            return self.admit(parts[0], value, name, parts[-1])
        if origin in (Union, UnionType) and parts[1:] == (NoneType,):
            return None if value is None else self.admit(parts[0], value, name, rule)
        if origin is Literal:
            _require(isinstance(value, str) and value in parts, name, f"one of {brief(parts)}", value)
            return str(value)
        if origin is tuple and parts[1:] == (...,):
            _require(isinstance(value, tuple | list), name, "a tuple", value)
            return tuple(self.admit(parts[0], item, f"{name}[{k}]", rule) for k, item in enumerate(value))
        if origin is Sequence:
            _require(isinstance(value, Sequence), name, "a sequence of labels", value)
            self._check_length(len(value), name, rule)
            return value
        if origin is np.ndarray or origin is NDArray:
            return self._array(_scalar_type(parts[-1]), value, name, rule)
        if kind in (bool, int, float, str):
            return kind(self._numbers(np.dtype(kind).type, value, name, rule, dimensions=0))
        if isinstance(kind, type) and is_dataclass(kind):
            return self._record(kind, value, name)
        raise NotImplementedError(f"{name} is declared as {kind}, which cannot be checked")

    def _record(self, kind: Any, value: Any, name: str) -> Any:
        if self.to_verify or not isinstance(value, dict):
            _require(isinstance(value, kind), name, f"a {kind.__name__}", value)
            value = {field.name: getattr(value, field.name) for field in fields(kind)}
        declared = _annotations(kind)
        for key in value.keys() - declared.keys():
            raise FieldError(f"{name} has the unknown field {brief(key)}")
        for field in fields(kind):
            if field.name not in value and field.default is field.default_factory is MISSING:
                raise FieldError(f"{name} lacks the field {field.name!r}")
        record = kind(**{key: self.admit(declared[key], value[key], f"{name}.{key}") for key in value})
        if isinstance(record, Record):
            record._check()
        return record

    def _array(self, scalar: Any, value: Any, name: str, rule: Rule) -> NDArray[Any]:
        array = self._numbers(scalar, value, name, rule, rule.dimensions)
        self._check_length(len(array), name, rule)
        if scalar is np.bool_:
            return plain_mask(array)
        wide: Any = {np.integer: np.int64, np.floating: np.float64}.get(scalar, scalar)
        return np.require(array, wide, ["C", "A"]) if self.to_verify else array

    def _numbers(self, scalar: Any, value: Any, name: str, rule: Rule, dimensions: int) -> NDArray[Any]:
        kinds, noun = next(entry for base, entry in _ACCEPTED.items() if issubclass(scalar, base))
        needed = f"a {noun}" if dimensions == 0 else f"a {dimensions}-dimensional array of {noun}s"
        _require(not np.ma.isMaskedArray(value), name, needed, value)
        try:
            array = np.asarray(value)
        except (OverflowError, TypeError, ValueError):
            array = np.asarray(None)
        if array.shape == (0,) and array.dtype.kind not in kinds:
            array = np.zeros(0, kinds[0] + "1" if kinds in "bU" else np.int64)
        is_typed = array.dtype.kind in kinds and (array.itemsize <= 8 or scalar is np.str_)
        _require(is_typed and array.ndim == dimensions, name, needed, value)
        if array.size and array.dtype.kind in "iuf" and rule.finite:
            least, most = self._limits(scalar, rule)
            # Python compares its own numbers exactly, and NaN is the extreme of any array that holds it.
            for extreme in (array.min().item(), array.max().item()):
                if not abs(extreme) < np.inf:
                    raise FieldError(f"{name} holds {extreme}, which is not finite")
                if not least <= extreme <= most:
                    raise FieldError(f"{name} holds {extreme}, which is not from {least} to {most}")
        return array

    def _limits(self, scalar: Any, rule: Rule) -> tuple[float, float]:
        least, most = rule.least, rule.most
        if issubclass(scalar, np.integer):
            limits = np.iinfo(np.int64 if scalar is np.integer else scalar)
            least, most = max(least, limits.min), min(most, limits.max)
        if rule.among:
            least, most = max(least, 0), min(most, self.counts.get(rule.among, np.inf) - 1)
        return least, most

    def _check_length(self, length: int, name: str, rule: Rule) -> None:
        if rule.per and rule.per in self.counts and length != self.counts[rule.per]:
            raise FieldError(f"{name} has {length} entries, for {self.counts[rule.per]} {rule.per}")


#: For each declared type, the kinds of dtype that convert to it with no change of meaning.
_ACCEPTED = {
    np.bool_: ("b", "boolean"),
    np.integer: ("iu", "whole number"),
    np.floating: ("fiu", "real number"),
    np.str_: ("U", "string"),
}


@cache
def _annotations(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind, include_extras=True)
    return {field.name: hints[field.name] for field in fields(kind)}


def _scalar_type(declared: Any) -> Any:
    scalar = get_args(declared)[0] if get_origin(declared) is np.dtype else declared
    return get_origin(scalar) or scalar


def _require(holds: bool, name: str, needed: str, value: Any) -> None:
    if not holds:
        found = f"{value.dtype} of shape {value.shape}" if isinstance(value, np.ndarray) else brief(value)
        raise FieldError(f"{name} must be {needed}, not {found}")
