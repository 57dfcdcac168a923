"""Run a kernel over periods, and a slower one wherever that gives up."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._support.threads import Work, run_in_chunks
from .._support.types import Floats, Mask
from .durations import Durations

Found = TypeVar("Found", contravariant=True)
Places = slice | NDArray[np.intp]
# Given some periods and their longest durations, fills in what it finds.
Instance = Callable[[Floats, Floats, Found], None]


class Kernel(Protocol[Found]):
    """A class whose instances each serve one thread."""

    def __call__(self, *inputs: Any) -> Instance[Found]:
        """Make the workspace for one light curve."""

    def seconds_per_period(self, n: int) -> float:
        """Guess the cost for ``n`` samples, roughly."""


class Job(NamedTuple, Generic[Found]):
    inputs: tuple[Any, ...]  # of a kernel, starting with the samples
    periods: Floats
    durations: Durations
    empty: Callable[[int], Found]  # makes room for so many periods
    store: Callable[[Places, Found], Mask]  # returns where the kernel gave up


def run_kernels(
    kernels: list[Kernel[Found]], job: Job[Found], workers: int, bar: Any
) -> None:
    """Run the first kernel at every period, and each later one where the last gave up.

    Each has a pass of its own, because a slower one needs shorter chunks for Ctrl-C.
    """
    left = _run(kernels[0], job, None, workers, bar)
    for kernel in kernels[1:]:
        if len(left):
            left = _run(kernel, job, left, workers, None)


def _run(
    kernel: Kernel[Found],
    job: Job[Found],
    chosen: NDArray[np.intp] | None,
    workers: int,
    bar: Any,
) -> NDArray[np.intp]:
    """Search some of the periods, or all, and return those at which the kernel gave up."""
    unsettled = [np.zeros(0, np.intp)]

    def start() -> Work:
        instance = kernel(*job.inputs)

        def work(chunk: slice) -> None:
            places = chunk if chosen is None else chosen[chunk]
            periods = job.periods[places]
            found = job.empty(len(periods))
            instance(periods, job.durations.longest(periods), found)
            if (gave_up := job.store(places, found)).any():
                unsettled.append(np.flatnonzero(gave_up) + chunk.start)

        return work

    cost = kernel.seconds_per_period(len(job.inputs[0].time))
    run_in_chunks(
        start, len(job.periods if chosen is None else chosen), cost, workers, bar
    )
    left = np.concatenate(unsettled)
    return left if chosen is None else chosen[left]
