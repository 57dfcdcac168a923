"""Power against period."""

from typing import Any

import numpy as np

from .._support.types import Floats
from .figure import MARK

POWER_LABELS = {
    "likelihood": "Log likelihood",
    "snr": "Signal to noise",
    "sr": "Signal residue",
    "evidence": "Evidence, log(1 + B)",
}
_COLUMNS_DRAWN = 4000


def _outline(period: Floats, power: Floats) -> tuple[Floats, Floats]:
    """Sort by period, and keep only the lowest and highest point of each column."""
    order = np.argsort(period, kind="stable")
    period, power = period[order], power[order]
    if len(period) <= 4 * _COLUMNS_DRAWN:
        return period, power
    edges = np.geomspace(period[0], period[-1], _COLUMNS_DRAWN + 1)[:-1]
    starts = np.unique(np.append(0, period.searchsorted(edges)))
    kept = [0, len(period) - 1]
    for start, column in zip(starts, np.split(power, starts[1:]), strict=True):
        kept += [start + column.argmin(), start + column.argmax()]
    return period[np.unique(kept)], power[np.unique(kept)]


def draw_spectrum(
    ax: Any, period: Floats, power: Floats, ranked: dict[int, float]
) -> None:
    """Draw a periodogram, and mark some periods with their ranks."""
    from matplotlib import ticker

    period, power = _outline(period, power)
    ax.plot(period, power, color="0.25", linewidth=0.6)
    for rank, found in ranked.items():
        near = np.abs(np.log(period / found))
        height = power[near <= max(near.min(), 2e-3)].max()
        ax.plot(found, height, "o", color=MARK, fillstyle="none")
        ax.annotate(
            str(rank),
            (found, height),
            (0, 6),
            textcoords="offset points",
            ha="center",
            color=MARK,
        )
    if period[-1] > 4 * period[0]:
        ax.set_xscale("log")
        is_wide = period[-1] > 1000 * period[0]
        ax.xaxis.set_major_locator(
            ticker.LogLocator(subs=(1,) if is_wide else (1, 2, 5))
        )
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
    ax.margins(x=0.01, y=0.12)
    ax.set_ylim(bottom=0)
