"""Writes a line's name along it: in a gap cut for it where there is room, or else beside it, or at a leader's end."""

from __future__ import annotations

import warnings
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .naming import spread
from .scales import Floats

# In points.
HALF_HEIGHT = 3.8
END_ROOM = 2
MARKER_ROOM = 2.5
ENOUGH_ROOM = 9
BESIDE = 5.5
OFFSETS = np.array([0, *(side * offset for offset in (BESIDE, 13, 19, 26, 34, 44) for side in (1, -1))])
# What a place costs, in points of room.
BESIDE_COST, LEADER_COST, LINE_COST, COVERING_COST = 4, 12, 10, 60


def name_along_lines(axes: Axes, names: Mapping[Line2D, str]) -> None:
    """The panel must have its final size, and all else that it shows."""
    inks = {line: _ink(axes, line) for line in axes.lines if line.get_linestyle() != "None"}
    solid = np.concatenate([np.empty((0, 2)), *(_in_points(axes, line.get_xydata()) for line in axes.lines
                                                if line.get_linestyle() == "None")])
    renderer = axes.figure.canvas.get_renderer()
    scale = 72 / axes.figure.dpi
    legends = [axes.get_legend()] if axes.get_legend() else []
    for artist in [*(text for text in axes.texts if text.get_text()), *legends]:
        left, bottom, right, top = artist.get_window_extent(renderer).padded(-2 / scale).extents * scale
        grid = np.meshgrid(np.linspace(left, right, 2 + int((right - left) / 4)),
                           np.linspace(bottom, top, 2 + int((top - bottom) / 4)))
        solid = np.vstack([solid, np.column_stack([each.ravel() for each in grid])])

    for line, name in names.items():
        if len(inks[line]) < 2:  # outside the axes
            continue
        text = axes.annotate(name, (0, 0), (0, 0), textcoords="offset points", ha="center", va="center", fontsize=7,
                             color=line.get_color(), rotation_mode="anchor", zorder=6, annotation_clip=False)
        half_width = text.get_window_extent(renderer).width * scale / 2 + END_ROOM
        others = np.concatenate([np.empty((0, 2)), *(ink for other, ink in inks.items() if other is not line)])
        place = _best_place(inks[line], half_width, others, solid, axes.bbox.extents * scale)
        if place is None:
            text.remove()
            warnings.warn(f"there is no room to name the line of {name}; give a larger width")
            continue
        foot, along, offset = place
        across = np.array([-along[1], along[0]])
        text.xy = tuple(axes.transData.inverted().transform(foot / scale))
        text.set(position=offset * across, rotation=np.degrees(np.arctan2(along[1], along[0])))
        if offset == 0:
            _cut(axes, line, foot, along, half_width)
        elif abs(offset) > BESIDE:
            end = (offset - np.sign(offset) * HALF_HEIGHT) * across
            axes.annotate("", text.xy, end, textcoords="offset points", zorder=4, arrowprops={
                "arrowstyle": "-", "linewidth": 0.5, "color": line.get_color(), "shrinkA": 0, "shrinkB": 0})
        middle = foot + offset * across + np.linspace(-half_width, half_width, 20)[:, None] * along
        solid = np.vstack([solid, middle - 1.5 * across, middle + 1.5 * across])


def _in_points(axes: Axes, data: Floats) -> Floats:
    points = axes.transData.transform(data) * 72 / axes.figure.dpi
    return np.asarray(points[np.isfinite(points).all(1)])


def _ink(axes: Axes, line: Line2D) -> Floats:
    """Points along the part of a line that shows."""
    data = line.get_xydata()
    pieces = np.split(data, np.flatnonzero(np.isnan(data).any(1)))
    points = np.concatenate([spread(2 * _in_points(axes, piece)) / 2 for piece in pieces])
    frame = axes.bbox.extents * 72 / axes.figure.dpi
    return np.asarray(points[((points >= frame[:2]) & (points <= frame[2:])).all(1)])


def _best_place(own: Floats, half_width: float, others: Floats, solid: Floats,
                frame: Floats) -> tuple[Floats, Floats, float] | None:
    """The point of the line, the direction of the text, and how far it stands to the side."""
    middles = np.arange(0, len(own), 2)
    reach = round(half_width / 2)  # the points are 2 apart
    chords = own[np.minimum(middles + reach, len(own) - 1)] - own[np.maximum(middles - reach, 0)]
    chords *= np.where(chords[:, :1] < 0, -1, 1) / np.hypot(*chords.T)[:, None]
    feet, along = np.repeat(own[middles], len(OFFSETS), 0), np.repeat(chords, len(OFFSETS), 0)
    offsets = np.tile(OFFSETS, len(middles))
    across = along[:, ::-1] * np.array([-1.0, 1.0])
    centres = feet + offsets[:, None] * across

    def gaps(points: Floats) -> Floats:
        """From each place's box to each point; negative inside."""
        def beyond(direction: Floats, half: float) -> Floats:
            return np.asarray(abs(direction @ points.T - (direction * centres).sum(1)[:, None]) - half)

        return np.asarray(np.maximum(beyond(along, half_width), beyond(across, HALF_HEIGHT)))

    to_lines, to_solid = gaps(others), gaps(solid).min(1, initial=np.inf)
    room = np.clip(np.minimum(to_lines.min(1, initial=np.inf), to_solid - MARKER_ROOM), 0, ENOUGH_ROOM)
    # A name beside its line, or a leader's foot, must not be as near to another line.
    nearest = np.repeat(np.linalg.norm(own[middles, None] - others, axis=2).min(1, initial=np.inf), len(OFFSETS))
    is_beside, has_leader = abs(offsets) == BESIDE, abs(offsets) > BESIDE
    overhang = np.repeat(np.maximum(reach + 2 - np.minimum(middles, len(own) - 1 - middles), 0), len(OFFSETS))
    cost = (LINE_COST * _crossed(feet, across, offsets, others)
            + COVERING_COST * _crossed(feet, across, offsets, solid, MARKER_ROOM).clip(0, 1)
            + LINE_COST * np.sqrt((to_lines < 0).sum(1) + (offsets != 0) * (gaps(own) < -1).sum(1))
            + COVERING_COST * (to_solid < MARKER_ROOM) - room
            + is_beside * BESIDE_COST + (offsets != 0) * LINE_COST * (room < 3)
            + has_leader * (LEADER_COST + abs(offsets) / 4 + 3 * np.maximum(3 - nearest, 0)) + ~has_leader * overhang
            + 2 * abs(np.repeat(middles, len(OFFSETS)) / len(own) - 0.5))
    extent = abs(along) * half_width + abs(across) * HALF_HEIGHT
    fits = ((centres - extent >= frame[:2] + 1) & (centres + extent <= frame[2:] - 1)).all(1)
    best = np.argmin(np.where(fits, cost, np.inf))
    return (feet[best], along[best], float(offsets[best])) if fits.any() else None


def _crossed(feet: Floats, across: Floats, offsets: Floats, points: Floats, width: float = 1) -> Floats:
    """How many of the points lie between each place and its line."""
    ahead, aside = (direction @ points.T - (direction * feet).sum(1)[:, None]
                    for direction in (across * np.sign(offsets)[:, None], across[:, ::-1] * (1, -1)))
    return np.asarray(((ahead > 0) & (ahead < abs(offsets)[:, None]) & (abs(aside) < width)).sum(1))


def _cut(axes: Axes, line: Line2D, centre: Floats, along: Floats, half_width: float) -> None:
    """Leaves a gap in a line that runs one way in x, and keeps its other points as they are."""
    data = line.get_xydata()
    ink = _ink(axes, line)
    ends = ink[[np.argmin(np.linalg.norm(ink - centre - side * half_width * along, axis=1)) for side in (-1, 1)]]
    first, last = sorted(axes.transData.inverted().transform(ends * axes.figure.dpi / 72).tolist())
    line.set_data(*np.vstack([data[data[:, 0] < first[0]], first, (np.nan, np.nan), last,
                              data[data[:, 0] > last[0]]]).T)
