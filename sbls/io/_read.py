"""From a file, or a table, to light curves."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ._choices import Choices, layout_of
from ._files import open_table
from ._layout import Layout, TimeSystem
from ._light_curve import LightCurve, Reading
from ._objects import objects_in
from ._raw import RawTable
from ._samples import has_errors, read_samples, stated_unit
from ._tables import from_memory


def read(
    path: str | os.PathLike[str],
    *,
    time: str | None = None,
    value: str | None = None,
    error: str | None = None,
    band: str | None = None,
    id: str | None = None,
    magnitudes: bool | None = None,
    split: bool = True,
) -> list[LightCurve]:
    r"""Read the light curves in a file.

    The format and the archive are told from the content: see :ref:`files`.

    Parameters
    ----------
    path : path-like
        A text, ECSV, IPAC, VOTable, FITS or Parquet table, perhaps compressed.
    time, value, error, band, id : str, optional
        The names of columns, where the reader cannot tell or should do otherwise. A
        file with no header has ``col1``, ``col2`` and so on. An empty string for one
        of the last three means none.
    magnitudes : bool, optional
        Whether the values are magnitudes. Needed if nothing in the file says.
    split : bool, optional
        If false, take all rows as one object, whatever their ids.

    Returns
    -------
    list of `LightCurve`
        One for each object, in the order of the file. One with no usable row is empty.

    Raises
    ------
    ValueError
        If the file is damaged, or could be understood in more than one way.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import sbls.io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stars.csv")
    ...     _ = path.write_text("id,mjd,mag\nA,59000,13.2\nB,59000,9.1\nA,59001,13.4")
    ...     sbls.io.read(path)
    [<LightCurve 'A', 2 samples>, <LightCurve 'B', 1 samples>]
    """
    choices = Choices(time, value, error, band, id, magnitudes, split)
    return read_source(os.fspath(path), choices)


def read_source(source: Any, choices: Choices) -> list[LightCurve]:
    """Read a file, or a table in memory."""
    if not isinstance(source, str | os.PathLike):
        return list(light_curves(from_memory(source), choices))
    try:
        return list(light_curves(open_table(Path(source)), choices))
    except ValueError as problem:
        raise ValueError(f"{source}: {problem}") from None


def _describe(table: RawTable, layout: Layout, system: TimeSystem) -> str:
    def names(role: str) -> str:
        found = (table.column(role, *getattr(one, role)) for one in layout.series)
        return ", ".join(dict.fromkeys(column.name for column in found))

    kind = "magnitudes" if layout.magnitudes else "flux"
    errors = (
        f"errors from {names('error')}" if has_errors(table, layout) else "no errors"
    )
    return (
        f"{layout.archive or 'Table'}: {kind} from {names('value')}; "
        f"{errors}; {system} from {names('time')}"
    )


def light_curves(
    table: RawTable, choices: Choices, first_row: int = 0
) -> Iterator[LightCurve]:
    """Yield a table's objects. ``first_row`` numbers those that have no id."""
    layout = layout_of(table, choices)
    ids, owners = objects_in(table, layout, first_row)
    samples, system = read_samples(table, layout, owners)
    order = np.lexsort((samples.days, samples.owner))
    stops = samples.owner[order].searchsorted(np.arange(len(ids) + 1))

    unit = stated_unit(table.column("value", *layout.series[0].value))
    with_errors, described = has_errors(table, layout), _describe(table, layout, system)
    for k, object_id in enumerate(ids):
        rows = order[stops[k] : stops[k + 1]]
        is_good = ~samples.fault[rows].astype(bool)
        good, bad = rows[is_good], rows[~is_good]
        reading = Reading(
            id=object_id,
            archive=layout.archive,
            magnitudes=bool(layout.magnitudes),
            days=samples.days[good],
            time_system=system,
            values=samples.value[good],
            errors=samples.error[good] if with_errors else None,
            unit=unit,
            bands=samples.band[good] if (samples.band[good] != "").any() else None,
            dropped=dict(Counter(samples.fault[bad])),
            columns_read=described,
        )
        yield LightCurve(reading)
