"""A run plans within the memory that its process may take."""

import math
import sys

import networkx as nx
import pytest

import hypercut
from hypercut.base import memory
from hypercut.solving import limits

MIB = 2**20


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no cgroups")
@pytest.mark.parametrize(
    ("groups", "files"),
    [
        ("0::/slurm/job/step", {"slurm/job/memory.max": 64 * MIB, "slurm/job/step/memory.max": "max"}),
        ("0::/host/path", {"memory.max": 64 * MIB}),
        (
            "3:cpu:/a\n2:memory:/b",
            {"memory/b/memory.limit_in_bytes": 64 * MIB, "memory/a/memory.limit_in_bytes": 1},
        ),
    ],
)
def test_the_least_limit_above_the_process_counts(groups, files, tmp_path, monkeypatch):
    for name, text in (files | {"cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(memory, "_PROCESS", tmp_path)
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    assert memory.room().memory == 64 * MIB
    with pytest.raises(hypercut.InputError, match=r"limit leaves 0\.06 GiB"):
        hypercut.sparsest_cut(hypercut.generators.cycle(200_000))


def test_short_memory_costs_threads_and_methods_but_not_the_answer(monkeypatch):
    grid = hypercut.as_hypergraph(nx.grid_2d_graph(20, 20))
    monkeypatch.setattr(limits, "room", lambda: memory.Room(6 * MIB, math.inf))
    assert limits.plan_memory(grid, 8).threads == 1
    cut = hypercut.sparsest_cut(grid, threads=8)
    assert cut.cut_weight == 20 and hypercut.verify(grid, cut) >= cut.lower_bound > 0
    assert set(cut.diagnostics.oracle_case) <= {"search", "connectivity"}
