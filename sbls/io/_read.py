"""From a file, or a table, to light curves."""

import os
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from astropy.utils.exceptions import AstropyUserWarning
from numpy.typing import NDArray

from .._samples.strays import STRAY, name_rows, strays_among
from ._advice import cautions_about
from ._choices import Choices, layout_of, with_one_nest
from ._files import open_table
from ._header import position_of
from ._layout import Layout, TimeSystem
from ._light_curve import LightCurve, Reading
from ._objects import objects_in
from ._raw import RawTable
from ._samples import SampleTable, faults_of, read_samples, stated_unit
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
        If the file is damaged or too large, or could be understood in more than one way.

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
    where = f"{source}: " if isinstance(source, str | os.PathLike) else ""
    try:
        table = open_table(Path(source)) if where else from_memory(source)
        curves = list(light_curves(table, choices))
    except ValueError as problem:
        raise ValueError(f"{where}{problem}") from None
    for caution in cautions_about(curves):
        warnings.warn(where + caution, AstropyUserWarning, stacklevel=3)
    return curves


def _describe(
    table: RawTable, layout: Layout, system: TimeSystem, has_errors: bool
) -> str:
    def names(role: str) -> str:
        found = (table.column(role, *getattr(one, role)) for one in layout.series)
        return ", ".join(dict.fromkeys(column.name for column in found))

    kind = "magnitudes" if layout.magnitudes else "flux"
    errors = f"errors from {names('error')}" if has_errors else "no errors"
    return (
        f"{layout.archive or 'Table'}: {kind} from {names('value')}; "
        f"{errors}; {system} from {names('time')}"
    )


def light_curves(
    table: RawTable, choices: Choices, first_row: int = 0
) -> Iterator[LightCurve]:
    """Yield a table's objects. ``first_row`` numbers those that have no id."""
    table = with_one_nest(table, choices)
    layout = layout_of(table, choices)
    ids, owners = objects_in(table, layout, first_row)
    samples, system, has_errors = read_samples(table, layout, owners)
    order = _by_owner_and_time(samples)
    stops = samples.owner[order].searchsorted(np.arange(len(ids) + 1))

    series, reasons = layout.series[0], faults_of(layout)
    value = table.column("value", *series.value)
    unit = stated_unit(
        value if series.unit is None else replace(value, unit=series.unit)
    )
    described = _describe(table, layout, system, has_errors)
    position = position_of(table) if len(ids) == 1 else None
    time = table.column("time", *series.time)
    further = {
        name: table.numbers(table.column("such", name), time).values
        for name in choices.further_columns
    }
    for k, object_id in enumerate(ids):
        rows = order[stops[k] : stops[k + 1]]
        counts = np.bincount(samples.fault[rows], minlength=len(reasons)).tolist()
        dropped = {
            reason: n for reason, n in zip(reasons, counts, strict=True) if reason and n
        }
        good = rows[samples.fault[rows] == 0]
        if len(stray := good[strays_among(samples.days[good])]):
            dropped[f"{STRAY} ({name_rows(samples.row[stray] + 1)})"] = len(stray)
            good = good[~np.isin(good, stray)]
        bands, cameras = samples.band[good], samples.camera[good]
        reading = Reading(
            id=object_id,
            archive=layout.archive,
            magnitudes=bool(layout.magnitudes),
            days=samples.days[good],
            time_system=system,
            values=samples.value[good],
            errors=samples.error[good] if has_errors else None,
            unit=unit,
            bands=bands if (bands[:1] != "").any() else None,
            dropped=dropped,
            columns_read=described,
            cameras=cameras if (cameras != cameras[:1]).any() else None,
            position=position,
            rows=samples.row[good],
            n_rows=len(time.values),
            further={name: own[samples.row[good]] for name, own in further.items()},
        )
        yield LightCurve(reading)


def _by_owner_and_time(samples: SampleTable) -> NDArray[np.intp]:
    steps = np.diff(samples.owner)
    if np.all((steps > 0) | (steps == 0) & (np.diff(samples.days) >= 0)):
        return np.arange(len(samples.owner))
    order = np.argsort(samples.days, kind="stable")
    return order[np.argsort(samples.owner[order], kind="stable")]
