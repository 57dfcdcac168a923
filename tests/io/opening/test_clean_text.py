import io

import numpy as np
import pytest

import sbls.io
from sbls.io._opening import clean_text, files

ROWS = [
    f"{6237015550067390593 + k // 300},{59000 + k / 8},{15 + k % 7 / 8},0.25,{'gr'[k % 2]}"
    for k in range(900)
]
# What is put in place of a late row, and whether the compiled parser can take it.
CHANGES = {
    "nothing": (ROWS[800], True),
    "a blank cell": ("7,59000.5,,0.25,g", True),
    "a blank band": ("7,59000.5,15,0.25,", True),
    "a limit": ("7,59000.5,>17,0.25,g", True),
    "a text id": ("HD 1,59000.5,15,0.25,g", True),
    "quotes": ('"7",59000.5,15,0.25,"g,r"', True),
    "a total": ("Total,59000.5,15,0.25,g", False),
    "a long band": ("7,59000.5,15,0.25," + "g" * 40, False),
    "a comment": ("# Exported, with 2 filters", True),
    "an id like a comment": ("#7,59000.5,15,0.25,g", False),
    "a failed formula": ("7,59000.5,#DIV/0!,0.25,g", True),
    "a line break in quotes": ('"7\n8",59000.5,15,0.25,g', True),
    "the header": ("id,mjd,mag,mag_err,band", False),
    "a blank row": (",,,,", False),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_both_parsers_give_the_same_curves(tmp_path, monkeypatch, change, end):
    row, is_clean = CHANGES[change]
    lines = ["# A title", "id,mjd,mag,mag_err,band", *ROWS[:800], row, *ROWS[801:]]
    (path := tmp_path / "a.csv").write_bytes(end.join(lines).encode())
    monkeypatch.setattr(clean_text, "_HEAD", 4000)
    monkeypatch.setattr(clean_text, "_BLOCK", 9000)
    assert (
        bool(clean_text.read_clean_text(io.BytesIO(path.read_bytes()), "a")) == is_clean
    )
    quick = sbls.io.read(path)
    monkeypatch.setattr(files, "read_clean_text", lambda *_: None)
    for one, other in zip(quick, sbls.io.read(path), strict=True):
        assert (one.id, one.report) == (other.id, other.report)
        assert np.array_equal(
            [one.t.jd, one.y, one.dy], [other.t.jd, other.y, other.dy]
        )
