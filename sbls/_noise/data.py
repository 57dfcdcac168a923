"""A star's samples as the noise model and the fits see them."""

from dataclasses import dataclass, replace

import numpy as np

from .._samples.bands import binned
from .._samples.curve import Curve, rough_median
from .._samples.level import Level, level_of
from .._samples.robust import robust_scatter
from .._support.types import Floats, Mask
from .binning import bin_starts
from .dips import deep_dips
from .sampling import Sampling, sampling_of
from .ties import untied
from .white import band_medians

_LARGEST = 1e6  # of a dimming, over the scatter
_COLUMNS = "dimming", "dips", "counts", "regressors"


@dataclass(frozen=True)
class Data:
    """Dimmings from the median, in units of their scatter, so that no unit matters."""

    curve: Curve
    sampling: Sampling
    dimming: Floats
    dips: Floats  # the depth of the deep dip that each sample is in, or 0
    counts: Floats  # of the caller's samples that were averaged into each
    unit: float  # in that of the curve's values
    level: Level
    detrend: bool | float | None  # the keyword
    regressors: Floats  # a row for each sample, about 0 and of unit scatter

    @property
    def error(self) -> Floats:
        return self.curve.error

    @property
    def is_robust(self) -> bool:
        return self.curve.is_robust

    @property
    def stated(self) -> float | None:
        """A typical sample's error, if any was given."""
        return rough_median(self.error) / self.unit if self.curve.has_errors else None

    def fraction(self, dimming: float) -> float:
        """Return the part of the star's light that a dimming takes."""
        return max(self.level.fraction(dimming * self.unit), 1e-12)

    @property
    def light(self) -> float:
        """That part for each unit of a small dimming, or 0 if the star's own is not known."""
        return self.fraction(1e-3) / 1e-3 if any(self.level) else 0.0

    def without(self, dimming: Floats, masked: Mask | None = None) -> "Data":
        """Return what is left without a signal, and without some samples."""
        left = replace(self, dimming=self.dimming - dimming)
        if masked is None:
            return left
        curve = self.curve.only(~masked)
        sampling = replace(self.sampling.only(~masked), band=curve.band)
        columns = {name: getattr(left, name)[~masked] for name in _COLUMNS}
        return replace(left, curve=curve, sampling=sampling, **columns)

    def with_dips(self) -> "Data":
        dimming = self.dimming - band_medians(self.sampling, self.dimming)
        return replace(self, dips=deep_dips(self.sampling, dimming))


def data_of(
    curve: Curve,
    detrend: bool | float | None,
    longest_bin: float = 0,
    regressors: Floats | None = None,
) -> Data:
    """Return a curve's dimmings, in bins if its cadence is much faster than some length."""
    value = curve.value.copy()
    for own in curve.in_each_band:
        error = rough_median(curve.error[own]) if curve.has_errors else None
        value[own] = untied(value[own], error)
    dimming = (value - rough_median(value)) * (1 if curve.is_magnitude else -1)
    largest = float(abs(dimming).max()) or 1.0
    unit = largest * robust_scatter(dimming / largest) or 1.0
    dimming = np.clip(dimming / unit, -_LARGEST, _LARGEST)
    sampling, dips = sampling_of(curve), np.zeros(len(dimming))
    columns = np.zeros((len(dips), 0)) if regressors is None else regressors
    level = level_of(curve)
    data = Data(curve, sampling, dimming, dips, dips + 1, unit, level, detrend, columns)
    if not 0 < 2 * sampling.cadence.max() <= longest_bin:
        return data
    starts = bin_starts(sampling, data.with_dips().dips, longest_bin)
    if len(starts) == len(dimming):
        return data
    counts = np.diff(starts, append=len(dimming)).astype(float)
    columns = np.add.reduceat(columns, starts) / counts[:, None]
    return replace(data_of(binned(curve, starts), detrend, 0, columns), counts=counts)
