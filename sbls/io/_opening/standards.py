"""The formats of astronomy, read by astropy, as a `RawTable`."""

import io
import re
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time

from .raw import RawTable
from .tables import from_astropy

# CoRoT's files begin with a table that is not corrected. The best is first.
_CORRECTED_TABLES = "SYSTEMATIC", "BARREG", "BARFILL", "BAR", "HEL", "HELREG"


def _read_fits(content: bytes) -> Table:
    with fits.open(io.BytesIO(content)) as hdus:
        tables = [
            hdu for hdu in hdus if isinstance(hdu, fits.BinTableHDU | fits.TableHDU)
        ]
        if not tables:
            raise ValueError("it holds no table")
        tables.sort(key=lambda hdu: (*_CORRECTED_TABLES, hdu.name).index(hdu.name))
        table = Table.read(tables[0], unit_parse_strict="silent")
        for column in tables[0].columns:
            scale = (column.coord_type or "").lower()
            if scale in Time.SCALES and table[column.name].shape[1:] == (2,):
                # Astropy stores a Time as the two parts of a Julian date.
                parts = np.asarray(table[column.name], float).T
                table[column.name] = Time(*parts, format="jd", scale=scale)
        for key, value in hdus[0].header.items():
            table.meta.setdefault(key, value)
        return table


def _read_votable(text: str) -> Table:
    # The text is decoded already, whatever its declaration says.
    content = re.sub(r"<\?xml.*?\?>", "", text, count=1).strip().encode()
    return Table.read(
        io.BytesIO(content), format="votable", table_id=0, use_names_over_ids=True
    )


def _filled(lines: Iterable[str]) -> list[str]:
    return [line.rstrip("\n") for line in lines if line.strip()]


def _read_ecsv(lines: Iterable[str]) -> Table:
    return Table.read(
        _filled(lines), format="ascii.ecsv", fill_values=[("", "0"), ("null", "0")]
    )


def _read_ipac(lines: Iterable[str]) -> Table:
    table = Table.read(_filled(lines), format="ascii.ipac")
    table.meta.update(
        {key: item["value"] for key, item in table.meta.pop("keywords", {}).items()}
    )
    return table


_READERS: dict[str, Any] = {
    "FITS": _read_fits,
    "VOTable": _read_votable,
    "ECSV": _read_ecsv,
    "IPAC": _read_ipac,
}


def read_standard(kind: str, content: Any, name: str) -> RawTable:
    try:
        # Archives bend these standards in ways that astropy warns of but reads well.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return from_astropy(_READERS[kind](content), name)
    except Exception as error:  # Damage shows up as errors of every kind.
        raise ValueError(
            f"cannot be read as {kind}, and may be cut short: {error}"
        ) from error
