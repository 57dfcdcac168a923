"""Make a `Star` of arrays, a file, a table or a light curve."""

import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from astropy import units as u
from astropy.time import Time

from .._samples.cleaning import Inputs, is_magnitude_unit, make_curve
from .._samples.clock import Clock
from .._samples.curve import Curve
from .._support.arguments import unit_of, with_unit
from .._support.types import Floats
from ..io import LightCurve
from ..io._choices import Choices
from ..io._light_curve import reading_of
from ..io._read import read_source
from .options import SearchOptions


@dataclass(frozen=True)
class Star:
    """A curve in plain days, and what is needed to answer in the caller's terms."""

    curve: Curve
    cautions: list[str]
    id: str = ""
    report: str = ""  # what was read
    time_system: str = "days"
    unit: u.UnitBase | None = u.day  # of the caller's times
    scale: str | None = None  # if the days are Julian dates
    time_format: str = "jd"

    def intervals(self, days: Floats) -> Any:
        return with_unit(days * Clock(0.0, self.unit).day, self.unit)

    def times(self, elapsed: Floats) -> Any:
        origin = self.curve.clock.origin
        if self.scale is None:
            return self.intervals(origin + elapsed)
        times = Time(
            np.full(len(elapsed), origin), elapsed, format="jd", scale=self.scale
        )
        if self.time_format in Time.FORMATS:  # Lightkurve's exist once it is imported.
            times.format = self.time_format
        return times


def star_of_arrays(
    t: Any, y: Any, dy: Any, magnitudes: bool | None, bands: Any, robust: bool
) -> Star:
    if magnitudes is None:
        magnitudes = is_magnitude_unit(unit_of(y))
    curve, cautions = make_curve(Inputs(t, y, dy, magnitudes, bands, robust))
    clock = curve.clock
    origin = float(clock.origin.jd) if clock.is_absolute else clock.origin / clock.day
    curve = replace(curve, time=curve.time / clock.day, clock=Clock(origin, u.day))
    if clock.is_absolute:
        system = f"JD_{t.scale.upper()}"
        return Star(
            curve, cautions, time_system=system, scale=t.scale, time_format=t.format
        )
    return Star(curve, cautions, unit=clock.unit)


def _only_light_curve(source: Any, choices: Choices) -> LightCurve:
    if isinstance(source, LightCurve):
        if choices not in (Choices(), Choices(magnitudes=source.magnitudes)):
            raise ValueError(
                "A LightCurve has been read already: give the names of columns, and "
                "magnitudes, to sbls.io.read"
            )
        return source
    curves = read_source(source, choices)
    if len(curves) != 1:
        where = source if isinstance(source, str | os.PathLike) else "The table"
        raise ValueError(
            f"{where} holds {len(curves)} objects: search each by itself (sbls.io.read "
            "lists those of a file), or pass split=False if they are one star"
        )
    return curves[0]


def star_of_source(source: Any, choices: Choices, options: SearchOptions) -> Star:
    light_curve = _only_light_curve(source, choices)
    if len(light_curve) <= options.minimum_n_points:
        raise ValueError(f"too few usable samples: {light_curve.report}")
    reading = reading_of(light_curve)
    system = reading.time_system
    star = star_of_arrays(
        reading.days + (system.offset or 0),
        light_curve.y,
        light_curve.dy,
        reading.magnitudes,
        reading.several_bands(),
        options.robust,
    )
    time = getattr(source, "time", None)
    return replace(
        star,
        id=reading.id,
        report=light_curve.report,
        time_system=str(system),
        unit=u.day,
        scale=None if system.offset is None else system.scale,
        time_format=time.format if isinstance(time, Time) else "jd",
    )


def in_days(value: Any, t: Any) -> Any:
    """Read plain numbers in the unit of ``t``, as astropy does."""
    unit = unit_of(t)
    is_plain = isinstance(value, int | float | list | tuple | np.ndarray | np.number)
    if not is_plain or isinstance(value, bool) or unit_of(value) is not None:
        return value
    return np.divide(value, Clock(0, unit).day)
