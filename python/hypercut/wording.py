"""What a result proves, in words that the repr, the table and the command line share."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .cut import Cut

#: A lighter side with less than this share of the weight is a sliver.
_SLIVER = 0.05
#: From this ratio on, a gap reads better as a factor than as a percentage.
_WIDE_RATIO = 2
_ENDINGS = {"time_limit": " when time ran out", "stopped": " when it was stopped"}


def verdict(cut: Cut) -> tuple[str, str | None]:
    """What was proved, and advice if the cut guards only a sliver."""
    return _proved(cut), _advice(cut)


def _proved(cut: Cut) -> str:
    if cut.status == "optimal":
        return "optimal"
    if cut.ratio == math.inf:
        proved = "no bound proved"
    elif cut.ratio < _WIDE_RATIO:
        proved = f"proved within {_rounded_up(100 * (cut.ratio - 1)):g}% of optimal"
    else:
        proved = f"proved within {_rounded_up(cut.ratio):g} times optimal"
    return proved + _ENDINGS.get(cut.status, "")


def _advice(cut: Cut) -> str | None:
    inside, outside = float(cut.weights[cut.mask].sum()), float(cut.weights[~cut.mask].sum())
    # A caller who set constraints has chosen the side's size already.
    if cut.balance or cut._has_fixed or not min(inside, outside) < _SLIVER * (inside + outside):
        return None
    share = min(inside, outside) / (inside + outside)
    return f"it cuts off only {100 * share:.2g}% of the weight; for larger sides, use balance or profile"


def _rounded_up(number: float) -> float:
    """To two digits, and upward, so that the words claim no more than the proof."""
    if number <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(number)) - 1)
    return math.ceil(number / step - 1e-9) * step
