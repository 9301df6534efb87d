"""Verifying a saved cut, which does not say what was made of the file before the solve."""

from collections.abc import Iterator

import numpy as np

from ..errors import CertificateError
from ..hypergraph import Hypergraph
from ..hypergraph.labels import are_same
from ..results.cut import Cut
from ..results.partition import Partition
from ..verification import verify
from .parser import VERTEX_EXPANSION
from .source import Source


def verified_problem(source: Source, cut: Cut | Partition) -> tuple[Source, str]:
    """The part of the file and the objective for which the cut's claims hold."""
    refusal = CertificateError(
        "the cut is of a hypergraph with other vertices than the file or its largest strong component, "
        "or in another order; read the file with the flags that the cut was found with"
    )
    for kept in _parts(source):
        for objective, hypergraph in _objectives(kept.part, cut):
            try:
                verify(hypergraph, cut)
            except CertificateError as error:
                refusal = error
            else:
                return kept, objective
    raise refusal


def _parts(source: Source) -> Iterator[Source]:
    yield source
    component = Source.of(source.whole, component=True, simplify=source.is_simplified)
    if not component.is_whole:
        yield component


def _objectives(part: Hypergraph, cut: Cut | Partition) -> Iterator[tuple[str, Hypergraph]]:
    if not are_same(cut.vertices, part.vertices):
        return
    if isinstance(cut, Partition):
        yield cut.objective, part
    else:
        yield VERTEX_EXPANSION if cut.is_vertex_expansion else cut.objective, part
        if not cut.is_vertex_expansion and _may_be_of_neighbourhoods(cut):
            yield VERTEX_EXPANSION, part.neighbourhoods(cut.weights)


def _may_be_of_neighbourhoods(cut: Cut) -> bool:
    """For an older file: whether it asks what `vertex_expansion` does, and cut edge v has the head v."""
    is_small = cut.max_share is not None and cut.max_share <= 0.5
    is_asked = is_small and cut.objective == "expansion" and cut.penalty is None
    return (
        is_asked and cut.boundary is not None and np.array_equal(cut.boundary.heads.vertices, cut.cut_edges)
    )
