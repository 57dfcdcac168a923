import pytest

from sbls.io import read

from ..clean import BODY, CLEAN, assert_is_clean


def test_a_survey_column_can_be_swapped_but_not_misdeclared(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(
        "TIME,SAP_FLUX,SAP_FLUX_ERR,PDCSAP_FLUX,PDCSAP_FLUX_ERR,QUALITY\n100,1,2,3,4,0\n101,1,2,3,4,8\n"
    )
    (curve,) = read(path, value="sap_flux")
    assert (list(curve.y), list(curve.dy), curve.time_system) == ([1], [2], "BJD_TDB")
    with pytest.raises(ValueError, match="TESS files are read as flux"):
        read(path, magnitudes=True)


def test_columns_can_be_named(saved):
    path = saved("mjd_obs,a,b,c\n" + BODY)
    assert_is_clean(path, value="A", error="b", band="c", magnitudes=True)
    assert read(saved(CLEAN), error="", band="")[0].dy is None
    with pytest.raises(ValueError, match="no band column 'x' among mjd, mag"):
        read(saved(CLEAN), band="x")


def test_a_headerless_file_needs_only_its_kind(saved):
    (curve,) = read(saved("1.5 100 2\n2.5 101 3\n", "my star.dat.gz"), magnitudes=False)
    assert (curve.id, curve.time_system, list(curve.y), list(curve.dy)) == (
        "my star",
        "days",
        [100, 101],
        [2, 3],
    )
    assert list(curve.to_timeseries().time.jd) == [1.5, 2.5]


GAIA = (
    "source_id,g_transit_time,g_transit_flux,g_transit_flux_error,"
    "bp_obs_time,bp_flux,bp_flux_error,other\n5,1700,9,1,1700.0003,4,2,3\n"
)


def test_doing_without_errors_keeps_every_band(saved):
    (curve,) = read(saved(GAIA), error="")
    assert (list(curve.bands), list(curve.y), curve.dy) == (["G", "BP"], [9, 4], None)


def test_named_errors_go_with_their_own_band(saved):
    (curve,) = read(saved(GAIA), error="bp_flux_error")
    assert (list(curve.bands), list(curve.y), list(curve.dy)) == (["BP"], [4], [2])
    with pytest.raises(ValueError, match=r"could go with any of .*--value-column"):
        read(saved(GAIA), error="other")
    (curve,) = read(saved(GAIA), value="bp_flux", error="other")
    assert (list(curve.y), list(curve.dy)) == ([4], [3])
