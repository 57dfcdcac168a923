"""Other projects' code, run with our class in the place of astropy's."""

import os
import subprocess
import sys

import numpy as np
import pytest
from astropy import units as u
from astropy.timeseries import BoxLeastSquares, BoxLeastSquaresResults

from sbls import SparseBoxLeastSquares

from .curves import transit_curve

SWAP = """
import sys, pytest, sbls
import astropy.timeseries.periodograms.bls as bls
bls.BoxLeastSquares = sbls.SparseBoxLeastSquares
status = pytest.main(sys.argv[1:])
module = sys.modules["astropy.timeseries.periodograms.bls.tests.test_bls"]
assert module.BoxLeastSquares is sbls.SparseBoxLeastSquares
sys.exit(status)
"""


@pytest.mark.compiled
def test_astropys_own_tests_pass(tmp_path):
    # One pins binned values. The other assumes no epoch between P and P + min(t).
    excused = "not test_32bit_bug and not test_negative_times"
    arguments = ["--pyargs", "astropy.timeseries.periodograms.bls.tests.test_bls"]
    arguments += ["-k", excused, "-q", "-p", "no:cacheprovider", "-c", os.devnull]
    run = subprocess.run(
        [sys.executable, "-c", SWAP, *arguments],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert "passed, 2 deselected" in run.stdout


def test_derives_from_astropys_classes():
    model = SparseBoxLeastSquares(*transit_curve())
    assert isinstance(model, BoxLeastSquares)
    assert isinstance(model.power(2.0), BoxLeastSquaresResults)


@pytest.mark.compiled
@pytest.mark.filterwarnings("ignore")  # lightkurve warns of its optional parts
def test_lightkurve_works(monkeypatch):
    lightkurve = pytest.importorskip("lightkurve")
    monkeypatch.setattr("lightkurve.periodogram.BoxLeastSquares", SparseBoxLeastSquares)
    t, y, dy = transit_curve(n=900, baseline=27)
    y[5] = np.nan
    unit = u.electron / u.s
    curve = lightkurve.LightCurve(time=t + 2459000, flux=y * unit, flux_err=dy * unit)
    periodogram = curve.to_periodogram("bls")
    assert "n_points" in periodogram._BLS_result
    assert periodogram.period_at_max_power.value == pytest.approx(2.7, abs=0.01)
    assert periodogram.compute_stats()["depth"][0].value == pytest.approx(0.02, rel=0.1)
    in_transit = np.asarray(periodogram.get_transit_mask())
    assert np.mean(in_transit == (np.delete(y, 5) < 0.99)) > 0.99
