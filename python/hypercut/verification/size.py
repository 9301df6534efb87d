"""The limits on a proof's size. A small file can unpack to far more work than its hypergraph could need."""

from collections import Counter
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from .requirement import require

_HUBS_PER_VERTEX = _NUMBERS_PER_PIN = 2**13
#: Cases can double with each vertex. These are the powers of two on top of that, and in all.
_CASES, _NUMBERS = (8, 24), (14, 29)
_FEW_VERTICES = 8
_FLOWS = 2**14


def check_size(certificate: object, vertex_count: int, pin_count: int) -> None:
    """Only counts, so that a proof past a limit costs nothing more."""
    count = max(vertex_count, _FEW_VERTICES)
    cases, numbers = (2 ** min(count + more, most) for more, most in (_CASES, _NUMBERS))
    sizes: Counter[str] = Counter()
    _add_sizes(certificate, "", sizes)
    for name, size, limit in (
        ("hubs", sizes["hubs"], _HUBS_PER_VERTEX * count),
        ("flows", sizes["flows"], _FLOWS),
        ("cases and floors", sizes["branches"] + sizes["floors"], cases),
        ("numbers", sizes.total(), numbers + _NUMBERS_PER_PIN * (count + pin_count)),
    ):
        require(size <= limit, f"the proof has {size} {name}, above the limit of {limit} for this hypergraph")


def _add_sizes(value: Any, name: str, sizes: Counter[str]) -> None:
    if is_dataclass(value):
        for field in fields(value):
            _add_sizes(getattr(value, field.name), field.name, sizes)
    elif isinstance(value, np.ndarray):
        sizes[name] += value.size
    elif isinstance(value, tuple | list):
        sizes[name] += len(value)
        for item in value:
            _add_sizes(item, name, sizes)
