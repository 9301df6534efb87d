"""The settings of a run."""

import time
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ..base.arguments import count, positive_number, real_number
from ..base.validation import brief
from ..errors import InputTypeError
from .changes import Changes
from .progress import Progress

Method = Literal["auto", "primal-dual", "chan-sun", "exact"]

#: A solve that is out of time still returns a cut, but needs a limit above 0.
_LEAST_SECONDS = 1e-6


@dataclass(frozen=True)
class Options:
    """How to run. What to solve is a `Problem`."""

    method: Method
    certify: bool
    target_ratio: float
    effort: float
    time_limit: float | None
    seed: int
    threads: int | None
    progress: Progress
    changes: Changes | None = None

    def checked(self) -> dict[str, Any]:
        """The options in the core's types. The core checks their ranges."""
        if not isinstance(self.method, str):
            raise InputTypeError(f"method must be a string, not {brief(self.method)}")
        if not isinstance(self.certify, bool | np.bool_):
            raise InputTypeError(f"certify must be True or False, not {brief(self.certify)}")
        return {
            "method": self.method,
            "certify": bool(self.certify),
            "target_ratio": real_number(self.target_ratio, "target_ratio"),
            "effort": real_number(self.effort, "effort"),
            "time_limit": None if self.time_limit is None else positive_number(self.time_limit, "time_limit"),
            "seed": count(self.seed, "seed"),
            "threads": None if self.threads is None else count(self.threads, "threads", 1),
        }


def share_of_time(options: Options, start: float, solves_left: float) -> Options:
    """The options for the next solve, with an even share of the time that is left since `start`."""
    limit = options.checked()["time_limit"]
    if limit is None:
        return options
    return replace(options, time_limit=max((start + limit - time.monotonic()) / solves_left, _LEAST_SECONDS))
