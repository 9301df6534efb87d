"""The memory that this process may still take. Past it the core would abort, or the kernel would end it."""

import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_PROCESS, _GROUPS = Path("/proc/self"), Path("/sys/fs/cgroup")


class Room(NamedTuple):
    """Bytes that may be used, and bytes that may be reserved, as each thread's allocator does."""

    memory: float
    addresses: float


def room() -> Room:
    """What is left under the machine's memory, the process's limits and its cgroup's. Windows tells none."""
    if sys.platform == "win32":
        return Room(math.inf, math.inf)
    import resource

    page = os.sysconf("SC_PAGE_SIZE")
    pages = [int(count) for count in _text(_PROCESS / "statm").split()] or [0] * 6
    reserved, resident, data = (page * pages[field] for field in (0, 1, 5))
    addresses, of_data = (
        math.inf if (limit := resource.getrlimit(kind)[0]) == resource.RLIM_INFINITY else limit - used
        for kind, used in ((resource.RLIMIT_AS, reserved), (resource.RLIMIT_DATA, data))
    )
    physical = min([page * os.sysconf("SC_PHYS_PAGES"), *_group_limits()])
    return Room(min(physical - resident, of_data, addresses), addresses)


def _group_limits() -> Iterator[int]:
    """Those of the process's cgroup and all above it, in either version. A container sees only the last."""
    for line in _text(_PROCESS / "cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        group, file = Path(name.lstrip("/")), "memory.limit_in_bytes" if controllers else "memory.max"
        for folder in (group, *group.parents):
            if (limit := _text(_GROUPS / controllers / folder / file).strip()).isdigit():
                yield int(limit)


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
