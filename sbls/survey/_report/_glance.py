"""The figures of a survey as a whole."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ... import plot
from .._scan import ODDS_EDGES, Controls, Stars

_SIZE = 5.2, 3.6  # inches
_MOST_POINTS = 20_000


class Glance(NamedTuple):
    stars: Stars
    controls: Controls
    completeness: Any  # a table, if planets were put in
    warnings: list[str]


def _odds(ax: Any, glance: Glance) -> None:
    real, controls = glance.stars.odds, glance.controls.odds
    ax.stairs(real, ODDS_EDGES, fill=True, color="#9CC7E4", label="Real stars")
    if controls.any():
        scaled = controls * real.sum() / controls.sum()
        ax.stairs(scaled, ODDS_EDGES, color="tab:red", label="Scrambled, scaled to all")
    ax.axvline(0, color="0.4", linewidth=0.6)
    ax.set_xscale("asinh", linear_width=4)
    ticks = -10, -3, 0, 3, 10, 30, 100, 300
    ax.set_xticks(ticks, map(str, ticks))
    ax.set_xticks([], minor=True)
    ax.set(yscale="log", xlabel="Log odds of a star's best candidate", ylabel="Stars")
    ax.set_ylim(0.5, 5 * max(real.max(), 1))
    ax.legend(frameon=False)


def _ephemerides(ax: Any, signals: Any) -> None:
    from matplotlib.ticker import LogFormatter

    some = signals[np.isfinite(signals["period_err"])]
    some = some[:: len(some) // _MOST_POINTS + 1]
    period, time = (np.asarray(some[name]) for name in ("period", "transit_time"))
    # From one date for all stars, so that an artefact's signals lie together.
    phase = (time - (np.median(time) if len(time) else 0)) / period % 1
    for name, own, colour in (
        ("Transit", (some["kind"] == "transit") & ~some["shared"], "#0072B2"),
        ("Binary", (some["kind"] == "binary") & ~some["shared"], "#E69F00"),
        ("Shared", some["shared"], "tab:red"),
    ):
        ax.plot(period[own], phase[own], ".", color=colour, label=name)
    ax.set(xlabel="Period (d)", ylabel="Epoch, as a phase", ylim=(-0.03, 1.2))
    ax.set(yticks=[0, 0.5, 1], xscale="log" if len(period) else "linear")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1.5, 0.4)))
    ax.legend(frameon=False, ncols=3, loc="upper center")


def figures_of(glance: Glance, signals: Any) -> Iterator[tuple[str, str, Any]]:
    """Yield the name, the caption and the figure of each."""
    from matplotlib.figure import Figure

    def new_axes() -> Any:
        return Figure(_SIZE, layout="constrained").subplots()

    _odds(ax := new_axes(), glance)
    yield "odds", "Real stars above the scrambled ones hold true signals.", ax.figure
    _ephemerides(ax := new_axes(), signals)
    yield "epochs", "Signals that share a period and an epoch are artefacts.", ax.figure
    if glance.completeness is not None:
        ax = plot.completeness(glance.completeness, new_axes())
        caption = "The share of transiting planets that are found at the right period."
        yield "completeness", caption, ax.figure
