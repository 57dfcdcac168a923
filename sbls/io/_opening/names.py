"""The usual names of files, and of the columns that one is opened with in mind. Best first."""

import re
from pathlib import Path

JULIAN = "bjd", "btjd", "tbjd", "bkjd", "hjd", "bmjd", "hmjd", "jd", "mjd", "rjd"
TIMES = *JULIAN, "time", "t", "epoch", "date", "datetime", "timestamp"
BANDS = "band", "filter", "passband", "bandpass", "filtercode", "filterid", "fid", "flt"
IDS = (
    *("id", "source_id", "object_id", "obj_id", "oid", "diaObjectId"),
    *("star_id", "target_id", "object", "star", "target", "name"),
)

# Every other file is tried, so that no light curve goes missing for its name.
_DOCUMENTS = ".md", ".rst", ".json", ".png", ".jpg", ".pdf", ".py", ".ipynb"


def may_hold_data(name: str) -> bool:
    """Tell whether a file in a folder or an archive is neither hidden nor a document."""
    return not (name.startswith(".") or name.lower().endswith(_DOCUMENTS))


def file_id(name: str) -> str:
    return Path(re.sub(r"\.(gz|bz2|xz)$", "", name)).stem
