import os
import subprocess
import sys
from pathlib import Path

import pytest

from sbls._cli import ahead
from sbls._kernels.jit import awaits_the_cache
from sbls._kernels.shape.boxes import gaussian_sums

pytestmark = pytest.mark.compiled


@pytest.fixture
def started(monkeypatch):
    """The processes that are started."""
    processes, start = [], subprocess.Popen

    def popen(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(subprocess, "Popen", popen)
    return processes


def test_a_warm_cache_needs_no_helper(started):
    ahead.compile_the_search(100)
    with ahead.compiling_ahead(100, workers=2):
        assert not started


def test_a_new_cache_is_cold(tmp_path):
    code = "from sbls._cli.ahead import *; print(awaits_the_cache(gaussian_sums))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert (
        subprocess.check_output([sys.executable, "-c", code], env=environment).strip()
        == b"True"
    )


def test_the_helper_finishes_and_ignores_modules_beside_the_data(
    started, monkeypatch, tmp_path
):
    monkeypatch.setattr(ahead, "awaits_the_cache", lambda _: True)
    monkeypatch.setattr(sys, "path", [str(Path(one).resolve()) for one in sys.path])
    (tmp_path / "numpy.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    with ahead.compiling_ahead(100, workers=2):
        assert started[0].wait() == 0
    assert not awaits_the_cache(gaussian_sums)


def test_it_takes_a_spare_core_only_and_does_not_outlive_the_search(
    started, monkeypatch
):
    monkeypatch.setattr(ahead, "awaits_the_cache", lambda _: True)
    with ahead.compiling_ahead(100, workers=1):
        assert not started
    with pytest.raises(KeyboardInterrupt), ahead.compiling_ahead(100, workers=2):
        raise KeyboardInterrupt
    assert started[0].returncode is not None
