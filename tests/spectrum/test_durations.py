import pytest
from astropy import units as u

from sbls import KeplerianDuration, SparseBoxLeastSquares

from ..curves import transit_curve


def test_the_star_scales_the_limit():
    star = KeplerianDuration((0.2 * u.R_sun).to(u.km), 8 * u.M_sun, margin=3)
    model = SparseBoxLeastSquares(*transit_curve(n=400))
    assert model.power(2.7, star).duration == pytest.approx(
        0.0225 * 2.7 ** (1 / 3), rel=0.3
    )
    assert model.power(2.7, star).duration <= 0.0225 * 2.7 ** (1 / 3)
    with pytest.raises(ValueError, match="radius must be positive"):
        KeplerianDuration(radius=0)
