"""Where a curve meets a target error rate."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..results import Curve, Results
from ..simulator import worked_out
from .points import points_of

CAP_SIZE = 4


class Crossing(NamedTuple):
    """A value of the channel's parameter, and its interval. An end that lies beyond the points is infinite."""

    x: float
    low: float
    high: float


def _ask(question: str, curve: Curve, rate: str, target: float) -> Any:
    points = points_of(curve, rate)
    exact = (points.exact > 0) & ~points.is_only_bounded
    rates = np.where(points.exact > 0, points.exact, points.rate)
    table = np.column_stack([points.x, rates, *(np.where(exact, rates, end) for end in (points.low, points.high))])
    return worked_out(question, curve.attributes.get("x_name"), target, *table.flat)


def bracket_of(curve: Curve, rate: str, target: float) -> tuple[float, float] | None:
    """For a curve that falls past the target to no errors: where it is shown to be below that, and where above."""
    found = _ask("bracket", curve, rate, target)
    return None if found is None else (found[0], found[1])


def crossing_of(curve: Curve, rate: str, target: float) -> Crossing | None:
    """As `show --at` finds it, but from exact rates where the curve has them."""
    found = _ask("crossing", curve, rate, target)
    if found is None:
        return None
    x, low, high = found
    return Crossing(x, -np.inf if low is None else low, np.inf if high is None else high)


def draw_intervals(axes: Axes, at: Sequence[float], crossings: Sequence[Crossing], colour: str) -> None:
    """Upright bars, on axes whose limits are set. An open end runs to the edge, with no cap."""
    bars = [(x, each.low, each.high) for x, each in zip(at, crossings) if each.low < each.high]
    if bars:
        x, low, high = np.array(bars).T
        bottom, top = sorted(axes.get_ylim())
        axes.vlines(x, np.maximum(low, bottom), np.minimum(high, top), color=colour, linewidth=0.7, zorder=4)
        ends = np.concatenate([low, high])
        axes.plot(np.tile(x, 2), np.where(np.isfinite(ends), ends, np.nan), linestyle="", marker="_", color=colour,
                  markersize=CAP_SIZE, zorder=4)


def interval_notes(files: Sequence[Results], crossings: Mapping[Curve, Crossing], rate: str) -> list[str]:
    """What the footnote says of those bars."""
    barred = [curve for curve, each in crossings.items() if each.low < each.high]
    if all(points_of(curve, rate).has_exact for curve in barred):
        return ["Bars: the error of interpolating exact rates."] if barred else []
    levels = {file.attributes.get("confidence") for file in files}
    level = levels.pop() if len(levels) == 1 else None
    is_open = any(np.isinf(each.high - each.low) for each in crossings.values())
    return [f"Bars: {f'{100 * level:.10g}%' if level else 'confidence'} intervals, widened for interpolation"
            f"{'; one with no cap runs past the swept points' if is_open else ''}."]
