"""Read light curves from the files that archives serve and people save."""

from ._read import read
from ._sampling.light_curve import LightCurve

__all__ = ["LightCurve", "read"]
