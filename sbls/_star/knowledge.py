"""Apply what the caller knows of a star: a mask, regressors, and its radius and mass."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._samples.clock import Clock
from .._samples.curve import median
from .._support.arguments import mask_of
from .._support.types import Floats, Mask
from ..io._columns.choices import Choices
from .inputs import Source, Star
from .options import SearchOptions


def is_for_each_sample(mask: Any) -> bool:
    is_array = hasattr(mask, "dtype") or (isinstance(mask, list | tuple) and len(mask))
    return bool(is_array) and all(
        isinstance(x, bool | np.bool_) for x in list(mask[:2])
    )


def _of_samples(name: str, column: Any, star: Star, source: Source) -> Any:
    """Pick the star's samples from a value for each row of the input."""
    if len(column) != source.n_rows:
        raise ValueError(
            f"{name} has {len(column)} values, but the light curve has {source.n_rows} "
            "rows: give one for each, valid or not"
        )
    return column[source.rows[star.curve.rows]]


def _masked_by_ranges(star: Star, ranges: list[list[float]]) -> tuple[Mask, list[str]]:
    time, masked, cautions = star.curve.time, np.zeros(len(star.curve.time), bool), []
    for start, stop in ranges:
        own = (time >= star.elapsed(start) - 1e-9) & (time <= star.elapsed(stop) + 1e-9)
        masked |= own
        if not own.any():
            first, last = star.curve.clock.origin + time[[0, -1]]
            cautions.append(
                f"The mask from {start} to {stop} holds no sample: the light curve runs "
                f"from {first:.2f} to {last:.2f}"
            )
    return masked, cautions


def with_mask(star: Star, source: Source, mask: Any, options: SearchOptions) -> Star:
    """Leave out the samples where ``mask`` is true, and those in the options' ranges."""
    masked, cautions = _masked_by_ranges(star, options.mask or [])
    if mask is not None:
        masked |= _of_samples(
            "mask", np.ma.filled(np.ma.asarray(mask), False), star, source
        )
    if not masked.any():
        return replace(star, cautions=star.cautions + cautions)
    kept = star.curve.time[~masked]
    if len(kept) <= options.minimum_n_points or kept[0] == kept[-1]:
        raise ValueError(
            f"the mask leaves {len(kept)} of {len(masked)} samples, too few to search: it "
            "marks those to leave out"
        )
    curve = star.curve.only(~masked)
    clock = Clock(curve.clock.origin + kept[0], curve.clock.unit)
    return replace(
        star,
        curve=replace(curve, time=kept - kept[0], clock=clock),
        cautions=star.cautions + cautions,
        n_masked=int(masked.sum()),
    )


def _columns_in(given: Any) -> list[Floats]:
    """Return the columns of a table, of an array with a row for each sample, or of a list."""
    if names := list(
        getattr(given, "columns", given if isinstance(given, dict) else ())
    ):
        given = [given[name] for name in names]
    elif not isinstance(given, list | tuple):
        given = given.T if np.ndim(given) == 2 else [given]
    elif len(given) and not np.ndim(given[0]):
        given = [given]
    try:
        columns = [np.where(mask_of(x), np.nan, np.asarray(x, float)) for x in given]
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"regressors must hold numbers, or be names: {error}"
        ) from None
    if any(column.ndim != 1 for column in columns):
        raise ValueError("regressors must be columns, with a value for each sample")
    return columns


def regressors_of(
    star: Star, source: Source, given: Any, choices: Choices
) -> tuple[Floats, list[str]]:
    """Return a row for each sample, about 0 and of unit scatter, and any cautions."""
    named = {
        name: source.further[name][star.curve.rows] for name in choices.regressors or ()
    }
    if given is not None:
        if np.shape(given)[1:] == (source.n_rows,) != np.shape(given)[:1]:
            given = list(given)  # Each row of it is a regressor.
        for number, column in enumerate(_columns_in(given), 1):
            named[str(number)] = _of_samples("a regressor", column, star, source)
    columns, cautions = [], []
    for name, column in named.items():
        is_known = np.isfinite(column)
        if not (is_known.any() and np.ptp(column[is_known])):
            cautions.append(f"Regressor {name} never changes, and is not used")
            continue
        if count := np.count_nonzero(~is_known):
            cautions.append(
                f"Regressor {name} lacks {count} values: its median stands in"
            )
        column = np.where(is_known, column - median(column[is_known]), 0)
        column /= abs(column).max()
        columns.append(column / column.std())
    return np.array(columns).reshape(-1, len(star.curve.time)).T, cautions


def with_star_from_columns(
    options: SearchOptions, source: Source, choices: Choices
) -> SearchOptions:
    """Give the search the radius and mass in some columns. A blank one is unknown."""
    names = {"radius": choices.radius_column, "mass": choices.mass_column}
    if not any(names.values()):
        return options
    star: dict[str, Any] = {}
    for role, name in names.items():
        values = source.further[name] if name else np.zeros(0)
        if len(values := values[np.isfinite(values) & (values > 0)]):
            star[role] = median(values)
    return replace(options, **star)
