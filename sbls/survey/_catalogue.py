"""A finished survey, as a list that can be published."""

import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from astropy import units as u
from astropy.table import QTable
from astropy.utils.exceptions import AstropyUserWarning

from .._priors.margins import UNSEEN_FALSE_SIGNALS
from .._result.grid import periods_between
from .._result.result import FORMAT_VERSION, SearchResult
from .._support.arguments import positive_integer, positive_values
from .._support.extras import require
from .._support.tables import ResultTable
from .._support.threads import count_workers
from ._again import Place, results_at, why_not_again
from ._completeness import fractions, usual_depths, usual_periods
from ._folder import Folder
from ._inputs import resolved
from ._report import Drawing, Glance, check_folder, write_report
from ._scan import Controls, Stars, scan_controls, scan_stars
from ._signals import as_table, ranked
from ._stars import hashes_of
from ._store import Store, located

_N_DEPTHS = 10
_FEWEST_INJECTIONS = 50  # under which the prior of the completeness outweighs them
_USEFUL_Q = 0.05


def _rounded(values: Any) -> Any:
    return np.unique([float(f"{one:.2g}") for one in values])


def catalogue(
    folder: str | os.PathLike[str], *, storage_options: dict[str, Any] | None = None
) -> "Catalogue":
    """Open a survey's folder as a list of signals: see :ref:`catalogue`.

    Parameters
    ----------
    folder : path-like
        The folder or URL that `run` wrote.
    storage_options : dict, optional
        For fsspec, such as credentials or an endpoint.

    Returns
    -------
    Catalogue
    """
    return Catalogue(Folder(resolved(located(folder)), Store(storage_options or {})))


class Catalogue:
    """A survey's signals, how reliable they are, and what it would have missed.

    `catalogue` makes them. The constructor is not public.
    """

    __module__ = "sbls.survey"

    def __init__(self, folder: Folder, /) -> None:
        try:
            self._folder, self._manifest = folder, folder.manifest()
        except (FileNotFoundError, NotADirectoryError):
            raise ValueError(
                f"{folder} is not a survey: give the folder that 'sbls survey' wrote"
            ) from None
        version, self._parts = self._manifest["format_version"], folder.parts()
        if not 1 < version <= FORMAT_VERSION:
            way_out = (
                "upgrade sbls" if version > 1 else "it has no verdicts, so run it again"
            )
            raise ValueError(
                f"{folder} was made by sbls {self._manifest['sbls_version']}: {way_out}, or "
                "open it with pandas.read_parquet"
            )
        if not self._parts:
            raise ValueError(
                f"{folder} holds no star yet: run the survey again to resume"
            )

    @cached_property
    def _stars(self) -> Stars:
        return scan_stars(self._folder, self._parts)

    @cached_property
    def _controls(self) -> Controls:
        return scan_controls(self._folder)

    @cached_property
    def _ranked(self) -> Any:
        return ranked(self._stars, self._controls)

    def __repr__(self) -> str:
        q_value, n_stars = self._ranked["q_value"].to_numpy(), self._stars.kinds.total()
        cut = f", of which {np.sum(q_value <= 0.1):,} have a q_value of 0.1 or less"
        said = cut if self._controls.n_scrambled else ", and no controls"
        return f"{n_stars:,} stars, {len(q_value):,} signals{said}."

    @property
    def warnings(self) -> list[str]:
        """What limits the list as a whole, as text. Each star's own are in its row."""
        controls, count, found = self._controls, len(self._ranked), []
        if (n_parts := self._manifest["n_parts"]) > len(self._parts):
            found.append(
                f"Only {len(self._parts):,} of the survey's {n_parts:,} parts are done: run it "
                "again to resume"
            )
        if controls.n_failed:
            found.append(f"{controls.n_failed:,} controls failed, and are left out")
        n_stars = self._stars.kinds.total()
        least = UNSEEN_FALSE_SIGNALS * n_stars / max(controls.n_scrambled * count, 1)
        if controls.n_scrambled and count and least > _USEFUL_Q:
            more = (
                "raise controls"
                if controls.n_scrambled < n_stars / 1.5
                else "add stars"
            )
            found.append(
                f"There are too few controls ({controls.n_scrambled:,}) to show that a list is "
                f"under {min(least, 1):.0%} false, so reliability and q_value are cautious: {more}"
            )
        return found

    @cached_property
    def signals(self) -> QTable:
        """A `~astropy.table.QTable` with a row for each signal, the most reliable first.

        It has the columns of the best candidate, ``reliability``, ``q_value``, ``shared``, and
        those of the table of stars.
        """
        for caution in self.warnings:
            warnings.warn(caution, AstropyUserWarning, stacklevel=3)
        return as_table(self._ranked, self._folder, self._manifest.get("carried", []))

    def completeness(self, periods: Any = None, depths: Any = None) -> QTable:
        """Tell what share of transiting planets the survey finds, over its stars.

        Parameters
        ----------
        periods : array-like or `~astropy.units.Quantity`, optional
            Plain numbers are days. By default eight, over the range of the controls.
        depths : array-like or `~astropy.units.Quantity`, optional
            Fractions of the star's light. By default ten, over the range of the controls.

        Returns
        -------
        `~astropy.table.QTable`
            For each ``period`` and ``depth``, the ``fraction`` that are found at the right
            period, and the share that are ``detected`` at any, each with its ``_err``.
            `sbls.plot.completeness` draws it.
        """
        planets = self._controls.injections
        if not (count := len(planets["period"])):
            raise ValueError(
                f"{self._folder} has no controls with a planet put in: run the survey again "
                "with controls=0.2 (--controls 0.2), on light curves that include the star's light"
            )
        if count < _FEWEST_INJECTIONS:
            warnings.warn(
                f"Only {count} planets were put in, so the completeness is rough: raise controls",
                AstropyUserWarning,
                stacklevel=2,
            )
        if periods is None:
            periods = _rounded(periods_between(*usual_periods(planets)))
        if depths is None:
            depths = _rounded(np.geomspace(*usual_depths(planets), _N_DEPTHS))
        periods = positive_values("periods", periods, u.day)
        if (depths := positive_values("depths", depths, u.one)).max() >= 1:
            raise ValueError(
                f"depths are fractions of the star's light, so under 1, not {depths.max()}"
            )
        right, detected = (
            fractions(planets, outcome, periods, depths)
            for outcome in ("is_right", "is_detected")
        )
        detected[0] = np.maximum(detected[0], right[0])
        grid = np.repeat(periods, len(depths)) * u.day, np.tile(depths, len(periods))
        names = (
            "period",
            "depth",
            "fraction",
            "fraction_err",
            "detected",
            "detected_err",
        )
        return ResultTable([*grid, *right, *detected], names=names)

    @cached_property
    def _hashes(self) -> list[Any]:
        """Those of the ids in each part."""
        return [
            hashes_of(self._folder.read(x, ["id"])["id"].unique()) for x in self._parts
        ]

    def _places_of(self, name: str, source: str | None) -> list[Place]:
        (wanted,), rows = hashes_of(pa.array([name])), []
        for part, hashes in zip(self._parts, self._hashes, strict=True):
            if wanted in hashes:
                table = self._folder.read(part, ["id", "source", "checksum", "error"])
                rows += [row | {"part": part} for row in table.to_pylist()]
        rows = [x for x in rows if x["id"] == name and source in (None, x["source"])]
        found = [Place(*map(x.get, Place._fields)) for x in rows if not x["error"]]
        if rows and not found:
            raise ValueError(f"{name!r} could not be searched: {rows[0]['error']}")
        return list(dict.fromkeys(found))

    def result(
        self, id: Any, *, source: str | None = None, workers: int | None = None
    ) -> SearchResult:
        """Search one star again, from the survey's inputs and with its settings.

        Parameters
        ----------
        id : str or int
            The star's.
        source : str, optional
            Its input, as that column has it, if several light curves have this id.
        workers : int, optional
            The most threads to use.

        Returns
        -------
        `sbls.SearchResult`

        Raises
        ------
        ValueError
            If there is no such star, or its input has moved or changed.
        """
        if why_not := why_not_again(self._manifest):
            raise ValueError(why_not)
        places = self._places_of(str(id), source)
        if not places:
            raise ValueError(f"{self._folder} has no star with the id {str(id)!r}")
        if places[1:]:
            raise ValueError(
                f"{len(places)} light curves have the id {str(id)!r}: name one with source=, "
                f"such as {places[0].source!r}"
            )
        (found,) = results_at(
            self._folder, self._manifest, places, count_workers(workers)
        )
        if isinstance(found, ValueError):
            raise found
        return found

    def report(
        self,
        output: str | os.PathLike[str],
        *,
        n_pictures: int = 300,
        client: Any = None,
        workers: int | None = None,
        progress: bool = False,
    ) -> Path:
        """Write pages on which to look through the signals. It needs the ``plot`` extra.

        As with `run`, a script must call it under ``if __name__ == "__main__":``.

        Parameters
        ----------
        output : path-like
            A folder on this machine: new, empty, or an earlier report's.
        n_pictures : int, optional
            How many of the best stars to search again and draw.
        client, workers, progress : optional
            As for `run`.

        Returns
        -------
        `pathlib.Path`
            That of ``index.html``. The whole of `signals` is beside it, as ``catalogue.ecsv``.
        """
        require("plot", "matplotlib")
        n_workers = count_workers(workers)
        count = n_pictures and positive_integer("n_pictures", n_pictures)
        check_folder(output := Path(output), self._folder.location)
        has_planets = len(self._controls.injections["period"])
        glance = Glance(
            self._stars,
            self._controls,
            self.completeness() if has_planets else None,
            self.warnings,
        )
        drawing = Drawing(
            self._folder, self._manifest, count, client, n_workers, progress
        )
        return write_report(output, self.signals, self._ranked, glance, drawing)
