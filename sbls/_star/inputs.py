"""Make a `Star` of arrays, a file, a table or a light curve."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from astropy.time import Time
from numpy.typing import NDArray

from .._samples.cleaning import Inputs, is_magnitude_unit
from .._samples.clock import Clock
from .._samples.curve import Curve
from .._samples.strays import look_like_seconds, rounding_cautions
from .._support.arguments import unit_of, with_unit
from .._support.types import Floats
from ..io import LightCurve
from ..io._columns.choices import Choices
from ..io._columns.layout import TimeSystem
from ..io._read import read_source
from ..io._sampling.advice import cautions_about, way_out
from ..io._sampling.light_curve import reading_of
from .joining import band_labels, joined, origins_of, rows_in_file
from .options import SearchOptions
from .screening import Provenance, screened_curve

_LONGEST_GAP = 50_000  # days
_EARLIEST_JULIAN_DATE = 2.3e6
_OTHER_ORIGIN = 30_000  # days: less than from the MJD's origin to any mission's
_FORMATS_IN_DAYS = "mjd", "btjd", "bkjd"


class Source(NamedTuple):
    """Where a star's samples are in the caller's input, and what else that holds."""

    rows: NDArray[np.intp]
    n_rows: int
    further: dict[str, Floats]
    cautions: tuple[str, ...] = ()  # that reading it gave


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
    n_cameras: int = 0  # whose levels were told apart
    offset: float | None = None  # the Julian date at which the input's own days are 0
    given: tuple[Any, ...] | None = None  # with bands: the caller's values and errors
    n_masked: int = 0

    @property
    def clock_of_input(self) -> dict[str, Any]:
        """The keywords with which `pairs.as_days` reads the caller's times."""
        return {"scale": self.scale, "day": Clock(0.0, self.unit).day}

    def elapsed(self, days: float) -> float:
        """Place on the curve a Julian date, or a time as the input counts them."""
        if self.scale is not None and abs(days) < _EARLIEST_JULIAN_DATE:
            if self.offset is None:
                raise ValueError(f"{days} is no Julian date: give one, or a Time")
            days += self.offset
        return float(days - self.curve.clock.origin)

    def epoch(self, days: float) -> float:
        """Like `elapsed` for a time of transit, which may be decades from the samples."""
        elapsed, origin = self.elapsed(days), self.curve.clock.origin
        are_dates = min(days, origin) > _EARLIEST_JULIAN_DATE
        away = max(-elapsed, elapsed - self.curve.baseline)
        if away > _OTHER_ORIGIN and not are_dates:
            first = origin - (self.offset or 0)
            raise ValueError(
                f"the known time {days} is {away / 365.25:.0f} years from the light curve, which "
                f"begins at {first:.2f}: give it with the same origin"
                + ", or as a Julian date"
                * (self.scale is not None)
            )
        return elapsed

    def intervals(self, days: Floats) -> Any:
        return with_unit(days * Clock(0.0, self.unit).day, self.unit)

    def times(self, elapsed: Floats) -> Any:
        origin = self.curve.clock.origin
        if self.scale is None:
            return self.intervals(origin + elapsed)
        if (is_blank := np.isnan(elapsed)).any():  # as of a star that was skipped
            elapsed = np.ma.array(np.nan_to_num(elapsed), mask=is_blank)
        times = Time(
            np.full(len(elapsed), origin), elapsed, format="jd", scale=self.scale
        )
        if self.time_format in Time.FORMATS:  # Lightkurve's exist once it is imported.
            times.format = self.time_format
        return times


def star_of_arrays(
    t: Any,
    y: Any,
    dy: Any,
    magnitudes: bool | None,
    bands: Any,
    robust: bool,
    provenance: Provenance = Provenance(),  # noqa: B008
) -> Star:
    if magnitudes is None:
        magnitudes = is_magnitude_unit(unit_of(y))
    given = Inputs(t, y, dy, magnitudes, bands, robust)
    curve, cautions = screened_curve(given, provenance)
    clock = curve.clock
    origin = float(clock.origin.jd) if clock.is_absolute else clock.origin / clock.day
    curve = replace(curve, time=curve.time / clock.day, clock=Clock(origin, u.day))
    are_seconds = clock.unit is None and look_like_seconds(curve.time)
    gap = np.diff(curve.time).max()
    if gap > max(_LONGEST_GAP, are_seconds * curve.baseline / 2):
        raise ValueError(
            f"the times have a gap of {gap:,.0f} days, as if some were Julian dates and "
            "others were not, or as if they were not days: put them all on one scale"
        )
    if not isinstance(t, Time):
        if clock.day == 1:
            cautions += rounding_cautions("t", np.asarray(t))
        if are_seconds:
            cautions.append(
                f"The times span {curve.baseline:,.0f} days, as if they were seconds: give "
                "them a unit, as in t * astropy.units.s"
            )
            if curve.baseline > _LONGEST_GAP:
                raise ValueError(cautions[-1])
    star = Star(curve, cautions, unit=clock.unit)
    if bands is not None:
        star = replace(star, given=(*given.plain_values(), unit_of(y)))
    if not clock.is_absolute:
        return star
    system = f"{'BJD' if t.format in ('btjd', 'bkjd') else 'JD'}_{t.scale.upper()}"
    return replace(star, time_system=system, scale=t.scale, **_format_of(t))


def _format_of(time: Time) -> dict[str, Any]:
    in_days = time.format in _FORMATS_IN_DAYS
    offset = float(Time(0, format=time.format).jd) if in_days else None
    return {"time_format": time.format, "offset": offset}


def _only_light_curve(
    source: Any, choices: Choices, read: Callable[..., Any]
) -> LightCurve:
    if isinstance(source, LightCurve):
        if set(choices.further_columns) - set(reading_of(source).further or ()):
            raise ValueError(
                "A LightCurve keeps no other columns: search its file, or give arrays"
            )
        named = replace(choices, regressors=None, radius_column=None, mass_column=None)
        if named not in (Choices(), Choices(magnitudes=source.magnitudes)):
            raise ValueError(
                "A LightCurve has been read already: give the names of columns, and "
                "magnitudes, to sbls.io.read"
            )
        return source
    curves = read(source, choices)
    if len(curves) != 1:
        where = source if isinstance(source, str | os.PathLike) else "The table"
        raise ValueError(
            f"{where} holds {len(curves)} objects: search each by itself (sbls.io.read "
            "lists those of a file), or use split=False (--one-object) if they are one star"
        )
    return curves[0]


def read_part(source: Any, choices: Choices) -> list[LightCurve]:
    """Read one of a star's files. ``magnitudes`` is for those that do not say."""
    try:
        return read_source(source, choices)
    except ValueError:
        if choices.magnitudes is None:
            raise
    return read_source(source, replace(choices, magnitudes=None))


def _report_of(curves: list[LightCurve]) -> str:
    """Say what was read in one line, however many files there were."""
    kinds = Counter(reading_of(curve).columns_read for curve in curves)
    dropped = sum((Counter(curve.dropped) for curve in curves), Counter[str]())
    reasons = ", ".join(f"{count} {reason}" for reason, count in dropped.items())
    read = "; ".join(f"{count} from {words}" for words, count in kinds.items())
    total = f"Joined {sum(map(len, curves))} samples in {len(curves)} light curves"
    return f"{total} ({read})" + f"; dropped {dropped.total()} ({reasons})" * bool(
        dropped
    )


def _joined_star(curves: list[LightCurve], options: SearchOptions) -> Star:
    readings = [reading_of(curve) for curve in curves if len(curve)]
    whole = joined(readings, by_camera=options.detrend is not False)
    arrays = (
        whole.days * u.day,
        whole.values,
        whole.errors,
        whole.magnitudes,
        whole.bands,
    )
    star = star_of_arrays(*arrays, options.robust, whole.provenance)
    offsets = {one.time_system.offset for one in readings}
    is_comparable = whole.magnitudes or star.curve.is_relative
    if not is_comparable and len({(one.magnitudes, one.unit) for one in readings}) > 1:
        raise ValueError(
            "a flux about 0, as that of a difference is, cannot be joined with values of "
            "another kind: add the star's own flux to it"
        )
    return replace(
        star,
        cautions=whole.cautions + star.cautions,
        id=" + ".join(dict.fromkeys(curve.id for curve in curves if curve.id)),
        report=_report_of([curve for curve in curves if len(curve)]),
        offset=(offsets.pop() or None) if len(offsets) == 1 else None,
        **_times_in(whole.system),
    )


def _times_in(system: TimeSystem) -> dict[str, Any]:
    scale = None if system.offset is None else system.scale
    return {"time_system": str(system), "unit": u.day, "scale": scale}


def _source_of(sources: Any, curves: list[LightCurve], choices: Choices) -> Source:
    """Number the rows of several inputs one after another."""
    parts, n_rows, readings = [], 0, list(map(reading_of, curves))
    for one, reading in zip(sources, readings, strict=True):
        rows, count = np.arange(len(reading.days)), len(reading.days)
        if reading.rows is not None and not isinstance(one, LightCurve):
            rows, count = reading.rows.astype(np.intp), reading.n_rows
        parts.append(n_rows + rows)
        n_rows += count
    further = {
        name: np.concatenate([(one.further or {})[name] for one in readings])
        for name in choices.further_columns
    }
    cautions = (caution for curve in curves for caution in cautions_about([curve]))
    return Source(np.concatenate(parts), n_rows, further, tuple(cautions))


def star_of_source(
    source: Any, choices: Choices, options: SearchOptions
) -> tuple[Star, Source]:
    """Make a star of a light curve in any form, or of a list of them."""
    is_several = (
        isinstance(source, list | tuple)
        or type(source).__name__ == "LightCurveCollection"
    )
    sources = list(source) if is_several else [source]
    if not sources or (np.isscalar(sources[0]) and not isinstance(sources[0], str)):
        raise TypeError(
            "a light curve cannot be made of one list: give times and values, or else a "
            "path, a table, a data frame or a list of these"
        )
    read = read_part if len(sources) > 1 else read_source
    curves = [_only_light_curve(one, choices, read) for one in sources]
    if sum(map(len, curves)) <= options.minimum_n_points:
        advice = f": {way_out(curves[0].dropped)}" if curves[0].dropped else ""
        raise ValueError(f"too few usable samples: {curves[0].report}{advice}")
    star = (
        _joined_star(curves, options) if curves[1:] else _one_star(curves[0], options)
    )
    if isinstance(time := getattr(sources[0], "time", None), Time):
        star = replace(star, **_format_of(time))
    return star, _source_of(sources, curves, choices)


def _one_star(light_curve: LightCurve, options: SearchOptions) -> Star:
    reading = reading_of(light_curve)
    by_camera = options.detrend is not False and reading.cameras is not None
    labels = band_labels(reading, by_camera)
    origins = origins_of(labels, reading) if by_camera else None
    star = star_of_arrays(
        (reading.days + (reading.time_system.offset or 0)) * u.day,
        light_curve.y,
        light_curve.dy,
        reading.magnitudes,
        labels,
        options.robust,
        Provenance(rows_in_file(reading), origins, reading.exposures),
    )
    return replace(
        star,
        id=reading.id,
        report=light_curve.report,
        offset=reading.time_system.offset or None,
        n_cameras=len(star.curve.in_each_band) * by_camera,
        **_times_in(reading.time_system),
    )


def in_days(value: Any, t: Any) -> Any:
    """Read plain numbers in the unit of ``t``, as astropy does."""
    unit = unit_of(t)
    is_plain = isinstance(value, int | float | list | tuple | np.ndarray | np.number)
    if not is_plain or isinstance(value, bool) or unit_of(value) is not None:
        return value
    return np.divide(value, Clock(0, unit).day)
