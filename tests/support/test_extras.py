import pytest

from sbls._support.extras import require


def test_a_missing_extra_is_named():
    with pytest.raises(ModuleNotFoundError, match="its 'plot' extra"):
        require("plot", "numpy", "no_such_module")
