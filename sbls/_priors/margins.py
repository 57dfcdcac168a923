"""What the decision asks of a signal."""

from . import fitted

# The log of the prior odds of an eclipse against noise alone, by what was last taken out of
# the star. What a signal or a wave leaves is not quite noise, so more is asked of the next.
# Judged, so that about one star in a hundred is called falsely.
ECLIPSE_LOG_ODDS = {"": -1.0, "eclipse": -3.0, "wave": -7.0}
# A known period may be wrong by this part of itself, as one of three digits is, and its time
# by so many durations. Catalogues also list these multiples of true periods.
PLAY_OF_A_KNOWN_PERIOD, PLAY_OF_A_KNOWN_TIME = 0.005, 2.0
HARMONICS_OF_A_KNOWN_PERIOD = 2, 1 / 2, 3, 1 / 3, 4, 1 / 4, 5, 1 / 5
# Planets are often near a resonance, but not so near that they drift by less than this part
# of a duration, or than so many errors. Even on a short baseline that is rare.
LEAST_DRIFT, ERRORS_OF_DRIFT, MOST_CHANCE_OF_STEP = 0.25, 5.0, 0.05
NEARLY_A_SIGNAL = -4.0  # log odds under a wave, which would be even beside a planet
FEWEST_CYCLES = 3  # of a wave that is the star's own, and not a drift
SNR_WITH_REMAINS = 100.0  # at which a twentieth of a signal, if misfitted, is 5 sigma
# A search leaves out a signal for this multiple of the time between its contacts.
MASK_MARGIN = 1.3
# Under a wave or a binary, a coarse pass is enough where the noise hides any planet of this
# depth: one at 3 d is in transit for this part of the time.
SMALL_PLANET, USUAL_DUTY_CYCLE = 0.003, 0.036
DETECTABLE_SNR = 7.0  # of the weakest transit that a search calls, near Kepler's 7.1
WAVE_LOG_ODDS = -3.0
# Likewise of many dips at random times, against a planet. Judged: a few in a thousand.
DIPPER_LOG_ODDS = -5.0

# Some eclipses are a wave by another name, more so from the first of these limits to the
# second: those that fill the cycle, and those that are shallow beside their tides.
FILLED_CYCLE, DEPTH_OVER_TIDES = (0.45, 0.6), (0.3, 0.8)
# Eclipses must beat the wave by a margin in the log evidence. It has a base, and a
# further amount in proportion to that likeness.
WAVE_MARGIN = fitted.WAVE_MARGIN
# At the highest SNR neither model is exact, to this part of the gain: a tenth of the wave.
MISFIT_OF_A_WAVE = 0.01

# No model of a binary's spots and tides is exact. So a difference in the log evidence of two
# periods counts fully up to about this width, and far beyond it only by this share.
CALIBRATION = fitted.CALIBRATION

# Noise blurs a transit's edges as a slope of this number over its SNR, or over its samples,
# would. It is the value at which the errors hold on the scoreboard's tuning half.
BLUNTING = 7.0

# A check fails beyond this many sigma. Tides need more, since spots mimic them.
SIGMAS, SIGMAS_OF_A_TIDE = 3.0, 5.0
# No planet is larger than twice Jupiter, in solar radii. Of a star that is not known, it
# may hide this share of the light, as of an M dwarf. A grazing one hides this part of that.
LARGEST_PLANET, DEEPEST_TRANSIT, GRAZING_PART = 0.22, 0.15, 0.35
GRAZING_SLOPES = 0.3, 0.6  # between which a transit becomes a grazing one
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
PRICE_OF_A_FREE_EVENT = 1.5  # a time or depth of its own: one in four or five would fit
COLOUR_TO_FAULT_LOG_ODDS = -3.0  # of dips that one band alone shows. Judged.
LONGEST_GLITCH = 2.0  # days: a spacecraft settles sooner, and longer ones grow rare
# A jump has no duration or shape to pay for, and is as common as those glitches.
DIP_TO_STEP_LOG_ODDS = -4.0
# With so few samples in transit Laplace's method is lost, and a fit counts only where it is
# far better than any box. Judged from Gaia's known planets.
FEW_INSIDE, SHARE_OF_A_FIT_OF_FEW = 6, 0.002
# A fit that shrinks the errors to this part shrinks the allowed misfit of deep dips with them,
# so its noise is fitted again even if that gains nothing. Judged.
SHRUNK_ERRORS = 0.6

# Those of `_inference.forecast`, set with `benchmarks.completeness --tuning-half`. First the
# forecast at which half of all planets are found, as a mean and a width over stars. A mean
# is a little under what the prior odds ask. Then the width of the logistic rise about it, and
# the logs of the factors by which its rough share of the prior, and its count of aliases, are
# too high.
FORECAST_NEEDED = {
    context: (-0.5 - ECLIPSE_LOG_ODDS[context], width)
    for context, width in {"": 1.8, "eclipse": 1.8, "wave": 3.0}.items()
}
FORECAST_SCATTER = 1.5
FORECAST_OF_A_FIT, FORECAST_OF_ALIASES = -2.3, -3.0

# With ``skip_quiet``, a star is searched if its log Bayes factor for some dimmed visits is
# over this, set with `benchmarks.quiet --tuning-half`. So is one that scatters this much more
# than its errors, or has too few visits to tell, or so many that a transit may be in the noise.
QUIET_FACTOR, QUIET_SCATTER = 0.25, 3.0
UNSTATED_ERROR = 0.005  # a part of the light: Gaia's for one visit at magnitude 17
FEWEST_TO_SKIP, MOST_TO_SKIP = 15, 200

# A survey's controls. A signal with these odds and events is subtracted before its star is
# scrambled: no scrambled star in the tuning half of `benchmarks.reliability` reaches both.
SURELY_REAL_LOG_ODDS, SURELY_REAL_EVENTS = 30.0, 5
FEWEST_EVENTS_OF_A_PERIOD = 3  # since any two dips line up
# So many more false signals are taken to be above the best that the controls show, which
# bounds the expected share of false ones (Barber & Candes 2015).
UNSEEN_FALSE_SIGNALS = 1.0
