"""The most that is read at once."""

# Of a file that is read whole, as stored or decompressed. Ten years of samples every
# 20 seconds take a half of it as text.
LARGEST = 1 << 30


def check_size(size: float) -> None:
    if size > LARGEST:
        raise ValueError(
            f"it holds more than the {LARGEST / 2**30:g} GiB that is read at once: split it, or "
            "save it as Parquet, which 'sbls survey' reads in parts"
        )
