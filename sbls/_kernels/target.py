"""What the processor that Numba compiles for can do."""

import platform
from contextlib import suppress

import numba
from llvmlite import binding


def _features() -> str:
    features = numba.config.CPU_FEATURES  # type: ignore[attr-defined]
    with suppress(RuntimeError):
        features = (
            binding.get_host_cpu_features().flatten() if features is None else features
        )
    return features or ""


# Longer vectors than the registers can hold are spilt to memory. Shorter ones than
# eight leave the bounded search too few blocks to compare at once.
LANES = 16 if "+avx512f" in _features() else 8
# Before SSE4.1, LLVM would call the C library to round each number.
HAS_ROUNDING = not (
    platform.machine().lower() in ("x86_64", "amd64")
    and (numba.config.CPU_NAME or binding.get_host_cpu_name()) in ("generic", "x86-64")  # type: ignore[attr-defined]
    and "+sse4.1" not in _features()
)
