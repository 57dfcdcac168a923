"""Stars as the noise model sees them."""

import numpy as np

from sbls._models.fitting import Fitter
from sbls._noise.data import data_of
from sbls._noise.selection import white_noise
from sbls._star.inputs import star_of_arrays


def data_with(t, dimming, error=None, bands=None, robust=True, detrend=None):
    star = star_of_arrays(t, dimming, error, True, bands, robust)
    return data_of(star.curve, detrend)


def white_fitter(t, dimming):
    data = data_with(t, dimming).with_dips()
    return Fitter(data, white_noise(data, data.dimming))


def red_noise(rng, t, days):
    """Return noise of unit variance that is smooth over some time, on a regular cadence."""
    step = np.diff(t).min()
    places = np.rint((t - t[0]) / step).astype(int)
    kernel = np.exp(-0.5 * np.linspace(-4, 4, int(8 * days / step)) ** 2)
    white = rng.normal(size=places[-1] + len(kernel))
    return np.convolve(white, kernel / np.linalg.norm(kernel), "valid")[places]
