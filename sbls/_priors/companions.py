"""What transits and eclipses are like."""

import math
from typing import NamedTuple

from .._support.mixtures import Mixture
from . import fitted


class Companion(NamedTuple):
    """The prior of one kind of eclipse."""

    share: float  # of all eclipses; judged
    log_depth: Mixture  # as a part of the star's light
    log_period: Mixture  # in days
    log_duration: Mixture  # over that of a central transit of the star
    slope: Mixture
    roundness: Mixture
    shortest: float = 0.0  # period, in days


# Hot Jupiters at 1.2% and 3.5 d, Kepler's small planets at 600 ppm and 8 d, and a broad
# rest. Durations and slopes follow from random impact parameters. A Sun-like star's linear
# limb darkening is 0.6 in visible light (Claret & Bloemen 2011).
PLANET = Companion(
    0.6,
    Mixture(
        (0.35, math.log(0.012), 0.55),
        (0.59, math.log(6e-4), 1.4),
        (0.06, -3.5, 2),
        high=0,
    ),
    Mixture((0.5, math.log(3.5), 0.55), (0.35, math.log(8), 1.4), (0.15, 0.5, 3.5)),
    Mixture((0.8, -0.05, 0.38), (0.2, -0.2, 1.0)),
    Mixture((0.95, 0.12, 0.12), (0.25, 0.7, 0.3), low=0, high=1),
    Mixture((1.0, 0.5, 0.25), low=0, high=1),
)
# The mean and width of each quadratic coefficient, over F to K stars in visible light (ibid.).
LIMB_DARKENING = (0.42, 0.17), (0.23, 0.12)
# Spots and that law leave a folded transit uncertain by this part of its depth. Judged.
MISFIT_OF_A_TRANSIT = 0.003
# The log of the density that a circular orbit needs, over the star's: for the low
# eccentricities of most planets, and the high ones of a quarter (Van Eylen et al. 2019).
LOG_DENSITY_BY_ECCENTRICITY = Mixture((0.75, 0.0, 0.13), (0.25, 0.1, 0.7))
UNSTATED_ERROR_OF_A_STAR = 0.07  # of its radius or mass, as in the TESS Input Catalog
# The fitted stars are those that some catalogues select, so a broad rest is added.
STAR = Companion(
    0.33,
    Mixture(*fitted.STAR_LOG_DEPTH, (0.05, -4.5, 2.0), high=0),
    Mixture(*fitted.STAR_LOG_PERIOD, (0.08, 1.5, 3.0)),
    Mixture(*fitted.STAR_LOG_DURATION),
    Mixture(*fitted.STAR_SLOPE, (0.2, 0.5, 0.6), low=0, high=1),
    Mixture((1.0, 0.3, 0.4), low=0, high=1),
    0.1,  # that of the closest red dwarfs (Soszynski et al. 2015)
)
# A white dwarf or hot subdwarf with a red dwarf. Their periods peak at 8 hours (Nebot
# Gomez-Moran et al. 2011), and shorter ones eclipse more often. Both stars are about a
# fifth of the Sun's size or less. An eclipse may be total, or only graze.
COMPACT = Companion(
    0.02,
    Mixture((0.8, math.log(0.6), 0.6), (0.4, math.log(0.03), 1.5), high=0),
    Mixture((0.75, math.log(0.15), 0.7), (0.25, math.log(0.3), 1.5)),
    Mixture((0.7, -1.3, 0.5), (0.3, -1.8, 1.0)),
    Mixture((1.0, 0.0, 0.2), (1.0, 1.0, 0.4), low=0, high=1),
    Mixture((1.0, 0.0, 0.4), low=0, high=1),
)
# What is left for orbits longer than the data. A quarter of a day is the Sun's at 40 d,
# and giants and discs dim a star for weeks.
SINGLE_SHARE = 1 - PLANET.share - STAR.share - COMPACT.share
LOG_SINGLE_DURATION = Mixture((0.9, math.log(0.25), 1.0), (0.1, math.log(10), 1.5))

# A binary's secondary eclipse over its primary.
SECONDARY_RATIO = Mixture(*fitted.STAR_SECONDARY, low=0, high=1)
# A transit's slope is at least 0.87 of the ratio of the radii, and the limb deepens it by a
# quarter at most. So it is no deeper than this times the square of its slope.
DEPTH_OF_A_SLOPE = 1.7
# Tides make most orbits under 10 d circular (Raghavan et al. 2010). The rest is judged.
ECCENTRIC_SHARE = 0.15
SECONDARY_PHASE = Mixture((0.6, 0.5, 0.02), (0.4, 0.5, 0.15), low=0, high=1)
LOG_WIDTH_RATIO = Mixture((1.0, 0.0, 0.25))
# A tide is the cube of the stars' size over their distance: this factor on that of the
# eclipse's width in cycles, which is about pi cubed. Each term has a mean and a width as
# parts of it. Spots widen those, and add a part of the depth. All judged.
TIDE_OF_A_WIDTH = 35.0
TIDES = {"ellipsoidal": (0.6, 0.5), "reflection": (0.0, 0.15), "asymmetry": (0.0, 0.1)}
LEAST_TIDE = 0.01
SPOTTED_SHARE, SPOTTED_FACTOR, BLOTCHED_SHARE, BLOTCHED_SIZE = 0.17, 4.0, 0.03, 0.33
# Stars in contact eclipse for this part of a cycle, by the geometry of Roche lobes.
WIDEST, WIDEST_SPREAD = 0.16, 0.03

# A compact binary's light, as parts of the star's. The heated face of the cool star gives
# up to a fifth, and is faintest at the primary eclipse. Judged.
COMPACT_LIGHT = {
    "secondary": Mixture((0.6, 0.0, 0.02), (0.4, 0.0, 0.2)),
    "reflection": Mixture((0.4, 0.0, 0.02), (0.6, 0.12, 0.12)),
    "ellipsoidal": Mixture((0.7, 0.0, 0.02), (0.3, 0.0, 0.06)),
    "asymmetry": Mixture((0.8, 0.0, 0.005), (0.2, 0.0, 0.03)),
}
DARK_SHARE = 0.3  # of them, which show none of that light. Judged.
JUPITER = 0.1  # its radius, in the Sun's
# In days: 20 minutes. A search reaches down to this from the periods of its grid.
SHORTEST_ORBIT = 0.014

# Two orbits within this ratio of periods rarely last (Fabrycky et al. 2014).
CLOSEST_ORBITS, SHARE_THAT_LAST = 1.2, 0.01

# A tenth of Kepler's planets have times that vary (Holczer et al. 2016), by these parts of
# a duration. As many are judged to change in depth, by spots or by a neighbour's light.
WANDERING_SHARE, SPREADS_OF_TIMES = 0.1, (0.02, 0.05, 0.12, 0.3, 0.8)
CHANGING_SHARE, SPREADS_OF_DEPTHS = 0.1, (0.03, 0.07, 0.15, 0.35, 0.9)
# Apertures change between quarters and sectors, and with them the depth by about this part,
# even of a planet whose light curve is corrected for that (Van Eylen et al. 2013).
USUAL_DILUTION = 0.03
# Limb darkening makes a transit's mean depth differ by about this part from u to y (Claret
# & Bloemen 2011). This share of the signals that pass for transits are blends whose colour
# shows. Judged.
USUAL_COLOUR, BLENDED_SHARE = 0.08, 0.1
SPREADS_OF_BLENDS = 0.4, 1.0  # of their depths, over the mean
# The share of signals whose depth differs between bands. Then the scatter of its log, and of
# its slope in the log of the wavelength: from a little dilution or limb darkening, to a hot
# star behind a cool one. Judged.
COLOURED_SHARE = 0.3
COLOURS = (0.06, 0), (0.15, 0), (0.4, 0), (1.2, 0), (0.05, 0.7), (0.25, 3.0)
# In microns: Sloan's and Rubin's filters, Johnson's, Gaia's, and ZTF's by their numbers.
WAVELENGTHS = {"u": 0.36, "g": 0.48, "r": 0.62, "i": 0.75, "z": 0.87, "y": 0.97}
WAVELENGTHS |= {"U": 0.36, "B": 0.44, "V": 0.55, "R": 0.65, "I": 0.8}
WAVELENGTHS |= {"BP": 0.51, "G": 0.62, "RP": 0.78}
WAVELENGTHS |= {"1": 0.48, "2": 0.64, "3": 0.79}

# A wave's amplitude falls by one of these from each harmonic to the next: a sinusoid, a
# spotted star, an RR Lyrae star. Its frequency and amplitude are even over 12 and 5 e-folds.
WAVE_DECAYS, WAVE_LOG_RANGES = (0.15, 0.45, 0.65), 12 * 5

# The planets whose completeness is stated: central to nearly grazing, with the ingress of this
# ratio of the radii, which is a Saturn's on the Sun. A convention.
HIGHEST_IMPACT, USUAL_RATIO = 0.9, 0.08
