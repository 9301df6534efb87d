"""What the analyses share in turning one request into several solves."""

import time
from dataclasses import replace
from typing import Any, get_args

from ..cut import Objective
from ..errors import InputError
from ..solver import Options
from ..validation import brief

#: A solve that is out of time still returns a cut, but needs a limit above 0.
_LEAST_SECONDS = 1e-6


def check_objective(objective: Any) -> None:
    if not isinstance(objective, str) or objective not in get_args(Objective):
        raise InputError(f'objective is {brief(objective)}, but must be "expansion" or "sparsity"')


def share_of_time(options: Options, start: float, solves_left: int) -> Options:
    """The options for the next solve, with an even share of the time that is left since `start`."""
    limit = options.checked()["time_limit"]
    if limit is None:
        return options
    return replace(options, time_limit=max((start + limit - time.monotonic()) / solves_left, _LEAST_SECONDS))
