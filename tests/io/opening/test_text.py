import bz2
import gzip

import pytest

from sbls.io import read

from ..clean import BODY, CLEAN, HEADER, assert_is_clean

VARIANTS = {
    "clean": CLEAN,
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Étoile n° 5\n" + CLEAN).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "thousands": CLEAN.replace(",", ";").replace(".", ",").replace("590", "59.0"),
    "quoted thousands": CLEAN.replace("59000.25", '"59,000.25"'),
    "spaces": "# " + CLEAN.replace(",", "   "),
    "padding": CLEAN.replace(",", " , "),
    "quotes": '"' + CLEAN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "letter case": "MJD,Mag,Mag Err,BAND\n" + BODY,
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "title": "Photometry of my star, 2020, run 3\n" + CLEAN,
    "comments": "# made 2020 01 02\n" + HEADER + "# first night\n" + BODY + "# end",
    "units row": HEADER + "(d),(mag),(mag),\n" + BODY,
    "repeated header": CLEAN.replace("59003", HEADER + "59003"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "reversed": HEADER + "\n".join(BODY.split()[::-1]),
    "Fortran": CLEAN.replace("0.01", "1.0D-2"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "ISO dates": "date,mag,err,filter\n2020-05-31T06:00:00Z,13.125,0.01,g\n"
    "2020-06-01 14:00+02:00,13.5,0.02,r\n2020-06-03T18:00,12.75,0.03,g\n",
}


@pytest.mark.parametrize("name", VARIANTS)
def test_text_as_people_save_it(saved, name):
    assert not assert_is_clean(saved(VARIANTS[name])).dropped


ROWS = [
    f"{6237015550067390593},{59000 + k / 8},{15 + k % 7 / 8},0.25,g"
    for k in range(5000)
]


@pytest.mark.parametrize(
    ("row", "counts"),
    [
        ("7,59000.5,,0.25,g", [5000, 0]),
        ('"7",59000.5,15,0.25,"g,r"', [5000, 1]),
        ('"7\n8",59000.5,15,0.25,g', [5000, 1]),
        ("#7,59000.5,15,0.25,g", [5000, 1]),
        ("É,59000.5,15,0.25," + "g" * 40, [5000, 1]),
        ("Total,59000.5,15,0.25,g", [5000]),
        ('# Exported, with a 2" filter', [5000]),
        ("id,mjd,mag,mag_err,band", [5000]),
        (",,,,", [5000]),
    ],
)
def test_an_odd_row_far_down_a_long_file(saved, row, counts):
    lines = "# A title", "id,mjd,mag,mag_err,band", *ROWS[:4500], row, *ROWS[4500:]
    assert list(map(len, read(saved("\n".join(lines))))) == counts


def test_a_stray_quote_swallows_no_rows(saved):
    lines = "id,mjd,mag,mag_err,band", *ROWS[:400], '7,1.5,15,0.1,"g', *ROWS[400:410]
    with pytest.raises(ValueError, match="quote on line 402"):
        read(saved("\n".join(lines)))
