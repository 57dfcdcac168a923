"""Say when a reading has lost so much that it may be the wrong one, and what to do."""

from collections import Counter

from ..._samples.repeats import REPEATED
from ..._samples.strays import STRAY
from ..._samples.zeros import ZEROED
from .._columns.guess import option
from .light_curve import LightCurve, reading_of

_WAYS_OUT = {
    "with no id": f"name another id with {option('id')}, or use split=False (--one-object)",
    "with no time": f"name another column with {option('time')}",
    "with no value": f"name another column with {option('value')}",
    **dict.fromkeys(
        ("upper limits", "non-detections"),
        f"if there is a column of forced flux, name it with {option('value')}",
    ),
    ZEROED: "add a constant to the values, if those were measured",
    "with no usable error": "search without errors with error='' (--error-column '')",
    "with no band": "search without bands with band='' (--band-column '')",
}
_MOST_STRAYS_NAMED = 3


def way_out(dropped: dict[str, int]) -> str:
    """Return advice on the commonest reason for dropping rows."""
    reason = max(dropped, key=dropped.__getitem__)
    return _WAYS_OUT.get(reason, "to keep flagged rows, remove that column")


def cautions_about(curves: list[LightCurve]) -> list[str]:
    cautions = [
        f"left out {count} {reason}"
        for curve in curves
        for reason, count in curve.dropped.items()
        if reason.startswith(STRAY)
    ][:_MOST_STRAYS_NAMED]
    cautions += reading_of(curves[0]).cautions if curves else ()
    dropped = sum((Counter(curve.dropped) for curve in curves), Counter[str]())
    del dropped[REPEATED]  # Nothing is lost with them.
    kept = sum(map(len, curves))
    if dropped.total() > kept:
        counts = ", ".join(
            f"{count} {reason}" for reason, count in dropped.most_common(3)
        )
        cautions.append(
            f"only {kept} of {kept + dropped.total()} samples can be used ({counts}): "
            f"{way_out(dropped)}"
        )
    return cautions
