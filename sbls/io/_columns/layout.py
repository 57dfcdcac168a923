"""Which columns of a table hold what."""

from collections.abc import Callable
from dataclasses import dataclass

from ..._support.types import Floats

# The origins of Kepler's and TESS's dates.
BKJD = 2454833.0
BTJD = 2457000.0
_ANY_BIT = -1


# Reads another column by its names, as numbers: NaN if it is not there. With `pattern=`, it
# tells which cells match.
Lookup = Callable[..., Floats]


@dataclass(frozen=True)
class Flag:
    """Rows are dropped where a column has one of some bits set, or matches a pattern."""

    column: str
    bits: int = _ANY_BIT
    pattern: str = ""
    is_date: bool = False  # of its withdrawal, which a good row lacks


@dataclass(frozen=True)
class Series:
    """The columns of one set of samples. Of several names, the first filled is used."""

    time: tuple[str, ...]
    value: tuple[str, ...]
    error: tuple[str, ...] = ()
    band: str = ""  # for a table with columns for each band
    flags: tuple[Flag, ...] = ()
    # For values and errors that need more of their row to mean anything.
    convert: Callable[[Floats, Floats, Lookup], tuple[Floats, Floats]] | None = None
    unit: str | None = None  # of what that gives
    undetected: Flag | None = None  # marks the rows that hold only a limit


@dataclass(frozen=True)
class TimeSystem:
    offset: float | None  # gives the Julian date; None if the origin is unknown
    scale: str = "utc"
    frame: str = "JD"  # or HJD or BJD

    def __str__(self) -> str:
        return "days" if self.offset is None else f"{self.frame}_{self.scale.upper()}"


@dataclass(frozen=True)
class Layout:
    archive: str  # empty if it is guessed
    series: tuple[Series, ...]
    magnitudes: bool | None
    time_system: TimeSystem
    band: tuple[str, ...] = ()
    id: tuple[str, ...] = ()
    position: tuple[str, ...] = ()  # pairs of columns on the sky, to get BJD from JD
    signature: tuple[str, ...] = ()  # further columns that the archive is known by
    file_name: str = ""  # a pattern that it is known by, if it has no header
    keyword: tuple[str, str] | None = (
        None  # or a header's key, and a pattern for its value
    )
    camera: tuple[str, ...] = ()  # each has a level of its own
    camera_length: int | None = None  # if its name is only the start of that column
    field: tuple[str, ...] = ()  # and so has each of these in one camera
    time_unit: str = ""  # if the file may not say
    lists_non_detections: bool = False  # as rows with no value
    exposure: float = 0.0  # in seconds, if the times are those of its start
