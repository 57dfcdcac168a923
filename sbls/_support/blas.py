"""Keep NumPy's linear algebra on the caller's thread.

Its threads gain nothing on matrices as small as ours. Once woken they spin on every other
core, which can make each process of a pool many times slower.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import LibController, ThreadpoolController


@cache
def _libraries() -> list[LibController]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    # `threadpool_limits` would restore a count of 1 that a search on another thread had set.
    counts = [(one, n) for one in _libraries() if (n := one.num_threads or 1) > 1]
    try:
        for library, _ in counts:
            library.set_num_threads(1)
        yield
    finally:
        for library, count in counts:
            library.set_num_threads(count)
