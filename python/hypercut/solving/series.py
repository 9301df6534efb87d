"""Several solves that answer one call, under one time limit and one `progress`."""

import math
import time
from dataclasses import replace
from typing import Any, Literal

from .. import _core
from ..problem.problem import Problem
from ..results.cut import Cut
from ..results.diagnostics import Round
from .options import Options, share_of_time
from .run import solve, solve_unless_unbalanced

Ending = Literal["completed", "time_limit", "stopped"]


class Series:
    """The clock starts when it is made."""

    def __init__(self, options: Options) -> None:
        self.options, self._start = options, time.monotonic()
        #: Whether any of the work was cut short so far, and by what.
        self.ending: Ending = "completed"

    def is_over(self) -> bool:
        """Whether to skip the next piece of work, which leaves the series unfinished."""
        limit = self.options.time_limit
        is_late = limit is not None and time.monotonic() - self._start >= limit
        self.note(is_late)
        return is_late or self.ending == "stopped"

    def note(self, is_cut_short: bool) -> None:
        if is_cut_short and self.ending == "completed":
            self.ending = "time_limit"

    def step(self, share: float, effort: float = 1.0) -> Options:
        """The options for the next solve, with this share of the time that is left, and of the effort."""
        options = replace(self.options, effort=effort * self.options.effort)
        if self.ending == "stopped":
            return share_of_time(replace(options, time_limit=1, progress=False), -math.inf, 1)
        if callable(options.progress):
            options = replace(options, progress=self._report)
        return share_of_time(options, self._start, 1 / share)

    def search(self, share: float, effort: float) -> Options:
        """The same for a short search, which seeks no bound and shows no bar."""
        options = self.step(share, effort)
        effort = options.effort if math.isfinite(options.effort) else effort
        progress = options.progress if callable(options.progress) else False
        return replace(options, method="auto", certify=False, effort=effort, progress=progress)

    def solve(self, problem: Problem, options: Options, initial: Any = None) -> Cut:
        return self._noted(solve(problem, options, initial))

    def solve_if_possible(self, problem: Problem, options: Options, initial: Any = None) -> Cut | None:
        """None if no side is in range."""
        try:
            return self._noted(solve_unless_unbalanced(problem, options, initial))
        except _core.Unbalanced:
            return None

    def _noted(self, cut: Cut) -> Cut:
        self.note(cut.status == "time_limit")
        return replace(cut, status=self.ending) if cut.status == "time_limit" else cut

    def _report(self, figures: Round) -> bool:
        progress, now = self.options.progress, figures._replace(seconds=time.monotonic() - self._start)
        if self.ending != "stopped" and callable(progress) and progress(now):
            self.ending = "stopped"
        return self.ending == "stopped"
