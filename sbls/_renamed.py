"""The names under which earlier releases pickled their classes."""

import sys
from importlib import import_module

_NOW_IN = {
    "_cleaning": "_samples.cleaning",
    "_clock": "_samples.clock",
    "_curve": "_samples.curve",
    "_durations": "_spectrum.durations",
    "_periodogram": "_interface.periodogram",
    "_results": "_interface.results",
    "_shapes.shape": "_models.shape",
    "_shapes.wave": "_models.wave",
    "_settings": "_spectrum.settings",
    "_star.pipeline": "_result.findings",
    "_star.result": "_result.result",
    "io._layout": "io._columns.layout",
    "io._light_curve": "io._sampling.light_curve",
}


def keep_old_pickles_loading() -> None:
    for old, new in _NOW_IN.items():
        sys.modules[f"sbls.{old}"] = import_module(f"sbls.{new}")
