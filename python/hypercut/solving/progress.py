"""Showing a run's progress."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..base.validation import brief
from ..errors import InputTypeError
from ..results.diagnostics import Round

Progress = bool | Callable[[Round], object] | None

_QUIET_SECONDS = 2.0


@contextmanager
def reporter(progress: Progress) -> Iterator[Callable[..., object] | None]:
    """What the core calls with each round's figures, and with none while it waits."""
    if callable(progress):
        yield lambda *figures: figures and progress(Round(*figures))
    elif progress not in (None, True, False):
        raise InputTypeError(f"progress must be None, True, False or a callable, not {brief(progress)}")
    elif progress or (progress is None and _is_watched()):
        with _bar(0 if progress else _QUIET_SECONDS) as bar:
            yield lambda *figures: _show(bar, Round(*figures)) if figures else _tick(bar)
    else:
        yield None


def _is_watched() -> bool:
    """Whether this is a terminal or a notebook."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


def _bar(delay: float) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # Its watching thread would outlive the run, and make forking unsafe.

        def close(self) -> None:
            # Older tqdm fails here if Ctrl-C came before it had started its clock.
            if hasattr(self, "start_t"):
                super().close()

    return Bar(desc="setting up", delay=delay, miniters=0, bar_format="{desc} [round {n}, {elapsed}]")


def _tick(bar: Any) -> None:
    bar.update(0)


def _show(bar: Any, figures: Round) -> None:
    summary = f"cut {figures.value:.6g}" if figures.value < math.inf else "no cut yet"
    if figures.ratio < math.inf:
        summary += f", bound {figures.lower_bound:.6g}, ratio {figures.ratio:.4g}"
    if figures.oracle_case == "branching":
        summary += f", {figures.width:.0f} open cases"
    bar.set_description_str(summary, refresh=False)
    bar.update()
