import bz2
import gzip
import zipfile

import pytest
from astropy import units as u
from astropy.table import MaskedColumn

import sbls.io
from sbls.io._opening import limit

from ..clean import CLEAN, TABLE, assert_is_clean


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


def zipped(saved, **members):
    with zipfile.ZipFile(path := saved(b"", "stars.zip"), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_a_zip_archive_gives_each_of_its_stars(saved):
    names = "A/lc.csv", "B/lc.csv", "c.csv", "__MACOSX/._c.csv", "README.md"
    curves = sbls.io.read(zipped(saved, **dict.fromkeys(names, CLEAN)))
    assert [(x.id, len(x)) for x in curves] == [("A/lc", 3), ("B/lc", 3), ("c", 3)]
    with pytest.warns(UserWarning, match=r"left out b\.txt: no rows"):
        assert_is_clean(zipped(saved, **{"a.csv": CLEAN, "b.txt": "Clouds"}))
    with pytest.raises(ValueError, match="workbook"):
        sbls.io.read(zipped(saved, **{"[Content_Types].xml": "<a/>"}))


def test_a_zip_archive_keeps_the_limit_on_size(saved, monkeypatch):
    monkeypatch.setattr(limit, "LARGEST", 1000)
    with zipfile.ZipFile(path := saved(b""), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in "ab":
            archive.writestr(name, "t,flux\n" + "1,2\n" * 200)
    with pytest.raises(ValueError, match="read at once"):
        sbls.io.read(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_id_keeps_its_letters(saved, encoding):
    path = saved("id,t,flux\nÉtoile,1,5\nÉtoile,2,5\n".encode(encoding))
    assert sbls.io.read(path)[0].id == "Étoile"
