"""Make some calls on a Dask cluster."""

import logging
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from distributed import Client, LocalCluster, as_completed

from .._support.threads import progress_bar

_CONNECT_SECONDS = 10
# Calls are submitted as others finish, so that the scheduler's memory stays flat.
_CALLS_PER_THREAD = 4


@contextmanager
def _connected(client: Any, n_workers: int) -> Iterator[Client]:
    if isinstance(client, str):
        with Client(client, timeout=_CONNECT_SECONDS, set_as_default=False) as own:
            yield own
    elif client is not None:
        yield client
    else:
        cluster = LocalCluster(
            n_workers=n_workers,
            threads_per_worker=1,
            host="127.0.0.1",
            # The scheduler serves HTTP even with no dashboard, by default on a fixed port.
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=None,
            silence_logs=logging.CRITICAL,
        )
        with cluster, Client(cluster, set_as_default=False) as own:
            yield own


def _outcomes(client: Client, calls: Sequence[Callable[[], Any]]) -> Iterator[Any]:
    waiting, running = enumerate(calls), as_completed(loop=client.loop)
    name = f"sbls-{uuid.uuid4().hex[:8]}"

    def top_up() -> None:
        n_threads = max(sum(client.nthreads().values()), 1)
        room = max(_CALLS_PER_THREAD * n_threads - running.count(), 0)
        for k, call in islice(waiting, room):
            running.add(client.submit(call, key=(name, k), retries=1, priority=-k))

    try:
        top_up()
        for future in running:
            if future.cancelled():
                yield OSError("the cluster was lost")
                return
            yield future.exception() if future.status == "error" else future.result()
            future.release()
            top_up()
    finally:
        for future in list(running.futures):
            future.release()


def completed(
    calls: Sequence[Callable[[], Any]],
    client: Any,
    workers: int,
    progress: bool,
    unit: str,
) -> Iterator[Any]:
    """Yield what each call returns or raises, as they finish."""
    with (
        _connected(client, min(workers, len(calls))) as cluster,
        progress_bar(progress, len(calls), unit) as bar,
    ):
        for outcome in _outcomes(cluster, calls):
            yield outcome
            if bar is not None:
                bar.update()
