"""Leave out the rows that are valid numbers, but no measurements of their own."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._samples.cleaning import Inputs, make_curve
from .._samples.curve import Curve
from .._samples.repeats import REPEATED, repeats_among
from .._samples.strays import STRAY, name_rows, strays_among
from .._samples.zeros import ZEROED, zeroed_among
from .._support.types import Floats, Places


class Provenance(NamedTuple):
    """What the reader knows of some arrays beyond their values."""

    rows: Places | None = None  # in which the file had them
    # The telescope and filter of each band's label, if that is not just a filter.
    origins: dict[str, tuple[str, str]] | None = None
    exposures: Floats | None = None


def screened_curve(given: Inputs, provenance: Provenance) -> tuple[Curve, list[str]]:
    """Return the curve without stray times, zeroed frames and repeats, and any cautions."""
    curve, cautions = make_curve(given, keep_errors=True)
    days, rows, (values, errors) = (
        curve.time / curve.clock.day,
        curve.rows,
        given.plain_values(),
    )
    values, errors = values[rows], None if errors is None else errors[rows]

    is_kept = np.ones(len(rows), bool)
    if len(strays := strays_among(days)):
        is_kept[strays] = False
        named = name_rows(rows[strays])
        cautions.append(f"Left out {len(strays)} {STRAY} ({named}, from 0)")

    is_zeroed = zeroed_among(values, errors, curve.band)
    is_kept &= ~is_zeroed

    filters = [
        name for _, name in replace(curve, origins=provenance.origins).band_origins
    ]
    repeats = np.flatnonzero(is_kept)[
        repeats_among(
            days[is_kept],
            values[is_kept],
            None if errors is None else errors[is_kept],
            (rows if provenance.rows is None else provenance.rows[rows])[is_kept],
            curve.band[is_kept],
            filters,
        )
    ]
    is_kept[repeats] = False
    for count, reason in (is_zeroed.sum(), ZEROED), (len(repeats), REPEATED):
        cautions += [f"Left out {count} {reason}"] * bool(count)
    if not is_kept.all():
        curve = make_curve(given, np.sort(rows[is_kept]), keep_errors=True)[0]
    exposure = (
        None if provenance.exposures is None else provenance.exposures[curve.rows]
    )
    return replace(curve, origins=provenance.origins, exposure=exposure), cautions
