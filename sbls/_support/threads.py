"""Run a kernel over many periods: on threads, in short chunks, with progress.

Numba's own ``parallel=True`` aborts under concurrent callers or after a fork. These
threads live for one call only, so there is no state for either to corrupt.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import Any

import numba

from .._kernels.vector import LANES
from .arguments import positive_integer

Work = Callable[[slice], object]

# Python sees Ctrl-C only between chunks.
_CHUNK_SECONDS = 0.03
# Keeps a chunk's temporary arrays in the cache.
_LARGEST_CHUNK = 1 << 14
# Starting a thread takes about a tenth of this.
_SECONDS_WORTH_A_THREAD = 2e-3


def count_workers(workers: int | None) -> int:
    """Check ``workers``. None means the usable cores, or ``NUMBA_NUM_THREADS``."""
    if workers is None:
        return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    return positive_integer("workers", workers)


def progress_bar(shown: bool, total: int | None, unit: str) -> Any:
    """Return a context that gives a tqdm bar, or None."""
    if not shown:
        return nullcontext()
    from tqdm import tqdm

    return tqdm(total=total, unit=unit, unit_scale=(total or 0) > 9999)


class _Chunks:
    """Hands out slices of a range to threads, until it is used up or stopped."""

    def __init__(self, size: int, n_threads: int, bar: Any) -> None:
        self._size, self._n_threads, self._bar = size, n_threads, bar
        self._next = 0
        self._lock = threading.Lock()

    def _take(self, seconds_each: float) -> slice:
        with self._lock:
            start, left = self._next, self._size - self._next
            count = min(int(_CHUNK_SECONDS / seconds_each) + 1, _LARGEST_CHUNK, left)
            if self._n_threads > 1:  # Smaller towards the end, to finish together.
                floor = int(0.1 * _SECONDS_WORTH_A_THREAD / seconds_each) + 1
                count = min(count, max(left // (2 * self._n_threads), floor))
            if LANES < count < left:
                count -= count % LANES
            self._next += count
        return slice(start, start + count)

    def stop(self) -> None:
        with self._lock:
            self._next = self._size

    def work_through(self, work: Work, seconds_each: float) -> None:
        try:
            while (chunk := self._take(seconds_each)).stop > chunk.start:
                began, count = time.perf_counter(), chunk.stop - chunk.start
                work(chunk)
                measured = (time.perf_counter() - began) / count
                seconds_each = max(measured, seconds_each / 4)
                if self._bar is not None:
                    with self._lock:
                        self._bar.update(count)
        finally:
            self.stop()


def run_in_chunks(
    make_work: Callable[[], Work],
    size: int,
    seconds_each: float,
    workers: int,
    bar: Any = None,
) -> None:
    """Cover ``range(size)`` with calls of one ``make_work()`` per thread.

    ``seconds_each`` is a rough guess at the cost of one item.
    """
    worthwhile = int(size * seconds_each / _SECONDS_WORTH_A_THREAD) + 1
    n_threads = min(workers, size, worthwhile)
    chunks = _Chunks(size, n_threads, bar)
    own_work = make_work()
    if n_threads <= 1:
        chunks.work_through(own_work, seconds_each)
        return
    own_work(slice(0, 0))  # Compile on this thread, where Ctrl-C can interrupt.
    with ThreadPoolExecutor(n_threads - 1) as pool:
        try:
            helpers = [
                pool.submit(lambda: chunks.work_through(make_work(), seconds_each))
                for _ in range(n_threads - 1)
            ]
            chunks.work_through(own_work, seconds_each)
        finally:
            chunks.stop()
    for helper in helpers:
        helper.result()
