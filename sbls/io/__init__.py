"""Read light curves from the files that archives serve and people save."""

from ._light_curve import LightCurve
from ._read import read

__all__ = ["LightCurve", "read"]
