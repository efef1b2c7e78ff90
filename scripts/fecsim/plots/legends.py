"""Puts a legend in a free corner of its panel, to its right, or below it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text

from .naming import spread
from .page import CORNERS
from .style import NOTE_COLOUR

LINE_CHARACTERS = 56
FRAMED = {"frameon": True, "framealpha": 1, "edgecolor": "0.8", "fancybox": False}

Entries = Sequence[tuple[Any, str]]
SetText = Callable[[Text, str, int], None]


def heading(text: str) -> tuple[Any, str]:
    """A legend entry that introduces those after it."""
    return Line2D([], [], linestyle="", gid="heading"), text


def remark(text: str) -> tuple[Any, str]:
    """A legend entry that stands for nothing drawn."""
    return Line2D([], [], linestyle="", gid="remark"), text


class Legends:
    """The ways to show one panel's entries. Each replaces the legend that the panel had."""

    def __init__(self, axes: Axes, entries: Entries, set_text: SetText) -> None:
        self.axes = axes
        self.entries = entries
        self.set_text = set_text
        # Writes in the panel, and returns the entries that found no room there.
        self.lettering: Callable[[], Entries] = list
        self._listed = entries
        self._written: list[Text] = []

    def letter(self) -> None:
        """Afresh, for the panel's present size."""
        for text in self._written:
            text.remove()
        before = list(self.axes.texts)
        self.axes.autoscale_view()
        self.entries = [*self._listed, *self.lettering()]
        self._written = [text for text in self.axes.texts if text not in before]

    def in_corner(self, corner: str) -> Legend:
        legend = self._make(LINE_CHARACTERS, corner, loc=corner.replace("-", " "), **FRAMED)
        legend.get_frame().set_linewidth(0.5)
        return legend

    def in_free_corner(self) -> bool:
        """False if it would cover something in each of them."""
        axes = self.axes
        axes.autoscale_view()
        ink = np.concatenate([np.empty((0, 2)), *map(ink_of, (*axes.lines, *axes.collections, *axes.texts))])
        for corner in CORNERS:
            box = self.in_corner(corner).get_window_extent()
            fits = axes.bbox.count_contains(box.corners()) == 4
            if fits and not box.padded(axes.figure.dpi / 30).count_contains(ink):
                return True
        return False

    def to_the_right(self) -> None:
        # One column up to 28 entries; beyond that the legend grows in both directions.
        self._make(LINE_CHARACTERS, "right", ncols=math.ceil(math.sqrt(len(self.entries) / 28)), loc="upper left",
                   bbox_to_anchor=(1.03, 1), borderaxespad=0, borderpad=0, frameon=False)

    def below(self) -> None:
        """In as many columns as fit under the panel and its labels."""
        axes = self.axes
        if axes.get_legend():
            axes.get_legend().remove()
        labelled = axes.get_tightbbox(axes.figure.canvas.get_renderer())
        anchor = axes.transAxes.inverted().transform((labelled.x0, labelled.y0 - axes.figure.dpi / 15))
        characters = int(15 * (labelled.width / axes.figure.dpi - 0.5))
        has_headings = any(handle.get_gid() for handle, _ in self.entries)
        for columns in range(1 if has_headings else min(4, len(self.entries)), 0, -1):
            legend = self._make(characters, "below", ncols=columns, loc="upper left", bbox_to_anchor=anchor,
                                borderaxespad=0, borderpad=0, columnspacing=1, frameon=False)
            if legend.get_window_extent().width <= labelled.width:
                return

    def _make(self, characters: int, place: str, **options: Any) -> Legend:
        # The texts are set afterwards because Matplotlib drops an entry that starts with an underscore.
        legend = self.axes.legend([handle for handle, _ in self.entries], [""] * len(self.entries), **options)
        legend.set_gid(f"legend-{place}")
        for artist, (handle, text) in zip(legend.get_texts(), self.entries):
            self.set_text(artist, text, characters)
            if handle.get_gid() == "heading":
                artist.set_fontweight("bold")
            elif handle.get_gid() == "remark":
                artist.set(fontstyle="italic", color=NOTE_COLOUR)
        return legend


def ink_of(artist: Any) -> Any:
    """Points all over what is drawn, in pixels."""
    point = artist.figure.dpi / 72
    if isinstance(artist, Text) and artist.get_rotation() % 90:
        # Its box would be mostly empty.
        box, rising = artist.get_window_extent(), artist.get_rotation() % 180 < 90
        return spread(np.array([(box.x0, box.y0 if rising else box.y1), (box.x1, box.y1 if rising else box.y0)]))
    if isinstance(artist, (Text, Legend)):
        left, bottom, right, top = artist.get_window_extent().extents
        grid = np.meshgrid(np.arange(left, right + point, 3 * point), np.arange(bottom, top + point, 3 * point))
        return np.column_stack([values.ravel() for values in grid])
    is_line = isinstance(artist, Line2D)
    paths = [artist.get_xydata()] if is_line else [path.vertices for path in artist.get_paths()]
    reach = artist.axes.bbox.padded(10 * artist.axes.bbox.width)
    lines = [np.clip(artist.get_transform().transform(path), reach.min, reach.max) for path in paths]
    joined = [] if is_line and artist.get_linestyle() == "None" else map(spread, lines)
    return np.concatenate([np.empty((0, 2)), *joined, *lines,
                           *(lines[0] + point * np.array(step) for step in (_marker_reach(artist) if is_line else ()))])


def _marker_reach(line: Line2D) -> list[tuple[float, float]]:
    marker, every, radius = line.get_marker(), line.get_markevery(), line.get_markersize() / 2
    if not isinstance(marker, str):  # An upper limit's arrow hangs below its point.
        return [(0, -radius / 2), (0, -radius)]
    if marker in ("", "None") or (every is not None and not any(every)):
        return []
    return [(radius, 0), (-radius, 0), *([] if marker == "_" else [(0, radius), (0, -radius)])]
