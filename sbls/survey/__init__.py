"""Search many light curves with Dask. It needs the ``survey`` extra."""

from .._support.extras import require

require("survey", "distributed", "pandas", "pyarrow")

from ._partition import search_partition  # noqa: E402
from ._run import Summary, run  # noqa: E402

__all__ = ["Summary", "run", "search_partition"]
