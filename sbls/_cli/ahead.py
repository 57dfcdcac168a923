"""On a cold cache, compile the search in a second process while this one compiles the fits.

Numba compiles one function at a time in a process. The two meet in its cache on disk.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import numpy as np

from .._candidates.shortlist import shortlist
from .._kernels.jit import awaits_the_cache
from .._kernels.lanes.network import MOST_SAMPLES
from .._kernels.shape.boxes import gaussian_sums
from .._samples.cleaning import Inputs, make_curve
from .._star.options import SearchOptions
from .._star.planning import plan_for
from .simulate import hd209458b

_FEWEST_SAMPLES = 100


def compile_the_search(n_samples: int) -> None:
    n = min(max(n_samples, _FEWEST_SAMPLES), MOST_SAMPLES + 1)
    t, y, dy, _ = hd209458b(n=n)
    curve = make_curve(Inputs(t, y, dy, True, None, False))[0]
    plan = plan_for(curve, SearchOptions(minimum_period=1, maximum_period=2), 1, False)
    shortlist(curve, np.ones_like, plan, lambda _, duration: np.ones_like(duration))


@contextmanager
def compiling_ahead(n_samples: int, workers: int) -> Iterator[None]:
    """Use a spare core, if there is one. Whatever it leaves undone is compiled here."""
    with ExitStack() as stack:
        if workers > 1 and n_samples and awaits_the_cache(gaussian_sums):
            code = f"from {__name__} import compile_the_search as run; run({n_samples})"
            with suppress(OSError):
                helper = subprocess.Popen(
                    [sys.executable, "-P", "-c", code],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                )
                stack.callback(helper.wait)
                stack.callback(helper.kill)
        yield
