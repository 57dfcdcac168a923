"""What each archive's columns mean. To support another, add it to `_ARCHIVES`.

A flag is listed only if it reports on the instrument. One that marks outliers in
brightness would remove the transits.
"""

import re
from collections.abc import Iterator

from ._layout import BKJD, BTJD, MJD, Flag, Layout, Series, TimeSystem
from ._raw import RawTable

# None of Gaia's flags is used. Its variability flags mark outliers, and its photometric
# ones are set on samples in the transits of known candidates.
_GAIA_TIME = TimeSystem(2455197.5, "tcb", "BJD")


def _gaia_by_visit(quantity: str) -> Layout:
    def series(band: str, prefix: str, time: str) -> Series:
        value = f"{prefix}_{quantity}"
        return Series((time, "g_transit_time"), (value,), (f"{value}_error",), band)

    bands = (
        series("G", "g_transit", "g_transit_time"),
        series("BP", "bp", "bp_obs_time"),
        series("RP", "rp", "rp_obs_time"),
    )
    return Layout("Gaia DR3", bands, quantity == "mag", _GAIA_TIME, id=("source_id",))


def _ztf(time: str, offset: float) -> Layout:
    return Layout(
        "ZTF",
        (Series((time,), ("mag",), ("magerr",), flags=(Flag("catflags"),)),),
        True,
        TimeSystem(offset, "utc", "HJD" if time.startswith("h") else "JD"),
        signature=("catflags",),
        band=("filtercode", "filterid", "fid"),
        id=("oid", "objectid"),
        position=("ra", "dec"),
    )


def _asas_sn(*signature: str) -> Layout:
    flags = (Flag("quality", words=("B",)),)
    return Layout(
        "ASAS-SN",
        (Series(("hjd", "jd"), ("mag",), ("mag_err", "mag error"), flags=flags),),
        True,
        TimeSystem(0, "utc", "HJD"),
        signature=signature,
        band=("filter", "phot_filter"),
        id=("asas_sn_id",),
    )


def _space_telescope(
    name: str, offset: float, quality: str, bits: int
) -> Iterator[Layout]:
    # Lightkurve's `flux` is the column that the user chose, and may have flattened.
    for flux in "flux", "pdcsap_flux":
        series = Series(
            ("time",), (flux,), (f"{flux}_err",), "", (Flag(quality, bits),)
        )
        system = TimeSystem(offset, "tdb", "BJD")
        yield Layout(name, (series,), False, system, signature=(quality, "pdcsap_flux"))


_ARCHIVES = (
    _gaia_by_visit("flux"),
    _gaia_by_visit("mag"),
    Layout(
        "Gaia DR3",
        (Series(("time",), ("flux",), ("flux_error",)),),
        False,
        _GAIA_TIME,
        signature=("transit_id", "band"),
        band=("band",),
        id=("source_id",),
    ),
    Layout(
        "Gaia Alerts",
        (Series(("JD(TCB)",), ("averagemag",)),),
        True,
        TimeSystem(0, "tcb", "BJD"),
    ),
    _ztf("hjd", 0),
    _ztf("hmjd", MJD),
    _ztf("mjd", MJD),
    _asas_sn("camera"),
    _asas_sn("limit", "fwhm"),
    Layout(
        "ATLAS",
        # Flux, because a negative flux is written as a negative magnitude.
        (Series(("mjd",), ("uJy",), ("duJy",), flags=(Flag("err"),)),),
        False,
        TimeSystem(MJD + 15 / 86400),  # The MJD is the start of a 30 s exposure.
        band=("F",),
        position=("ra", "dec"),
    ),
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
    Layout(
        "Hipparcos",
        # The lowest bits only say which of the two consortia reduced the sample.
        (
            Series(
                ("bjd",),
                ("magnitude",),
                ("magnitude_uncertainty",),
                flags=(Flag("data_quality_flag", ~0b111),),
            ),
        ),
        True,
        TimeSystem(0, "tt", "BJD"),
        signature=("data_quality_flag",),
    ),
    # Pointing, safe modes, wheel dumps, manual exclusions, and detector or data faults.
    # Not 2048 (Kepler) or 512 (TESS), "impulsive outlier", nor the cosmic-ray bits.
    *_space_telescope(
        "Kepler",
        BKJD,
        "sap_quality",
        1 | 2 | 4 | 8 | 32 | 256 | 1 << 14 | 1 << 15 | 1 << 16 | 1 << 20,
    ),
    *_space_telescope("TESS", BTJD, "quality", 1 | 2 | 4 | 8 | 16 | 32 | 128 | 1 << 14),
)


def recognise(table: RawTable) -> Layout | None:
    """Return the layout of the first archive whose columns the table has."""
    for layout in _ARCHIVES:
        series = layout.series[0]
        wanted = [series.time, series.value, *((name,) for name in layout.signature)]
        has_name = re.search(layout.file_name, table.name)
        if has_name and all(table.find(*names) for names in wanted):
            return layout
    return None
