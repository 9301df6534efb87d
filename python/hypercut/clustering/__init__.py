"""Groups of vertices: all of them, the one around some seeds, and the best at each size."""

from .clusters import Clustering, Part, cluster
from .local import local_cut
from .profiles import Profile, profile

__all__ = ["Clustering", "Part", "Profile", "cluster", "local_cut", "profile"]
