"""Checking a cut's claims, in NumPy and SciPy. Start at `claims`, which lists the kinds of proof."""

from .claims import verify

__all__ = ["verify"]
