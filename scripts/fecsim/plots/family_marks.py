"""Draws families of codes on a diagram: a line and a legend entry for each, or perhaps a named dot for a lone code."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..results import Curve
from .families import Family
from .naming import Names
from .scales import Floats
from .style import COLOURS, Look, nth_look

LONE_LOOK = Look(COLOURS[-1], "o", 4.2, "")

Spot = tuple[float, float]


@dataclass
class Marks:
    """What was drawn, for the legend and for the names that must keep clear of it."""

    entries: list[tuple[Any, str]] = field(default_factory=list)
    names: Names = field(default_factory=dict)
    lines: list[tuple[Floats, Floats]] = field(default_factory=list)
    colours: dict[Curve, str] = field(default_factory=dict)


def mark_families(axes: Axes, families: Sequence[Family], spots: Mapping[Curve, Spot], looks: dict[str, Look],
                  hollow: Collection[Curve] = (), names_lone_codes: bool = False) -> Marks:
    """`looks` is kept from panel to panel, so that a family looks the same in all."""
    marks = Marks()
    for family in families:
        if len(family.members) == 1 and names_lone_codes:
            look, spot = LONE_LOOK, spots[family.members[0]]
            marks.names[spot] = list(dict.fromkeys([*marks.names.get(spot, []), family.name]))
        else:
            look = looks.setdefault(family.name, nth_look(len(looks)))
            # Dashes are left to the bounds.
            look = look._replace(linestyle="-" if len(family.members) > 1 else "")
            marks.entries.append((Line2D([], [], linewidth=1.1, **look._asdict()), family.name + family.remark))
            strands = [np.array([spots[curve] for curve in strand]) for strand in family.strands]
            marks.lines += [(strand[:, 0], strand[:, 1]) for strand in strands]
            broken = np.concatenate([part for strand in strands for part in (strand, [(np.nan, np.nan)])])[:-1]
            axes.plot(*broken.T, color=look.color, linewidth=1.1, zorder=3)
        marks.colours.update(dict.fromkeys(family.members, look.color))
        for is_hollow in (True, False):
            if own := [spots[curve] for curve in family.members if (curve in hollow) == is_hollow]:
                size = look.markersize * (1.15 if is_hollow else 1)
                axes.plot(*zip(*own), color=look.color, marker=look.marker, markersize=size, linestyle="", zorder=5,
                          markerfacecolor="white" if is_hollow else look.color)
    return marks
