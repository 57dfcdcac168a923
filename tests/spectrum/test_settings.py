import numpy as np
import pytest
from astropy import units as u

from sbls import SparseBoxLeastSquares

from ..curves import transit_curve

MODEL = SparseBoxLeastSquares(*transit_curve())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"period": [1, 0]}, "period must be positive and finite, not 0"),
        ({"period": -1}, "period must be positive"),
        ({"period": [np.nan]}, "period must be positive"),
        ({"period": np.inf}, "period must be positive"),
        ({"period": []}, "period must be 1-dimensional"),
        ({"duration": 0}, "duration must be positive"),
        ({"duration": [0.1, np.nan]}, "duration must be positive"),
        ({"duration": 2}, "duration of 2.0 does not fit in a period of 2.0"),
        ({"objective": "best"}, "Unknown objective 'best'"),
        ({"method": "quick"}, "Unknown method 'quick'"),
        ({"oversample": 0}, "oversample"),
        ({"oversample": None}, "oversample"),
        ({"workers": 0}, "workers must be an integer of 1 or more"),
        ({"minimum_n_points": 2.5}, "minimum_n_points must be an integer"),
        ({"minimum_n_points": 120}, "Too few usable samples"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        MODEL.power(**{"period": 2.0, **arguments})


def test_a_unit_that_the_times_lack_is_refused():
    with pytest.raises(u.UnitConversionError, match="period is in 'h'"):
        MODEL.power(30 * u.hour)
