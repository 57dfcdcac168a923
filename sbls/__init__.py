"""Sparse Box Least Squares: an exact transit search with no bins or duration grid."""

from ._kernels.collector import paused_collector

with paused_collector():
    from . import _renamed
    from ._interface.periodogram import SparseBoxLeastSquares
    from ._interface.results import SparseBoxLeastSquaresResults
    from ._result.result import SearchResult
    from ._result.signal import Signal
    from ._search import search
    from ._spectrum.durations import KeplerianDuration
    from ._version import __version__

del paused_collector

__all__ = [
    "KeplerianDuration",
    "SearchResult",
    "Signal",
    "SparseBoxLeastSquares",
    "SparseBoxLeastSquaresResults",
    "__version__",
    "search",
]

_renamed.keep_old_pickles_loading()
