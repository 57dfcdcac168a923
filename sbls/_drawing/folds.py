"""Samples folded on a fitted shape or wave, and the fit."""

from typing import Any

import numpy as np

from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.curve import Curve, median
from .._support.types import Floats
from .figure import MARK
from .samples import draw_samples

_FEWEST_TO_AVERAGE, _N_AVERAGES = 600, 60


def on_scale_of(curve: Curve, dimming: Floats, at_samples: Floats) -> Floats:
    """Turn a model's dimming into values, at the level that the samples have about it."""
    sign = 1 if curve.is_magnitude else -1
    return sign * dimming + median(curve.value - sign * at_samples)


def _draw_averages(ax: Any, x: Floats, value: Floats) -> None:
    """Show what the scatter of many samples hides, and zoom in on it if that is small."""
    parts = np.array_split(np.argsort(x), _N_AVERAGES)
    middles, averages = (
        np.array([median(a[part]) for part in parts]) for a in (x, value)
    )
    ax.plot(middles, averages, "o", color="black", markersize=2.5, zorder=4)
    room = 0.15 * np.ptp(averages) + 4 * median(abs(np.diff(value)))
    low, high = averages.min() - room, averages.max() + room
    if (
        0 < high - low < 0.3 * abs(np.diff(ax.get_ylim())[0])
        and np.ptp(ax.get_xlim()) < 1
    ):
        ax.set_ylim((high, low) if ax.yaxis_inverted() else (low, high))


def draw_fold(
    ax: Any,
    curve: Curve,
    model: Shape | Wave,
    limits: tuple[float, float],
    shown: Any = True,
    x: Floats | None = None,
) -> None:
    """Draw the samples within some limits of phase, or of ``x`` days from the epoch."""
    days = 1.0
    if x is None:
        days = 1 / model.frequency
        x = ((curve.time - model.epoch) / days - limits[0]) % 1 + limits[0]
    shown = shown & (x >= limits[0]) & (x <= limits[1])
    draw_samples(ax, curve, x, shown)
    ax.set_xlim(limits)
    if np.count_nonzero(shown) >= _FEWEST_TO_AVERAGE:
        _draw_averages(ax, x[shown], curve.value[shown])
    fine = np.linspace(*limits, 4001)
    dimming = model.dimming(model.epoch + fine * days)
    fitted = on_scale_of(curve, dimming, model.dimming(curve.time))
    ax.plot(fine, fitted, color=MARK, linewidth=1.2, zorder=5)
    ax.locator_params(axis="x", nbins=5)
    whole = limits[1] - limits[0] == 1
    ax.set_xlabel(f"Phase at a period of {days:.7g} d" if whole else "Phase")
