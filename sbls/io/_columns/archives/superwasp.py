"""SuperWASP, whose TAMFLUX2 is corrected for systematics (Tamuz et al. 2005)."""

from ..layout import Layout, Series, TimeSystem

LAYOUTS = tuple(
    Layout(
        "SuperWASP",
        (Series((time,), ("TAMFLUX2",), ("TAMFLUX2_ERR",)),),
        False,
        TimeSystem(origin, "utc", "HJD"),
        time_unit=unit,
        camera=("IMAGEID",),
        camera_length=3,
    )
    for time, origin, unit in (("HJD", 0, ""), ("TMID", 2453005.5, "s"))
)
