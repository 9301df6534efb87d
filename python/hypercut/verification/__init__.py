"""Checking a cut's claims, in NumPy and SciPy. Read `claims`, `demands` and `eigenvalue`, in that order."""

from .claims import verify

__all__ = ["verify"]
