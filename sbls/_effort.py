"""Limits that only save time. Each does more work if it is larger.

No answer should depend on them: ``python -m benchmarks.scoreboard --effort 2`` doubles them
all. A *gain* is a log likelihood ratio to noise alone.
"""

# What is searched.
SIGNALS = 20  # on one star, unless the caller sets a limit
NUISANCES = 3  # waves, glitches and the like that are taken out of one star
STRONG_GAIN = 30.0  # a log Bayes factor that is beyond doubt
HIDDEN_GAIN = 500.0  # that of a planet which its own harmonics could hide
FOLDED_VISITS = 120  # on which the smoothest folds are sought
PERIODS_OF_A_LATER_SIGNAL = 0.35  # that are searched exactly, over those of a first
TOPS = 100  # of smooth peaks that are searched exactly, on a short light curve
# In normal noise, a transit with the SNR of a detection has none of the dimmest 2% of the
# samples once in a thousand times at most, however many it holds.
FEWEST_ANCHORS, SHARE_OF_ANCHORS = 3, 0.02
# Anchors rank aliases roughly, so their periods get a larger share of the exact search.
ANCHORED_OVER_FOLDED = 8
LONG_BOXES = 24  # periods at which one is sought, if red noise may have hidden it

# Which leads are fitted.
PEAKS = 16  # of a periodogram, whose boxes are summed
# The leads that are always fitted: for a first signal, and for a later one.
LEADS, LATER_LEADS = 5, 2
SAMPLES_FITTED = 6000  # over all the leads, and again for each term of the noise
SAMPLES_FITTED_BESIDE_A_STRONG_LEAD = 1500
LEADS_OF_A_QUIET_STAR = 8
# Minus the log Bayes factor of the boxes of a peak, and of all before any is refined.
FAINTEST_LATER_LEAD, FAINTEST_LATER_SEARCH = 4.0, 5.0
ALIASES = 100  # of one signal, which differ in the cycles that a gap holds

# How far behind the best an option is pursued, as a part of the best gain.
BEHIND_FOR_ALL_MODELS, BEHIND_FOR_OTHER_NOISE = 0.3, 0.4
BEHIND_FOR_A_FULL_FIT = 0.7
SLACK = 12.0  # a further gain, for all models

# When noise is fitted again round a signal.
REFITS = 3
BEHIND_THE_NOISE, BEHIND_A_RIVAL = 5.0, 100.0  # in the log evidence

# Boxes are summed for a planet on so many samples, or so many inside a strong signal.
SAMPLES_SUMMED, SAMPLES_SUMMED_INSIDE = 1500, 15
PERIODS_SUMMED_IN_A_PEAK, OTHER_PERIODS_SUMMED = 12, 200

# The deepest dips, as parts of the light, that are tried as two planets, or as events that
# differ. Then the widest of those, in cycles.
DEEPEST_PAIR, DEEPEST_TO_VARY, WIDEST_TO_VARY = 0.03, 0.1, 0.2
LONGEST_COMPACT_ORBIT = 3.0  # days
FRACTIONS, WANDERING_FRACTIONS = 6, 12  # of a period, that are tried
WANDERING_EVENTS = 400
