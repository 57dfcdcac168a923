"""How kernels are compiled and cached."""

import hashlib
import logging
import os
import stat
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .collector import paused_collector

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba compiles a step again for each new type of argument, a literal included, and
# widens float32 that meets a Python float. These casts prevent both.
int64 = cast(Callable[[Any], int], np.int64)
float32 = cast(Callable[[Any], float], np.float32)
float64 = cast(Callable[[Any], float], np.float64)

# No fastmath: every kernel must fold a time to the same phase, bit for bit.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    # Without Numba's runtime nothing can be allocated, but passing an array costs no
    # atomic reference count.
    "_nrt": False,
}
_STEP_OPTIONS: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}


@cache
def _digest_of_sources(folder: Path) -> str:
    """Digest all that a kernel can call: its own folder, and the shared modules."""
    digest = hashlib.sha256()
    for path in sorted({*folder.glob("*.py"), *Path(__file__).parent.glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


class _Notice(event.Listener):
    """Says once, through `logging`, why a first search is slow."""

    is_given = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("sbls.") and not self.is_given:
            self.is_given = True
            logging.getLogger("sbls").warning(
                "sbls: compiling, which takes some seconds. Later runs reuse the result."
            )

    def on_end(self, ended: Any) -> None:
        """Nothing more needs saying."""


event.register("numba:compile", _Notice())


def _in_turns(compile_or_load: Function, lock: Path) -> Function:
    """Let one process compile at a time, so that the others find its result cached."""

    def locked(signature: Any) -> Any:
        with paused_collector(), ExitStack() as stack:
            with suppress(ImportError, OSError):  # With no locks, each compiles.
                import fcntl

                file = stack.enter_context(lock.open("a"))
                fcntl.flock(file, fcntl.LOCK_EX)
                stack.callback(fcntl.flock, file, fcntl.LOCK_UN)
            return compile_or_load(signature)

    return cast(Function, locked)


def _private_folder() -> Path | None:
    """Return one among the temporary files that no other user can write to."""
    with suppress(OSError, AttributeError):
        folder = Path(tempfile.gettempdir(), f"sbls-cache-{os.getuid()}")
        folder.mkdir(0o700, exist_ok=True)
        status = folder.lstat()
        if status.st_uid == os.getuid() and status.st_mode == stat.S_IFDIR | 0o700:
            return folder
    return None


def _cached(function: Function, options: dict[str, Any]) -> Any:
    """Return None if neither Numba's own folders nor a temporary one can be written."""
    with suppress(RuntimeError):
        return numba.njit(cache=True, **options)(function)
    config: Any = numba.config
    if folder := _private_folder():
        usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            with suppress(RuntimeError):
                return numba.njit(cache=True, **options)(function)
        finally:
            config.CACHE_DIR = usual
    return None


def kernel(function: Function, options: dict[str, Any] = _OPTIONS) -> Function:
    """Compile a function that Python calls, and cache it on disk if possible."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        # Infinite ceilings are meant, and compiled code does not warn of them.
        return np.errstate(all="ignore")(function)
    # Numba notices edits to the function's own file only. It names the cache
    # after the function, so this makes an edit to any callee a cache miss.
    source = Path(function.__code__.co_filename)
    function.__qualname__ += f"_{_digest_of_sources(source.parent)}"
    if not (compiled := _cached(function, options)):
        return cast(Function, numba.njit(**options)(function))
    lock = Path(compiled.stats.cache_path, f"{source.stem}.{function.__name__}.lock")
    compiled.compile = _in_turns(compiled.compile, lock)
    return cast(Function, compiled)


def awaits_the_cache(compiled: Any) -> bool:
    """Tell whether a kernel would be kept on disk, and is not there yet."""
    folder = getattr(getattr(compiled, "stats", None), "cache_path", None)
    return bool(folder) and not any(
        Path(str(folder)).glob(f"*{compiled.__qualname__}*.nbc")
    )


def allocating_kernel(function: Function) -> Function:
    return kernel(function, _OPTIONS | {"_nrt": True})


def step(function: Function) -> Function:
    """Compile a part of a kernel, to be inlined."""
    return cast(Function, numba.njit(**_OPTIONS, **_STEP_OPTIONS)(function))


def passage(function: Function) -> Function:
    """Paste a function into its one caller before compiling.

    As a `step`, it would have the large steps that it calls optimised once more.
    """
    return cast(Function, numba.njit(inline="always")(function))
