"""Places panels, legends and the footnote, so that nothing is covered, squeezed or cut off."""

from __future__ import annotations

import math
from contextlib import nullcontext
from typing import Any, ContextManager

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from .legends import Entries, Legends
from .page import CORNERS, Page
from .style import NOTE_COLOUR, house_style, set_literal, set_mathematics

# In inches.
PANEL_WIDTH = 4.4
PANEL_HEIGHT = 3.3
LEAST_PANEL_WIDTH = 1.2
COLUMN_WIDTH = 3.2
MARGIN = 0.06

# Of a character, as a share of the type's size.
CHARACTER_WIDTH = 0.58
LABEL_CHARACTERS = 44


def style_of(page: Page) -> ContextManager[None]:
    """The user's own axes keep the user's own style."""
    return nullcontext() if page.axes is not None else house_style(small_type=page.width is not None)


class Sheet:
    """A figure in the making. It needs no display, and leaves pyplot's state alone."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.figure = Figure(figsize=(PANEL_WIDTH, PANEL_HEIGHT)) if page.axes is None else page.axes.figure
        if page.axes is None:
            FigureCanvasAgg(self.figure)
        self.panels: list[Axes] = []
        self.legends: list[tuple[Legends, bool]] = []
        self.notes: list[str] = []

    def add_panel(self) -> Axes:
        if self.page.axes is not None and self.panels:
            raise ValueError("ax takes one panel, and these curves need several; choose some with curves=")
        self.panels.append(self.figure.add_axes((0, 0, 1, 1)) if self.page.axes is None else self.page.axes)
        return self.panels[-1]

    def add_legend(self, axes: Axes, entries: Entries, may_be_inside: bool = False) -> Legends:
        self.legends.append((Legends(axes, entries, self.set_text), may_be_inside))
        return self.legends[-1][0]

    def set_text(self, artist: Text, text: str, characters: int) -> None:
        """For text that may be the user's."""
        if self.page.math and "$" in text:
            set_mathematics(artist, text)
        else:
            set_literal(artist, text, characters)

    def finish(self) -> Figure:
        for axes in self.panels:
            self._set_limits(axes)
            self._set_labels(axes)
        if self.page.axes is None:
            self._arrange()
        else:
            self._place_legends()
            if self.page.title:
                self.set_text(self.page.axes.set_title(""), self.page.title, 80)
        return self.figure

    def _set_limits(self, axes: Axes) -> None:
        for name, ends, axis in (("xlim", self.page.xlim, axes.xaxis), ("ylim", self.page.ylim, axes.yaxis)):
            if ends is not None and axis.get_scale() == "log" and min(ends) <= 0:
                raise ValueError(f"{name} reaches {min(ends):g}, but that axis is logarithmic; give ends above 0")
            if ends is not None:
                axes.set(**{name: ends})

    def _set_labels(self, axes: Axes) -> None:
        for text, set_label in ((self.page.xlabel, axes.set_xlabel), (self.page.ylabel, axes.set_ylabel)):
            if text is not None:
                self.set_text(set_label(""), text, LABEL_CHARACTERS)
        if not self.page.heading and self.page.axes is None:
            axes.set_title("")

    def _place_legends(self) -> None:
        place = self.page.legend
        for legends, may_be_inside in self.legends:
            if place in CORNERS:
                legends.in_corner(place)  # so that the lettering keeps clear of it
            legends.letter()
            if place == "none":
                continue
            if place in CORNERS:
                legends.in_corner(place)
            elif place == "auto" and may_be_inside and legends.in_free_corner():
                continue
            elif place == "below" or (place == "auto" and self.page.width is not None):
                legends.below()
            elif place == "auto" and self.page.axes is not None:
                legends.in_corner(CORNERS[0])
            else:
                legends.to_the_right()

    def _extents(self) -> Any:
        """How far each panel's labels and legend reach from its lower left corner, in inches."""
        renderer = self.figure.canvas.get_renderer()
        return np.array([axes.get_tightbbox(renderer).extents for axes in self.panels]) / self.figure.dpi

    def _fit_panels(self, cell_width: float) -> None:
        """Until they are arranged, all panels fill the figure."""
        for _ in range(2):  # the ticks change with the size
            if self.page.legend == "right":
                self._place_legends()
            extents = self._extents()
            spare = cell_width - 2 * MARGIN - (extents[:, 2].max() - extents[:, 0].min())
            width = self.figure.get_figwidth() + spare
            if width < LEAST_PANEL_WIDTH:
                raise ValueError(f"{self.page.width:g} inches leave no room for the panel; give a larger width, or put "
                                 "the legend below")
            self.figure.set_size_inches(width, min(0.8 * width, max(PANEL_HEIGHT, 0.55 * width)))

    def _add_caption(self, artist: Text, text: str, width: float) -> float:
        """Returns the height that it takes."""
        self.set_text(artist, text, int((width - 2 * MARGIN) * 72 / (CHARACTER_WIDTH * artist.get_fontsize())))
        return float(artist.get_window_extent().height / self.figure.dpi + 2 * MARGIN)

    def _arrange(self) -> None:
        figure, page, count = self.figure, self.page, len(self.panels)
        columns = math.ceil(math.sqrt(count / 3))
        if page.width is not None:
            columns = max(1, min(count, int(page.width / COLUMN_WIDTH)))
            self._fit_panels(page.width / columns)
        self._place_legends()
        panel_width, panel_height = figure.get_size_inches()
        rows = math.ceil(count / columns)

        extents = self._extents()
        left = MARGIN - extents[:, 0].min()
        widths = [page.width / columns if page.width else left + extents[column::columns, 2].max() + MARGIN
                  for column in range(columns)]
        depths = [MARGIN - extents[row * columns:(row + 1) * columns, 1].min() for row in range(rows)]
        top = MARGIN + extents[:, 3].max()
        # A legend beside the panel and longer than it stretches it, up to a point, instead of leaving a blank beneath.
        renderer = figure.canvas.get_renderer()
        label_depth = -min(axes.xaxis.get_tightbbox(renderer).y0 for axes in self.panels) / figure.dpi
        places = {axes.get_legend().get_gid() for axes in self.panels if axes.get_legend()}
        stretch = 0 if "legend-below" in places else min(max(min(depths) - MARGIN - label_depth, 0), panel_height / 2)

        width = sum(widths)
        title = figure.suptitle("", fontsize="large", verticalalignment="top") if page.title else None
        above = self._add_caption(title, page.title or "", width) if title else 0
        has_footnote = self.notes and page.footnote
        footnote = figure.text(0, 0, "", fontsize=7, color=NOTE_COLOUR, va="bottom") if has_footnote else None
        below = self._add_caption(footnote, " ".join(dict.fromkeys(self.notes)), width) if footnote else 0
        height = above + sum(depths) + rows * top + below

        figure.set_size_inches(width, height)
        if title:
            title.set_y(1 - MARGIN / height)
        if footnote:
            footnote.set_position((MARGIN / width, MARGIN / height))
        for number, axes in enumerate(self.panels):
            row, column = divmod(number, columns)
            x = sum(widths[:column]) + left
            y = below + sum(depths[row:]) + (rows - 1 - row) * top - stretch
            axes.set_position((x / width, y / height, panel_width / width, (panel_height + stretch) / height))
