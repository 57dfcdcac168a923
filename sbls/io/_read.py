"""From a file, or a table, to light curves."""

import os
import warnings
from functools import partial
from pathlib import Path
from typing import Any

from astropy.utils.exceptions import AstropyUserWarning

from ._columns.choices import Choices
from ._opening.files import tables_in
from ._opening.limit import check_size, read_all
from ._opening.tables import from_memory
from ._sampling.advice import cautions_about
from ._sampling.curves import light_curves
from ._sampling.light_curve import LightCurve


def read(
    path: str | os.PathLike[str],
    *,
    time: str | None = None,
    value: str | None = None,
    error: str | None = None,
    band: str | None = None,
    id: str | None = None,
    magnitudes: bool | None = None,
    split: bool = True,
) -> list[LightCurve]:
    r"""Read the light curves in a file.

    The format and the archive are told from the content: see :ref:`files`.

    Parameters
    ----------
    path : path-like
        A text, ECSV, IPAC, VOTable, FITS or Parquet table, perhaps compressed, or a zip
        archive of them.
    time, value, error, band, id : str, optional
        The names of columns, where the reader cannot tell or should do otherwise. A
        file with no header has ``col1``, ``col2`` and so on. An empty string for one
        of the last three means none.
    magnitudes : bool, optional
        Whether the values are magnitudes. Needed if nothing in the file says.
    split : bool, optional
        If false, take all rows as one object, whatever their ids.

    Returns
    -------
    list of `LightCurve`
        One for each object, in the order of the file. One with no usable row is empty.

    Raises
    ------
    ValueError
        If the file is damaged or too large, or could be understood in more than one way.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import sbls.io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stars.csv")
    ...     _ = path.write_text("id,mjd,mag\nA,59000,13.2\nB,59000,9.1\nA,59001,13.4")
    ...     sbls.io.read(path)
    [<LightCurve 'A', 2 samples>, <LightCurve 'B', 1 samples>]
    """
    choices = Choices(time, value, error, band, id, magnitudes, split)
    return read_source(os.fspath(path), choices)


def _curves_in_file(path: Path, choices: Choices) -> tuple[list[LightCurve], list[str]]:
    """Return those of a file, and what is wrong with any other member of an archive."""
    check_size(path.stat().st_size)
    content = read_all(partial(path.open, "rb"))
    curves, problems = list[LightCurve](), []
    for name, table in tables_in(content, path.name, str(path)):
        try:
            curves += list(light_curves(table(), choices))
        except ValueError as problem:
            problems.append(f"{name}: " * (name != path.name) + str(problem))
    if problems and not curves:
        raise ValueError(problems[0])
    return curves, [f"left out {problem}" for problem in problems]


def read_source(source: Any, choices: Choices) -> list[LightCurve]:
    """Read a file, or a table in memory."""
    where = f"{source}: " if isinstance(source, str | os.PathLike) else ""
    try:
        if where:
            curves, cautions = _curves_in_file(Path(source), choices)
        else:
            curves, cautions = list(light_curves(from_memory(source), choices)), []
    except ValueError as problem:
        raise ValueError(f"{where}{problem}") from None
    for caution in cautions + cautions_about(curves):
        warnings.warn(where + caution, AstropyUserWarning, stacklevel=3)
    return curves
