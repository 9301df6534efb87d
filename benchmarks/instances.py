"""What the benchmarks run on: generated hypergraphs, or the files in a folder."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay

import hypercut
from hypercut import Hypergraph, generators

#: A folder's optional file of facts: by instance, a mapping whose "weights" is "uniform" or "degree",
#: and which may have an "imbalance".
REFERENCE = "reference.json"


@dataclass(frozen=True)
class Instance:
    """A hypergraph, its vertex weights, and the imbalance of its bisection."""

    name: str
    hypergraph: Hypergraph
    weights: NDArray[np.float64]
    imbalance: float


def instances(folder: Path | None, only: list[str] | None, *, is_whole: bool = False) -> Iterator[Instance]:
    """Each instance in turn, so that only one is held at a time: its largest strong component, or all."""
    makers, facts = _GENERATED, {}
    if folder:
        files = sorted(
            (path for path in folder.iterdir() if path.is_file()), key=lambda it: it.stat().st_size
        )
        makers = {path.stem: partial(_load, path) for path in files if path.name != REFERENCE}
        facts = json.loads((folder / REFERENCE).read_text()) if (folder / REFERENCE).exists() else {}
    if unknown := set(only or ()) - set(makers):
        raise SystemExit(f"no instance is named {', '.join(sorted(unknown))}; there are {', '.join(makers)}")
    for name in only or makers:
        hypergraph = makers[name]() if is_whole else makers[name]().largest_strong_component()
        by_degree = facts.get(name, {}).get("weights") == "degree"
        yield Instance(
            name,
            hypergraph,
            hypergraph.degrees if by_degree else np.ones(hypergraph.num_vertices),
            facts.get(name, {}).get("imbalance", 0.03),
        )


def _load(path: Path) -> Hypergraph:
    if path.suffix != ".npz":
        return hypercut.read(path)
    with np.load(path) as arrays:
        return Hypergraph.from_arrays(**dict(arrays) | {"n": int(arrays["n"])})


def _mesh(width: int, height: int) -> Hypergraph:
    """A grid with one undirected edge for each cell's four corners."""
    corners = np.arange(width * height).reshape(height, width)[:-1, :-1].reshape(-1, 1)
    return Hypergraph.undirected((corners + np.array([0, 1, width, width + 1])).tolist())


def _delaunay(count: int) -> Hypergraph:
    """The graph that triangulates random points of a square."""
    points = np.random.default_rng(0).random((count, 2))
    starts, neighbours = Delaunay(points).vertex_neighbor_vertices
    pairs = np.c_[np.repeat(np.arange(count), np.diff(starts)), neighbours]
    members = pairs[pairs[:, 0] < pairs[:, 1]].ravel()
    offsets = np.arange(0, len(members) + 1, 2)
    return Hypergraph.from_arrays(count, offsets, members, offsets, members)


_GENERATED: dict[str, Callable[[], Hypergraph]] = {
    "planted-60": lambda: generators.planted(60)[0],
    "planted-2000": lambda: generators.planted(2000, 4)[0],
    "random-3000": lambda: generators.random(3000, 15_000),
    "mesh-10000": lambda: _mesh(160, 64),
    "planted-20000": lambda: generators.planted(20_000)[0],
    "mesh-100000": lambda: _mesh(400, 250),
    "planted-100000": lambda: generators.planted(100_000)[0],
    "planted-1000000": lambda: generators.planted(1_000_000)[0],
    "delaunay-1000000": lambda: _delaunay(1_000_000),
}
