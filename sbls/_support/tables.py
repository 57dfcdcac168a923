"""Write tables that astropy's writers would refuse, or would not give back whole."""

import csv
import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from astropy import units as u
from astropy.io.registry import identify_format
from astropy.table import Column, QTable, Table
from astropy.time import Time
from astropy.utils.masked import Masked

_ROWS_AT_ONCE = 10_000


def rows_in(table: Table) -> Iterator[tuple[Any, ...]]:
    for start in range(0, len(table), _ROWS_AT_ONCE):
        columns = table[start : start + _ROWS_AT_ONCE].itercols()
        yield from zip(*(column.tolist() for column in columns), strict=True)


def write_ecsv(table: Table, path: Path) -> None:
    """Quote all text. Astropy would leave an id that starts with # to be read as a comment."""
    empty, header = table[:0], io.StringIO()
    for name in (x for x in table.colnames if table[x].dtype == object):
        empty[name] = empty[name].astype(str)
    empty.write(header, format="ascii.ecsv")
    with path.open("w", newline="", encoding="utf-8") as file:
        file.write(header.getvalue())
        writer = csv.writer(
            file, delimiter=" ", quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"
        )
        writer.writerows(rows_in(table))


class ResultTable(QTable):
    """A `~astropy.table.QTable` that can be written whatever its columns."""

    def _writable(self, form: str) -> QTable:
        table = QTable(self, copy=False)
        for name, column in self.columns.items():
            if isinstance(column, Time) and form == "votable":  # It has no such type.
                note = f"Julian date, {column.scale.upper()}"
                table[name] = Column(column.jd, unit=u.day, description=note)
            elif getattr(column, "unit", None) == u.earthRad and form == "fits":
                table[name] = column.to(u.solRad)  # It has no such unit.
            elif isinstance(column, u.Magnitude) and form == "votable":  # Likewise.
                note = str(column.unit)
                table[name] = Column(column.value, unit=u.mag, description=note)
            if name == "value" and isinstance(column, u.Quantity):
                # Astropy would confuse the column with the attribute of that name.
                table[name] = Masked(table[name])
        return table

    def write(self, target: Any = None, *args: Any, **options: Any) -> Any:
        """Write it, as `astropy.table.Table.write` does."""
        path = str(getattr(target, "name", "") if hasattr(target, "write") else target)
        forms = identify_format("write", Table, path, None, [target], {})
        form = options.get("format") or "".join(forms)
        return self._writable(form).write(target, *args, **options)

    def to_pandas(self, *args: Any, **options: Any) -> Any:
        """Return a data frame, as `astropy.table.Table.to_pandas` does."""
        return Table(self, copy=False).to_pandas(*args, **options)

    def to_df(self, *args: Any, **options: Any) -> Any:
        """Return a data frame, as ``to_df`` of astropy 7.2 and later does."""
        return Table(self, copy=False).to_df(*args, **options)
