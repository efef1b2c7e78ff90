"""Places panels and legends. The figure grows to fit its text, so nothing is covered, squeezed or cut off."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .style import NOTE_COLOUR, set_literal

# In inches.
PANEL_WIDTH = 4.4
PANEL_HEIGHT = 3.3
MARGIN = 0.12

TITLE_CHARACTERS_PER_INCH = 10
LEGEND_LINE_CHARACTERS = 56


def new_figure() -> Figure:
    """A figure that needs no display and leaves pyplot's state alone."""
    figure = Figure(figsize=(PANEL_WIDTH, PANEL_HEIGHT))
    FigureCanvasAgg(figure)
    return figure


def add_panel(figure: Figure) -> Axes:
    """A panel of its final size, to be put in its place by `arrange`."""
    return figure.add_axes((0, 0, 1, 1))


def heading(text: str) -> tuple[Any, str]:
    """A legend entry that introduces those after it."""
    return Line2D([], [], linestyle="", gid="heading"), text


def remark(text: str) -> tuple[Any, str]:
    """A legend entry that stands for nothing drawn."""
    return Line2D([], [], linestyle="", gid="remark"), text


def add_legend(axes: Axes, entries: Sequence[tuple[Any, str]]) -> None:
    """Put a legend of (handle, text) entries to the right of a panel."""
    # One column up to 28 entries; beyond that the legend grows in both directions.
    columns = math.ceil(math.sqrt(len(entries) / 28))
    # The texts are set afterwards because Matplotlib drops an entry that starts with an underscore.
    legend = axes.legend([handle for handle, _ in entries], [""] * len(entries), ncols=columns,
                         loc="upper left", bbox_to_anchor=(1.03, 1), borderaxespad=0, borderpad=0)
    for artist, (handle, text) in zip(legend.get_texts(), entries):
        set_literal(artist, text, LEGEND_LINE_CHARACTERS)
        if handle.get_gid() == "heading":
            artist.set_fontweight("bold")
        elif handle.get_gid() == "remark":
            artist.set(fontstyle="italic", color=NOTE_COLOUR)


def arrange(figure: Figure, title: str | None) -> None:
    """Set the panels in a grid under the title, and size the figure to hold them."""
    renderer = figure.canvas.get_renderer()
    panels = figure.axes
    columns = math.ceil(math.sqrt(len(panels) / 3))
    rows = math.ceil(len(panels) / columns)

    # Each cell has room for the furthest that labels and legends reach from a panel's lower left corner.
    extents = np.array([axes.get_tightbbox(renderer).extents for axes in panels]) / figure.dpi
    left, bottom = MARGIN - extents[:, :2].min(axis=0)
    top = MARGIN + extents[:, 3].max()
    widths = [left + extents[column::columns, 2].max() + MARGIN for column in range(columns)]
    # A legend longer than the panel stretches it, up to a point, instead of leaving a blank beneath.
    label_depth = -min(axes.xaxis.get_tightbbox(renderer).y0 for axes in panels) / figure.dpi
    stretch = min(max(bottom - MARGIN - label_depth, 0), PANEL_HEIGHT / 2)
    cell_height = bottom + top
    width, height = sum(widths), rows * cell_height

    if title:
        caption = figure.suptitle("", fontsize=11, verticalalignment="top")
        set_literal(caption, title, int(width * TITLE_CHARACTERS_PER_INCH))
        box = caption.get_window_extent(renderer)
        width = max(width, box.width / figure.dpi + 2 * MARGIN)
        height += box.height / figure.dpi + MARGIN
        caption.set_y(1 - MARGIN / height)

    figure.set_size_inches(width, height)
    for number, axes in enumerate(panels):
        row, column = divmod(number, columns)
        x = sum(widths[:column]) + left
        y = (rows - 1 - row) * cell_height + bottom - stretch
        axes.set_position((x / width, y / height, PANEL_WIDTH / width, (PANEL_HEIGHT + stretch) / height))
