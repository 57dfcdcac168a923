"""AstroImageJ's table of measurements. Its first target is the star."""

from ..layout import Layout, Series, TimeSystem

_TIMES = {
    "BJD_TDB": TimeSystem(0, "tdb", "BJD"),
    "HJD_UTC": TimeSystem(0, "utc", "HJD"),
    "JD_UTC": TimeSystem(0),
    "J.D.-2400000": TimeSystem(2400000),
}

LAYOUTS = tuple(
    Layout(
        "AstroImageJ",
        (Series((time,), ("rel_flux_T1",), ("rel_flux_err_T1",)),),
        False,
        system,
    )
    for time, system in _TIMES.items()
)
