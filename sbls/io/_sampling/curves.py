"""Gather a table's samples into a light curve for each object."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..._samples.strays import STRAY, name_rows, strays_among
from .._columns.choices import Choices, layout_of, with_one_nest
from .._columns.layout import Layout, TimeSystem
from .._opening.header import position_of
from .._opening.raw import RawTable
from .light_curve import LightCurve, Reading
from .objects import objects_in
from .samples import SampleTable, faults_of, read_samples, stated_unit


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
