"""What the decision asks of a signal."""

from . import fitted

# The log of the prior odds of an eclipse against noise alone: as a star's first signal, as
# a later one, and under a wave. What a signal or a wave leaves is not quite noise, so more
# is asked of the next. Judged, so that about one star in a hundred is called falsely.
ECLIPSE_LOG_ODDS = {"first": -1.0, "later": -3.0, "under a wave": -7.0}
# A known period may be wrong by this part of itself, as one of three digits is.
PLAY_OF_A_KNOWN_PERIOD = 0.005
WAVE_LOG_ODDS = -3.0
# Likewise of many dips at random times, against a planet. Judged: a few in a thousand.
DIPPER_LOG_ODDS = -5.0

# Some eclipses are a wave by another name, more so from the first of these limits to the
# second: those that fill the cycle, and those that are shallow beside their tides.
FILLED_CYCLE, DEPTH_OVER_TIDES = (0.45, 0.6), (0.3, 0.8)
# Eclipses must beat the wave by a margin in the log evidence. It has a base, and a
# further amount in proportion to that likeness.
WAVE_MARGIN = fitted.WAVE_MARGIN

# No model of a binary's spots and tides is exact. So a difference in the log evidence of two
# periods counts fully up to about this width, and far beyond it only by this share.
CALIBRATION = fitted.CALIBRATION

# Noise blurs a transit's edges as a slope of this number over its SNR, or over its samples,
# would. It is the value for which `benchmarks.injections --tuning-half` finds true errors.
BLUNTING = 7.0

# A check fails beyond this many sigma. Tides need more, since spots mimic them.
SIGMAS, SIGMAS_OF_A_TIDE = 3.0, 5.0
# No planet is larger than twice Jupiter, in solar radii. Of a star that is not known, it
# may hide this share of the light, as of an M dwarf. A grazing one hides this part of that.
LARGEST_PLANET, DEEPEST_TRANSIT, GRAZING_PART = 0.22, 0.15, 0.35
DEEPEST_PAIR = 0.03  # Two planets that pass for one binary are no deeper than Jupiters.
V_SHAPED = 0.5  # a slope: the flat bottom is as long as the ingress
# A hot Jupiter's secondary or tide is under this share of the star's light (WASP-18 b's is
# 3.4e-4), and its secondary under this part of its transit.
BRIGHTEST_PLANET, BRIGHTEST_PART = 5e-4, 0.1
# A transit's duration over that of a central one, for any orbit but a very eccentric one.
LONGEST_DURATION = 2.0
# One event should not hold more than this share of the signal, nor should those at gaps.
LARGEST_SHARE = 0.8

# Judged from the stars of Kepler and K2, whose lone dips are mostly false.
GLITCHES_TO_A_SINGLE_EVENT = 3.0
# With so few samples in transit Laplace's method is lost, and a fit counts only where it is
# far better than any box. Judged from Gaia's known planets.
FEW_INSIDE, SHARE_OF_A_FIT_OF_FEW = 6, 0.002

# Those of `_measuring.forecast`, set with `benchmarks.completeness --tuning-half`. First the
# forecast at which half of all planets are found, as a mean and a width over stars. A mean
# is a little under what the prior odds ask. Then the width of the logistic rise about it, and
# the logs of the factors by which its rough share of the prior, and its count of aliases, are
# too high.
FORECAST_NEEDED = {
    context: (-0.5 - ECLIPSE_LOG_ODDS[context], width)
    for context, width in {"first": 1.8, "later": 1.8, "under a wave": 3.0}.items()
}
FORECAST_SCATTER = 1.5
FORECAST_OF_A_FIT, FORECAST_OF_ALIASES = -2.3, -3.0

# With ``skip_quiet``, a star is searched if its log Bayes factor for some dimmed visits is
# over this, set with `benchmarks.quiet --tuning-half`. So is one that scatters this much more
# than its errors, or has too few visits to tell, or so many that a transit may be in the noise.
QUIET_FACTOR, QUIET_SCATTER = 0.25, 3.0
UNSTATED_ERROR = 0.005  # a part of the light: Gaia's for one visit at magnitude 17
FEWEST_TO_SKIP, MOST_TO_SKIP = 15, 200
