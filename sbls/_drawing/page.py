"""The one-page summary of a star."""

from typing import Any

from .._samples.curve import Curve
from .._spectrum.box import Box
from .._support.types import Floats
from .figure import draw_table, new_figure
from .samples import draw_box, draw_legend, draw_samples, ring_samples
from .spectrum import POWER_LABELS, draw_spectrum


def draw_page(
    curve: Curve,
    spectrum: tuple[str, Floats, Floats],
    columns: dict[str, Any],
    lines: list[str],
    title: str,
) -> Any:
    figure = new_figure(figsize=(9, 10))
    axes = figure.subplot_mosaic("aa;bb;cd;ee", height_ratios=[2, 2, 2.4, 1])
    draw_legend(axes["a"], curve, draw_samples(axes["a"], curve, curve.time))
    axes["a"].set_xlabel("Time from the first sample (d)")
    axes["a"].set_title(title, parse_math=False)
    ranked = dict(zip(columns["rank"], columns["period"], strict=True))
    draw_spectrum(axes["b"], *spectrum[1:], ranked)
    axes["b"].set(xlabel="Period (d)", ylabel=POWER_LABELS[spectrum[0]])
    if ranked:
        box = Box(*(columns[key][0] for key in ("period", "duration", "transit_time")))
        ring_samples(axes["a"], curve, box.covers(curve.time))
        for name in "cd":
            draw_box(axes[name], curve, box, zoom=name == "d")
    draw_table(axes["e"], lines)
    return figure
