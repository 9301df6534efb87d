"""What the analyses share in turning one request into several solves."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..base.validation import brief
from ..errors import InputError
from ..generators import cycle
from .constraints import posed
from .options import Options
from .run import solve


def check_request(objective: Any, options: Options, balance: float | None = None) -> None:
    """Refuse a bad request before any work. The core knows the options' ranges, so it gets a trivial case."""
    if not isinstance(objective, str) or objective not in ("expansion", "sparsity"):
        raise InputError(f'objective is {brief(objective)}, but must be "expansion" or "sparsity"')
    solve(posed(cycle(2), np.ones(2), "expansion", balance=balance), replace(options, progress=False))
