"""What all the panels share."""

from typing import Any

from .._support.extras import require

MARK = "tab:red"
COLOURS = MARK, "tab:orange", "tab:purple", "tab:green", "tab:brown"  # of the signals


def new_figure(**options: Any) -> Any:
    require("plot", "matplotlib")
    from matplotlib import pyplot

    return pyplot.figure(layout="constrained", **options)


def label(name: str, unit: Any) -> str:
    return f"{name} ({unit})" if str(unit or "") else name


def draw_table(ax: Any, lines: list[str]) -> None:
    ax.set_axis_off()
    ax.text(
        0,
        1,
        "\n".join(lines),
        va="top",
        family="monospace",
        fontsize=7,
        parse_math=False,
        transform=ax.transAxes,
        in_layout=False,
    )
