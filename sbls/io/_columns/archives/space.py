"""Kepler, K2 and TESS, and the light curves that others make of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...._support.types import Floats
from ..layout import BKJD, BTJD, Flag, Layout, Lookup, Series, TimeSystem

# Pointing, safe modes, wheel dumps, manual exclusions, and detector or data faults.
# Not 2048 (Kepler) or 512 (TESS), "impulsive outlier", nor the cosmic-ray bits.
# Nor Kepler's 2**15, "no fine point", which lightkurve keeps too: K2 sets it on good data.
_KEPLER_BITS = 1 | 2 | 4 | 8 | 32 | 256 | 1 << 14 | 1 << 16 | 1 << 20
_TESS_BITS = 1 | 2 | 4 | 8 | 16 | 32 | 128 | 1 << 14


def _product(
    name: str, offset: float, flux: str, error: str, *flags: Flag, time: str = "time"
) -> Iterator[Layout]:
    """Yield a product as it is served and, first, as lightkurve passes it on.

    Lightkurve's `flux` is the column that the user chose, and may have flattened.
    """
    for series in (
        Series(("time",), ("flux",), ("flux_err",), flags=flags),
        Series((time,), (flux,), (error,), flags=flags),
    ):
        system = TimeSystem(offset, "tdb", "BJD")
        yield Layout(name, (series,), False, system, signature=(flux, flags[0].column))


def _from_ppm(flux: Floats, error: Floats, _: Lookup) -> tuple[Floats, Floats]:
    return 1 + 1e-6 * flux, 1e-6 * error


def _cdips(aperture: int) -> Layout:
    values = tuple(f"{step}{aperture}" for step in ("PCA", "TFA", "IRM"))
    flags = (Flag(f"IRQ{aperture}", pattern="(?![G0]$)"),)
    series = Series(("TMID_BJD",), values, (f"IRE{aperture}",), flags=flags)
    return Layout("CDIPS", (series,), True, TimeSystem(0, "tdb", "BJD"))


def _without_roll(flux: Floats, error: Floats, column: Lookup) -> tuple[Floats, Floats]:
    roll = column("trposi")
    is_known = np.isfinite(roll)
    return flux - roll + (np.median(roll[is_known]) if is_known.any() else 0), error


_TESS, _KEPLER = Flag("quality", _TESS_BITS), Flag("sap_quality", _KEPLER_BITS)
_K2 = Flag("quality", _KEPLER_BITS)
_QLP = Flag("quality", _TESS_BITS | 1 << 12 | 1 << 30)  # and its own "low precision"
_ELEANOR = Flag("quality", _TESS_BITS | 1 << 17 | 1 << 18)
_TGLC = Flag("TESS_flags", _TESS_BITS), Flag("TGLC_flags")
_TASOC = Flag("pixel_quality", _TESS_BITS), Flag("quality", 1 | 2)

LAYOUTS = (
    *_product("Kepler", BKJD, "pdcsap_flux", "pdcsap_flux_err", _KEPLER),
    *_product("TESS", BTJD, "pdcsap_flux", "pdcsap_flux_err", _TESS),
    *_product("QLP", BTJD, "det_flux", "det_flux_err", _QLP),
    *_product("QLP", BTJD, "kspsap_flux", "kspsap_flux_err", _QLP),
    *_product("TGLC", BTJD, "cal_psf_flux", "", *_TGLC),
    *_product("TGLC", BTJD, "cal_aper_flux", "", *_TGLC),
    *(
        replace(layout, signature=(*layout.signature, "ffiindex"))
        for layout in _product("eleanor", BTJD, "corr_flux", "flux_err", _ELEANOR)
    ),
    *_product("K2SFF", BKJD, "fcor", "", Flag("moving"), time="t"),
    *_product(
        "K2SFF", BKJD, "Corrected Flux", "", Flag("Thrusters On"), time="BJD - 2454833"
    ),
    Layout(
        "EVEREST",
        (
            Series(
                ("time",),
                ("flux",),
                ("flux_err", "fraw_err"),
                flags=(_K2,),
            ),
        ),
        False,
        TimeSystem(BKJD, "tdb", "BJD"),
        signature=("fraw", "cadn"),
    ),
    *(
        Layout(
            "TASOC",
            (series,),
            False,
            TimeSystem(BTJD, "tdb", "BJD"),
            signature=("flux_raw", "pixel_quality"),
        )
        for series in (
            Series(("time",), ("flux",), ("flux_err",), flags=_TASOC),
            Series(
                ("time",), ("flux_corr",), ("flux_corr_err",), "", _TASOC, _from_ppm, ""
            ),
            Series(("time",), ("flux_raw",), ("flux_raw_err",), flags=_TASOC),
        )
    ),
    *map(_cdips, (2, 1, 3)),
    Layout(
        "K2VARCAT",
        (Series(("time",), ("DETFLUX",), ("DETFLUX_ERR",)),),
        False,
        TimeSystem(BKJD, "tdb", "BJD"),
        signature=("APTFLUX",),
    ),
    Layout(
        "K2SC",
        (Series(("time",), ("flux",), ("error",), "", (_K2,), _without_roll),),
        False,
        TimeSystem(BKJD, "tdb", "BJD"),
        signature=("trposi",),
    ),
)
