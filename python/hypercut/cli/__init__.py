"""The `hypercut` command. `docs/cli.md` describes it."""

from .running import main

__all__ = ["main"]
