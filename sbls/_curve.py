"""A light curve with units, masks, bad rows and bands dealt with once."""

import warnings
import zlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from astropy import units as u
from astropy.utils.exceptions import AstropyUserWarning
from numpy.typing import NDArray

from ._arguments import as_floats, mask_of, unit_of
from ._clock import Clock, ordinals
from ._kernels.runs import Floats, Indices, Samples

# Gaia measures G, BP and RP within a minute.
VISIT_DAYS = 120 / 86400


@dataclass(frozen=True)
class Curve:
    """The usable rows, in an order that does not depend on the caller's."""

    clock: Clock
    rows: NDArray[np.intp]  # where each sample is in the caller's arrays
    time: Floats  # from the earliest sample
    value: Floats  # with bands: relative flux, or magnitude less the band's mean
    error: Floats  # 1 if none were given
    has_errors: bool
    is_magnitude: bool
    unit: Any  # of `value`
    band: Indices
    band_names: tuple[Any, ...] | None

    @property
    def baseline(self) -> float:
        return float(self.time[-1])

    @property
    def depth_unit(self) -> u.UnitBase | None:
        return difference_unit(self.unit)

    @property
    def likelihood_unit(self) -> u.UnitBase | None:
        if self.depth_unit is None:
            return None
        return u.one if self.has_errors else self.depth_unit**2

    @cached_property
    def weight(self) -> Floats:
        """Inverse variances, scaled to sum to 1."""
        return _weights(self.error)

    @cached_property
    def mean_error(self) -> float:
        """The error of the weighted mean: ``W**-0.5``."""
        return float(self.error.min() * np.sqrt(self.weight.max()))

    @cached_property
    def dimming(self) -> Floats:
        """How much fainter than the weighted mean each sample is."""
        deviation = _about_mean(self.value, self.weight)
        return deviation if self.is_magnitude else -deviation

    @cached_property
    def scatter(self) -> float:
        """The weighted standard deviation."""
        scaled = np.sqrt(self.weight) * self.dimming
        most = np.abs(scaled).max()
        return float(most * np.sqrt(np.sum((scaled / most) ** 2))) if most else 0.0

    @cached_property
    def fingerprint(self) -> int:
        """Tells this curve from another, so that results are not mixed up."""
        columns = np.column_stack((self.time, self.value, self.error))
        return zlib.crc32(columns.tobytes(), self.is_magnitude)

    @cached_property
    def samples(self) -> Samples:
        signal = self.weight * self.dimming / (self.scatter or 1.0)
        return Samples(self.time, self.weight, signal, self._visits())

    def _visits(self) -> Indices:
        n = len(self.time)
        if self.band_names is None:
            return np.arange(n, dtype=np.int32)
        ends = self.time + VISIT_DAYS * self.clock.day
        following = np.searchsorted(self.time, ends, "right").tolist()
        begins = np.zeros(n, np.int32)
        first = following[0]
        while first < n:
            begins[first], first = 1, following[first]
        return np.cumsum(begins, dtype=np.int32)

    def shuffled(self, generator: np.random.Generator) -> "Curve":
        """Deal each band's values and errors out at random among its times."""
        order = np.arange(len(self.time))
        for band in range(self.band.max() + 1):
            order[self.band == band] = generator.permutation(order[self.band == band])
        return replace(self, value=self.value[order], error=self.error[order])


def difference_unit(unit: Any) -> u.UnitBase | None:
    """Return the unit of a difference: AB magnitudes differ by plain ones."""
    return getattr(unit, "function_unit", unit)


def is_magnitude_unit(unit: Any) -> bool:
    return isinstance(unit, u.MagUnit) or unit in (u.mag, u.mmag, u.umag)


def _weights(error: Floats) -> Floats:
    weight = np.maximum((error.min() / error) ** 2, 1e-150)
    return np.asarray(weight / weight.sum())


def _about_mean(value: Floats, weight: Floats) -> Floats:
    # From the heaviest sample first, so that its own small deviation keeps its digits
    # and a constant curve comes out as exactly 0.
    deviation = value - value[np.argmax(weight)]
    return np.asarray(deviation - np.sum(weight * deviation))


def _warn(message: str) -> None:
    warnings.warn(message, AstropyUserWarning, stacklevel=4)


def _columns(t: Any, y: Any, dy: Any, bands: Any) -> dict[str, Any]:
    """Return the inputs as plain arrays of one length."""
    columns: dict[str, Any] = {"t": ordinals(t), "y": as_floats("y", y, unit_of(y))}
    if dy is not None:
        if isinstance(unit_of(dy), u.FunctionUnitBase):
            dy = u.Quantity(dy.value, difference_unit(dy.unit))
        columns["dy"] = as_floats("dy", dy, difference_unit(unit_of(y)))
    if bands is not None:
        columns["bands"] = np.asarray(bands)
    shape = columns["t"].shape
    if len(shape) != 1 or any(
        c.shape not in (shape, (), (1,)) for c in columns.values()
    ):
        shapes = ", ".join(f"{name} {c.shape}" for name, c in columns.items())
        raise ValueError(
            f"Inputs must be 1-dimensional and of one length, not {shapes}"
        )
    return {name: np.broadcast_to(c, shape) for name, c in columns.items()}


def _faults(columns: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """Return which rows have each fault."""
    faults = {}
    for name, column in columns.items():
        faults[f"masked {name}"] = mask_of(given[name])
        if name == "bands":
            labels = column.astype(str)
            faults["no band"] = np.isin(labels, ["", "nan", "None", "<NA>"])
        else:
            faults[f"NaN {name}"] = np.isnan(column)
            faults[f"infinite {name}"] = np.isinf(column)
    if "dy" in columns:
        faults["dy <= 0"] = columns["dy"] <= 0
    return faults


def _usable_rows(faults: dict[str, Any], n: int) -> tuple[NDArray[np.intp], str]:
    """Return the good rows, and a count of the others by their first fault."""
    usable = np.ones(n, bool)
    counts = []
    for fault, has_it in faults.items():
        if count := np.count_nonzero(usable & has_it):
            counts.append(f"{count} with {fault}")
            usable &= ~has_it
    return np.flatnonzero(usable), ", ".join(counts)


def _level_bands(curve: Curve, labels: NDArray[Any]) -> Curve:
    """Put every band about its own weighted mean."""
    if labels.dtype.kind in "OS":
        labels = labels.astype(str)
    names, band = np.unique(labels, return_inverse=True)
    subtract = curve.is_magnitude or is_magnitude_unit(curve.unit)
    value, error = curve.value.copy(), curve.error.copy()
    for number, name in enumerate(names.tolist()):
        own = band == number
        deviation = _about_mean(value[own], _weights(error[own]))
        level = value[own][0] - deviation[0]
        if subtract:
            value[own] = deviation
            continue
        if not level > np.median(np.abs(deviation)) / 2:
            raise ValueError(
                f"The mean flux in band {name!r} is {level:.3g}, too near or below 0 to "
                "divide by: add the reference flux to a difference light curve, or pass "
                "magnitudes=True for magnitudes"
            )
        value[own] = 1 + deviation / level
        error[own] /= level if curve.has_errors else 1
    unit = curve.depth_unit if subtract or curve.unit is None else u.one
    return replace(
        curve,
        value=value,
        error=error,
        unit=unit,
        band=band.astype(np.int32),
        band_names=tuple(names.tolist()),
    )


def make_curve(
    t: Any,
    y: Any,
    dy: Any,
    magnitudes: bool | None,
    bands: Any,
    only: NDArray[np.intp] | None = None,
) -> Curve:
    """Check and clean the caller's arrays.

    ``only`` selects among the rows of a curve already made, and so already warned of.
    """
    if magnitudes not in (None, True, False):
        raise ValueError(f"magnitudes must be True, False or None, not {magnitudes!r}")
    columns = _columns(t, y, dy, bands)
    n = len(columns["t"])
    rows, left_out = _usable_rows(
        _faults(columns, {"t": t, "y": y, "dy": dy, "bands": bands}), n
    )
    if only is not None:
        rows = only
    if len(rows) < 2:
        causes = f" ({left_out})" if left_out else ""
        raise ValueError(f"Too few usable samples: {len(rows)} of {n}{causes}")

    errors = columns.get("dy", np.ones(n))
    rows = rows[np.argsort(columns["t"][rows], kind="stable")]
    if not np.diff(columns["t"][rows]).all():
        rows = rows[np.lexsort((errors[rows], columns["y"][rows], columns["t"][rows]))]
    clock = Clock.starting_at(t, rows[0])
    time = clock.elapsed("t", t)[rows]
    if time[-1] <= clock.resolution(0):
        raise ValueError(
            "The baseline is zero: every usable sample has the same time t"
        )
    curve = Curve(
        clock,
        rows,
        time,
        columns["y"][rows],
        errors[rows],
        dy is not None,
        bool(magnitudes),
        unit_of(y),
        np.zeros(len(rows), np.int32),
        None,
    )
    if bands is not None:
        curve = _level_bands(curve, columns["bands"][rows])
    if only is not None:
        return curve

    if left_out:
        _warn(f"Left out {n - len(rows)} of {n} rows: {left_out}")
    if magnitudes is None and is_magnitude_unit(unit_of(y)):
        _warn(
            "y is in magnitudes, but the search looks for low values, as astropy does. "
            "Pass magnitudes=True to look for dimmings, or magnitudes=False to go on"
        )
    if curve.weight.max() > 0.5 and len(rows) > 2:
        _warn(
            f"One sample (row {rows[curve.weight.argmax()]}) holds "
            f"{curve.weight.max():.0%} of the weight and will dominate the search: "
            "check its dy, or put a floor under the errors"
        )
    return curve
