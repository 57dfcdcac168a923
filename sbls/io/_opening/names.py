"""The usual names of the columns that a file must be opened with in mind. Best first."""

JULIAN = "bjd", "btjd", "tbjd", "bkjd", "hjd", "bmjd", "hmjd", "jd", "mjd", "rjd"
TIMES = *JULIAN, "time", "t", "epoch", "date", "datetime", "timestamp"
BANDS = "band", "filter", "passband", "bandpass", "filtercode", "filterid", "fid", "flt"
IDS = (
    *("id", "source_id", "object_id", "obj_id", "oid", "diaObjectId"),
    *("star_id", "target_id", "object", "star", "target", "name"),
)
