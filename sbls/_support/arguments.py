"""Turn what callers pass into plain numbers, or say what is wrong with it."""

import operator
from collections.abc import Collection
from typing import Any

import numpy as np
from astropy import units as u
from astropy.time import Time, TimeDelta

from .types import Floats, Mask


def unit_of(values: Any) -> u.UnitBase | None:
    """Return the unit of a quantity or column, if it has one astropy can use."""
    if isinstance(values, TimeDelta):
        return u.day
    if isinstance(values, list | tuple) and values:
        return unit_of(values[0])
    unit = getattr(values, "unit", None)
    is_unit = isinstance(unit, u.UnitBase | u.FunctionUnitBase)
    return unit if is_unit and not isinstance(unit, u.UnrecognizedUnit) else None


def with_unit(values: Any, unit: u.UnitBase | None) -> Any:
    if unit is None:
        return values
    return u.Quantity(np.asarray(values), unit, copy=False, subok=True)


def mask_of(values: Any) -> Mask:
    mask = getattr(values, "mask", False)
    return np.asarray(False if callable(mask) else mask)  # pandas has a method `mask`


def as_floats(name: str, values: Any, unit: u.UnitBase | None) -> Floats:
    """Return values in a unit as float64, with NaN where they are masked.

    As in astropy, plain numbers are taken to be in that unit already.
    """
    if isinstance(values, list | tuple) and unit_of(values) is not None:
        values = u.Quantity(values)
    given, mask = unit_of(values), mask_of(values)
    if isinstance(values, TimeDelta):
        values = values.to_value("jd")
    plain = np.asarray(values)
    if plain.dtype.kind in "mM":
        raise TypeError(
            f"{name} holds NumPy dates or intervals: pass an astropy Time or Quantity"
        )
    try:
        if plain.dtype.kind == "c":
            raise TypeError("it is complex")
        plain = plain.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None
    if mask.any():
        plain = np.where(mask, np.nan, plain)
    if given is None or given == unit:
        return plain
    try:
        return np.asarray(given.to(u.one if unit is None else unit, plain))
    except u.UnitsError:
        expected = "have no unit" if unit is None else f"are in '{unit}'"
        raise u.UnitConversionError(
            f"{name} is in '{given}' but the values it goes with {expected}: "
            "give both in units of the same kind, or both as plain numbers"
        ) from None


def positive_values(name: str, values: Any, unit: u.UnitBase | None) -> Floats:
    """Return one or more positive, finite values as a new 1-d array."""
    array = np.array(as_floats(name, values, unit), ndmin=1, order="C")
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be 1-dimensional and not empty")
    if not (array.min() > 0 and array.max() < np.inf):
        bad = array[~((array > 0) & (array < np.inf))][0]
        raise ValueError(f"{name} must be positive and finite, not {bad}")
    return array


def positive_number(name: str, value: Any, unit: u.UnitBase | None = None) -> float:
    return one_number(name, positive_values(name, value, unit))


def one_number(name: str, values: Floats) -> float:
    if values.size != 1:
        raise ValueError(f"{name} must be one value, not {values.size}")
    if not np.isfinite(values.item()):
        raise ValueError(f"{name} must be finite, not {values.item()}")
    return float(values.item())


def positive_integer(name: str, value: Any) -> int:
    if not hasattr(value, "__index__") or value < 1:
        raise ValueError(f"{name} must be an integer of 1 or more, not {value!r}")
    return operator.index(value)


def choice(name: str, value: str | None, allowed: Collection[str]) -> str:
    """Check an option; None stands for the first one allowed."""
    if value is None:
        return next(iter(allowed))
    if value not in allowed:
        raise ValueError(f"Unknown {name} {value!r}: use one of {list(allowed)}")
    return value


def as_given(values: Any, size: int) -> Any:
    """Return the caller's values as an array of all rows, keeping units and masks."""
    if isinstance(values, Time):
        return _out_of_its_table(values)
    if isinstance(values, TimeDelta):
        return values.to(u.day)
    if isinstance(values, list | tuple) and unit_of(values) is not None:
        return u.Quantity(values)
    array = _out_of_its_table(np.asanyarray(values))
    return array if array.shape == (size,) else np.broadcast_to(array, size, subok=True)


def _out_of_its_table(column: Any) -> Any:
    """Cut a column's ties to a table and its index, which cannot be pickled."""
    info = getattr(column, "info", None)
    if info is None or (info.parent_table is None and not info.indices):
        return column
    column = column.copy()
    column.info.indices = []
    return column
