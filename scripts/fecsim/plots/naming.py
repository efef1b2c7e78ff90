"""Writes names beside points so that none covers another name or a point."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from .scales import Floats
from .style import NOTE_COLOUR, set_literal

# In points.
MARKER_RADIUS = 3.5
NEAR = 7
PADDING = np.array([1, 0.3])
DISTANCES = np.array([5.5, *range(12, 220, 6)])
ANGLES = np.radians(np.arange(0, 360, 15))
NAME_LINE_CHARACTERS = 36
# What a place costs beyond its distance, in points.
LINE_COST, CROSSING_COST = 14, 80
HALO = [withStroke(linewidth=1.6, foreground="white", alpha=0.6)]

Names = dict[tuple[float, float], list[str]]


def name_points(axes: Axes, names: Names, lines: Sequence[tuple[Floats, Floats]],
                pixels: Floats | None = None, line_cost: float = LINE_COST,
                unnamed: Sequence[tuple[float, float]] = (), nearest: float = 0,
                colours: Mapping[tuple[float, float], str] | None = None) -> None:
    """Name each (x, y), clear of the legend and the `unnamed` points, and of `lines` and `pixels` where there is room.
    A name is at least `nearest` points away. The panel must have its final size."""
    if not names:
        return
    scale = 72 / axes.figure.dpi
    frame = axes.bbox.extents * scale
    spots = axes.transData.transform([*names, *(point for point in unnamed if point not in names)]) * scale
    ink = np.concatenate([np.empty((0, 2)) if pixels is None else pixels * scale,
                          *(spread(axes.transData.transform(np.column_stack(line)) * scale) for line in lines)])
    taken = np.hstack([spots - MARKER_RADIUS, spots + MARKER_RADIUS])
    if axes.get_legend():
        taken = np.vstack([taken, axes.get_legend().get_window_extent().extents * scale])
    leaders = np.empty((0, 2))
    directions = np.tile(np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]), (len(DISTANCES), 1))
    distances = np.repeat(DISTANCES, len(ANGLES))
    # A name touches the end of its leader with a corner, or with the middle of a side if it is straight ahead.
    sides = np.sign(np.round(directions, 6))

    # From the top down and level by choice, so that the names of a family of codes line up in its order.
    for (point, texts), spot in sorted(zip(names.items(), spots), key=lambda item: -float(item[1][1])):
        if (spot < frame[:2] - 1).any() or (spot > frame[2:] + 1).any():
            continue
        text = axes.annotate("", point, (0, 0), textcoords="offset points", ha="center", va="center", fontsize=7,
                             multialignment="left", zorder=6, path_effects=HALO, color=(colours or {}).get(point))
        set_literal(text, "\n".join(texts), NAME_LINE_CHARACTERS)
        half = text.get_window_extent().size * scale / 2 + PADDING
        ends = spot + directions * distances[:, None]
        centres = ends + sides * half
        boxes = np.hstack([centres - half, centres + half])
        free = (boxes[:, :2] >= frame[:2]).all(1) & (boxes[:, 2:] <= frame[2:]).all(1) & ~_touch(boxes, taken)
        free &= distances >= nearest
        if not free.any():
            text.remove()
            warnings.warn("there is no room to name every code; choose fewer curves")
            continue
        paths = spot + directions[:, None] * np.linspace(MARKER_RADIUS * 1.5, distances, 16).T[:, :, None]
        crosses = _touch(np.tile(paths.reshape(-1, 2), 2), taken).reshape(len(boxes), -1).any(1)
        strangers = spots[(spots != spot).any(1)]
        # With no leader, a name near another point could be taken for that point's.
        unclear = (distances == DISTANCES[0]) & _touch(boxes, np.hstack([strangers - NEAR, strangers + NEAR]))
        cost = (distances * (1 + 2 * abs(directions[:, 1])) + line_cost * _touch(boxes, np.tile(ink, 2))
                + CROSSING_COST * (unclear | crosses | _touch(boxes, np.tile(leaders, 2))))
        best = np.argmin(np.where(free, cost, np.inf))
        text.set_position(centres[best] - spot)
        taken = np.vstack([taken, boxes[best]])
        if distances[best] > DISTANCES[0]:
            leaders = np.vstack([leaders, paths[best]])
            axes.annotate("", point, ends[best] - spot, textcoords="offset points", zorder=4, arrowprops={
                "arrowstyle": "-", "linewidth": 0.5, "color": NOTE_COLOUR, "shrinkA": 0, "shrinkB": MARKER_RADIUS})


def _touch(boxes: Floats, others: Floats) -> Floats:
    """For each box (left, bottom, right, top), whether it meets any of the others."""
    one, other = boxes.T[:, :, None], others.T[:, None]
    return np.asarray(((one[0] < other[2]) & (one[1] < other[3]) & (one[2] > other[0]) & (one[3] > other[1])).any(1))


def spread(line: Floats) -> Floats:
    """Points along a line, closer together than a name is high."""
    line = line[np.isfinite(line).all(1)]
    if not len(line):
        return line
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    return np.column_stack([np.interp(np.arange(0, along[-1], 4), along, values) for values in line.T])
