"""Groups of vertices: all of them, the one around some seeds, and the best at each size."""

from .clusters import Clustering, cluster
from .local import local_cut
from .profiles import Profile, profile
from .tree import Part

__all__ = ["Clustering", "Part", "Profile", "cluster", "local_cut", "profile"]
