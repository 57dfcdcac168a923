"""Time the noise model's Kalman filter beside celerite2, on the terms that both have."""

from dataclasses import replace
from functools import partial

import numpy as np
from celerite2 import GaussianProcess
from celerite2.terms import SHOTerm, TermSum

from sbls._noise.comparing import log_likelihoods
from sbls._noise.data import data_of
from sbls._noise.selection import white_noise
from sbls._noise.terms import Oscillation
from sbls._star.inputs import star_of_arrays

from .common import interleaved, machine, write_table


def by_celerite(t, values, table):
    for row in np.exp(table):
        terms = [SHOTerm(sigma=s, rho=p, Q=q) for s, p, q in row[1:].reshape(-1, 3)]
        process = GaussianProcess(TermSum(*terms))
        process.compute(t, diag=np.full(len(t), row[0] ** 2))
        process.log_likelihood(values)


def compare(n, n_terms):
    """Time the likelihoods that one step of a fit needs: one more than its parameters."""
    t, rng = np.arange(n) / 48, np.random.default_rng(0)
    star = star_of_arrays(t, rng.normal(size=n), None, True, None, True)
    data = data_of(star.curve, None)
    terms = tuple(Oscillation((0.0, -0.5 * k, 2.0)) for k in range(n_terms))
    noise = replace(white_noise(data, data.dimming), terms=terms)
    size = len(noise.parameters)
    table = noise.parameters + 1e-3 * np.eye(size + 1, size)
    calls = {
        "ours": partial(log_likelihoods, noise, data.dimming, table),
        "celerite2": partial(by_celerite, t, data.dimming, table),
    }
    ours, theirs = interleaved(calls, 20).values()
    return [n, n_terms, f"{1e3 * ours:.2f}", f"{theirs / ours:.1f}x"]


if __name__ == "__main__":
    write_table(
        "solver",
        ["Samples", "Terms", "Milliseconds a step", "Against celerite2"],
        [compare(n, k) for n in (100, 1000, 10_000, 100_000) for k in (1, 4)],
        machine("celerite2"),
    )
