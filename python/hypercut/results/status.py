"""Why a run ended, or how near its cut is proved to be."""

from typing import Literal

Status = Literal["optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified", "completed"]

#: "optimal" means a ratio of at most this.
OPTIMAL_RATIO = 1 + 1e-6


def status_of(value: float, lower_bound: float, target_ratio: float, ending: Status) -> Status:
    """The status of a cut that may be another than the one with which a run ended."""
    if value <= lower_bound * OPTIMAL_RATIO:
        return "optimal"
    if lower_bound > 0 and value <= lower_bound * target_ratio:
        return "target_reached"
    return "stalled" if ending in ("optimal", "target_reached") else ending
