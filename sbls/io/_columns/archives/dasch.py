"""DASCH, a century of Harvard's photographic plates."""

from ..layout import Layout, Series, TimeSystem

LAYOUTS = (
    Layout(
        "DASCH",
        (Series(("ExposureDate",), ("magcal_magdep",), ("magcal_local_rms",)),),
        True,
        TimeSystem(0, "utc", "HJD"),
    ),
)
