"""The other searches, as the benchmarks call them."""

import os
import sys
from contextlib import contextmanager

import numpy as np
from astropy.timeseries import BoxLeastSquares

import sbls

from .common import DURATIONS

GERBLS_DURATIONS = [1.5 / 24, 3 / 24, 4.5 / 24]


@contextmanager
def silenced():
    """Discard what compiled code prints."""
    sys.stdout.flush()
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)


def gerbls(t, flux, error, shortest, longest):
    """Return the best period."""
    from gerbls import run_bls

    with silenced():
        found = run_bls(
            t, flux, error, shortest, longest, GERBLS_DURATIONS, t_samp=30 / 1440
        )
    return found["P"][np.argmax(found["dchi2"])]


def our_grid(t, shortest, longest):
    """Astropy's own is a hundred times finer on a long baseline."""
    return sbls.SparseBoxLeastSquares(t, np.ones(len(t))).autoperiod(
        None, shortest, longest
    )


def astropy_bls(t, flux, error, periods):
    """Return the best period."""
    return periods[
        BoxLeastSquares(t, flux, error).power(periods, DURATIONS).power.argmax()
    ]


def flattened(t, flux):
    from wotan import flatten

    return flatten(t, flux, window_length=0.5, method="biweight")


def tls(t, flux, shortest, longest):
    """Return the best peak's SDE and period."""
    from transitleastsquares import transitleastsquares

    found = transitleastsquares(t, flux, verbose=False).power(
        period_min=shortest,
        period_max=longest,
        use_threads=1,
        show_progress_bar=False,
        verbose=False,
    )
    return np.nan_to_num(found.SDE), found.period
