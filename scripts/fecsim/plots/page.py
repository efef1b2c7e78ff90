"""What the user chooses about a figure's shape, whatever it shows."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CORNERS = ("upper-right", "lower-left", "upper-left", "lower-right")
LEGEND_PLACES = ("auto", "right", "below", "none", *CORNERS)
LEAST_WIDTH, MOST_WIDTH = 2, 40


@dataclass(frozen=True)
class Page:
    title: str | None = None
    width: float | None = None  # in inches; without it the figure is as wide as its contents need
    legend: str = "auto"
    xlim: tuple[float, ...] | None = None
    ylim: tuple[float, ...] | None = None
    math: bool = False
    axes: Axes | None = None  # the user's own
    xlabel: str | None = None
    ylabel: str | None = None
    heading: bool = True  # over each panel
    footnote: bool = True

    def __post_init__(self) -> None:
        if self.legend not in LEGEND_PLACES:
            raise ValueError(f"the legend has no place {self.legend!r}; choose from {', '.join(LEGEND_PLACES)}")
        if self.width is not None and not LEAST_WIDTH <= self.width <= MOST_WIDTH:
            raise ValueError(f"the width is {self.width:g}; give from {LEAST_WIDTH} to {MOST_WIDTH} inches")
        if self.width is not None and self.axes is not None:
            raise ValueError("ax has its own size; leave out width")
        for name, ends in (("xlim", self.xlim), ("ylim", self.ylim)):
            if ends is not None and (len(ends) != 2 or ends[0] == ends[1] or not all(map(math.isfinite, ends))):
                raise ValueError(f"{name} takes two different finite numbers")


def legend_place(text: str) -> str:
    """Matplotlib's spellings are taken too."""
    place = text.strip().lower().replace(" ", "-").replace("_", "-")
    return {"best": "auto", "bottom": "below"}.get(place, place)
