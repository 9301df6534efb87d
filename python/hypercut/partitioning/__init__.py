"""k nearly equal parts, with a bound."""

from .asking import grade, partition

__all__ = ["grade", "partition"]
