"""How the limits of an error-rate figure look, and what they are called."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..results import DISTANCE_LIMITS
from .legends import remark
from .limits import IDEAL_LINES, STALE, Limit
from .paper_names import setting_of_axis
from .points import Points
from .style import DASHED, DASH_DOT, DOTTED, paler

TITLES = {"lp": "LP", "rcu": "RCU", "normal": "Normal approx.", "union": "Union bound", "shannon": "Shannon limit",
          "stall": "Stall floor", "threshold": "BP threshold", "memoryless": "Shannon limit without the memory"}
BLACK = "0.1"
# Thin, dark and without markers, unlike any code. The dashes tell them apart in grey.
STROKES: dict[str, tuple[str, Any, float]] = {
    "gilbert": ("#1B6B35", (0, (6, 2)), 0.9),
    "hamming": ("#A3162B", DASH_DOT, 0.9),
    "plotkin": ("#5E2C8C", DOTTED, 1.2),
    "elias": ("#8A5A00", (0, (2.5, 1.5)), 0.9),
    "lp": ("#0B5F6B", (0, (6, 1.5, 1, 1.5, 1, 1.5)), 0.9),
    "singleton": ("0.35", (0, (1, 3)), 1.2),
    "converse": (BLACK, (0, (10, 1.2)), 1.2),
    "rcu": ("0.3", DASHED, 0.9),
    "normal": ("0.3", (0, (1, 1.8)), 0.9),
    "union": ("0.3", (0, (6, 1.5, 2.5, 1.5)), 0.9),
    "stall": ("0.3", DASH_DOT, 0.9),
    "outage": ("0.3", (0, (4, 1, 1, 1)), 0.9),
    "shannon": (BLACK, "-", 1.0),
    "memoryless": ("0.3", DASHED, 0.9),
    "threshold": ("0.3", DOTTED, 1.2),
}
# A limit that a code meets would hide under the code's line, so it is broad and pale.
MET_WIDTH, MET_STRENGTH = 4.5, 0.25
# Beyond this, lines of one kind share a legend entry, and are pale so that the codes stand out.
MOST_NAMED, CROWDED_STRENGTH = 12, 0.45

Entry = tuple[Line2D, str]


def draw_limits(axes: Axes, limits: Sequence[Limit], curves: Sequence[Points],
                x_name: str) -> tuple[list[Entry], list[Entry]]:
    """Returns the lines that may carry their names, and the entries that only the legend can show."""
    named, listed = [], []
    floor, ceiling = sorted(axes.get_ylim())
    for limit in limits:
        is_met = len(limits) <= MOST_NAMED and any(_meets(points, limit) for points in curves)
        title, stroke = _title(limit, x_name), _stroke(limit, is_met)
        if limit.place is not None and not limit.rate.any():
            named.append((axes.axvline(limit.place, **stroke), title))
            continue
        x, rate = limit.x, np.where(limit.rate > 0, limit.rate, np.nan)
        if limit.place is not None:
            # Shannon's floor falls to 0 at his limit.
            row = np.searchsorted(x, limit.place)
            x, rate = np.insert(x, row, limit.place), np.insert(rate, row, min(floor, np.nanmin(rate)))
        line, = axes.plot(x, rate, marker="_" if np.isfinite(rate).sum() == 1 else "", markersize=14, **stroke)
        if not limit.rate.any():
            listed.append(remark(f"{title}: 0 at every point"))
        elif np.nanmax(rate) < floor or np.nanmin(rate) > ceiling:
            listed.append(remark(f"{title}: {'below' if np.nanmax(rate) < floor else 'above'} the axis"))
        else:
            named.append((line, title))
    if len(limits) <= MOST_NAMED:
        return named, listed
    for line, _ in named:
        line.set(color=paler(line.get_markeredgecolor(), CROWDED_STRENGTH), linewidth=0.7)
    kinds = {_kind(limit): STROKES[limit.names[0]] for limit in limits}
    return [], [(Line2D([], [], color="0.6", linestyle=dashes, linewidth=0.7), f"{kind}, in its code's colour")
                for kind, (_, dashes, _) in kinds.items()]


def _meets(points: Points, limit: Limit) -> bool:
    known = points.exact > 0
    return bool(known.any() and limit.x.size
                and np.allclose(np.interp(points.x[known], limit.x, limit.rate), points.exact[known], 0.02, 0))


def _stroke(limit: Limit, is_met: bool) -> dict[str, Any]:
    colour, dashes, width = STROKES[limit.names[0]]
    colour = limit.colour or colour
    # The edge colour is that of the name.
    stroke = {"markeredgecolor": colour, "solid_capstyle": "butt", "label": "_" + limit.names[0]}
    if is_met:
        return {**stroke, "color": paler(colour, MET_STRENGTH), "linewidth": MET_WIDTH, "zorder": 1.9}
    return {**stroke, "color": colour, "linestyle": dashes, "linewidth": width, "zorder": 2}


def _kind(limit: Limit) -> str:
    if limit.names == ("threshold",) and limit.caveat == IDEAL_LINES:
        return "Threshold"
    return " = ".join(TITLES.get(name, name.capitalize()) for name in limit.names)


def _title(limit: Limit, x_name: str) -> str:
    title = _kind(limit)
    if limit.size:
        # "Hamming (63,51)" would read as a code.
        title += f"{' bound' if limit.names[-1] in DISTANCE_LIMITS else ''} {limit.size}"
    if limit.distances:
        distances = "d = " + ", ".join(f"{d:.0f}" for d in sorted(limit.distances))
        title += f", {distances}" if limit.size else f" ({distances})"
    if limit.place is not None:
        title += f" ({setting_of_axis(x_name, f'{limit.place:.3g}')})"
    return ", ".join([title, *limit.owner, *(["stale"] if limit.caveat == STALE else [])])
