"""The compile cache, tried on a copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sbls

pytestmark = pytest.mark.compiled

SEARCH = """
import sbls
model = sbls.SparseBoxLeastSquares([0, 0.01, 0.02, 0.03, 0.04, 0.5], [1, 0, 0, 0, 1, 1])
print(model.power(1.0, method="slow").n_points[0], sbls.__file__)
"""


@pytest.fixture
def package(tmp_path):
    ignore = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(sbls.__file__).parent, tmp_path / "sbls", ignore=ignore)


def n_points(package, **variables):
    environment = {**os.environ, "NUMBA_CACHE_DIR": "", **variables}
    output = subprocess.check_output(
        [sys.executable, "-c", SEARCH], cwd=package.parent, env=environment, text=True
    )
    assert str(package) in output
    return int(output.split()[0])


@pytest.mark.skipif(os.name == "nt", reason="finds its cache folder in another way")
@pytest.mark.parametrize("is_shared", [False, True])
def test_a_read_only_install_keeps_its_cache_where_no_one_else_can_write(
    package, is_shared
):
    # Files in the place of the folders stop even root from writing.
    for folder in [package, *package.rglob("*")]:
        if folder.is_dir():
            (folder / "__pycache__").touch()
    nowhere = str(package / "__pycache__")
    (cache := package.parent / f"sbls-cache-{os.getuid()}").mkdir()
    cache.chmod(0o777 if is_shared else 0o700)
    folders = {
        "HOME": nowhere,
        "XDG_CACHE_HOME": nowhere,
        "TMPDIR": str(package.parent),
    }
    assert n_points(package, **folders) == 3
    assert bool(list(package.parent.rglob("*.nbi"))) != is_shared


def test_an_edit_to_a_callee_is_not_hidden_by_the_cache(package):
    assert n_points(package) == 3
    assert list(package.rglob("*.nbi"))
    callee = package / "_kernels" / "runs.py"
    callee.write_text(
        callee.read_text().replace("[k] = run.n_points", "[k] = run.n_points + 40")
    )
    assert n_points(package) == 43


@pytest.mark.skipif(os.name == "nt", reason="has no file locks of that kind")
def test_of_two_processes_one_compiles_and_says_so(package):
    command, environment = (
        [sys.executable, "-c", SEARCH],
        {**os.environ, "NUMBA_CACHE_DIR": ""},
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    both = [
        subprocess.Popen(command, cwd=package.parent, env=environment, **pipes)
        for _ in "ab"
    ]
    assert sorted(one.communicate()[1].count(b"compiling") for one in both) == [0, 1]
