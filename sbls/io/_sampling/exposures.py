"""How long each sample's exposure was, which matters for eclipses of minutes."""

import numpy as np

from ..._support.types import Floats
from .._columns.layout import Layout
from .._opening.raw import RawColumn, RawTable

_COLUMNS = "exptime", "exposure_time", "exp_time", "exposure", "exp"
_SECONDS = {"": 1, "s": 1, "sec": 1, "seconds": 1, "min": 60, "h": 3600, "d": 86400}
# In seconds, by the first word of an archive's name. ASAS-SN adds three exposures of 90.
_USUAL = {
    "ZTF": 30,
    "Lasair": 30,
    "Rubin": 30,
    "ATLAS": 30,
    "Catalina": 30,
    "SuperWASP": 30,
}
_USUAL |= {"ASAS-SN": 270, "Gaia": 40}
# A shorter value is probably not in seconds, and a longer one is a frame's number.
_PLAUSIBLE = 1, 7200


def exposures_in(table: RawTable, layout: Layout, time: RawColumn) -> Floats | None:
    """Return each row's in days, or 0 where it is not known."""
    usual, column = _USUAL.get(layout.archive.split(" ")[0], 0), table.find(*_COLUMNS)
    is_stated = column and column.values.dtype.kind in "fiu" and column.unit in _SECONDS
    if not (column and is_stated and len(column.values) == len(time.values)):
        return np.broadcast_to(usual / 86400, len(time.values)) if usual else None
    seconds = table.numbers(column, time).values * _SECONDS[column.unit]
    is_plausible = (seconds >= _PLAUSIBLE[0]) & (seconds <= _PLAUSIBLE[1])
    # Numbers of frames are all different, and exposures are not.
    is_plausible &= 2 * len(np.unique(seconds)) < len(seconds)
    return np.where(is_plausible, seconds, usual) / 86400
