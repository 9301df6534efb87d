"""Planning a run within the memory, or refusing one that it cannot hold."""

import os
from typing import NamedTuple

from .. import _core
from ..base.memory import room
from ..errors import InputError
from ..hypergraph import Hypergraph
from ..results.certificate import MAX_FACTORISED

#: Bytes for each pin or vertex: of the search on one thread, and of each further search beside it.
_SEARCH, _BESIDE = 150, 60
#: What the paper's algorithm takes on top, for its sketch and its first flows.
_PAPER = 300
#: Up to this size the search keeps all its coarse levels, which takes so many times as much.
_ALL_LEVELS = 2_000_000, 2
_MOST_SEARCHES = 6
#: The stack of a thread, and the addresses that its allocator reserves.
_STACK, _ARENA = 2 * 2**20, 64 * 2**20
#: A proof that is factorised holds a few dense matrices.
_DENSE_BYTES = 4 * 8
#: The methods' own estimates leave out spare capacity, and the copies that a certificate makes.
_CAUTION = 2


class Plan(NamedTuple):
    """The threads to use, and the bytes that the work on the bound may hold."""

    threads: int | None
    memory: float


def plan_memory(hypergraph: Hypergraph, threads: int | None = 1, method: object = None) -> Plan:
    """Fewer threads, and then fewer methods of bounding, make a run fit."""
    count, pins = hypergraph.num_vertices, len(hypergraph._tails.members)
    pins += 0 if hypergraph._is_undirected else len(hypergraph._heads.members)
    size = count + pins + (_ALL_LEVELS[1] - 1) * min(count + pins, _ALL_LEVELS[0])
    own = _PAPER * (count + pins) if method == "chan-sun" else 0
    (memory, addresses), wanted = room(), threads or os.cpu_count() or 1
    for used in range(min(wanted, _core.MAX_THREADS), 0, -1):
        needed = own + size * (_SEARCH + _BESIDE * (min(used, _MOST_SEARCHES) - 1)) + _STACK * (used + 1)
        reserved = min((used + 1) * _ARENA, max(addresses, 0) / 2)
        left = min(memory, addresses - reserved) - needed
        if left >= (needed if used > 1 else 0):
            dense = _DENSE_BYTES * used * count**2 if count <= MAX_FACTORISED else 0
            return Plan(
                threads if used >= min(wanted, _core.MAX_THREADS) else used, max(left - dense, 0) / _CAUTION
            )
    raise InputError(
        f"{count} vertices and {pins} pins need about {(memory - left) / 2**30:.2f} GiB, "
        f"but this process's limit leaves {max(memory, 0) / 2**30:.2f} GiB; give it more memory"
    )
