"""Simulated stars of the kinds that defeat a search, for the tests and the scoreboard.

Each returns the keywords that search it, and the kind and period of each of its signals.
Right means those signals, and no others.
"""

import numpy as np

from sbls._models.shape import Shape

from ..noise.stars import red_noise

TOLERANCE = 2e-3  # of a period, as a part of it

SECTOR = np.arange(0, 27, 1 / 48)
SECTOR = SECTOR[abs(SECTOR - 13.5) > 0.6]
SECTORS = np.arange(0, 54, 1 / 48)
SECTORS = SECTORS[SECTORS % 13.5 < 12.6]


def eclipses(t, period, depth, duration, epoch=1.2, slope=0.1, **others):
    shape = Shape(0, depth, epoch, 1 / period, duration / period, slope, **others)
    return shape.dimming(t)


def planet(t, period, depth, duration):
    return eclipses(t, period, depth, duration, 0.37 * period, roundness=0.5)


def nights(rng, n):
    return np.sort(rng.integers(0, 700, n) + rng.uniform(0, 0.25, n))


def star(rng, t, dimming, noise, *periods, kind="transit"):
    given = {"t": t, "y": 1 - (dimming + rng.normal(0, noise, len(t)))}
    return given, [(kind, period) for period in periods]


def young_star(rng):
    t = SECTOR
    angle = 2 * np.pi * t / 0.83 + 0.3 * red_noise(rng, t, 4)
    size = 0.01 * (1 + 0.2 * red_noise(rng, t, 3))
    spots = size * (np.sin(angle) + 0.4 * np.sin(2 * angle + 1))
    return star(rng, t, spots + planet(t, 4.37, 2.5e-3, 0.12), 6e-4, 4.37)


def red_giant(rng):
    t = np.arange(0, 90, 1 / 48)
    granulation = 3e-4 * (red_noise(rng, t, 0.04) + red_noise(rng, t, 0.4))
    return star(rng, t, granulation + planet(t, 9.3, 1.2e-3, 0.5), 1e-4, 9.3)


def ramps_at_gaps(rng):
    t = np.arange(0, 54, 1 / 48)
    t = t[t % 6.75 < 6]
    run, since = (t // 6.75).astype(int), t % 6.75
    after, before = rng.normal(0, 5e-3, (2, 8))[:, run]
    ramps = after * np.exp(-since / 0.2) + before * np.exp((since - 6) / 0.1)
    return star(rng, t, ramps + planet(t, 5.3, 1e-3, 0.13), 5e-4, 5.3)


def nightly_offsets(rng):
    dates = np.sort(rng.choice(120, 60, replace=False))
    t = np.add.outer(dates, np.arange(0, 0.3, 0.006)).ravel()
    levels = rng.normal(0, 0.01, 60).repeat(50)
    return star(rng, t, levels + planet(t, 2.87, 8e-3, 0.1), 3e-3, 2.87)


def one_quiet_sector(rng):
    t = np.concatenate([SECTOR + 28 * k for k in range(3)])
    sigma = np.where(t // 28 == 1, 2e-4, 2e-3)
    return star(rng, t, planet(t, 4.37, 6e-4, 0.12), sigma, 4.37)


def long_transits(rng):
    t = np.arange(0, 280, 1 / 48)
    t = t[t % 31 < 30.4]
    steps = rng.normal(0, 1e-3, 10)[(t // 31).astype(int)]
    return star(rng, t, steps + planet(t, 57.1, 5e-4, 0.65), 3e-4, 57.1)


def brief_orbit_of_an_active_star(rng):
    t = np.arange(0, 27, 1 / 240)
    spots = 3e-3 * red_noise(rng, t, 1.2)
    return star(rng, t, spots + planet(t, 0.31, 5e-4, 0.04), 7e-4, 0.31)


def resonant_pair(rng):
    t, inner = SECTORS, rng.uniform(3, 5)
    outer, epoch = inner * rng.uniform(2.002, 2.004), rng.uniform(0, 3)
    dimming = eclipses(t, inner, 2e-3, 0.1, epoch)
    dimming += eclipses(t, outer, 3e-3, 0.125, epoch + inner / 2)
    return star(rng, t, dimming, 5e-4, inner, outer)


def wandering_times(rng):
    t, period = np.arange(0, 200, 1 / 48), rng.uniform(6, 9)
    late = 0.12 * np.sin(np.rint((t - 1.2) / period) * period / 17 + rng.uniform(0, 6))
    return star(rng, t, eclipses(t - late, period, 2e-3, 0.13), 3e-4, period)


def diluted_sector(rng):
    t, period = SECTORS, rng.uniform(9.5, 11)
    dimming = eclipses(t, period, 6e-3, 0.15, 8.5) * np.where(t < 27, 1, 0.5)
    return star(rng, t, dimming, 4e-4, period)


def white_dwarfs(rng):
    t, period = nights(rng, 500), rng.uniform(0.04, 0.09)
    dimming = eclipses(t, period, 0.7, 0.05 * period, slope=0.2)
    return star(rng, t, dimming, 0.04, period, kind="binary")


def reflection(rng):
    t, period = nights(rng, 400), rng.uniform(0.105, 0.2)
    dimming = eclipses(t, period, 0.4, 0.06 * period, slope=0.6, reflection=0.12)
    return star(rng, t, dimming, 0.015, period, kind="binary")


def deep_eclipses_on_strong_tides(rng):
    t, period = np.arange(0, 33, 1 / 49), rng.uniform(2, 4)
    light = {"secondary": 0.07, "ellipsoidal": 0.02, "roundness": 0.7}
    dimming = eclipses(t, period, 0.55, 0.09 * period, slope=0.7, **light)
    return star(rng, t, dimming, 5e-5, period, kind="binary")


def many_modes(rng):
    t = SECTORS
    modes = rng.uniform(1, 20, 14)[:, None] * 2 * np.pi * t + rng.uniform(0, 7, (14, 1))
    return star(rng, t, rng.exponential(1e-3, 14) @ np.sin(modes), 1e-4)


def dips_at_random_times(rng):
    t = nights(rng, 350)
    dips = rng.uniform(0.2, 0.7, len(t)) * (rng.random(len(t)) < 0.07)
    return star(rng, t, dips, 0.04)


def planet_beside_a_spot_that_sets(rng):
    t = np.arange(0, 27, 1 / 48)
    facing = np.maximum(np.cos(2 * np.pi * t / 1.3) + 0.8, 0)
    spot = 0.01 * facing * (1 + 0.3 * np.sin(t / 5 + rng.uniform(0, 7)))
    transits = 1e-3 * ((t - rng.uniform(0, 3.17)) % 3.17 < 0.11)
    return star(rng, t, spot + transits, 7e-4, 3.17)


def seven_planets(rng):
    t = np.arange(0, 80, 1 / 48)
    periods = 1.5 * np.cumprod(rng.uniform(1.35, 1.65, 7)) / 1.4
    dimming = sum(
        eclipses(t, x, rng.uniform(1e-3, 2e-3), 0.07 * np.cbrt(x), rng.uniform(0, x))
        for x in periods
    )
    return star(rng, t, dimming, 4e-4, *periods)


def rows_twice(rng):
    given, _ = star(rng, SECTOR, 0, 5e-4)
    return {name: np.tile(column, 2) for name, column in given.items()}, []


def two_reductions(rng):
    """They share the photons, and differ a little in their apertures and clocks."""
    given, _ = star(rng, SECTORS, 0, 5e-4)
    other, _ = star(rng, SECTORS + rng.uniform(0, 2e-5), 1 - given["y"], 1e-4)
    return {name: np.append(given[name], other[name]) for name in given}, []


def zeroed_frames(rng):
    t, period = SECTORS, rng.uniform(3, 8)
    given, wanted = star(rng, t, planet(t, period, 2e-3, 0.12), 8e-4, period)
    is_zeroed = (t % 27 < rng.uniform(0.2, 0.8)) | (rng.random(len(t)) < 2e-3)
    return {"t": t, "y": 5000 * given["y"] * ~is_zeroed, "dy": 4.0}, wanted


def seasons(rng, n, years=3):
    """Return nights in the part of each year when the star is up, and its hour angles."""
    dates = rng.integers(0, years, n) * 365 + rng.integers(0, 240, n)
    t = np.sort(dates + rng.uniform(-0.15, 0.15, n))
    return t, 2 * np.pi * ((t / 0.99726957 + 0.17) % 1 - 0.5)


def in_magnitudes(t, values, error, **more):
    return {"t": t, "y": 15 + values, "dy": error, "magnitudes": True, **more}


def rounded(rng):
    t, _ = seasons(rng, rng.integers(60, 200), 5)
    values = rng.normal(rng.uniform(0, 0.01), 0.003, len(t)).round(2)
    return in_magnitudes(t, values, 0.003), []


def saturated(rng):
    t, _ = seasons(rng, 300)
    flux = rng.normal(1, 0.01, len(t))
    return {"t": t, "y": flux.clip(max=rng.uniform(0.992, 1)), "dy": 0.01}, []


def airmass(rng):
    t, angle = seasons(rng, 300)
    extinction = rng.uniform(0.02, 0.06) / np.maximum(0.3 + 0.7 * np.cos(angle), 0.3)
    return in_magnitudes(t, rng.normal(extinction, 0.01), 0.01), []


def outbursts(rng):
    t, brighter = SECTOR, np.zeros(len(SECTOR))
    for start in np.cumsum(rng.uniform(4, 8, 5)):
        times = start + np.cumsum([0, 0.25, rng.uniform(0.3, 0.8), rng.uniform(1, 2)])
        brighter += np.interp(t, times, [0, 1, 1, 0]) * rng.uniform(2, 3.5)
    return in_magnitudes(t, rng.normal(-brighter, 0.03), 0.03), []


def deep_drilling(rng):
    (sparse, _), period = seasons(rng, 600, 5), rng.uniform(1.1, 2.5)
    dense = np.add.outer(
        rng.integers(400, 560) + np.arange(2), np.linspace(0, 0.27, 380)
    )
    drifts = 0.03 * np.sin(
        dense * rng.uniform(6, 16, (2, 1)) + rng.uniform(0, 7, (2, 1))
    )
    t = np.append(sparse, dense)
    values = np.append(0 * sparse, drifts) + planet(t, period, 0.07, 0.06)
    bands = np.append(rng.choice(["g", "r"], len(sparse)), ["r"] * dense.size)
    given = in_magnitudes(t, rng.normal(values, 0.012), 0.012, bands=bands)
    return given, [("transit", period)]


def long_dimming(rng):
    t, _ = seasons(rng, 1800, 5)
    middle, length = 730 + rng.uniform(50, 190), rng.uniform(15, 45)
    dimming = eclipses(t, 9999, 0.3, length, middle, slope=rng.uniform(0.1, 0.5))
    return star(rng, t, dimming, 0.01)[0] | {"dy": 0.01}, [("single event", None)]


def step_between_gaps(rng):
    t, period = SECTORS, rng.uniform(3, 8)
    jumps = sum(rng.normal(0, 3e-3) * (t > when) for when in rng.uniform(2, 52, 2))
    return star(rng, t, jumps + planet(t, period, 1e-3, 0.12), 5e-4, period)


def scattered_light(rng):
    t, period = SECTORS, rng.uniform(3, 8)
    glow = np.exp(-abs(t % 13.5 - rng.uniform(1, 11)) / 0.5) * (
        1 + 0.5 * red_noise(rng, t, 0.04)
    )
    return star(rng, t, planet(t, period, 1e-3, 0.12) - 0.01 * glow, 5e-4, period)


def in_bands(rng, t, period, duration, bands, band):
    """``bands`` has each filter's depth and error. The eclipse is a planet's in shape."""
    depth, error = np.array(list(bands.values()))[band].T
    dimming = depth * eclipses(t, period, 1, duration, rng.uniform(0, period), 0.15)
    names = np.array(list(bands))[band]
    return {"t": t, "y": rng.normal(1 - dimming, error), "dy": error, "bands": names}


def blue_eclipse(rng):
    """A white dwarf behind a red dwarf, in ten years of Rubin."""
    (t, _), period = seasons(rng, 800, 10), rng.uniform(0.3, 0.8)
    depths, errors = (0.85, 0.6, 0.25, 0.1, 0.04, 0.02), (40, 15, 12, 12, 15, 30)
    bands = {x: (a, b / 1e3) for x, a, b in zip("ugrizy", depths, errors, strict=True)}
    band = rng.choice(6, len(t), p=[0.08, 0.1, 0.22, 0.21, 0.19, 0.2])
    return in_bands(rng, t, period, 12 / 1440, bands, band), [("binary", period)]


def _in_gaias_bands(rng, depths):
    period, t = rng.uniform(1.2, 2.2), np.sort(rng.uniform(0, 1800, 122))
    t = np.add.outer(t, [0, 3e-4, 4e-4]).ravel()
    bands = dict(
        zip(
            ("G", "BP", "RP"),
            zip(depths, (1e-3, 3e-3, 2.5e-3), strict=True),
            strict=True,
        )
    )
    return in_bands(
        rng, t, period, 0.075 * period, bands, np.arange(len(t)) % 3
    ), period


def red_blend(rng):
    given, period = _in_gaias_bands(rng, (0.017, 0.004, 0.03))
    return given, [("binary", period)]


def grey_planet(rng):
    given, period = _in_gaias_bands(rng, (0.017, 0.017, 0.017))
    return given, [("transit", period)]


def white_dwarf_planet(rng):
    (t, _), period = seasons(rng, 1800, 6), rng.uniform(0.8, 1.6)
    dimming = eclipses(t, period, 0.55, 6 / 1440, rng.uniform(0, period), 0.5)
    return star(rng, t, dimming, 0.03)[0] | {"dy": 0.03}, [(None, period)]


STARS = [
    young_star,
    red_giant,
    ramps_at_gaps,
    nightly_offsets,
    one_quiet_sector,
    long_transits,
    brief_orbit_of_an_active_star,
    resonant_pair,
    wandering_times,
    diluted_sector,
    white_dwarfs,
    reflection,
    deep_eclipses_on_strong_tides,
    many_modes,
    dips_at_random_times,
    planet_beside_a_spot_that_sets,
    seven_planets,
    rows_twice,
    two_reductions,
    zeroed_frames,
    rounded,
    saturated,
    airmass,
    outbursts,
    deep_drilling,
    long_dimming,
    step_between_gaps,
    scattered_light,
    blue_eclipse,
    red_blend,
    grey_planet,
    white_dwarf_planet,
]
