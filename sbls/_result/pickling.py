"""A result as plain data, so that its pickle names no private class."""

from dataclasses import fields
from typing import Any

from .._models.shape import Shape
from .._models.wave import Wave
from .._samples.clock import Clock
from .._samples.curve import Curve
from .._star.inputs import Star
from .findings import Findings

_FORMAT = 2


def _fields_of(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def _plain_curve(curve: Curve) -> dict[str, Any]:
    return _fields_of(curve) | {"clock": (curve.clock.origin, curve.clock.unit)}


def _curve(plain: dict[str, Any]) -> Curve:
    parts: dict[str, Any] = plain | {"clock": Clock(*plain["clock"])}
    return Curve(**parts)


def as_plain_data(star: Star, findings: Findings) -> dict[str, Any]:
    """Return a result's state in Python's, NumPy's and astropy's own types."""
    return {
        "format": _FORMAT,
        "star": _fields_of(star) | {"curve": _plain_curve(star.curve)},
        "findings": findings._asdict()
        | {
            "flat": _plain_curve(findings.flat),
            "shapes": [shape._asdict() for shape in findings.shapes],
            "wave": findings.wave and findings.wave._asdict(),
        },
    }


def from_plain_data(state: dict[str, Any]) -> tuple[Star, Findings]:
    """Undo `as_plain_data`."""
    if "format" not in state:  # Version 0.2 pickled the objects themselves.
        return state["_star"], state["_findings"]
    if state["format"] > _FORMAT:
        raise ValueError("This result was pickled by a later sbls: upgrade to open it")
    star, findings = state["star"], state["findings"]
    objects = {
        "flat": _curve(findings["flat"]),
        "shapes": [Shape(**shape) for shape in findings["shapes"]],
        "wave": findings["wave"] and Wave(**findings["wave"]),
    }
    return Star(**star | {"curve": _curve(star["curve"])}), Findings(
        **findings | objects
    )
