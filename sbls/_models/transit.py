"""The light that a dark disc takes from a star with quadratic limb darkening."""

import numpy as np

from .._support.types import Floats

# Rings of the star under the disc, closer at its edges.
_RINGS = 0.5 - 0.5 * np.cos(np.linspace(0, np.pi, 8))[:, None, None]


def _overlap(radius: Floats, ratio: Floats, distance: Floats) -> Floats:
    """Return the area that two discs share."""
    away, gap = 2 * distance + 1e-12, radius * radius - ratio * ratio
    own = np.clip((distance * distance + gap) / (away * radius + 1e-30), -1, 1)
    other = np.clip((distance * distance - gap) / (away * ratio), -1, 1)
    triangles = distance * ratio * np.sqrt(1 - other * other)
    return np.asarray(
        radius**2 * np.arccos(own) + ratio**2 * np.arccos(other) - triangles
    )


def hidden_light(ratio: Floats, distance: Floats) -> Floats:
    """Return the integrals of 1, 1 - mu and (1 - mu)**2 under the disc, over pi.

    ``distance`` has a row for each ``ratio``, and both are in the star's radii.
    """
    inner, outer = np.clip(distance - ratio, 0, 1), np.minimum(distance + ratio, 1)
    radii = inner + (outer - inner) * _RINGS
    areas = np.diff(_overlap(radii, ratio, distance), axis=0) / np.pi
    mu = np.sqrt(1 - np.minimum(radii * radii, 1))
    # The mean of mu over a whole ring.
    mean = (mu[1:] ** 2 + mu[1:] * mu[:-1] + mu[:-1] ** 2) / (
        1.5 * (mu[1:] + mu[:-1]) + 1e-30
    )
    darkened = areas * (1 - mean)
    return np.array([areas.sum(0), darkened.sum(0), (darkened * (1 - mean)).sum(0)])
