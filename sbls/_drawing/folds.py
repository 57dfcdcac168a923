"""Samples folded on a fitted shape or wave, and the fit."""

from typing import Any

import numpy as np

from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.sampling import sampling_of, starts_of
from .._samples.curve import Curve, median
from .._support.types import Floats
from .samples import draw_samples

_FEWEST_IN_A_BIN = 3
_BINS_OF_AN_ORBIT, _BINS_OF_AN_EVENT = 100, 24


def on_scale_of(curve: Curve, dimming: Floats, at_samples: Floats) -> Floats:
    """Turn a model's dimming into values, at the level that the samples have about it."""
    sign = 1 if curve.is_magnitude else -1
    return sign * dimming + median(curve.value - sign * at_samples)


def _draw_bins(ax: Any, x: Floats, curve: Curve, shown: Any, count: int) -> None:
    """Show what the scatter of many samples hides."""
    if np.count_nonzero(shown) < _FEWEST_IN_A_BIN * count:
        return
    order = np.flatnonzero(shown)[np.argsort(x[shown])]
    starts = starts_of(np.floor(x[order] * count / np.ptp(ax.get_xlim())))
    parts = [one for one in np.split(order, starts[1:]) if len(one) >= _FEWEST_IN_A_BIN]
    points = np.array([[median(a[part]) for a in (x, curve.value)] for part in parts])
    ax.plot(*points.T, "o", color="black", markersize=2.5, zorder=4)


def _draw_model(ax: Any, x: Floats, values: Floats, colour: str) -> None:
    ax.plot(x, values, color=colour, linewidth=1.3, zorder=5)
    ax.locator_params(axis="x", nbins=5)
    ax.ticklabel_format(axis="y", useOffset=False)


def _zoom(
    ax: Any, curve: Curve, model: Shape | Wave, values: Floats, count: int
) -> None:
    """Fit the axis to a model, and to the scatter of bins of so many samples about it."""
    fitted = on_scale_of(curve, *[model.dimming(curve.time)] * 2)
    scatter = 1.5 * median(abs(curve.value - fitted))
    room = 0.15 * np.ptp(values) + scatter * min(3.5, 12 / np.sqrt(max(count, 1)))
    if room > 0:
        low, high = values.min() - room, values.max() + room
        ax.set_ylim((high, low) if curve.is_magnitude else (low, high))


def draw_fold(ax: Any, curve: Curve, model: Shape | Wave, colour: str) -> None:
    """Draw a whole cycle, so that a secondary eclipse is not cut in two."""
    period = 1 / model.frequency
    phase = ((curve.time - model.epoch) / period + 0.25) % 1 - 0.25
    draw_samples(ax, curve, phase)
    ax.set(xlim=(-0.25, 0.75), xlabel=f"Phase at a period of {period:.7g} d")
    _draw_bins(ax, phase, curve, np.ones(len(phase), bool), _BINS_OF_AN_ORBIT)
    fine = np.linspace(-0.25, 0.75, 4001)
    dimming = model.dimming(model.epoch + fine * period)
    values = on_scale_of(curve, dimming, model.dimming(curve.time))
    _draw_model(ax, fine, values, colour)
    _zoom(ax, curve, model, values, len(phase) // _BINS_OF_AN_ORBIT)


def draw_event(
    ax: Any,
    curve: Curve,
    shape: Shape,
    colour: str,
    shown: Any = True,
    phase: float = 0,
) -> None:
    """Draw the samples about the primary or the secondary, in hours from its middle."""
    stretch = max(shape.width_ratio, 1) if phase else 1
    reach = (
        24 * shape.period * min(1.5 * stretch * shape.width * (1 + shape.slope), 0.25)
    )
    hours = 24 * shape.period * shape.phases(curve.time, phase)
    shown = shown & (abs(hours) <= reach)
    draw_samples(ax, curve, hours, shown)
    where = f"phase {phase % 1:.2f}" if phase else "mid-transit"
    ax.set(xlim=(-reach, reach), xlabel=f"Hours from {where}")
    _draw_bins(ax, hours, curve, shown, _BINS_OF_AN_EVENT)
    fine, exposure = np.linspace(-reach, reach, 801), sampling_of(curve).exposure.mean()
    dimming = shape.dimming(shape.epoch + phase * shape.period + fine / 24, exposure)
    values = on_scale_of(curve, dimming, shape.dimming(curve.time))
    _draw_model(ax, fine, values, colour)
    _zoom(ax, curve, shape, values, int(shown.sum()) // _BINS_OF_AN_EVENT)
