"""Surveys from the ground that publish whole magnitudes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...._support.types import Floats
from ..._opening.header import MJD
from ..layout import Flag, Layout, Lookup, Series, TimeSystem

_NOT_GOOD = "(?!G$)"
# Observers give no error for an estimate by eye, and not always for a camera's.
_UNSTATED_ERROR = 0.2


def _ztf(time: str, offset: float) -> Layout:
    is_heliocentric = time.startswith("h")  # and then the middle of the exposure
    return Layout(
        "ZTF",
        (Series((time,), ("mag",), ("magerr",), flags=(Flag("catflags"),)),),
        True,
        TimeSystem(offset, "utc", "HJD" if is_heliocentric else "JD"),
        signature=("catflags",),
        band=("filtercode", "filterid", "fid"),
        id=("oid", "objectid"),
        position=("ra", "dec"),
        exposure=0 if is_heliocentric else 30,
    )


def _asas_sn(*signature: str) -> Layout:
    flags = (Flag("quality", pattern=_NOT_GOOD),)
    return Layout(
        "ASAS-SN",
        (Series(("hjd", "jd"), ("mag",), ("mag_err", "mag error"), flags=flags),),
        True,
        TimeSystem(0, "utc", "HJD"),
        signature=signature,
        band=("filter", "phot_filter"),
        id=("asas_sn_id",),
        camera=("camera",),
    )


def _hat() -> Iterator[Layout]:
    """Take the aperture that the header calls best, as corrected as it comes."""
    layouts = {
        aperture: Layout(
            "HAT",
            (
                Series(
                    ("bjd",),
                    tuple(
                        f"{step}_{aperture}" for step in ("atf", "aep", "arm", "aim")
                    ),
                    (f"aie_{aperture}",),
                    flags=(Flag(f"aiq_{aperture}", pattern=_NOT_GOOD),),
                ),
            ),
            True,
            TimeSystem(0, "tdb", "BJD"),
            band=("flt",),
            camera=("stf",),
            field=("fld",),
        )
        for aperture in ("001", "000", "002")
    }
    for aperture, layout in layouts.items():
        yield replace(layout, keyword=("LCBESTAPERTURE", rf'"ap": \["{aperture}'))
    yield from layouts.values()


def _with_usual_errors(
    value: Floats, error: Floats, _: Lookup
) -> tuple[Floats, Floats]:
    return value, np.where(error > 0, error, _UNSTATED_ERROR)


def _aavso(observer: str) -> Layout:
    """Its names for one star vary from row to row, so they are no ids."""
    series = Series(
        ("JD",),
        ("Magnitude", "mag"),
        ("Uncertainty", "uncert"),
        flags=(Flag("Validation Flag", pattern="T$"), Flag("fainterThan")),
        convert=_with_usual_errors,
    )
    return Layout(
        "AAVSO", (series,), True, TimeSystem(0), ("Band",), signature=(observer,)
    )


LAYOUTS = (
    _ztf("hjd", 0),
    _ztf("hmjd", MJD),
    _ztf("mjd", MJD),
    _asas_sn("camera"),
    _asas_sn("limit", "fwhm"),
    Layout(
        "Catalina",
        (Series(("mjd",), ("mag",), ("magerr",)),),
        True,
        TimeSystem(MJD),
        signature=("blend",),
        id=("MasterID", "ID"),
        position=("ra", "dec"),
    ),
    Layout(
        "OGLE",
        (Series(("col1",), ("col2",), ("col3",)),),
        True,
        TimeSystem(2450000, "utc", "HJD"),
        file_name=r"(?i)^OGLE[-_]",
    ),
    *_hat(),
    _aavso("Observer Code"),
    _aavso("obsAffil"),
)
