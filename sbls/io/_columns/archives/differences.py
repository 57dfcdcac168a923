"""Surveys that measure a star on the difference of two images.

The magnitude of a difference has no sign, so that a dip would pass for a brightening.
It is never read as it stands.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...._support.types import Floats
from ..._opening.header import MJD
from ..layout import Flag, Layout, Lookup, Series, TimeSystem

_MICROJANSKY = 23.9  # as an AB magnitude
_SAME_STAR = 1.5  # arcseconds from the source on the reference image
_IDS_OF_PACKETS = "diaObject.diaObjectId", "diaSource.diaObjectId"
_RUBIN_FLAGS = (
    *("psfFlux_flag", "forced_PsfFlux_flag", "invalidPsfFlag"),
    *(
        f"pixelFlags_{fault}"
        for fault in ("bad", "edge", "saturatedCenter", "crCenter")
    ),
)


def _microjanskys(magnitude: Floats) -> Floats:
    return np.asarray(10 ** (0.4 * (_MICROJANSKY - np.clip(magnitude, -50, 200))))


def _with_sign(sign: Floats, magnitude: Floats, error: Floats) -> tuple[Floats, Floats]:
    size = _microjanskys(magnitude)
    return sign * size, size * error * 0.4 * np.log(10)


def _signed_flux(
    prefix: str, magnitude: Floats, error: Floats, column: Lookup
) -> tuple[Floats, Floats]:
    """Give a difference its sign, and add the reference source if every row has it."""
    sign = np.sign(column(f"{prefix}isdiffpos") - 0.5)
    flux, error = _with_sign(sign, magnitude, error)
    reference = column(f"{prefix}magnr")
    is_there = (reference > 0) & ~(column(f"{prefix}distnr") > _SAME_STAR)
    if is_there[np.isfinite(flux)].all():
        flux += _microjanskys(reference)
    return flux, error


def _signed_by_status(
    magnitude: Floats, error: Floats, column: Lookup
) -> tuple[Floats, Floats]:
    is_negative = column("unforced_mag_status", pattern="NEGATIVE")
    return _with_sign(1 - 2 * is_negative, magnitude, error)


def _on_one_zero_point(
    flux: Floats, error: Floats, column: Lookup
) -> tuple[Floats, Floats]:
    scale = _microjanskys(column("zpdiff"))
    return flux * scale, error * scale


def _ztf_alerts(prefix: str) -> Iterator[Layout]:
    """Prefer the whole magnitudes that a broker has worked out."""

    def layout(series: Series, magnitudes: bool) -> Layout:
        return Layout(
            "ZTF alerts",
            (series,),
            magnitudes,
            TimeSystem(MJD),  # A Julian date is told by its size.
            signature=(f"{prefix}isdiffpos",),
            band=(f"{prefix}fid", "filter", "band"),
            id=(f"{prefix}objectId", "oid"),
            position=(f"{prefix}ra", f"{prefix}dec"),
            lists_non_detections=True,
            exposure=30,
        )

    time = f"{prefix}jd", "mjd"
    for value, errors in {
        "magpsf_corr": ("sigmapsf_corr_ext", "sigmapsf_corr"),
        "mag_corr": ("e_mag_corr_ext", "e_mag_corr"),
        "dc_mag": ("dc_sigmag",),
    }.items():
        yield layout(Series(time, (value,), errors), True)
    for value, error in (f"{prefix}magpsf", f"{prefix}sigmapsf"), ("mag", "e_mag"):
        convert = partial(_signed_flux, prefix)
        yield layout(
            Series(time, (value,), (error,), convert=convert, unit="uJy"), False
        )


def _rubin(prefix: str, flux: str) -> Layout:
    times = (prefix + name for name in ("midpointMjdTai", "midPointTai", "expMidptMJD"))
    flags = tuple(Flag(prefix + name) for name in _RUBIN_FLAGS)
    flags += (Flag(f"{prefix}timeWithdrawnMjdTai", is_date=True),)
    return Layout(
        "Rubin",
        (Series(tuple(times), (prefix + flux,), (f"{prefix}{flux}Err",), flags=flags),),
        False,
        TimeSystem(MJD, "tai"),
        band=(f"{prefix}band", "filterName"),
        id=(f"{prefix}diaObjectId", *_IDS_OF_PACKETS, "objectId", "id"),
        position=(f"{prefix}ra", f"{prefix}dec", "coord_ra", "coord_dec"),
    )


LAYOUTS = (
    *(one for prefix in ("", "i:", "ztf_") for one in _ztf_alerts(prefix)),
    *(
        Layout(
            "Lasair",
            (series,),
            False,
            TimeSystem(MJD),
            signature=("unforced_mag_status",),
            band=("filter",),
            exposure=30,
        )
        for series in (
            Series(("MJD",), ("forced_ujy",), ("forced_ujy_error",), unit="uJy"),
            Series(
                ("MJD",),
                ("unforced_mag",),
                ("unforced_mag_error",),
                convert=_signed_by_status,
                unit="uJy",
                undetected=Flag("unforced_mag_status", pattern="LIMIT"),
            ),
        )
    ),
    Layout(
        "ZTF forced photometry",
        (
            Series(
                ("jd",),
                ("forcediffimflux",),
                ("forcediffimfluxunc",),
                # Not 56, a caution, nor 57 and 62, which say that there is no reference source.
                flags=(
                    Flag("infobitssci", -1 << 25),
                    Flag("procstatus", pattern=r".*\b(5[89]|6[01345]|255)\b"),
                ),
                convert=_on_one_zero_point,
                unit="uJy",
            ),
        ),
        False,
        TimeSystem(0),
        signature=("zpdiff",),
        band=("filter",),
        position=("ra", "dec"),
        camera=("rfid",),  # the reference image
        exposure=30,
    ),
    # The flux on the image itself, where the table has it beside that of the difference.
    *(
        _rubin(prefix, flux)
        for prefix in ("", "r:")
        for flux in ("scienceFlux", "psfFlux")
    ),
    Layout(
        "ATLAS",
        # Flux, because a negative flux is written as a negative magnitude.
        (Series(("mjd",), ("uJy",), ("duJy",), flags=(Flag("err"),)),),
        False,
        TimeSystem(MJD),
        band=("F",),
        position=("ra", "dec"),
        exposure=30,
    ),
)
