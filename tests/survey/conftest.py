import subprocess
import sys
from contextlib import ExitStack
from importlib.util import find_spec
from types import SimpleNamespace

import pytest

collect_ignore_glob = [] if find_spec("distributed") else ["*.py"]


@pytest.fixture(scope="module")
def threads():
    """A cluster inside this process: quick, and seen by coverage."""
    from distributed import Client

    with Client(
        processes=False,
        protocol="tcp",
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as client:
        yield client


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each its own process, on the loopback address."""
    from distributed import Client

    def start(module, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{module}", *arguments]
        command += [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        command += ["--scheduler-file", str(file)]
        process = stack.enter_context(
            subprocess.Popen(command, stderr=subprocess.DEVNULL)
        )
        stack.callback(process.kill)
        return process

    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        start("dask_scheduler", "--port", "0")
        workers = [
            start("dask_worker", "--no-nanny", "--nthreads", "1") for _ in range(2)
        ]
        with Client(
            scheduler_file=str(file), timeout=120, set_as_default=False
        ) as client:
            client.wait_for_workers(2, timeout=120)
            yield SimpleNamespace(address=client.scheduler.address, workers=workers)
