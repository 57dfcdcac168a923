"""Say what was found."""

import math
from typing import Any

from .._samples.level import Level

_TIMES = (
    *("once", "twice", "three times", "four times", "five times"),
    *("six times", "seven times", "eight times", "nine times"),
)
_NAMES = {"transit": "a transit", "binary": "an eclipsing binary"}


def depth_in_words(depth: float, level: Level) -> str:
    if level.magnitude:
        depth /= level.magnitude
        return f"{depth:.3g} mag" if abs(depth) >= 0.01 else f"{1e3 * depth:.3g} mmag"
    if not level.flux:
        return f"{depth:.3g}"
    depth /= level.flux
    return f"{100 * depth:.3g}%" if abs(depth) >= 9.995e-4 else f"{1e6 * depth:.0f} ppm"


def _with_error(value: float, error: float) -> str:
    digits = min(max(-math.floor(math.log10(error + 1e-12)), 0), 9)
    return f"{value:.{digits}f} +/- {error:.{digits}f}"


def _chance(probability: float) -> str:
    return "over 0.99" if probability > 0.99 else f"{probability:.2f}"


def _signal(row: dict[str, Any], level: Level) -> str:
    depth = depth_in_words(row["depth"], level)
    if row["kind"] == "none":
        where = f"no transit of the known planet at {row['period']:.7g} d"
        if not row["depth_limit"] < math.inf:
            return f"{where}: no sample falls in one"
        limit = depth_in_words(row["depth_limit"], level)
        return f"{where}: the data rule out a depth over {limit}, at 3 sigma"
    sure = f"at {row['significance']:.1f} sigma"
    if row["kind"] == "single event" and row["known"]:
        return f"one transit {depth} deep of the known planet at {row['period']:.4g} d, {sure}"
    if row["kind"] == "single event":
        found = f"a single event {depth} deep at time {row['transit_time']:.3f}, {sure}"
        if row["period_err"] < math.inf:
            return f"{found}; its period is not measured"
        return f"{found}; its period is not measured, but is at least {row['period']:.3g} d"
    if row["kind"] == "binary" and row["secondary"]:
        depth += f" and {depth_in_words(row['secondary_depth'], level)}"
    period = _with_error(row["period"], row["period_err"])
    name = _NAMES[row["kind"]] + (", as known," if row["known"] else "")
    found = (
        f"{name} {depth} deep with a period of {period} d, {sure}; "
        f"the probability of that period is {_chance(row['probability'])}"
    )
    if row["timing_scatter"] > 0:
        found += f"; its times vary by about {1440 * row['timing_scatter']:.0f} minutes"
    return found


def verdict_lines(
    kind: str,
    rows: list[dict[str, Any]],
    wave: tuple[float, float] | None,
    level: Level,
) -> list[str]:
    """Return a sentence for each signal, or one that says there is none."""
    if rows and rows[0]["skipped"]:
        return ["Skipped as quiet: no samples are dimmed enough to be in transit."]
    signals = [
        f"{'Found' if k == 1 else 'Also found'} {_signal(row, level)}."
        for k, row in enumerate(rows, 1)
        if row["signal"] == k and (row["known"] or kind not in ("none", "variable"))
    ]
    if kind == "variable" and wave:
        return [
            *signals,
            f"Found a variable star and no eclipse: a smooth wave of "
            f"{depth_in_words(wave[1], level)} with a period of {wave[0]:.6g} d.",
        ]
    if kind == "none" and not signals:
        best = (
            f"the best candidate, at {rows[0]['period']:.6g} d, has a probability of "
            f"{rows[0]['probability']:.2f}"
            if rows
            else "no dimming has enough samples at any period"
        )
        return [f"Found nothing that noise and outliers do not explain: {best}."]
    return signals


def sensitivity_line(
    low: float, high: float, depth: float, share: float, level: Level
) -> str:
    periods = f"with a period of {low:.3g} to {high:.3g} d"
    if not (count := min(round(10 * share), 9)):
        return f"The samples are so few that even a deep transit {periods} would be missed."
    line = (
        f"A transit {depth_in_words(float(f'{depth:.2g}'), level)} deep {periods} would have "
        f"been found about {_TIMES[count - 1]} in ten"
    )
    return line + ("." if count == 9 else "; the others fall between the samples.")


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def noise_lines(
    terms: list[str], white: list[str] | None, failures: tuple[str, ...]
) -> list[str]:
    """Say which terms the noise model has. A result of version 0.2 has only a trend."""
    if white is None:
        return [f"Removed {' and '.join(terms) or 'no trend'}."]
    own = f"white noise with {_listed(white)}" if white else "white noise"
    failed = [
        f"The fit of {one} failed, so the noise model lacks it." for one in failures
    ]
    return [*failed, f"Noise model: {'; '.join([own, *terms])}."]
