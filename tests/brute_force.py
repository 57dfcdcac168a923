"""The definition of a search, written without any of the package's code."""

import numpy as np

# In the tests' data, phases either agree far better than this or differ by far more.
SAME = 1e-10


def keplerian_limit(period):
    return min(0.15 * period ** (1 / 3), period / 2)


def runs(t, period, duration=None, minimum=3, visit=None):
    """Yield each counting run's members, and the times before, first, last, after."""
    n = len(t)
    phase = (t - t.min()) % period
    order = np.argsort(phase)
    phase = np.concatenate([phase[order] + turn * period for turn in (-1, 0, 1)])
    order = np.tile(order, 3)
    longest = keplerian_limit(period) if duration is None else np.max(duration)
    for i in range(n, 2 * n):
        for j in range(i, i + n - 1):
            edges = before, first, last, after = phase[[i - 1, i, j, j + 1]]
            span, outer = last - first, after - before
            if span > longest + SAME:
                break
            if duration is None:
                fits = (span + outer) / 2 <= longest + SAME
            else:
                fits = span < longest - SAME and outer > np.min(duration) + SAME
            members = order[i : j + 1]
            count = len(members) if visit is None else len(set(visit[members]))
            if fits and count >= minimum and min(first - before, after - last) > SAME:
                yield members, edges


def score(y, dy, inside, objective):
    """Score a set of samples from the two weighted means; 0 unless it is a dimming."""
    weight = 1 / np.asarray(dy, np.longdouble) ** 2
    y = np.asarray(y, np.longdouble) - y[np.argmin(dy)]
    mask = np.zeros(len(y), bool)
    mask[inside] = True
    if not mask.any():
        return 0.0
    w_in, w_out = weight[mask].sum(), weight[~mask].sum()
    depth = (weight * y)[~mask].sum() / w_out - (weight * y)[mask].sum() / w_in
    snr = max(depth, 0) / np.sqrt(1 / w_in + 1 / w_out)
    scores = {
        "snr": snr,
        "sr": snr / np.sqrt(weight.sum()),
        "likelihood": 0.5 * w_in * max(depth, 0) ** 2,
    }
    return float(scores[objective])


def power(
    t, y, dy, period, duration=None, objective="likelihood", minimum=3, visit=None
):
    found = runs(t, period, duration, minimum, visit)
    return max((score(y, dy, members, objective) for members, _ in found), default=0.0)
