from dataclasses import replace

import numpy as np
import pytest

from sbls._models.binary import CIRCULAR, ECCENTRIC
from sbls._models.errors import errors_of
from sbls._models.fitting import Fitter, Limits
from sbls._models.planet import PLANET
from sbls._models.shape import Shape
from sbls._noise.model import standardised
from sbls._noise.selection import white_noise

from ..noise.stars import data_with, white_fitter
from ..noise.test_model import TERMS

TRUE = Shape(0, 20, 50.3, 0.4, 0.06, 0.6, 8, 0.7, 1.5, -0.4, 0.43, 1.2, 0.3)


def fitter_with(shape, seed=0, outliers=0.0, n=600):
    rng = np.random.default_rng(seed)
    t = np.append(0, np.sort(rng.uniform(0, 100, n - 1)))
    noise = rng.normal(size=n) + 100 * (rng.random(n) < outliers)
    return white_fitter(t, shape.dimming(t) + noise)


@pytest.mark.compiled
def test_fits_past_outliers_miss_by_their_errors():
    pulls = []
    for seed in range(20):
        fitter = fitter_with(TRUE, seed, outliers=0.02)
        unit = fitter.data.unit
        start = TRUE._replace(
            depth=12, epoch=50.32, frequency=0.4001, width=0.08, phase=0.42
        )
        fit = fitter.fit(start.scaled(1 / unit), ECCENTRIC)
        found, errors = (one.scaled(unit) for one in (fit.shape, errors_of(fit)))
        pulls.append(np.subtract(found, TRUE)[1:-1] / errors[1:-1])
    scatter = np.sqrt(np.mean(np.square(pulls), axis=0))
    assert np.all((scatter > 0.5) & (scatter < 1.8))


def test_a_fit_keeps_to_the_periods_and_durations_allowed():
    shape = Shape(0, 20, 50.3, 0.4, 0.06, 0.3)
    limits = Limits((2.501, 3), (0.1, 0.12))
    start = shape._replace(frequency=1 / 2.502, width=0.045)
    found = fitter_with(shape).fit(start, PLANET, limits).shape
    assert found.period == pytest.approx(2.501, rel=1e-3)
    assert 0.119 < found.duration <= 0.12


@pytest.mark.parametrize("terms", [[], TERMS[2:]])
@pytest.mark.parametrize("model", [PLANET, CIRCULAR])
def test_the_equations_are_those_of_all_the_samples(terms, model):
    t, rng = np.linspace(0, 9, 75), np.random.default_rng(0)
    data = data_with(t, rng.standard_t(3, len(t)), rng.uniform(1, 2, len(t)))
    noise = replace(white_noise(data, data.dimming), terms=tuple(terms))
    start = Shape(0.1, 2, 1, 0.43, 0.15, 0.6, 0.5 * model.is_full, roundness=0.4)
    fit = Fitter(data, noise).fit(start, model, scale=1.0, most_steps=0)

    def dimming(parameters):
        return parameters[0] + fit.fitter.signal(Shape(*parameters))

    nudges = 1e-6 * np.eye(len(start))[model.free]
    slopes = np.array([dimming(start + x) - dimming(start - x) for x in nudges]) / 2e-6
    rows, z = noise.whiten(fit.run, slopes), standardised(fit.run)
    weighted = rows * 6 / (5 + z**2)
    expected = np.vstack((np.tril(weighted @ rows.T), weighted @ z))
    found = np.vstack((np.tril(fit.equations[:-1]), fit.equations[-1]))
    assert found == pytest.approx(expected, rel=2e-3, abs=2e-3)
