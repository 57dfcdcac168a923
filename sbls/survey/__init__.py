"""Search many light curves with Dask. It needs the ``survey`` extra."""

from .._support.extras import require

require("survey", "distributed", "pandas", "pyarrow")

from ._catalogue import Catalogue, catalogue  # noqa: E402
from ._partition import search_partition  # noqa: E402
from ._run import Summary, run  # noqa: E402
from ._shared import mark_shared  # noqa: E402

__all__ = [
    "Catalogue",
    "Summary",
    "catalogue",
    "mark_shared",
    "run",
    "search_partition",
]
