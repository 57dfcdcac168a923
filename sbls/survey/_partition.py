"""Search a data frame that Dask or LSDB has read."""

from typing import Any

import pandas as pd
import pyarrow as pa

from .._star.options import split_options
from ._reading import form_of, ids_in, read_objects
from ._table import Searcher


def search_partition(frame: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """Search the light curves in a data frame, on one thread.

    It is made for ``map_partitions``, in LSDB or Dask.

    Parameters
    ----------
    frame : `pandas.DataFrame`
        One object in each row, with nested or list columns; or one sample in each
        row, with an id column and all of each object's samples.
    **options
        As for `run`.

    Returns
    -------
    `pandas.DataFrame`
        The columns of a survey, without ``source`` and ``checksum``. If the frame has one object in
        each row, its candidates keep that row's index.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from sbls.survey import search_partition
    >>> rng = np.random.default_rng(0)
    >>> t = rng.uniform(0, 30, 200)
    >>> flux = rng.normal(1, 0.001, 200) - 0.01 * (t % 3.5 < 0.15)
    >>> found = search_partition(pd.DataFrame({"id": "A", "time": t, "flux": flux}))
    >>> print(found["id"][0], f"{found['period'][0]:.1f}")
    A 3.5
    """
    choices, settings = split_options(options)
    table = pa.Table.from_pandas(pd.DataFrame(frame))
    curves = []
    if len(frame):
        form = form_of(table.schema, "partition", choices)
        id_name = None
        if form and form.schema:  # The column with fewest values groups the rows.
            id_name = min(
                form.id_names, key=lambda name: len(ids_in(table, name).unique())
            )
        curves = read_objects(table, "partition", choices, id_name)
    # The place of a curve stands in for its source.
    items = ((str(k), curve) for k, curve in enumerate(curves))
    found, _ = Searcher(choices, settings, {}).tables(items)
    result = found.drop_columns(["source", "checksum"]).to_pandas(
        types_mapper=pd.ArrowDtype
    )
    if len(curves) == len(frame):
        result.index = frame.index.take([int(k) for k in found["source"].to_pylist()])
    return result
