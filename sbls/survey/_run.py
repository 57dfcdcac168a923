"""Run a survey's tasks on a Dask cluster."""

import logging
import os
import uuid
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, Literal, NamedTuple

from astropy.utils.exceptions import AstropyUserWarning
from distributed import Client, LocalCluster, as_completed

from .._star.options import split_options
from .._support.text import one_line
from .._support.threads import count_workers, progress_bar
from ._dataset import Dataset
from ._inputs import list_files, resolved
from ._store import Store, located, name_of
from ._tasks import Task

_CONNECT_SECONDS = 10
_MOST_NAMED = 5
# Tasks are submitted as others finish, so that the scheduler's memory stays flat.
_TASKS_PER_THREAD = 4


class Summary(NamedTuple):
    """What a finished survey holds."""

    n_curves: int
    """The number of light curves, with errors or without."""
    n_errors: int
    """The number that could not be read or searched."""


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


def _run_tasks(
    client: Client, dataset: Dataset, tasks: dict[int, Task], bar: Any
) -> list[str]:
    """Return what went wrong with the tasks that did not finish."""
    waiting, running, problems = iter(tasks.items()), as_completed(loop=client.loop), []
    name = f"sbls-{uuid.uuid4().hex[:8]}"

    def top_up() -> None:
        n_threads = max(sum(client.nthreads().values()), 1)
        room = max(_TASKS_PER_THREAD * n_threads - running.count(), 0)
        for k, task in islice(waiting, room):
            future = client.submit(
                dataset.write_part, k, task, key=(name, k), retries=1, priority=-k
            )
            running.add(future)

    try:
        top_up()
        for future in running:
            if future.cancelled():
                return ["the cluster was lost"]
            if future.status == "error":
                problems.append(one_line(future.exception()))
            future.release()
            if bar is not None:
                bar.update()
            top_up()
    finally:
        for future in list(running.futures):
            future.release()
    return problems


def _cautions(counts: Counter[str], passed_over: list[str]) -> Iterator[str]:
    if passed_over:
        names = [name_of(one) for one in passed_over[:_MOST_NAMED]]
        more = ", ..." * (len(passed_over) > _MOST_NAMED)
        yield (
            f"Passed over {len(passed_over):,} hidden or other files and folders "
            f"({', '.join(names)}{more}): to search one, give it as an input"
        )
    if counts["n_warned"]:
        yield (
            f"{counts['n_warned']:,} of {counts['n_curves']:,} light curves have warnings: see "
            "the column 'warnings'"
        )


def run(
    inputs: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    output: str | os.PathLike[str],
    *,
    client: Any = None,
    workers: int | None = None,
    progress: bool = False,
    join: bool | Literal["names"] = False,
    storage_options: dict[str, Any] | None = None,
    **options: Any,
) -> Summary:
    """Search every light curve in some files, or resume doing so.

    See :ref:`surveys` for an example. A script that uses the local cores must call it
    under ``if __name__ == "__main__":``, because each worker imports the script.

    Parameters
    ----------
    inputs : path-like or list of path-like
        Folders, files and HATS catalogues, by their paths or fsspec URLs.
    output : path-like
        The folder or URL of the Parquet dataset: new, empty, or this survey's own.
    client : `distributed.Client` or str, optional
        A cluster, or its scheduler's address. Its workers must see the same paths.
    workers : int, optional
        With no cluster, how many processes to start. By default one for each core.
    progress : bool, optional
        Show a progress bar.
    join : bool or 'names', optional
        Search the light curves that share an id, across files, as one star. With
        ``'names'``, files that state no id are joined by their names, in any folder.
    storage_options : dict, optional
        For fsspec, such as credentials or an endpoint. They are not stored.
    **options
        The keywords of `sbls.search`. Plain periods and durations are in days. Also
        ``radius_column`` and ``mass_column``, which name each star's own, in solar units.

    Returns
    -------
    Summary

    Raises
    ------
    ValueError
        If ``output`` holds anything else, or a survey with other settings or inputs, or
        one that another release began.
    OSError
        If some tasks could not finish. The others are kept.

    Warns
    -----
    ~astropy.utils.exceptions.AstropyUserWarning
        With the number of light curves that have warnings, and of files passed over.
    """
    n_workers = count_workers(workers)
    store, folder = Store(storage_options or {}), resolved(located(output))
    join = "names" if join == "names" else bool(join)
    dataset = Dataset(folder, *split_options(options), join, store)
    paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    files, passed_over = list_files(store, map(located, paths), folder)
    tasks = dataset.begin(files)

    done = dataset.finished(range(len(tasks)))
    if left := {k: task for k, task in enumerate(tasks) if k not in done}:
        with (
            _connected(client, min(n_workers, len(left))) as cluster,
            progress_bar(progress, len(left), "task") as bar,
        ):
            problems = _run_tasks(cluster, dataset, left, bar)
        done |= dataset.finished(left)
        if missing := len(tasks) - len(done):
            cause = problems[0] if problems else "their parts cannot be seen from here"
            raise OSError(
                f"{missing} of {len(tasks)} tasks did not finish ({cause}). "
                "Run the survey again to resume"
            )
    dataset.clear_drafts()
    counts = sum(done.values(), Counter[str]())
    for caution in _cautions(counts, passed_over):
        warnings.warn(caution, AstropyUserWarning, stacklevel=2)
    return Summary(counts["n_curves"], counts["n_errors"])
