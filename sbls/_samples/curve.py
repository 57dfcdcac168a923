"""A clean light curve, and what searches derive from it."""

import math
import zlib
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from astropy import units as u
from numpy.typing import NDArray

from .._kernels.runs import Indices, Samples
from .._support.types import Floats, Mask
from .clock import Clock

# Gaia measures G, BP and RP within a minute.
_VISIT_DAYS = 120 / 86400


@dataclass(frozen=True)
class Curve:
    """The usable rows, in an order that does not depend on the caller's."""

    clock: Clock
    rows: NDArray[np.intp]  # where each sample is in the caller's arrays
    time: Floats  # from the earliest sample
    value: Floats  # with bands, about each band's level
    error: Floats  # 1 if none were given
    has_errors: bool
    is_magnitude: bool
    unit: Any  # of `value`
    band: Indices
    band_names: tuple[Any, ...] | None
    is_robust: bool = False
    is_relative: bool = False  # each band is a fraction of its level
    origins: dict[Any, tuple[str, str]] | None = (
        None  # each band's telescope and filter
    )
    exposure: Floats | None = None  # of each sample, or 0, if the file or archive tells

    def __getstate__(self) -> dict[str, Any]:
        # What is cached would tie a pickle to the kernels of its release.
        return {field.name: getattr(self, field.name) for field in fields(self)}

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
    def in_each_band(self) -> list[Mask]:
        return [self.band == band for band in range(self.band.max() + 1)]

    @property
    def band_origins(self) -> list[tuple[str, str]]:
        """The telescope and filter of each band. Sectors and cameras share theirs."""
        return [
            (self.origins or {}).get(x, ("", str(x))) for x in self.band_names or [""]
        ]

    @property
    def band_titles(self) -> list[str]:
        """What to call each band. Several may have one title."""
        return [" ".join(filter(None, origin)) for origin in self.band_origins]

    @cached_property
    def weight(self) -> Floats:
        """Inverse variances, scaled to sum to 1."""
        return weights_of(self.error)

    @cached_property
    def typical_weight(self) -> float:
        return median(self.weight)

    @cached_property
    def mean_error(self) -> float:
        """The error of the weighted mean: ``W**-0.5``."""
        return float(self.error.min() * np.sqrt(self.weight.max()))

    @cached_property
    def dimming(self) -> Floats:
        """How much fainter than the weighted mean each sample is."""
        deviation = about_mean(self.value, self.weight)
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
        ends = self.time + _VISIT_DAYS * self.clock.day
        following = np.searchsorted(self.time, ends, "right").tolist()
        begins = np.zeros(n, np.int32)
        first = following[0]
        while first < n:
            begins[first], first = 1, following[first]
        return np.cumsum(begins, dtype=np.int32)

    def only(self, kept: Mask) -> "Curve":
        """Return some of the samples, with their times from the same origin."""
        names = "rows", "time", "value", "error"
        columns = {name: getattr(self, name)[kept] for name in names}
        columns["exposure"] = None if self.exposure is None else self.exposure[kept]
        present, band = np.unique(self.band[kept], return_inverse=True)
        band_names = self.band_names and tuple(self.band_names[k] for k in present)
        return replace(
            self, **columns, band=band.astype(np.int32), band_names=band_names
        )

    def dimmed(self, dimming: Any) -> "Curve":
        """Return it fainter by some amounts, in the unit of the values."""
        sign = 1 if self.is_magnitude else -1
        return replace(self, value=self.value + sign * dimming)

    def shuffled(self, generator: np.random.Generator) -> "Curve":
        """Deal each band's values and errors out at random among its times."""
        order = np.arange(len(self.time))
        for own in self.in_each_band:
            order[own] = generator.permutation(order[own])
        return replace(self, value=self.value[order], error=self.error[order])


def difference_unit(unit: Any) -> u.UnitBase | None:
    """Return the unit of a difference: AB magnitudes differ by plain ones."""
    return getattr(unit, "function_unit", unit)


def weights_of(error: Floats) -> Floats:
    weight = np.maximum((error.min() / error) ** 2, 1e-150)
    return np.asarray(weight / weight.sum())


def about_mean(value: Floats, weight: Floats) -> Floats:
    # From the heaviest sample first, so that its own small deviation keeps its digits
    # and a constant curve comes out as exactly 0.
    deviation = value - value[np.argmax(weight)]
    return np.asarray(deviation - np.sum(weight * deviation))


def median(values: NDArray[Any]) -> float:
    """Return `numpy.median` of finite values, without its overhead."""
    middle = len(values) // 2
    parted = values.copy()
    parted.partition(middle)
    if len(values) % 2:
        return float(parted[middle])
    return float(0.5 * (parted[parted[:middle].argmax()] + parted[middle]))


def quantile(values: NDArray[Any], share: float) -> float:
    """Return `numpy.quantile` likewise."""
    place, parted = share * (len(values) - 1), values.copy()
    parted.partition(upper := math.ceil(place))
    lower = parted[: max(upper, 1)].max()
    return float(parted[upper] + (upper - place) * (lower - parted[upper]))


def rough_median(values: NDArray[Any]) -> float:
    """Return the median of a few thousand of the values."""
    step = len(values) // 2000
    return median(values[:: step | 1])
