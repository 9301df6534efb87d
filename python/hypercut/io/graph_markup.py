"""The released home of the GML and GraphML readers."""

from .formats.gml import read_gml
from .formats.graphml import read_graphml

__all__ = ["read_gml", "read_graphml"]
