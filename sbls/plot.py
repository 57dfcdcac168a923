"""Plots of a search. They need matplotlib, which the ``plot`` extra installs."""

from typing import Any

import numpy as np

from ._candidates.text import candidate_lines
from ._drawing.figure import draw_table, label, new_figure
from ._drawing.samples import draw_box, draw_legend, draw_samples, ring_samples
from ._drawing.spectrum import POWER_LABELS, draw_spectrum
from ._interface.periodogram import SparseBoxLeastSquares, curve_of
from ._interface.results import SparseBoxLeastSquaresResults
from ._spectrum.box import Box
from ._support.arguments import unit_of
from ._support.extras import require

require("plot", "matplotlib")

__all__ = ["completeness", "folded", "periodogram", "summary"]


def periodogram(
    results: SparseBoxLeastSquaresResults, candidates: Any = None, ax: Any = None
) -> Any:
    """Draw power against period.

    A long periodogram is thinned to its outline, which keeps every peak.

    Parameters
    ----------
    results : `~sbls.SparseBoxLeastSquaresResults`
        The search.
    candidates : `~astropy.table.QTable`, optional
        From `~sbls.SparseBoxLeastSquares.candidates`, to mark with their ranks.
    ax : `matplotlib.axes.Axes`, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    `matplotlib.axes.Axes`

    Examples
    --------
    >>> import numpy as np
    >>> import sbls.plot
    >>> t = np.random.default_rng(0).uniform(0, 30, 200)
    >>> model = sbls.SparseBoxLeastSquares(t, 1 - 0.01 * (t % 3.5 < 0.15))
    >>> results = model.autopower()
    >>> ax = sbls.plot.periodogram(results, model.candidates(results))
    """
    ax = ax or new_figure(figsize=(8, 3.5)).add_subplot()
    found = [] if candidates is None else candidates
    draw_spectrum(
        ax,
        np.asarray(results.period),
        np.asarray(results.power),
        {row["rank"]: float(np.asarray(row["period"])) for row in found},
    )
    ax.set_xlabel(label("Period", unit_of(results.period)))
    ax.set_ylabel(label(POWER_LABELS[results.objective], unit_of(results.power)))
    return ax


def folded(
    model: SparseBoxLeastSquares, candidate: Any, ax: Any = None, *, zoom: bool = False
) -> Any:
    """Draw the light curve folded on a candidate, with its box.

    Parameters
    ----------
    model : `~sbls.SparseBoxLeastSquares`
        The light curve.
    candidate : `~astropy.table.Row` or dict
        Anything with a ``period``, a ``duration`` and a ``transit_time``.
    ax : `matplotlib.axes.Axes`, optional
        Where to draw. By default, in a new figure.
    zoom : bool, optional
        Show only the transit and its surroundings.

    Returns
    -------
    `matplotlib.axes.Axes`

    Examples
    --------
    >>> import numpy as np
    >>> import sbls.plot
    >>> t = np.random.default_rng(0).uniform(0, 30, 200)
    >>> model = sbls.SparseBoxLeastSquares(t, 1 - 0.01 * (t % 3.5 < 0.15))
    >>> transit = {"period": 3.5, "duration": 0.15, "transit_time": 0.075}
    >>> ax = sbls.plot.folded(model, transit, zoom=True)
    """
    ax = ax or new_figure(figsize=(6, 3.5)).add_subplot()
    curve = curve_of(model)
    draw_box(ax, curve, Box.from_candidate(curve.clock, candidate), zoom)
    return ax


def summary(
    model: SparseBoxLeastSquares,
    results: SparseBoxLeastSquaresResults,
    candidates: Any = None,
    axes: Any = None,
    *,
    title: str | None = None,
) -> Any:
    """Draw one page: light curve, periodogram, the best fold, and the candidates.

    Parameters
    ----------
    model : `~sbls.SparseBoxLeastSquares`
        The light curve.
    results : `~sbls.SparseBoxLeastSquaresResults`
        Its search.
    candidates : `~astropy.table.QTable`, optional
        By default, ``model.candidates(results)``.
    axes : sequence of five `matplotlib.axes.Axes`, optional
        For the light curve, the periodogram, the whole fold, the transit and the
        table. By default, in a new figure.
    title : str, optional
        Written as it is, above the light curve.

    Returns
    -------
    list of `matplotlib.axes.Axes`

    Examples
    --------
    >>> import numpy as np
    >>> import sbls.plot
    >>> t = np.random.default_rng(0).uniform(0, 30, 200)
    >>> model = sbls.SparseBoxLeastSquares(t, 1 - 0.01 * (t % 3.5 < 0.15))
    >>> axes = sbls.plot.summary(model, model.autopower(), title="My star")
    """
    if candidates is None:
        candidates = model.candidates(results)
    if axes is None:
        mosaic = new_figure(figsize=(9, 10)).subplot_mosaic(
            "aa;bb;cd;ee", height_ratios=[2, 2, 2.4, 1]
        )
        axes = mosaic.values()
    series, spectrum, whole, close, table = axes = list(axes)

    curve = curve_of(model)
    draw_legend(series, curve, draw_samples(series, curve, curve.time))
    series.set_xlabel(label("Time from the first sample", curve.clock.unit))
    series.set_title(title or "", parse_math=False)
    periodogram(results, candidates, spectrum)
    if len(candidates):
        inside = Box.from_candidate(curve.clock, candidates[0]).covers(curve.time)
        ring_samples(series, curve, inside)
        for ax in whole, close:
            folded(model, candidates[0], ax, zoom=ax is close)
            if ax.get_legend():
                ax.get_legend().remove()
    draw_table(table, candidate_lines(candidates))
    return axes


def completeness(table: Any, ax: Any = None) -> Any:
    """Draw a map of the share of planets that would have been found.

    Parameters
    ----------
    table : `~astropy.table.QTable`
        From `sbls.SearchResult.completeness`.
    ax : `matplotlib.axes.Axes`, optional
        Where to draw. By default, in a new figure.

    Returns
    -------
    `matplotlib.axes.Axes`
    """
    ax = ax or new_figure(figsize=(7, 4.5)).add_subplot()
    (periods, across), (depths, up) = (
        np.unique(np.asarray(table[name]), return_inverse=True)
        for name in ("period", "depth")
    )
    shares = np.full((len(depths), len(periods)), np.nan)
    shares[up, across] = table["fraction"]
    mesh = ax.pcolormesh(shares, vmin=0, vmax=1, cmap="viridis")
    for (row, column), share in np.ndenumerate(shares if shares.size <= 200 else []):
        style = {"ha": "center", "va": "center", "color": "k" if share > 0.6 else "w"}
        ax.text(column + 0.5, row + 0.5, f"{share:.0%}", fontsize="x-small", **style)
    for axis, values in (ax.xaxis, periods), (ax.yaxis, depths):
        places = np.arange(0, len(values), len(values) // 13 + 1)
        rounded = (float(f"{one:.3g}") for one in values[places])
        axis.set_ticks(places + 0.5, [f"{one:g}" for one in rounded])
    ax.set_xlabel(label("Period", unit_of(table["period"])))
    ax.set_ylabel(label("Depth", unit_of(table["depth"])))
    ax.figure.colorbar(mesh, ax=ax, label="Fraction found")
    return ax
