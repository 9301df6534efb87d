from collections.abc import Callable, Sequence
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

_Indices = NDArray[np.uint32]
_Floats = NDArray[np.float64]
_Hops = tuple[NDArray[np.int64], NDArray[np.int64], _Floats]

__all__ = [
    "MAX_PINS",
    "MAX_THREADS",
    "MAX_VERTICES",
    "BallFlows",
    "Circuit",
    "HubFlows",
    "Hypergraph",
    "LocalIndex",
    "PaperSteps",
    "Powered",
    "Replay",
    "Unbalanced",
    "decompose",
    "flow_paths",
    "partition",
    "parts",
    "solve",
]

MAX_PINS: int
MAX_THREADS: int
MAX_VERTICES: int

class Unbalanced(Exception): ...

@final
class Hypergraph:
    def __new__(
        cls,
        n: int,
        tail_ptr: _Indices,
        tail: _Indices,
        head_ptr: _Indices,
        head: _Indices,
        edge_weights: _Floats,
    ) -> Hypergraph: ...
    def strong_components(self) -> _Indices: ...
    def to_digraph(self) -> tuple[int, _Indices, _Indices, _Floats]: ...
    def max_flow(self, sources: _Indices, sinks: _Indices) -> tuple[float, NDArray[np.bool_], _Floats]: ...

@final
class LocalIndex:
    def __new__(cls, hypergraph: Hypergraph) -> LocalIndex: ...
    def group(
        self, weights: _Floats, seeds: _Indices, share: float | None, seed: int, time_limit: float | None
    ) -> tuple[NDArray[np.uintp], bool]: ...

@final
class HubFlows:
    def __new__(cls, hypergraph: Hypergraph, weights: _Floats, plans: Sequence[Any]) -> HubFlows: ...
    def advance(self) -> list[_Hops]: ...

@final
class BallFlows:
    def __new__(
        cls, hypergraph: Hypergraph, weights: _Floats, limit: tuple[float, bool], plans: Sequence[Any]
    ) -> BallFlows: ...
    def advance(self) -> list[tuple[NDArray[np.int64], NDArray[np.int64], *_Hops]]: ...

@final
class Circuit:
    def __new__(cls, hypergraph: Hypergraph) -> Circuit: ...
    def places(self) -> _Indices: ...
    def power(self, lengths: NDArray[np.uint16], demands: _Floats) -> Powered: ...

@final
class Powered:
    def potentials(self, hubs: _Indices) -> _Floats: ...

@final
class PaperSteps:
    def __new__(cls, hypergraph: Hypergraph, weights: _Floats, pivot: int, alpha: float) -> PaperSteps: ...
    def oracle(self, gram: _Floats, seed: int) -> dict[str, Any]: ...
    def primal_dual(
        self, max_iterations: int | None, time_limit: float | None, changes: dict[str, Any], seed: int
    ) -> dict[str, Any]: ...

@final
class Replay:
    def __new__(cls, hypergraph: Hypergraph, weights: _Floats) -> Replay: ...
    def start(self, lengths: NDArray[np.uint16], rate: float, hubs: _Indices, amounts: _Floats) -> None: ...
    def advance(self) -> list[list[_Hops]]: ...

def solve(
    hypergraph: Hypergraph,
    weights: _Floats,
    request: dict[str, Any],
    progress: Callable[..., object] | None,
) -> dict[str, Any]: ...
def partition(
    hypergraph: Hypergraph, weights: _Floats, request: dict[str, Any], progress: Callable[..., object] | None
) -> tuple[_Indices, bool]: ...
def parts(
    hypergraph: Hypergraph, weights: _Floats, request: dict[str, Any], progress: Callable[..., object] | None
) -> dict[str, Any]: ...
def flow_paths(hypergraph: Hypergraph, edge_flow: _Floats, supply: _Floats) -> dict[str, Any]: ...
def decompose(hypergraph: Hypergraph, hops: NDArray[np.uint8], seed: int) -> list[NDArray[np.int64]]: ...
