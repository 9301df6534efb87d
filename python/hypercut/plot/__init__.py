"""Pictures of cuts, their proofs, and clusters. They need matplotlib, the `plot` extra.

Each function draws on the Axes `ax`, or on a new figure, and returns the Axes.
"""

from .groups import clusters
from .loads import edge_loads
from .proof import profile
from .runs import convergence
from .sides import cut
from .vectors import embedding, sweep

__all__ = ["clusters", "convergence", "cut", "edge_loads", "embedding", "profile", "sweep"]
