"""The summary of a star, and the page of one signal."""

import textwrap
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.curve import Curve, median
from .._support.types import Floats
from .figure import COLOURS, draw_table, label, new_figure
from .folds import Style, draw_event, draw_fold, on_scale_of
from .samples import draw_legend, draw_samples, ring_samples
from .spectrum import draw_spectrum


class Panels(NamedTuple):
    """What is drawn of a signal, or of a star's best candidate."""

    name: str
    curve: Curve  # without the trend, the other signals, and any delays of its events
    shape: Shape
    is_single: bool
    spectrum: tuple[Floats, Floats] | None
    ranked: dict[int, float]  # the periods of its candidates
    events: dict[str, Any] | None = None
    responses: Floats | None = None  # each band's depth over the mean


class Page(NamedTuple):
    curve: Curve
    trend: Floats | None  # the dimming removed from it
    spectrum: tuple[Floats, Floats]
    panels: list[Panels]
    wave: Wave | None  # of a variable star


def _set_title(ax: Any, lines: list[str]) -> None:
    title = "\n".join(textwrap.fill(line, 115) for line in lines)
    ax.set_title(title, parse_math=False, fontsize="medium", loc="left")


def _draw_series(ax: Any, page: Page) -> None:
    curve = page.curve
    draw_legend(ax, curve, draw_samples(ax, curve, curve.time))
    ax.set_xlabel("Time from the first sample (d)")
    if page.trend is not None:
        gaps = np.diff(curve.time)
        longest = max(30 * median(gaps), 0.01 * curve.baseline)
        breaks = np.flatnonzero(gaps > longest) + 1
        trend = on_scale_of(curve, page.trend, page.trend)
        lines = (np.insert(line, breaks, np.nan) for line in (curve.time, trend))
        ax.plot(*lines, color="black", linewidth=0.8, zorder=4)
    for k, one in enumerate(page.panels):
        inside = one.shape.box.covers(one.curve.time)
        ring_samples(ax, curve, inside, COLOURS[k % len(COLOURS)])


def _draw_periodogram(ax: Any, spectrum: tuple[Floats, Floats], ranked: Any) -> None:
    draw_spectrum(ax, *spectrum, ranked)
    ax.set(xlabel="Period (d)", ylabel="Signal to noise")


def _draw_signal(figure: Any, panels: Panels, colour: str) -> None:
    """Draw the periodogram and the whole orbit, and then the events side by side."""
    curve, shape, style = panels.curve, panels.shape, Style(colour, panels.responses)
    if panels.is_single:
        ax = figure.subplots()
        draw_event(ax, curve, shape, style)
        ax.set_title(panels.name, fontsize="medium", loc="left", color=colour)
        return
    axes = figure.subplot_mosaic("aabb;cdef")
    if panels.spectrum:
        _draw_periodogram(axes["a"], panels.spectrum, panels.ranked)
    axes["a"].set_title(panels.name, fontsize="medium", loc="left", color=colour)
    draw_fold(axes["b"], curve, shape, style)
    is_odd = (shape.box.event(curve.time) + shape.epoch // shape.period) % 2 == 1
    for name, title, shown, phase in (
        ("c", "All events", True, 0.0),
        ("d", "Odd events", is_odd, 0.0),
        ("e", "Even events", ~is_odd, 0.0),
        ("f", "Secondary", True, shape.phase),
    ):
        draw_event(axes[name], curve, shape, style, shown, phase)
        axes[name].set_title(title, fontsize="medium")
    limits = [limit for name in "cf" for limit in axes[name].get_ylim()]
    axes["c"].set_ylim(sorted([min(limits), max(limits)], reverse=curve.is_magnitude))
    for name in "def":
        axes[name].set(ylabel="", ylim=axes["c"].get_ylim())
        axes[name].tick_params(labelleft=False)


def _height_of(panels: Panels) -> float:
    return 2.4 if panels.is_single else 4.4


def draw_page(page: Page, verdict: list[str], table: list[str]) -> Any:
    if page.wave:  # Its errors were scaled to a scatter that is the star's own.
        page = page._replace(curve=replace(page.curve, has_errors=False))
    n_lines = sum(len(line) // 115 + 1 for line in verdict)
    heights = [_height_of(one) for one in page.panels] or [2.6]
    heights = [2.3 + 0.18 * n_lines, *heights, 0.3 + 0.16 * len(table)]
    figure = new_figure(figsize=(10, sum(heights)))
    top, *middle, bottom = figure.subfigures(len(heights), height_ratios=heights)
    _draw_series(series := top.subplots(), page)
    _set_title(series, verdict)
    for k, panels in enumerate(page.panels):
        _draw_signal(middle[k], panels, COLOURS[k % len(COLOURS)])
    if not page.panels and len(page.spectrum[0]):
        spectrum, fold = middle[0].subplots(1, 2)
        _draw_periodogram(spectrum, page.spectrum, {})
        if page.wave:
            draw_fold(fold, page.curve, page.wave, Style(COLOURS[0]))
    draw_table(bottom.subplots(), table)
    return figure


def draw_signal(panels: Panels, sentence: str) -> Any:
    events, shape = panels.events, panels.shape
    has_events = events is not None and len(events["number"]) > 1
    heights = [_height_of(panels) + 0.4, *[2.0] * has_events]
    figure = new_figure(figsize=(10, sum(heights)))
    figure.suptitle(textwrap.fill(sentence, 115), parse_math=False, fontsize="medium")
    parts = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    _draw_signal(parts[0], panels, COLOURS[0])
    if events and has_events:
        depths, times = parts[1].subplots(1, 2)
        style = {"fmt": "o", "markersize": 3, "elinewidth": 0.6}
        depths.errorbar(events["number"], events["depth"], events["depth_err"], **style)
        depths.set(xlabel="Event", ylabel=label("Depth", panels.curve.depth_unit))
        late = 1440 * shape.box.offset(events["time"]) + 0 * events["time_err"]
        times.errorbar(events["number"], late, 1440 * events["time_err"], **style)
        times.set(xlabel="Event", ylabel="Delay (minutes)")
        for ax in depths, times:
            ax.axhline(0, color="0.6", linewidth=0.6)
    return figure
