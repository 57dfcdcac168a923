"""Run a survey's tasks on a Dask cluster."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from numbers import Real
from typing import Any, Literal, NamedTuple

from astropy.utils.exceptions import AstropyUserWarning

from .._star.options import split_options
from .._support.text import one_line
from .._support.threads import count_workers
from ._cluster import completed
from ._dataset import Dataset
from ._folder import Folder
from ._inputs import list_files, resolved
from ._side_table import read_stars
from ._stars import unmatched
from ._store import Store, located, name_of
from ._tasks import Task

_MOST_NAMED = 5


class Summary(NamedTuple):
    """What a finished survey holds."""

    n_curves: int
    """The number of light curves, with errors or without."""
    n_errors: int
    """The number that could not be read or searched."""


def _checked_stars(given: Any, store: Store, options: dict[str, Any]) -> Any:
    stars = None if given is None else read_stars(given, store)
    for name in "radius", "mass":
        if (
            stars is not None
            and name in stars.column_names
            and options.get(f"{name}_column")
        ):
            raise ValueError(f"give the {name} in stars or as {name}_column, not both")
    return stars


def _finish(
    dataset: Dataset, tasks: list[Task], client: Any, workers: int, progress: bool
) -> Counter[str]:
    """Do what is left of some tasks, and return the counts of all."""
    done = dataset.searched(numbers := range(len(tasks)))
    whole = done.keys() & dataset.controlled(numbers)
    if left := [k for k in numbers if k not in whole]:
        calls = [partial(dataset.write_part, k, tasks[k], k in done) for k in left]
        outcomes = completed(calls, client, workers, progress, "task")
        problems = [one_line(x) for x in outcomes if isinstance(x, BaseException)]
        done |= dataset.searched(k for k in left if k not in done)
        if missing := len(left) - len(done.keys() & dataset.controlled(left)):
            cause = problems[0] if problems else "their parts cannot be seen from here"
            raise OSError(
                f"{missing} of {len(tasks)} tasks did not finish ({cause}). "
                "Run the survey again to resume"
            )
    dataset.folder.clear_drafts()
    return sum(done.values(), Counter[str]())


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
    stars: Any = None,
    controls: float | None = None,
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
    stars : path-like or table, optional
        What is known of each star, by its ``id``: see :ref:`stars`.
    controls : float, optional
        The share of the stars that is also searched with no true signal left, and with a
        planet put in. They give the `catalogue` its reliability and completeness, and can
        be added to a finished survey.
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
        With the number of light curves that have warnings, of files passed over, and of
        ids that are only in the survey or only in ``stars``.
    """
    n_workers = count_workers(workers)
    controls = 0.0 if controls is None else controls
    if not (isinstance(controls, Real) and 0 <= controls <= 1):
        raise ValueError(f"controls must be a share from 0 to 1, not {controls!r}")
    store = Store(storage_options or {})
    folder = Folder(resolved(located(output)), store)
    join = "names" if join == "names" else bool(join)
    dataset = Dataset(folder, *split_options(options), join, float(controls))
    paths = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    files, passed_over = list_files(store, map(located, paths), folder.location)
    if isinstance(stars, str | os.PathLike):  # It may be kept among the light curves.
        files = [x for x in files if x.location != resolved(located(stars))]
    stars = _checked_stars(stars, store, options)

    counts = _finish(*dataset.begin(files, stars), client, n_workers, progress)
    strays = () if stars is None else unmatched(folder, stars)
    for caution in *_cautions(counts, passed_over), *strays:
        warnings.warn(caution, AstropyUserWarning, stacklevel=2)
    return Summary(counts["n_curves"], counts["n_errors"])
