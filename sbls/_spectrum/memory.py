"""Refuse a grid of periods whose results could not be held."""

import os
from contextlib import suppress
from pathlib import Path

from .._samples.clock import Clock

# The nine result arrays. Adding offsets to a `Time` needs about as much again.
_BYTES_PER_PERIOD = 72
_CONTAINER_LIMITS = (
    "/sys/fs/cgroup/memory.max",
    "/sys/fs/cgroup/memory/memory.limit_in_bytes",
)


def memory_limit() -> float:
    """Return the most bytes this process could use, as far as the system tells."""
    limits = [2.0**40]
    with suppress(AttributeError, ValueError, OSError):
        limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    with suppress(ImportError):
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return min(limit for limit in limits if limit > 0)


def check_results_fit(n_periods: float, clock: Clock) -> None:
    needed = n_periods * _BYTES_PER_PERIOD * (2 if clock.is_absolute else 1)
    if needed > 1e7 and needed > (limit := memory_limit()):
        raise ValueError(
            f"A grid of {n_periods:,.0f} periods needs {needed / 1e9:,.1f} GB for its "
            f"results, and the memory here is {limit / 1e9:,.1f} GB. Raise "
            "minimum_period or frequency_factor, or leave out duration to get a grid "
            "made for long baselines"
        )


def check_scores_fit(n_periods: int) -> None:
    """Check the room for a first pass, which keeps one float32 for each period."""
    if n_periods > 1e7 and 8 * n_periods > memory_limit():
        raise ValueError(
            f"{n_periods:,} periods are too many for the memory here: check the times, "
            "or raise minimum_period"
        )
