"""Gather a table's samples into a light curve for each object."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._samples.repeats import REPEATED, copies_among
from ..._samples.strays import STRAY, name_rows, rounding_cautions, strays_among
from ..._samples.zeros import ZEROED, zeroed_among
from .._columns.alerts import holds_alerts, with_whole_histories
from .._columns.choices import Choices, layout_of, with_one_nest
from .._columns.layout import Layout, TimeSystem
from .._opening.header import position_of
from .._opening.raw import RawTable
from .exposures import exposures_in
from .light_curve import LightCurve, Reading
from .objects import has_labels, objects_in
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
    table = with_whole_histories(with_one_nest(table, choices))
    layout = layout_of(table, choices)
    ids, owners = objects_in(table, layout, first_row)
    if choices.id and layout.id and not has_labels(table.column("id", *layout.id)):
        raise ValueError(f"column {choices.id!r} is blank, so it cannot be the id")
    samples, system, has_errors = read_samples(table, layout, owners)
    order = _by_owner_and_time(samples)
    if order is not None:
        samples = SampleTable._make(_picked(column, order) for column in samples)
    stops = [0, len(samples.days)]
    if owners is not None:
        stops = samples.owner.searchsorted(np.arange(len(ids) + 1)).tolist()

    series, reasons = layout.series[0], faults_of(layout)
    value = table.column("value", *series.value)
    unit = stated_unit(
        value if series.unit is None else replace(value, unit=series.unit)
    )
    described = _describe(table, layout, system, has_errors)
    position = position_of(table) if len(ids) == 1 else None
    time = table.column("time", *series.time)
    cautions = tuple(rounding_cautions(f"column {time.name!r}", time.values))
    are_alerts = holds_alerts(table)
    is_named = bool(table.object_name) or owners is not None
    exposures = exposures_in(table, layout, time)
    further = {
        name: table.numbers(table.column("such", name), time).values
        for name in choices.further_columns
    }
    for k, object_id in enumerate(ids):
        own = SampleTable._make(column[stops[k] : stops[k + 1]] for column in samples)
        counts = np.bincount(own.fault[own.fault > 0], minlength=len(reasons)).tolist()
        dropped = {
            reason: n for reason, n in zip(reasons, counts, strict=True) if reason and n
        }
        own = _only(own, own.fault == 0)
        own = _measured(own, has_errors, are_alerts, dropped)
        if len(ids) > 1:  # One star must not keep all the others in memory.
            own = SampleTable._make(column.copy() for column in own)
        bands, cameras = own.band, own.camera
        reading = Reading(
            id=object_id,
            archive=layout.archive,
            magnitudes=bool(layout.magnitudes),
            days=own.days,
            time_system=system,
            values=own.value,
            errors=own.error if has_errors else None,
            unit=unit,
            bands=bands if (bands[:1] != "").any() else None,
            dropped=dropped,
            columns_read=described,
            cameras=cameras if (cameras != cameras[:1]).any() else None,
            position=position,
            rows=own.row,
            n_rows=len(time.values),
            further={name: column[own.row] for name, column in further.items()},
            cautions=cautions,
            is_nameless=not is_named,
            exposures=None if exposures is None else exposures[own.row],
        )
        yield LightCurve(reading)


def _measured(
    own: SampleTable, has_errors: bool, are_alerts: bool, dropped: dict[str, int]
) -> SampleTable:
    """Leave out one object's stray times, copies and zeroed frames, and count them."""
    if len(strays := strays_among(own.days)):
        dropped[f"{STRAY} ({name_rows(own.row[strays] + 1)})"] = len(strays)
        own = _only(own, ~np.isin(np.arange(len(own.days)), strays))
    # A later alert may have measured an exposure again.
    keys = (own.band, own.camera) if are_alerts else (own.band, own.camera, own.value)
    is_copy = copies_among(own.days, *keys)
    is_zeroed = zeroed_among(own.value, own.error if has_errors else None, own.band)
    for reason, is_dropped in (ZEROED, is_zeroed), (REPEATED, is_copy & ~is_zeroed):
        if is_dropped.any():
            dropped[reason] = int(is_dropped.sum())
    return _only(own, ~(is_copy | is_zeroed))


def _picked(column: NDArray[Any], which: NDArray[Any]) -> NDArray[Any]:
    if column.strides[0] or not len(column):
        return column[which]
    return column[
        : which.sum() if which.dtype == bool else len(which)
    ]  # It is one value.


def _only(samples: SampleTable, kept: NDArray[np.bool_]) -> SampleTable:
    return (
        samples if kept.all() else SampleTable._make(_picked(x, kept) for x in samples)
    )


def _by_owner_and_time(samples: SampleTable) -> NDArray[np.intp] | None:
    """Return None if they are in that order already."""
    owner, days = samples.owner, samples.days
    if np.all(
        (owner[1:] > owner[:-1]) | (owner[1:] == owner[:-1]) & (days[1:] >= days[:-1])
    ):
        return None
    order = np.argsort(days, kind="stable")
    return order[np.argsort(owner[order], kind="stable")] if owner.strides[0] else order
