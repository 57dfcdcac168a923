"""Samples against time or phase."""

from itertools import cycle
from typing import Any

import numpy as np

from .._priors.companions import WAVELENGTHS
from .._samples.curve import Curve
from .._spectrum.box import Box, box_values
from .._support.types import Floats, Mask
from .figure import MARK, label

_MOST_ERROR_BARS, _LONGEST_NAME = 3000, 24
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


def bands_of(curve: Curve) -> dict[str, tuple[Mask, str]]:
    """Return the samples and colour of each band, whose sectors and cameras count as one."""
    titles = np.array(curve.band_titles)
    ordered = sorted(
        zip(curve.band_origins, titles.tolist(), strict=True), key=_by_wavelength
    )
    names = dict.fromkeys(title for _, title in ordered)
    return {
        name: ((titles == name)[curve.band], colour)
        for name, colour in zip(names, cycle(_BAND_COLOURS), strict=False)
    }


def _by_wavelength(band: tuple[tuple[str, str], str]) -> tuple[str, float]:
    (telescope, name), _ = band
    return telescope, WAVELENGTHS.get(name, 0.0)


def draw_samples(ax: Any, curve: Curve, x: Floats, shown: Any = True) -> list[Any]:
    """Draw the samples against ``x``, dimmer ones lower, and return a mark per band."""
    is_dense = len(x) > _MOST_ERROR_BARS
    marks = []
    for in_band, colour in bands_of(curve).values():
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
                color=colour,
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
    """Name the bands beside the axes, where that covers no sample."""
    if len(names := bands_of(curve)) > 1:
        # The space keeps a name that starts with an underscore from being hidden.
        labels = [f" {name[:_LONGEST_NAME]}" for name in names]
        where = {
            "loc": "upper left",
            "bbox_to_anchor": (1, 1),
            "ncols": len(names) // 9 + 1,
        }
        legend = ax.legend(marks, labels, fontsize="small", frameon=False, **where)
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
