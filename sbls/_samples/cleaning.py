"""Make a `Curve` of the caller's input: units, masks, bad rows and bands."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from astropy import units as u
from numpy.typing import NDArray

from .._support.arguments import as_floats, as_given, mask_of, unit_of, with_unit
from .._support.types import Floats
from .bands import can_divide_by_levels, levelled, with_bands
from .clock import Clock, ordinals
from .curve import Curve, difference_unit, rough_median
from .robust import with_measured_errors
from .strays import name_rows

_TINY_ERROR = 1e-3  # of the median, as that of a dead frame may be


class Inputs(NamedTuple):
    """What the caller gave."""

    t: Any
    y: Any
    dy: Any
    magnitudes: bool | None
    bands: Any
    robust: bool

    def as_arrays(self) -> "Inputs":
        """Return them with all their rows, as astropy keeps ``t``, ``y`` and ``dy``."""
        t, y, dy, size = self.t, self.y, self.dy, len(self.t)
        unit = difference_unit(unit_of(y))
        if dy is not None and unit_of(dy) not in (unit, unit_of(y)):
            dy = with_unit(_errors(self), unit)
        return self._replace(
            t=as_given(t, size),
            y=as_given(y, size),
            dy=None if dy is None else as_given(dy, size),
            bands=None if self.bands is None else np.asarray(self.bands),
        )

    def plain_values(self) -> tuple[Floats, Floats | None]:
        """Return ``y`` and ``dy`` for every row, in one unit."""
        y = np.array(as_floats("y", self.y, unit_of(self.y)))
        return y, None if self.dy is None else _errors(self) + np.zeros(len(y))

    def copied(self) -> "Inputs":
        """Copy what `as_arrays` returned."""
        t, y, dy, bands = (
            None if array is None else array.copy()
            for array in (self.t, self.y, self.dy, self.bands)
        )
        return self._replace(t=t, y=y, dy=dy, bands=bands)


def _errors(given: Inputs) -> Floats:
    """Return ``dy`` in the unit of a difference of ``y``."""
    dy = given.dy
    if isinstance(unit_of(dy), u.FunctionUnitBase):
        dy = u.Quantity(dy.value, difference_unit(dy.unit))
    return as_floats("dy", dy, difference_unit(unit_of(given.y)))


def is_magnitude_unit(unit: Any) -> bool:
    return isinstance(unit, u.MagUnit) or unit in (u.mag, u.mmag, u.umag)


def _columns(given: Inputs) -> dict[str, Any]:
    """Return the inputs as plain arrays of one length."""
    t, y, dy, _, bands, _ = given
    columns: dict[str, Any] = {"t": ordinals(t), "y": as_floats("y", y, unit_of(y))}
    if dy is not None:
        columns["dy"] = _errors(given)
    if bands is not None:
        columns["bands"] = np.asarray(bands)
    shape = columns["t"].shape
    agree = all(c.shape in (shape, (), (1,)) for c in columns.values())
    if len(shape) != 1 or not agree:
        shapes = ", ".join(f"{name} {c.shape}" for name, c in columns.items())
        raise ValueError(
            f"Inputs must be 1-dimensional and of one length, not {shapes}"
        )
    return {
        name: c if c.shape == shape else np.broadcast_to(c, shape)
        for name, c in columns.items()
    }


def _faults(columns: dict[str, Any], given: Inputs) -> dict[str, Any]:
    """Return which rows have each fault."""
    faults = {}
    for name, column in columns.items():
        faults[f"masked {name}"] = mask_of(getattr(given, name))
        if name == "bands":
            labels = column.astype(str)
            faults["no band"] = np.isin(labels, ["", "nan", "None", "<NA>"])
        else:
            faults[f"NaN {name}"] = np.isnan(column)
            faults[f"infinite {name}"] = np.isinf(column)
    if "dy" in columns:
        faults["dy <= 0"] = columns["dy"] <= 0
    return faults


def _usable_rows(faults: dict[str, Any], n: int) -> tuple[NDArray[np.intp], str]:
    """Return the good rows, and a count of the others by their first fault."""
    usable = np.ones(n, bool)
    counts = []
    for fault, has_it in faults.items():
        if count := np.count_nonzero(usable & has_it):
            counts.append(f"{count} with {fault}")
            usable &= ~has_it
    return np.flatnonzero(usable), ", ".join(counts)


def _in_order(given: Inputs, columns: dict[str, Any], rows: NDArray[np.intp]) -> Curve:
    """Return some rows as a curve of one band, sorted so that their order is lost."""
    errors = columns.get("dy", np.ones(len(columns["t"])))
    rows = rows[np.argsort(columns["t"][rows], kind="stable")]
    if not np.diff(columns["t"][rows]).all():
        rows = rows[np.lexsort((errors[rows], columns["y"][rows], columns["t"][rows]))]
    clock = Clock.starting_at(given.t, rows[0])
    time = clock.elapsed("t", given.t)[rows]
    if time[-1] <= clock.resolution(0):
        raise ValueError("The baseline is zero: all usable samples have one time t")
    return Curve(
        clock=clock,
        rows=rows,
        time=time,
        value=columns["y"][rows],
        error=errors[rows],
        has_errors=given.dy is not None,
        is_magnitude=bool(given.magnitudes),
        unit=unit_of(given.y),
        band=np.zeros(len(rows), np.int32),
        band_names=None,
    )


def _is_flux(given: Inputs) -> bool:
    return not (given.magnitudes or is_magnitude_unit(unit_of(given.y)))


def _cautions(given: Inputs, curve: Curve) -> Iterator[str]:
    if given.magnitudes is None and not _is_flux(given):
        yield (
            "y is in magnitudes, but the search looks for low values, as astropy does. "
            "Pass magnitudes=True to look for dimmings, or magnitudes=False to go on"
        )
    if given.bands is not None and _is_flux(given) and not curve.is_relative:
        yield (
            "A band's median flux is near or below 0, so each band's level is "
            "subtracted, not divided by: depths are in the unit of y. To get "
            "fractions, add the reference flux"
        )
    if not given.robust and curve.weight.max() > 0.5 and len(curve.rows) > 2:
        yield (
            f"One sample (row {curve.rows[curve.weight.argmax()]}) holds "
            f"{curve.weight.max():.0%} of the weight and will dominate the search: "
            "check its dy, or pass robust=True"
        )
    elif not given.robust:
        is_heavy = curve.error < _TINY_ERROR * rough_median(curve.error)
        if curve.weight[is_heavy].sum() > 0.5:
            yield (
                f"{is_heavy.sum()} samples ({name_rows(curve.rows[is_heavy])}) have such tiny "
                "errors that they will dominate the search, and may make it very slow: check "
                "their dy, or pass robust=True"
            )


def make_curve(
    given: Inputs, only: NDArray[np.intp] | None = None, keep_errors: bool = False
) -> tuple[Curve, list[str]]:
    """Check and clean the caller's arrays, or ``only`` some usable rows of them.

    With ``keep_errors`` even a robust curve has its errors as stated, for a noise model
    to judge. Also return what the caller should be warned of.
    """
    if given.magnitudes not in (None, True, False):
        raise ValueError(
            f"magnitudes must be True, False or None, not {given.magnitudes!r}"
        )
    columns = _columns(given)
    n = len(columns["t"])
    rows, left_out = _usable_rows(_faults(columns, given), n)
    cautions = [f"Left out {n - len(rows)} of {n} rows: {left_out}"] if left_out else []
    rows = rows if only is None else only
    if len(rows) < 2:
        causes = f" ({left_out})" if left_out else ""
        raise ValueError(f"Too few usable samples: {len(rows)} of {n}{causes}")

    curve = _in_order(given, columns, rows)
    if given.bands is not None:
        curve = with_bands(curve, columns["bands"][curve.rows])
    if given.robust:
        curve = (
            replace(curve, is_robust=True)
            if keep_errors
            else with_measured_errors(curve)
        )
    if given.bands is not None:
        curve = levelled(curve, divide=_is_flux(given) and can_divide_by_levels(curve))
    return curve, [*cautions, *_cautions(given, curve)]
