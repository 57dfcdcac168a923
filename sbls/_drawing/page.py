"""The one-page summary of a star."""

import textwrap
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.curve import Curve, median
from .._support.types import Floats
from .figure import draw_table, new_figure
from .folds import draw_fold, on_scale_of
from .samples import draw_legend, draw_samples, ring_samples
from .spectrum import POWER_LABELS, draw_spectrum


class Page(NamedTuple):
    curve: Curve
    trend: Floats | None  # the dimming removed from it
    flat: Curve
    spectrum: tuple[Floats, Floats]
    periods: Floats  # of the candidates
    shape: Shape | None  # of the first
    wave: Wave | None  # of a variable star
    is_single: bool


def _draw_series(ax: Any, page: Page) -> None:
    curve = page.curve
    draw_legend(ax, curve, draw_samples(ax, curve, curve.time))
    ax.set_xlabel("Time from the first sample (d)")
    if page.trend is not None:
        gaps = np.diff(curve.time)
        breaks = (
            np.flatnonzero(gaps > max(30 * median(gaps), 0.01 * curve.baseline)) + 1
        )
        trend = on_scale_of(curve, page.trend, page.trend)
        lines = (np.insert(line, breaks, np.nan) for line in (curve.time, trend))
        ax.plot(*lines, color="black", linewidth=0.8, zorder=4)
    if page.shape and not page.wave:
        ring_samples(ax, curve, page.shape.box.covers(curve.time))


def _draw_events(axes: dict[str, Any], curve: Curve, shape: Shape) -> None:
    reach = min(2 * shape.width * (1 + shape.slope), 0.25)
    is_odd = shape.box.event(curve.time) % 2 == 1
    for name, title, shown in (
        ("d", "Odd events", is_odd),
        ("e", "Even events", ~is_odd),
    ):
        draw_fold(axes[name], curve, shape, (-reach, reach), shown)
        axes[name].set_title(title, fontsize="medium")
    reach *= max(shape.width_ratio, 1)
    draw_fold(axes["f"], curve, shape, (shape.phase - reach, shape.phase + reach))
    axes["f"].set_title("Secondary", fontsize="medium")
    for name in "ef":
        axes[name].set_ylabel("")


def draw_page(page: Page, verdict: list[str], table: list[str]) -> Any:
    if page.wave:  # Its errors were scaled to a scatter that is the star's own.
        page = page._replace(curve=replace(page.curve, has_errors=False))
    has_events = page.shape and not (page.wave or page.is_single)
    rows = {"aaa": 2, "bbb": 1.6, "ccc": 2, "def": 2 if has_events else 0, "ggg": 0.9}
    rows = {row: height for row, height in rows.items() if height}
    figure = new_figure(figsize=(9, 11))
    axes = figure.subplot_mosaic(";".join(rows), height_ratios=list(rows.values()))
    title = "\n".join(textwrap.fill(line, 105) for line in verdict)
    axes["a"].set_title(title, parse_math=False, fontsize="medium", loc="left")
    _draw_series(axes["a"], page)
    draw_spectrum(axes["b"], *page.spectrum, dict(enumerate(page.periods, 1)))
    axes["b"].set(xlabel="Period (d)", ylabel=f"{POWER_LABELS['snr']}, first pass")
    if page.wave:
        draw_fold(axes["c"], page.curve, page.wave, (-0.25, 0.75))
    elif page.shape and page.is_single:
        shape = page.shape
        days = (page.flat.time - shape.epoch, 4 * shape.duration)
        draw_fold(axes["c"], page.flat, shape, (-days[1], days[1]), x=days[0])
        axes["c"].set_xlabel("Time from the event (d)")
    elif page.shape:
        draw_fold(axes["c"], page.flat, page.shape, (-0.25, 0.75))
        _draw_events(axes, page.flat, page.shape)
    else:
        axes["c"].set_axis_off()
    draw_table(axes["g"], table)
    return figure
