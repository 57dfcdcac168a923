import pytest
from astropy.table import Table
from astropy.timeseries import TimeSeries

from sbls.io import read

from ..clean import CLEAN, assert_is_clean


@pytest.mark.parametrize("suffix", [".ecsv", ".fits"])
def test_a_saved_time_series_is_read_back(saved, tmp_path, suffix):
    series = read(saved(CLEAN))[0].to_timeseries()
    assert isinstance(series, TimeSeries)
    # Astropy cannot write FITS with the index of a time series.
    plain = Table(
        {name: column.copy() for name, column in series.columns.items()},
        copy_indices=False,
    )
    plain.write(tmp_path / f"series{suffix}")
    assert_is_clean(tmp_path / f"series{suffix}")
