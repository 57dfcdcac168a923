import numpy as np
import pytest

from sbls._models.densities import Priors
from sbls._models.fitting import Fitter
from sbls._models.laplace import covariance_of, log_evidence
from sbls._models.planet import PLANET
from sbls._models.shape import Shape
from sbls._noise.selection import white_noise
from sbls._spectrum.durations import CubeRootLimit

from ..noise.stars import data_with


@pytest.mark.compiled
@pytest.mark.parametrize("seed", range(3))
def test_a_planets_evidence_agrees_with_integration_by_brute_force(seed):
    rng, t = np.random.default_rng(seed), np.arange(0, 20, 0.01)
    true = Shape(0, 0.004, 10.2, 1 / 3.1, 0.035, 0.2, roundness=0.5)
    data = data_with(t, rng.normal(true.dimming(t, 0.01), 1e-3), robust=False)
    fitter = Fitter(data, white_noise(data, data.dimming))
    fit = fitter.fit(true.scaled(1 / data.unit), PLANET)
    priors, free = (
        Priors(1.0, 10.0, CubeRootLimit(0.075, 3), 20.0),
        list(PLANET.parameters),
    )

    def log_likelihood(shape):
        """Normal noise, whose level and scale are integrated out."""
        return (
            -0.5 * (len(t) - 1) * np.log(np.var(data.dimming - shape.dimming(t, 0.01)))
        )

    # Importance sampling, from a distribution that is wider than the posterior.
    root = 1.6 * np.linalg.cholesky(covariance_of(fit)[np.ix_(free, free)])
    weights = []
    for step in rng.normal(size=(4000, len(free))):
        parameters = np.array(fit.shape)
        parameters[free] += root @ step
        shape = Shape._make(parameters.tolist())
        if 0 < shape.slope < 1 and 0 < shape.roundness < 1:
            prior = PLANET.log_prior(shape, Shape._make(0 * parameters), data, priors)
            weights.append(log_likelihood(shape) + prior + 0.5 * step @ step)
    volume = np.log(np.sqrt(2 * np.pi) * root.diagonal()).sum() - np.log(4000)
    expected = np.logaddexp.reduce(weights) + volume - log_likelihood(Shape())
    found = log_evidence(fit, priors) - fitter.null.log_likelihood
    assert expected > 200
    assert found == pytest.approx(expected, abs=1)
