"""Samples folded on a fitted shape or wave, and the fit."""

from typing import Any, NamedTuple

import numpy as np

from .._models.shape import Shape
from .._models.wave import Wave
from .._noise.sampling import sampling_of, starts_of
from .._samples.curve import Curve, median
from .._support.types import Floats, Mask
from .samples import bands_of, draw_samples

_FEWEST_IN_A_BIN, _MOST_KEPT_IN_VIEW = 3, 100
_BINS_OF_AN_ORBIT, _BINS_OF_AN_EVENT = 100, 24


class Style(NamedTuple):
    colour: str  # of the model, if all bands are equally deep
    responses: Floats | None = None  # each band's depth over the mean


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


def _draw_model(
    ax: Any,
    curve: Curve,
    model: Shape | Wave,
    line: tuple[Floats, Floats],
    style: Style,
    samples: tuple[Floats, Mask],
    n_bins: int,
) -> None:
    """Draw a model's dimming at each band's depth, and fit the axis to that and the samples."""
    (x, dimming), (places, shown), sign = line, samples, 1 if curve.is_magnitude else -1
    responses = (
        np.ones(len(curve.time))
        if style.responses is None
        else style.responses[curve.band]
    )
    at_samples = responses * model.dimming(curve.time)
    level, bands = median(curve.value - sign * at_samples), bands_of(curve).values()
    is_dimmed = (
        model.covers(curve.time) if isinstance(model, Shape) else places < -np.inf
    )
    depths = [
        (median(responses[x]), colour) for x, colour in bands if is_dimmed[x].any()
    ]
    if len({depth for depth, _ in depths}) <= 1:
        depths = [(depths[0][0] if depths else 1.0, style.colour)]
    lines = [level + sign * depth * dimming for depth, _ in depths]
    for values, (_, colour) in zip(lines, depths, strict=True):
        ax.plot(x, values, color=colour, linewidth=1.3, zorder=5)
    ax.locator_params(axis="x", nbins=5)
    ax.ticklabel_format(axis="y", useOffset=False)

    # Few samples are all shown. Of many, the bins are what matters.
    scatter = 1.5 * median(abs(curve.value - level - sign * at_samples))
    inside = curve.value[shown & is_dimmed]
    values = np.concatenate(
        [*lines, inside[:0] if len(inside) > _MOST_KEPT_IN_VIEW else inside]
    )
    room = 0.15 * np.ptp(values) + scatter * min(
        3.5, 12 / np.sqrt(max(shown.sum() // n_bins, 1))
    )
    if room > 0:
        low, high = values.min() - room, values.max() + room
        ax.set_ylim((high, low) if curve.is_magnitude else (low, high))
    if len(depths) == 1:
        _draw_bins(ax, places, curve, shown, n_bins)


def draw_fold(ax: Any, curve: Curve, model: Shape | Wave, style: Style) -> None:
    """Draw a whole cycle, so that a secondary eclipse is not cut in two."""
    period = 1 / model.frequency
    phase = ((curve.time - model.epoch) / period + 0.25) % 1 - 0.25
    draw_samples(ax, curve, phase)
    ax.set(xlim=(-0.25, 0.75), xlabel=f"Phase at a period of {period:.7g} d")
    fine = np.linspace(-0.25, 0.75, 4001)
    line, samples = (
        (fine, model.dimming(model.epoch + fine * period)),
        (phase, phase < 1),
    )
    _draw_model(ax, curve, model, line, style, samples, _BINS_OF_AN_ORBIT)


def draw_event(
    ax: Any,
    curve: Curve,
    shape: Shape,
    style: Style,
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
    fine, exposure = np.linspace(-reach, reach, 801), sampling_of(curve).exposure.mean()
    dimming = shape.dimming(shape.epoch + phase * shape.period + fine / 24, exposure)
    _draw_model(
        ax, curve, shape, (fine, dimming), style, (hours, shown), _BINS_OF_AN_EVENT
    )
