"""A file that could be misread is refused."""

import gzip

import pytest

from sbls.io import read

from .clean import CLEAN, HEADER


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows with a time and a value"),
        (HEADER, "no rows with a time and a value"),
        ("1 2\n3 4\n", "flux or magnitudes.*--magnitudes or --flux"),
        ("1 2 3 4\n5 6 7 8\n", "no header.*--time-column"),
        ("time,y\n1,2\n", "flux or magnitudes"),
        ("when,mag\n1,2\n", "no time column.*when, mag.*--time-column"),
        ("time,g_mag,r_mag\n1,2,3\n", "'g_mag', 'r_mag'.*--value-column"),
        (CLEAN.replace("13.5", "13.5x"), "'13.5x' in row 2 of column 'mag'"),
        (CLEAN.replace("59000.25", "59000..25"), "'59000..25' in row 1"),
        (CLEAN.replace("13.5", "13,5"), "line 3 has 5 fields"),
        (CLEAN[:-12], "line 4 has 2 fields"),
        ("time;mag\n1,5;13,25\n2,5;13.125\n", "'13.125' in row 2"),
        ("date,mag\n01/02/2024,13\n", "write ISO dates"),
        ("time,mag\n1700000000,13\n", "cannot be days"),
        ("id,time,mag\n6.23702E+18,1,13\n", "lost digits"),
        ("id,time,mag\n1,1,13\n2,2,13\n3,3,13\n4,4,13\n", "--one-object"),
        ("<!DOCTYPE html><html>Log in</html>", "web page"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged"),
        (b"SIMPLE  =     T", "cannot be read as FITS"),
        (b"PK\x03\x04", "workbook"),
        (bytes(range(256)), "neither text"),
    ],
)
def test_what_cannot_be_known_is_refused_with_the_cause(saved, content, message):
    with pytest.raises(ValueError, match=f"star.csv: .*{message}"):
        read(saved(content))
