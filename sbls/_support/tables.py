"""The tables of a result, which astropy's writers would otherwise refuse."""

from typing import Any

from astropy import units as u
from astropy.io.registry import identify_format
from astropy.table import Column, QTable, Table
from astropy.time import Time
from astropy.utils.masked import Masked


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
            elif name == "value" and isinstance(column, u.Quantity):
                # Astropy would confuse the column with the attribute of that name.
                table[name] = Masked(column)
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
