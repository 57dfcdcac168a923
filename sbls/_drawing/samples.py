"""Samples against time or phase."""

from typing import Any

import numpy as np

from .._samples.curve import Curve
from .._spectrum.box import Box, box_values
from .._support.types import Floats, Mask
from .figure import MARK, label

_MOST_ERROR_BARS = 3000
# Told apart with any colour vision, and none is the colour of the box.
_BAND_COLOURS = "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#555555"


def _value_limits(curve: Curve) -> tuple[float, float]:
    """Return a bottom and top that huge errors and wild bright points do not stretch."""
    usual, typical_error = np.median(curve.dimming), np.median(curve.error)
    spread = np.median(np.abs(curve.dimming - usual))
    wild = max(20 * spread, 0.3 * (curve.dimming.max() - usual))
    is_useful = (curve.error <= 10 * typical_error) & (usual - curve.dimming <= wild)
    useful = curve.value[is_useful]
    room = 0.08 * np.ptp(useful) + typical_error * curve.has_errors or 1.0
    low, high = useful.min() - room, useful.max() + room
    return (high, low) if curve.is_magnitude else (low, high)


def draw_samples(ax: Any, curve: Curve, x: Floats, shown: Any = True) -> list[Any]:
    """Draw the samples against ``x``, dimmer ones lower, and return a mark per band."""
    is_dense = len(x) > _MOST_ERROR_BARS
    marks = []
    for band, in_band in enumerate(curve.in_each_band):
        own = in_band & shown
        errors = curve.error[own] if curve.has_errors and not is_dense else None
        marks.append(
            ax.errorbar(
                x[own],
                curve.value[own],
                errors,
                fmt="o",
                markersize=1.5 if is_dense else 3,
                elinewidth=0.6,
                alpha=0.4 if is_dense else 0.8,
                color=_BAND_COLOURS[band % len(_BAND_COLOURS)],
                rasterized=is_dense,
            )
        )
    ax.set_ylim(_value_limits(curve))
    name = "Magnitude" if curve.is_magnitude else "Flux"
    if curve.band_names is not None:
        name = f"Relative {name.lower()}"
    ax.set_ylabel(label(name, curve.unit))
    return marks


def draw_legend(ax: Any, curve: Curve, marks: list[Any]) -> None:
    if curve.band_names is not None:
        # The space keeps a name that starts with an underscore from being hidden.
        legend = ax.legend(
            marks, [f" {name}" for name in curve.band_names], ncols=3, fontsize="small"
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def ring_samples(ax: Any, curve: Curve, inside: Mask, colour: str = MARK) -> None:
    ax.plot(
        curve.time[inside],
        curve.value[inside],
        "o",
        color=colour,
        fillstyle="none",
        markersize=2 if inside.sum() > 300 else 7,
        markeredgewidth=0.6,
    )


def draw_box(ax: Any, curve: Curve, box: Box, zoom: bool) -> None:
    """Draw the samples folded on a box, and the box."""
    half = 0.5 * box.duration / box.period
    # The whole cycle is drawn so that a secondary eclipse is not cut in two.
    start = -min(5 * half, 0.5) if zoom and half else -0.25
    stop = -start if zoom and half else start + 1
    phase = (box.offset(curve.time) / box.period - start) % 1 + start
    marks = draw_samples(ax, curve, phase, phase <= stop)
    in_and_out = box.epoch + np.array([0, 0.5 * box.period])
    inside, outside = box_values(curve, box, in_and_out)
    ax.stairs(
        [outside, inside, outside],
        [start, -half, half, stop],
        baseline=None,
        color=MARK,
        linewidth=1.5,
        zorder=5,
    )
    ax.set_xlim(start, stop)
    ax.locator_params(axis="x", nbins=6)
    ax.set_xlabel(
        f"Phase at a period of {box.period:.7g} {curve.clock.unit or ''}".strip()
    )
    draw_legend(ax, curve, marks)
