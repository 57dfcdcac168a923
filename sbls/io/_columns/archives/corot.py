"""CoRoT: the legacy files of 2016, and the earlier ones."""

from ...._support.types import Floats
from ..layout import Flag, Layout, Lookup, Series, TimeSystem

_LEGACY = TimeSystem(2400000, "tt", "BJD")
_EARLIER = TimeSystem(2451545, "utc", "HJD")


def _white(red: Floats, error: Floats, column: Lookup) -> tuple[Floats, Floats]:
    return red + column("GREENFLUX") + column("BLUEFLUX"), error


def _corot(system: TimeSystem, time: str, flux: str, status: str) -> Layout:
    """Its deviations are no errors, and are 0 at the fast cadence."""
    convert = _white if flux == "REDFLUX" else None
    series = Series((time,), (flux,), flags=(Flag(status),), convert=convert)
    return Layout("CoRoT", (series,), False, system)


LAYOUTS = (
    _corot(_LEGACY, "DATEBARTT", "WHITEFLUXSYS", "STATUSSYS"),
    _corot(_LEGACY, "DATEBARTT", "WHITEFLUXFIL", "STATUSFIL"),
    _corot(_LEGACY, "DATEBARTT", "WHITEFLUX", "STATUS"),
    _corot(_LEGACY, "DATEBARREGTT", "FLUXBARREG", "STATUSBARREG"),
    _corot(_EARLIER, "DATEJDHEL", "FLUXHEL", "STATUSHEL"),
    _corot(_EARLIER, "DATEHEL", "WHITEFLUX", "STATUS"),
    _corot(_EARLIER, "DATEHEL", "REDFLUX", "STATUS"),
)
