import pytest

from ..clean import BODY, HEADER, assert_is_clean


@pytest.mark.filterwarnings("ignore:.*samples can be used")
def test_dropped_rows_are_counted_by_cause(saved):
    bad = "58999,,,g\n59004,99.990,0.1,g\n59005,>17.2,0.1,g\nnull,13,0.1,g\n"
    bad += "59006,13,0,r\n59007,13,0.1,\n"
    curve = assert_is_clean(saved(HEADER + bad + BODY))
    assert curve.dropped == {
        "with no value": 2,
        "upper limits": 1,
        "with no time": 1,
        "with no usable error": 1,
        "with no band": 1,
    }
    assert (
        "magnitudes from mag; errors from mag_err; JD_UTC from mjd; 3 samples in g, r; dropped 6"
        in curve.report
    )
