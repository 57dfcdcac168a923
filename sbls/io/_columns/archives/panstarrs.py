"""Pan-STARRS's detections and forced photometry, at the middle of each exposure."""

from ..._opening.header import MJD
from ..layout import Layout, Series, TimeSystem

LAYOUTS = tuple(
    Layout(
        "Pan-STARRS",
        (Series(("obsTime",), (flux,), (f"{flux}Err",)),),
        False,
        TimeSystem(MJD, "tai"),
        band=("filter", "filterID"),
        id=("objID",),
        position=("ra", "dec"),
    )
    for flux in ("psfFlux", "FpsfFlux")
)
