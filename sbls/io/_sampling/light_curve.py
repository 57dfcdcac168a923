"""One object's light curve, as read from a file."""

from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from astropy.time import Time, TimeDelta
from astropy.timeseries import TimeSeries
from numpy.typing import NDArray

from ..._interface.periodogram import SparseBoxLeastSquares
from ..._support.arguments import with_unit
from ..._support.types import Floats
from .._columns.layout import TimeSystem


class Reading(NamedTuple):
    """What the reader found for one object."""

    id: str
    archive: str
    magnitudes: bool
    days: Floats
    time_system: TimeSystem
    values: Floats
    errors: Floats | None
    unit: u.UnitBase | None
    bands: NDArray[np.str_] | None
    dropped: dict[str, int]
    columns_read: str  # in words
    cameras: NDArray[np.intp] | None = None  # if there are several
    position: tuple[float, float] | None = None  # in degrees
    rows: NDArray[np.int32] | None = None  # of the table, for each sample
    n_rows: int = 0  # that the table has
    further: dict[str, Floats] | None = None  # columns that were asked for by name
    cautions: tuple[str, ...] = ()
    is_nameless: bool = False  # but for the name of its file
    exposures: Floats | None = None  # in days, or 0, if the file or its archive tells

    @property
    def is_at_the_earth(self) -> bool:
        """Whether its dates surely are. Those of a plain ``time`` may be corrected already."""
        system, name = self.time_system, self.columns_read.rpartition(" from ")[2]
        is_stated = bool(self.archive) or "jd" in name.lower()
        return system.frame == "JD" and system.offset is not None and is_stated

    def several_bands(self) -> NDArray[np.str_] | None:
        """Return the bands, if there is more than one."""
        bands = self.bands
        return None if bands is None or (bands == bands[:1]).all() else bands


class LightCurve:
    """One object's usable samples, in order of time.

    `read` makes them. The constructor is not public.
    """

    def __init__(self, reading: Reading, /) -> None:
        self._reading = reading

    def __len__(self) -> int:
        return len(self._reading.days)

    def __repr__(self) -> str:
        return f"<LightCurve {self.id!r}, {len(self)} samples>"

    @property
    def id(self) -> str:
        """The object's identifier, as text; failing that, the file's name."""
        return self._reading.id

    @property
    def survey(self) -> str:
        """The archive that was recognised, or an empty string."""
        return self._reading.archive

    @property
    def magnitudes(self) -> bool:
        """Whether `y` is in magnitudes rather than flux."""
        return self._reading.magnitudes

    @property
    def bands(self) -> NDArray[np.str_] | None:
        """The filter of each sample, or None."""
        return self._reading.bands

    @property
    def dropped(self) -> dict[str, int]:
        """How many rows were left out, for each reason."""
        return self._reading.dropped

    @property
    def t(self) -> Any:
        """The times: a `~astropy.time.Time`, or days if the file gives no origin."""
        days, system = self._reading.days, self._reading.time_system
        if system.offset is None:
            return days * u.day
        offsets = np.full(len(self), system.offset)
        return Time(offsets, days, format="jd", scale=system.scale)

    @property
    def y(self) -> Any:
        """The fluxes or magnitudes."""
        return with_unit(self._reading.values, self._reading.unit)

    @property
    def dy(self) -> Any:
        """The errors of `y`, or None."""
        errors = self._reading.errors
        return None if errors is None else with_unit(errors, self._reading.unit)

    @property
    def time_system(self) -> str:
        """What the times are, such as ``BJD_TCB``; just ``days`` if that is unknown."""
        return str(self._reading.time_system)

    @property
    def report(self) -> str:
        """What the reader chose and what it dropped, in words."""
        counts = ", ".join(
            f"{count} {reason}" for reason, count in self.dropped.items()
        )
        dropped = f"; dropped {sum(self.dropped.values())} ({counts})" if counts else ""
        bands = "" if self.bands is None else f" in {', '.join(np.unique(self.bands))}"
        return f"{self._reading.columns_read}; {len(self)} samples{bands}{dropped}"

    def model(self, *, robust: bool = False) -> SparseBoxLeastSquares:
        """Return a model of the samples, ready to search.

        Parameters
        ----------
        robust : bool, optional
            See `~sbls.SparseBoxLeastSquares`.

        Returns
        -------
        `~sbls.SparseBoxLeastSquares`
            With ``bands`` if there is more than one.
        """
        return SparseBoxLeastSquares(
            self.t,
            self.y,
            self.dy,
            magnitudes=self.magnitudes,
            bands=self._reading.several_bands(),
            robust=robust,
        )

    def to_timeseries(self) -> TimeSeries:
        """Return the samples as a time series.

        Returns
        -------
        `~astropy.timeseries.TimeSeries`
            With ``mag`` or ``flux``, and ``mag_err`` or ``flux_err`` and ``band`` if
            the file had them. Times with no origin are a `~astropy.time.TimeDelta`.
        """
        name = "mag" if self.magnitudes else "flux"
        columns = {name: self.y, f"{name}_err": self.dy, "band": self.bands}
        meta = {"id": self.id, "survey": self.survey, "time_system": self.time_system}
        t = self.t
        time = t if isinstance(t, Time) else TimeDelta(t)
        data = {name: column for name, column in columns.items() if column is not None}
        return TimeSeries(time=time, data=data, meta=meta)


def reading_of(curve: LightCurve) -> Reading:
    """Return a light curve's plain arrays, which cost far less than a `Time`."""
    return curve._reading
