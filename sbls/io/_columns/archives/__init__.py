"""What each archive's columns mean. To support another, add a file here.

Each file has `LAYOUTS`, best first. `superwasp` is a short example.

A flag is listed only if it reports on the instrument. One that marks outliers in
brightness would remove the transits.
"""

import re
from importlib import import_module
from pkgutil import iter_modules

from ..._opening.raw import RawTable
from ..layout import Layout

_ARCHIVES = [
    layout
    for module in iter_modules(__path__)
    for layout in import_module(f"{__name__}.{module.name}").LAYOUTS
]
# A column with less than this of its cells filled gives way to another.
_FILLED = 0.5


def _matches(table: RawTable, layout: Layout) -> bool:
    series = layout.series[0]
    wanted = [*((name,) for name in layout.signature), series.value, series.time]
    key, pattern = layout.keyword or ("", "")
    return bool(
        re.search(layout.file_name, table.name)
        and re.search(pattern, str(table.meta.get(key, "")))
        and all(table.find(*names) for names in wanted)
    )


def recognise(table: RawTable) -> Layout | None:
    """Return the first layout whose columns the table has, with values in them."""
    layouts = [layout for layout in _ARCHIVES if _matches(table, layout)]
    if len(layouts) < 2:
        return layouts[0] if layouts else None
    filled = [
        min(table.most_filled(*names).filled for names in (one.time, one.value))
        for one in (layout.series[0] for layout in layouts)
    ]
    enough = _FILLED * max(filled)
    return next(
        one for one, share in zip(layouts, filled, strict=True) if share >= enough
    )
