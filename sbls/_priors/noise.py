"""What is expected of a star's noise. All of it is judged."""

import math

from .._support.mixtures import Mixture

# Minus the log of the prior odds of a term, and of the share of its prior that each
# parameter's error leaves: about a tenth of a range of several e-folds.
PRICE_OF_A_TERM, PRICE_OF_A_PARAMETER = 3.0, 2.0

# The sizes that errors which repeat each night may have, over the white noise.
NIGHTLY_SIZES = 0.03, 0.06, 0.12, 0.25, 0.5, 1.0, 2.0, 4.0
LARGEST_NIGHTLY = 0.03  # of the light: a tenth of the extinction of an airmass

# How much of the typical variance stands in for a sample's own, and the log of the prior
# odds against that.
LEVELLINGS = {0.0: 0.0, 0.3: 1.0, 1.0: 1.5}
# A band's or a night's log scale is Cauchy distributed about the star's, with this width.
SPREAD_OF_SCALES, PRICE_OF_SCALES = 0.2, 2.0

# The share of stars whose noise has each number of degrees of freedom. These ladders span
# what surveys show, in steps that the data can tell apart.
CORES = {
    math.inf: 0.45,
    30.0: 0.09,
    12.0: 0.1,
    7.0: 0.135,
    4.5: 0.2,
    3.0: 0.02,
    2.0: 0.005,
}
# The share with faint outliers, bright ones or both; and how many and how large those are.
OUTLIER_SIDES = {(0, 1): 0.1, (1, 1): 0.04, (1, 0): 0.02}
OUTLIER_SHARES, OUTLIER_SIZES = (0.002, 0.02, 0.15), (3.0, 12.0, 50.0)
# The values of a star that varies with no period are skewed. These are the widths of their
# faint side over their bright side, and the share of such stars.
SKEWS, SKEWED_SHARE = (0.3, 0.6, 1.5, 2.3, 4.0, 8.0), 0.01
# However clean the bright side is, one sample in a thousand may be wild.
WILD = {"dim": 5e-4, "bright": 5e-4, "size": 12.0}

# The share of stars that drop out now and then, by cloud or a lost aperture, and the SNR
# from which the size of a glitch is even in the log.
SHARE_THAT_DROP_OUT, GLITCH_SCALE = 0.02, 50.0
DEEPEST_ARTEFACT = 0.1  # of the light, past which a dip at one hour grows rare
# The days by which a fault that keeps its hour typically moves in a season.
ARTEFACTS_DRIFT = 0.02

# The log of the scale over that which the stated errors predict.
ANY_SCALE = Mixture((1.0, 0.0, 5.0))
NORMAL_SCALE = Mixture((0.55, 0.0, 0.04), (0.3, 0.1, 0.25), (0.15, 0.0, 5.0))
HEAVY_SCALE = Mixture((0.8, -0.05, 0.2), (0.2, 0.0, 5.0))

# Spots, tides and the law of limb darkening change a dip by this part of its depth.
MISFIT = 0.02

# The share of rotating stars on which a spot leaves a dip. Then the log of its depth, over
# the part of the sinusoid that a single spot would cut off, and of its width in cycles. These
# two cover the dips of the spotted stars in the tuning half of `benchmarks.populations`.
SPOT_SHARE = 0.3
SPOT_LOG_DEPTH = Mixture((1.0, -0.3, 0.5))
SPOT_LOG_WIDTH = Mixture((1.0, math.log(0.15), 0.5))
