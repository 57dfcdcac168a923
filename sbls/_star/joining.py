"""Make one star of several light curves: sectors, quarters or surveys."""

import re
from typing import Any, NamedTuple

import numpy as np
from astropy import units as u

from .._samples.robust import robust_scatter
from .._support.types import Floats, Places
from ..io._columns.archives.gaia import GAIA_TIME
from ..io._columns.layout import TimeSystem
from ..io._sampling.light_curve import Reading
from ..io._sampling.times import to_barycentre
from .screening import Provenance

_COMMON = TimeSystem(0, "tdb", "BJD")
_GAIA_MISSION = 1660, 5500  # in its own days


class Joined(NamedTuple):
    days: Floats
    system: TimeSystem
    values: Any
    errors: Any
    magnitudes: bool
    bands: Any
    cautions: list[str]
    provenance: Provenance


def rows_in_file(reading: Reading) -> Places:
    rows = reading.rows
    return np.arange(len(reading.days)) if rows is None else rows.astype(np.intp)


def band_labels(reading: Reading, by_camera: bool) -> Any:
    """Return a label for each sample's level, or None if they have one level."""
    bands, cameras = reading.several_bands(), reading.cameras
    if cameras is None or not by_camera:
        return bands
    numbers = np.char.add("camera ", (cameras + 1).astype(str))
    return numbers if bands is None else np.char.add(np.char.add(bands, " "), numbers)


def origins_of(
    labels: Any, reading: Reading, telescope: str = ""
) -> dict[str, tuple[str, str]]:
    """Return the telescope and filter of each label of a reading's samples."""
    names, firsts = np.unique(labels, return_index=True)
    filters = (
        [""] * len(names) if reading.bands is None else reading.bands[firsts].tolist()
    )
    return {
        name: (telescope, own)
        for name, own in zip(names.tolist(), filters, strict=True)
    }


def _system_of(reading: Reading, cautions: list[str]) -> TimeSystem:
    """Return a time system with an origin, which only Gaia's name can make up for."""
    if reading.time_system.offset is not None:
        return reading.time_system
    is_gaia = re.search(r"(?i)gaia|gdr\d", reading.id)
    if (
        is_gaia
        and _GAIA_MISSION[0] < reading.days[0] <= reading.days[-1] < _GAIA_MISSION[1]
    ):
        cautions.append(
            f"The times of {reading.id} are taken as Gaia's, BJD - 2455197.5"
        )
        return GAIA_TIME
    raise ValueError(
        f"the times of {reading.id or 'one table'} have no stated origin, so they cannot be "
        "joined with dates: put it in the name of their column, as in 'BJD-2457000'"
    )


def _times(readings: list[Reading], cautions: list[str]) -> tuple[Floats, TimeSystem]:
    if all(reading.time_system.offset is None for reading in readings):
        return np.concatenate([one.days for one in readings]), readings[0].time_system
    systems = [_system_of(reading, cautions) for reading in readings]
    is_alike = len({(system.scale, system.frame) for system in systems}) == 1
    position = next((one.position for one in readings if one.position), None)
    parts = []
    for reading, system in zip(readings, systems, strict=True):
        # A heliocentric date is within 4 s of the barycentric one.
        towards = position if system.frame == "JD" and position else ()
        if not is_alike and system.frame == "JD" and not position:
            cautions.append(
                f"No file gives the star's position, so the times of {reading.id} stay at "
                "the Earth, up to 8 minutes from the others: add columns ra and dec, in degrees"
            )
        days = (
            reading.days if is_alike else to_barycentre(reading.days, system, *towards)
        )
        parts.append(days + (system.offset or 0))
    return np.concatenate(parts), systems[0] if is_alike else _COMMON


def _values(
    reading: Reading, as_magnitudes: bool, labels: Any
) -> tuple[Floats, Floats]:
    """Return values in magnitudes or as a flux, with errors from the scatter if need be."""
    values, errors = reading.values, reading.errors
    if errors is None:
        errors = np.empty(len(values))
        for label in np.unique(labels):
            own = values[labels == label]
            errors[labels == label] = robust_scatter(own - np.median(own)) or 1.0
    if not reading.magnitudes:
        return values, errors
    if reading.unit in (u.mmag, u.umag):
        values, errors = (x * reading.unit.to(u.mag) for x in (values, errors))
    if as_magnitudes:
        return values, errors
    flux = 10 ** (-0.4 * (values - np.median(values)))
    return flux, 0.4 * np.log(10) * flux * errors


def joined(readings: list[Reading], by_camera: bool) -> Joined:
    """Put the samples on one time system, and label each file's so that it keeps its level."""
    cautions: list[str] = []
    days, system = _times(readings, cautions)
    magnitudes = all(reading.magnitudes for reading in readings)
    parts, origins = [], dict[str, tuple[str, str]]()
    for number, reading in enumerate(readings, 1):
        labels = np.full(len(reading.days), f"{number}:{reading.archive or reading.id}")
        if (own := band_labels(reading, by_camera)) is not None:
            labels = np.char.add(np.char.add(labels, " "), own)
        origins |= origins_of(
            labels, reading, reading.archive or reading.id or f"table {number}"
        )
        exposures = 0 * reading.days if reading.exposures is None else reading.exposures
        parts.append(
            (
                *_values(reading, magnitudes, labels),
                labels,
                rows_in_file(reading),
                exposures,
            )
        )
    values, errors, bands, rows, exposures = map(
        np.concatenate, zip(*parts, strict=True)
    )
    provenance = Provenance(rows, origins, exposures)
    return Joined(days, system, values, errors, magnitudes, bands, cautions, provenance)
