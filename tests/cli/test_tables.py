import json

import numpy as np
import pytest
from astropy import units as u
from astropy.table import Table

from sbls import __version__
from sbls._cli.tables import save_table
from sbls._result.result import ROW_COLUMNS

from .inputs import GAIA_ID

IDS = [GAIA_ID, "=cmd()", "-1+1", "-12", "# hash", 'a "b", c', "α Cen"]  # noqa: RUF001


@pytest.mark.parametrize("suffix", [".csv", ".ecsv", ".fits", ".parquet"])
def test_ids_and_metadata_survive_every_format(tmp_path, suffix):
    if suffix == ".parquet":
        pytest.importorskip("pandas")
        pytest.importorskip("pyarrow")
    rows = {name: np.ones(len(IDS), kind) for name, kind in ROW_COLUMNS.items()}
    rows.update(
        id=np.array(IDS),
        time_system=np.full(len(IDS), "BJD_TCB"),
        period=np.full(len(IDS), 1 / 3),
    )
    path = tmp_path / f"out{suffix}"
    save_table(path, [rows], {"objective": "snr"})
    table = Table.read(path, **({"encoding": "utf-8"} if "csv" in suffix else {}))
    changed = {
        ".csv": {"=cmd()": "'=cmd()", "-1+1": "'-1+1"},
        ".fits": {IDS[-1]: r"\u03b1 Cen"},
    }.get(suffix, {})
    assert list(table["id"]) == [changed.get(name, name) for name in IDS]
    assert (table["period"][0], table["time_system"][0]) == (1 / 3, "BJD_TCB")
    if suffix != ".csv":
        assert table["period"].unit == u.day
        assert __version__ in table.meta.values()
        assert (table.meta.get("settings") or json.loads(table.meta["SETTINGS"])) == {
            "objective": "snr"
        }
