"""Rings a point of a curve and writes its rate beside it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from ..results import Curve, ResultsError
from .legends import ink_of
from .naming import name_points
from .paper_names import setting_of_axis
from .points import points_of

# Below this a share of successes is a row of nines.
LEAST_AS_SUCCESS = 1e-5
UNITS = {"wer": "words", "fer": "frames"}
RING_SIZE = 9
COVERING_COST = 200


@dataclass(frozen=True)
class Mark:
    curve: Curve
    x: float
    rate: float
    text: str


def mark_at(curve: Curve, x: float, rate: str) -> Mark:
    """Nothing is interpolated. The rate is the exact one if the file has it."""
    points = points_of(curve, rate)
    values = np.where(points.exact > 0, points.exact, points.rate)
    rows = np.flatnonzero(np.isclose(points.x, x, rtol=1e-5, atol=1e-300) & (values > 0))
    if not rows.size:
        listed = ", ".join(f"{each:g}" for each in points.x[values > 0][:30]) or "none"
        raise ResultsError(f"mark: {curve.label} has no {rate} above 0 at {x:g}; the points that have one are {listed}")
    x, value = float(points.x[rows[0]]), float(values[rows[0]])
    place = setting_of_axis(str(curve.attributes.get("x_name") or "x"), f"{x:g}")
    return Mark(curve, x, value, f"{_said(value, rate)}\nat {place}")


def ring(axes: Axes, mark: Mark) -> None:
    axes.plot(mark.x, mark.rate, linestyle="", marker="o", markersize=RING_SIZE, fillstyle="none", color="black",
              markeredgewidth=0.9, zorder=5)


def write_marks(axes: Axes, marks: list[Mark]) -> None:
    """The panel must have about its final size."""
    if shown := [mark for mark in marks if axes.viewLim.contains(mark.x, mark.rate)]:
        drawn = [*axes.lines, *axes.collections, *axes.texts, *filter(None, [axes.get_legend()])]
        name_points(axes, {(mark.x, mark.rate): [mark.text] for mark in shown}, [],
                    np.concatenate([ink_of(artist) for artist in drawn]), COVERING_COST)


def _said(value: float, rate: str) -> str:
    if rate not in UNITS or value < LEAST_AS_SUCCESS:
        return f"{rate.upper()} {value:.3g}"
    # Two digits of the failures show.
    decimals = max(1, 1 - math.floor(math.log10(100 * value)))
    return f"{round(100 * (1 - value), decimals):.10g}% of {UNITS[rate]} right"
