"""Run a kernel over periods, and the plain one wherever that gives up."""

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


def run_kernel(
    kernel: Kernel[Found], plain: Kernel[Found], job: Job[Found], workers: int, bar: Any
) -> None:
    unsettled: list[NDArray[np.intp]] = []
    n_samples = len(job.inputs[0].time)

    def evaluate(instance: Instance[Found], places: Places) -> Mask:
        periods = job.periods[places]
        found = job.empty(len(periods))
        instance(periods, job.durations.longest(periods), found)
        return job.store(places, found)

    def first_pass() -> Work:
        instance = kernel(*job.inputs)

        def work(chunk: slice) -> None:
            if (gave_up := evaluate(instance, chunk)).any():
                unsettled.append(np.flatnonzero(gave_up) + chunk.start)

        return work

    cost = kernel.seconds_per_period(n_samples)
    run_in_chunks(first_pass, len(job.periods), cost, workers, bar)
    if not unsettled:
        return

    # A pass of its own, because the plain kernel needs far shorter chunks for Ctrl-C.
    places = np.concatenate(unsettled)

    def second_pass() -> Work:
        instance = plain(*job.inputs)
        return lambda chunk: evaluate(instance, places[chunk])

    cost = plain.seconds_per_period(n_samples)
    run_in_chunks(second_pass, len(places), cost, workers)
