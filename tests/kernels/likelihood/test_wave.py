import numpy as np
import pytest

from sbls._kernels.likelihood.wave import Harmonics, fit_wave, workspace
from sbls._noise.model import standardised

from ...noise.test_model import TERMS, noise_with


@pytest.mark.parametrize("terms", [[], TERMS[2:]])
@pytest.mark.parametrize("count", [3, 8])
def test_a_round_in_normal_noise_is_a_regression_under_the_likeliest_prior(
    terms, count
):
    noise, values = noise_with(terms, n=43)
    since, decays = noise.sampling.time - 7.0, np.array([0.2, 0.5, 0.9])
    values = values + 9 * np.sin(2 * np.pi * 0.37 * since) ** 3
    run, found = noise.filtered(values, np.inf), np.empty(2 * count + 1)
    wanted = Harmonics(len(found), decays, 1, 1e12, 1.0, noise.sampling.span)
    work = workspace(since, noise.frames.size)
    *_, log_prior = fit_wave(noise.frames, run, wanted, 0.37, 2.0, work, found)

    angles = 2 * np.pi * 0.37 * np.outer(np.arange(count + 1), since)
    plain = np.stack((np.cos(angles), np.sin(angles)), 1).reshape(-1, len(since))
    rows, z = noise.whiten(run, np.delete(plain, 1, 0)), standardised(run)
    matrix, vector = rows @ rows.T / 4, rows @ z / 4
    power = matrix[1, 1] + matrix[2, 2]
    size, fits = 2 * max(np.hypot(*vector[1:3]) / power, power**-0.5), []
    for decay in decays:
        widths = np.append(1e3, np.repeat(size * decay ** np.arange(count), 2))
        scaled = matrix * np.outer(widths, widths) + np.eye(len(widths))
        unit = np.linalg.solve(scaled, vector * widths)
        volume = np.linalg.slogdet(scaled)[1] - np.log(scaled[0, 0])
        evidence = unit @ (vector * widths) - volume
        fits.append((evidence, -0.5 * (unit @ unit + volume), unit * widths))
    _, expected_prior, expected = max(fits)
    assert found == pytest.approx(expected, rel=1e-5, abs=1e-7)
    assert log_prior == pytest.approx(expected_prior, rel=1e-6)
    assert work.residual == pytest.approx(z - expected @ rows, abs=1e-5)
