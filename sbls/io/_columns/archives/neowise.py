"""NEOWISE's single exposures."""

from ..._opening.header import MJD
from ..layout import Flag, Layout, Series, TimeSystem


def _wise(band: int) -> Series:
    own = "." * (band - 1) + "[^0]"  # These flags have a character for each band.
    flags = (
        *(Flag(name, pattern=r"0(\.0*)?$") for name in ("qual_frame", "qi_fact")),
        Flag("saa_sep", pattern="-"),
        *(Flag(name, pattern=own) for name in ("cc_flags", "moon_masked")),
    )
    value, error = (
        (f"w{band}{name}", f"w{band}{name}_ep") for name in ("mpro", "sigmpro")
    )
    return Series(("mjd",), value, error, f"W{band}", flags)


# The first id numbers a list that was uploaded.
_IDS = "cntr_01", "object_id", "name"

LAYOUTS = (
    Layout(
        "NEOWISE",
        (_wise(1), _wise(2)),
        True,
        TimeSystem(MJD),
        id=_IDS,
        position=("ra", "dec"),
    ),
)
