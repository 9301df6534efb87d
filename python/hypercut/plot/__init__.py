"""Pictures of a cut and of the run that found it. They need matplotlib, the `plot` extra.

Each function draws on the Axes `ax`, or on a new figure, and returns the Axes.
"""

from .proof import convergence, edge_loads
from .sides import cut
from .vectors import embedding, sweep

__all__ = ["convergence", "cut", "edge_loads", "embedding", "sweep"]
