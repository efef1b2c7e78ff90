"""Writes a line's name along it, where that covers nothing else."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Affine2D

from .legends import Entries, SetText, ink_of
from .naming import Names, name_points, spread
from .scales import Floats

# In points.
STEP = 4  # of `spread`
TYPE_SIZE = 7
HALF_HEIGHT = 3.3
GAP = 1.3  # between a line and a name beside it
BROAD = 3
SAME_LINE = 4.5  # as near as a marker reaches
AMPLE = 7  # more room than this is no better
MOST_SAG = 4
BESIDE_COST = 3
LONGEST_NAME = 200


class Along(Annotation):  # type: ignore[misc]
    """Text that keeps the slope of a chord, whatever size its panel is given later."""

    def __init__(self, chord: Floats, **options: Any) -> None:
        self.chord = chord
        super().__init__("", (0, 0), (0, 0), textcoords="offset points", ha="center", va="center_baseline",
                         rotation_mode="anchor", **options)

    def get_rotation(self) -> float:
        across, up = np.diff(self.axes.transData.transform(self.chord), axis=0)[0]
        # A name that stands about upright reads from below.
        return float((np.degrees(np.arctan2(up, across)) + 85) % 180 - 85)


def name_lines(axes: Axes, lines: Entries, set_text: SetText) -> Entries:
    """Returns the entries for which there is no room. The panel must have about its final size."""
    scale = 72 / axes.figure.dpi
    frame = axes.bbox.extents * scale
    shades = [area for area in axes.collections if not np.any(area.get_linewidth())]
    inks = {artist: _within(ink_of(artist) * scale, frame) for artist in (*axes.lines, *axes.collections, *axes.texts)
            if artist not in shades}
    if axes.get_legend():
        inks[axes.get_legend()] = ink_of(axes.get_legend()) * scale
    left_over = []
    for line, name in lines:
        ends = np.column_stack([axes.get_xlim(), [axes.get_ylim()[0]] * 2])
        text = axes.add_artist(Along(ends, fontsize=TYPE_SIZE, zorder=2.5, color=line.get_markeredgecolor(),
                                     annotation_clip=False, clip_on=False))
        text.xy = tuple(ends[0])
        set_text(text, name, LONGEST_NAME)
        course = _course(line, scale, frame)
        others = np.concatenate([np.empty((0, 2)), *(ink for artist, ink in inks.items() if artist is not line)])
        # A broad line lies under the code that meets it, and its name keeps clear of both.
        is_companion = _near(others, course if line.get_linewidth() > BROAD else course[:0])
        rivals = [inks[other] for other, _ in lines if other is not line]
        place = _best_place(course, text.get_window_extent().width * scale, others[is_companion],
                            np.concatenate([others[~is_companion], *rivals]), frame, line.get_linewidth())
        if place is None:
            text.remove()
            left_over.append((line, name))
            continue
        chord, centre = place
        to_data = axes.transData.inverted().transform
        text.chord, text.xy = to_data(chord / scale), tuple(to_data(chord.mean(0) / scale))
        text.set_position(tuple(centre - chord.mean(0)))
        if not shades:
            text.set_bbox({"facecolor": "white", "linewidth": 0, "boxstyle": _gap})
        elif np.hypot(*text.get_position()) < HALF_HEIGHT:  # within its line, where white would show
            _cut(line, text.chord)
        inks[text] = _filled(chord, centre)
    return left_over


def name_every_line(axes: Axes, names: Mapping[Line2D, str], set_text: SetText) -> None:
    """A name that has no room along its line points to where that is furthest from the others."""
    scale = 72 / axes.figure.dpi
    courses = {line: _course(line, scale, axes.bbox.extents * scale) for line in names}
    places: Names = {}
    for line, name in name_lines(axes, [entry for entry in names.items() if len(courses[entry[0]])], set_text):
        others = np.concatenate([np.empty((0, 2)), *(course for other, course in courses.items() if other is not line)])
        room = np.linalg.norm(courses[line][:, None] - others, axis=2).min(1, initial=AMPLE)
        off_centre = abs(np.linspace(-1, 1, len(room)))
        x, y = axes.transData.inverted().transform(courses[line][np.argmax(room - off_centre)] / scale)
        places.setdefault((x, y), []).append(name)
    written = np.concatenate([np.empty((0, 2)), *(ink_of(text) for text in axes.texts if text.get_text())])
    covered = [(x, y) for x, y in axes.transData.inverted().transform(written)]
    name_points(axes, places, [line.get_data() for line in axes.lines], unnamed=covered, nearest=12)


def _gap(left: float, bottom: float, width: float, height: float, size: float) -> Path:
    """The white under a name: longer than the text, so that its line stands off, and no higher than the letters."""
    return Path.unit_rectangle().transformed(
        Affine2D().scale(width + size / 2, height * 0.85).translate(left - size / 4, bottom + height * 0.075))


def _cut(line: Line2D, chord: Floats) -> None:
    """Leaves a gap in a line that runs one way in x."""
    data, (first, last) = line.get_xydata(), sorted(chord.tolist())
    line.set_data(*np.vstack([data[data[:, 0] < first[0]], first, (np.nan, np.nan), last,
                              data[data[:, 0] > last[0]]]).T)


def _within(points: Floats, frame: Floats) -> Floats:
    return np.asarray(points[((points >= frame[:2]) & (points <= frame[2:])).all(1)])


def _near(points: Floats, course: Floats) -> Any:
    near = np.zeros(len(points), bool)
    for point in course:
        near |= np.hypot(*(points - point).T) <= SAME_LINE
    return near


def _course(line: Line2D, scale: float, frame: Floats) -> Floats:
    return _within(spread(line.get_transform().transform(line.get_xydata()) * scale), frame)


def _axes_of(chord: Floats) -> Floats:
    """The unit vectors along it and across it."""
    along = (chord[1] - chord[0]) / np.hypot(*(chord[1] - chord[0]))
    return np.array([along, [-along[1], along[0]]])


def _filled(chord: Floats, centre: Floats) -> Floats:
    middle = spread(chord) - chord.mean(0) + centre
    return np.concatenate([middle + side * HALF_HEIGHT * _axes_of(chord)[1] for side in (-1, 0, 1)])


def _best_place(course: Floats, width: float, companions: Floats, strangers: Floats, frame: Floats,
                thickness: float) -> tuple[Floats, Floats] | None:
    """The chord that the name follows, and its centre. Within the line it cannot be taken for a neighbour's. Beside
    it, it must be plainly nearer to its own line than to any other."""
    steps = int(width / STEP) + 2
    corners = np.array([(along * (width / 2 + 3), up * (HALF_HEIGHT + 2)) for along in (-1, 1) for up in (-1, 1)])
    best, least = None, np.inf
    for first in range(1, len(course) - steps - 1):  # so that the line shows at both ends
        chord = course[[first, first + steps]]
        basis, middle = _axes_of(chord), chord.mean(0)
        own, with_it, apart = ((points - middle) @ basis.T
                               for points in (course[first:first + steps + 1], companions, strangers))
        with_it, apart = (points[abs(points[:, 0]) < width / 2 + 2, 1] for points in (with_it, apart))
        for shift, is_beside in _shifts(own[:, 1], with_it, thickness):
            centre = middle + shift * basis[1]
            free = (abs(apart - shift) - HALF_HEIGHT).min(initial=AMPLE)
            off_centre = abs(first + (steps - len(course)) / 2)
            cost = BESIDE_COST * is_beside - free + np.ptp(own[:, 1]) / 2 + off_centre / 40
            is_clear = free > (2 * GAP + thickness / 2 if is_beside else 0.3)
            if cost < least and is_clear and len(_within(centre + corners @ basis, frame)) == 4:
                best, least = (chord, centre), cost
    return best


def _shifts(own: Floats, companions: Floats, thickness: float) -> Sequence[tuple[float, bool]]:
    """How far across its chord a name may stand, and whether it is then beside its line."""
    if np.ptp(own) > 3 * MOST_SAG:
        return []
    drawn = np.concatenate([own - thickness / 2, own + thickness / 2, companions])
    beside = [(drawn.max() + GAP + HALF_HEIGHT, True), (drawn.min() - GAP - HALF_HEIGHT, True)]
    return beside if np.ptp(own) > MOST_SAG or companions.size else [((own.max() + own.min()) / 2, False), *beside]
