import _thread
import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sbls import SparseBoxLeastSquares
from sbls._support.threads import run_in_chunks

from ..curves import transit_curve


@pytest.fixture
def ctrl_c():
    """Handle Ctrl-C as in a terminal: a background job starts out ignoring it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def spectrum(n=100):
    model = SparseBoxLeastSquares(*transit_curve(n=n))
    return model.power(np.linspace(1, 5, 1_000_000 // n), workers=2).power


@pytest.mark.parametrize("size", [1, 17, 100_001])
@pytest.mark.parametrize("workers", [1, 3])
def test_every_item_is_covered_once(size, workers):
    visits = np.zeros(size, int)

    def work(chunk):
        visits[chunk] += 1

    run_in_chunks(lambda: work, size, 1e-3, workers)
    assert_array_equal(visits, 1)


def test_a_small_search_starts_no_thread():
    threads = set()
    run_in_chunks(lambda: lambda chunk: threads.add(threading.get_ident()), 10, 1e-6, 8)
    assert threads == {threading.get_ident()}


def test_a_helpers_error_reaches_the_caller():
    caller, failed = threading.get_ident(), threading.Event()

    def work(chunk):
        if threading.get_ident() != caller:
            failed.set()
            raise ZeroDivisionError
        if chunk.stop:
            failed.wait(30)

    with pytest.raises(ZeroDivisionError):
        run_in_chunks(lambda: work, 1000, 1.0, 2)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_the_work_and_its_threads(workers, ctrl_c):
    caller, before = threading.get_ident(), threading.active_count()

    def work(chunk):
        if chunk.stop and threading.get_ident() == caller:
            _thread.interrupt_main()

    # The work is endless: only an interrupt that stops every thread returns.
    with pytest.raises(KeyboardInterrupt):
        run_in_chunks(lambda: work, 10**18, 1.0, workers)
    assert threading.active_count() == before


def test_progress_shows_a_bar(capsys):
    SparseBoxLeastSquares(*transit_curve()).power([1, 2, 3], progress=True)
    captured = capsys.readouterr()
    assert "3/3" in captured.err
    assert not captured.out


@pytest.mark.compiled
def test_searches_can_run_from_several_threads():
    sizes = [100, 600] * 3
    with ThreadPoolExecutor(6) as pool:
        for n, power in zip(sizes, pool.map(spectrum, sizes), strict=True):
            assert_array_equal(power, spectrum(n))


@pytest.mark.compiled
@pytest.mark.skipif(
    "fork" not in multiprocessing.get_all_start_methods(), reason="no fork"
)
@pytest.mark.filterwarnings(
    "ignore:.*fork:DeprecationWarning"
)  # other libraries' threads
def test_a_search_can_run_after_a_fork():
    expected = spectrum()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(spectrum).get(60), expected)
