"""The hypergraph that a command works on."""

from argparse import Namespace
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.validation import Integers
from ..hypergraph import Hypergraph
from ..io.reading import read

_READ_OPTIONS = (
    "format",
    "directed",
    "weight",
    "tail",
    "head",
    "label",
    "separators",
    "comments",
    "encoding",
)


@dataclass(frozen=True)
class Source:
    """The file's hypergraph, and the part of it that the flags keep."""

    whole: Hypergraph
    part: Hypergraph
    is_whole: bool = True
    is_simplified: bool = False

    @classmethod
    def of(cls, whole: Hypergraph, *, component: bool, simplify: bool) -> Self:
        part = whole.largest_strong_component() if component else whole
        is_whole = (part.num_vertices, part.num_edges) == (whole.num_vertices, whole.num_edges)
        # Trimming edges to the component can make them parallel, so they are merged afterwards.
        return cls(whole, part.simplified() if simplify else part, is_whole, simplify)

    @property
    def positions(self) -> Integers:
        """Where each vertex of the part is in the whole."""
        if self.is_whole:
            return np.arange(self.whole.num_vertices)
        return self.whole._indices(list(self.part.vertices))


def read_source(options: Namespace) -> Source:
    whole = read(options.file, **{name: getattr(options, name) for name in _READ_OPTIONS})
    return Source.of(whole, component=options.largest_component, simplify=options.simplify)
