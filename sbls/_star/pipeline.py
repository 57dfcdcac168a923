"""The stages of a search, in order."""

from typing import Any, NamedTuple

from .._candidates.ordered import in_order
from .._candidates.ranking import ranked_peaks
from .._candidates.table import candidate_columns
from .._samples.curve import Curve
from .._samples.robust import for_searching
from .._spectrum.durations import KeplerianDuration, durations_from
from .._spectrum.grids import period_grid
from .._spectrum.power import search
from .._spectrum.settings import checked_settings
from .._support.threads import progress_bar
from .._support.types import Floats
from .options import MARGIN, SearchOptions

# Above this the evidence, which is quadratic, only ranks the peaks of the SNR.
_MOST_SAMPLES_FOR_EVIDENCE = 400


class Findings(NamedTuple):
    columns: dict[str, Any]
    objective: str
    period: Floats
    power: Floats


def run_stages(
    curve: Curve, options: SearchOptions, workers: int, progress: bool
) -> Findings:
    searched = for_searching(curve)
    duration = options.duration or KeplerianDuration(margin=MARGIN)
    limits = options.minimum_period, options.maximum_period
    periods = period_grid(curve, durations_from(duration, curve.clock), *limits, 3, 1)
    is_sparse = len(curve.time) <= _MOST_SAMPLES_FOR_EVIDENCE
    objective = options.objective or ("evidence" if is_sparse else "snr")
    settings = checked_settings(
        searched, periods, duration, objective, None, 1, options.minimum_n_points
    )
    with progress_bar(progress, len(periods), "period") as bar:
        spectrum = search(searched, periods, settings, workers, bar)
    peaks = ranked_peaks(
        searched,
        in_order(periods, spectrum),
        settings,
        options.n_candidates,
        by_probability=options.objective is None,
    )
    return Findings(candidate_columns(curve, peaks), objective, periods, spectrum.power)
