"""Gaia and Hipparcos.

None of Gaia's flags is used. Its variability flags mark outliers, and its photometric
ones are set on samples in the transits of known candidates.
"""

from ..layout import Flag, Layout, Series, TimeSystem

GAIA_TIME = TimeSystem(2455197.5, "tcb", "BJD")


def _by_visit(release: str, g_prefix: str, g_time: str, quantity: str) -> Layout:
    def series(band: str, prefix: str, time: str) -> Series:
        value = f"{prefix}_{quantity}"
        return Series((time, g_time), (value,), (f"{value}_error",), band)

    bands = (
        series("G", g_prefix, g_time),
        series("BP", "bp", "bp_obs_time"),
        series("RP", "rp", "rp_obs_time"),
    )
    return Layout(
        f"Gaia {release}",
        bands,
        quantity == "mag",
        GAIA_TIME,
        id=("source_id",),
        lists_non_detections=True,
    )


LAYOUTS = (
    *(
        _by_visit("DR3", "g_transit", "g_transit_time", kind)
        for kind in ("flux", "mag")
    ),
    *(_by_visit("DR4", "g", "g_obs_time", kind) for kind in ("flux", "mag")),
    Layout(
        "Gaia DR3",
        (Series(("time",), ("flux",), ("flux_error",)),),
        False,
        GAIA_TIME,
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
)
