from typing import final

import numpy as np
from numpy.typing import NDArray

_Indices = NDArray[np.uint32]
_Floats = NDArray[np.float64]

MAX_PINS: int
MAX_VERTICES: int

@final
class Hypergraph:
    def __new__(
        cls, n: int, tail_ptr: _Indices, tail: _Indices, head_ptr: _Indices, head: _Indices, edge_weights: _Floats
    ) -> Hypergraph: ...
    def strong_components(self) -> _Indices: ...
    def to_digraph(self) -> tuple[int, _Indices, _Indices, _Floats]: ...
