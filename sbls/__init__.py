"""Sparse Box Least Squares: an exact transit search with no bins or duration grid."""

from ._durations import KeplerianDuration
from ._periodogram import SparseBoxLeastSquares
from ._results import SparseBoxLeastSquaresResults
from ._version import __version__

__all__ = [
    "KeplerianDuration",
    "SparseBoxLeastSquares",
    "SparseBoxLeastSquaresResults",
    "__version__",
]
