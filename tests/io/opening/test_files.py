import bz2
import gzip

import pytest
from astropy import units as u
from astropy.table import MaskedColumn

import sbls.io
from sbls.io._opening import limit

from ..clean import TABLE, assert_is_clean


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize(
    "form", ["fits", "votable", "ascii.ecsv", "ascii.ipac", "parquet"]
)
def test_formats_are_told_by_content_and_masks_are_kept(tmp_path, form, compress):
    if form == "parquet":
        pytest.importorskip("pandas")
        pytest.importorskip("pyarrow")
    table = TABLE.copy()
    table.add_row([59009, 1, 0.1, "g"])
    table["mag"] = MaskedColumn(table["mag"], mask=[0, 0, 0, 1], unit="mag")
    path = tmp_path / "star.dat"
    table.write(path, format=form)
    if compress:
        path.write_bytes(gzip.compress(path.read_bytes()))
    curve = assert_is_clean(path)
    assert curve.dropped == {"with no value": 1}
    assert curve.y.unit == u.mag


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress])
def test_too_much_is_refused_however_well_it_is_packed(tmp_path, monkeypatch, compress):
    monkeypatch.setattr(limit, "LARGEST", 1000)
    (tmp_path / "a").write_bytes(compress(b"t,flux\n" + b"1,2\n" * 1000))
    with pytest.raises(ValueError, match="read at once: split it"):
        sbls.io.read(tmp_path / "a")
