"""The figure of error rate against the channel's swept parameter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path

from .layout import add_legend, add_panel, arrange, new_figure
from .limits import CodeLimits, choose_limits, draw_limits, limits_by_code
from .panels import Panel, Series, sort_into_panels
from .results import RATE_NAMES, Curve, Results, ResultsError, paths_of
from .scales import Floats, scale_rate_axis, scale_sweep_axis
from .style import NOTE_COLOUR, Look, house_style, set_literal

AXIS_LINE_CHARACTERS = 60
BAND_ALPHA = 0.15
LEAST_RATE = np.finfo(float).tiny  # stands for any positive rate below it


def _strokes(*lines: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*map(Path, lines))


# As markers, these keep their size on the page whatever the axis spans. The arrow hangs from its point.
ARROW = _strokes([(0, 0), (0, -1)], [(-0.18, -0.72), (0, -1)], [(0.18, -0.72), (0, -1)])
ARROW_KEY = _strokes([(0, 1), (0, -1)], [(-0.45, -0.3), (0, -1)], [(0.45, -0.3), (0, -1)])
BAR_KEY = _strokes([(0, -1), (0, 1)], [(-0.4, 1), (0.4, 1)], [(-0.4, -1), (0.4, -1)])


@dataclass(frozen=True)
class Points:
    """The points of a curve that have a measured or exact rate, in order of x. What a point lacks is NaN."""

    x: Floats
    rate: Floats
    low: Floats
    high: Floats
    exact: Floats

    @property
    def has_exact(self) -> bool:
        return bool((self.exact >= 0).any())

    @property
    def is_measured(self) -> bool:
        return bool((self.rate >= 0).any())

    @property
    def has_interval(self) -> Any:
        return (self.rate > 0) & (self.low < self.high)

    @property
    def is_only_bounded(self) -> Any:
        """A computed rate of which a part is known only within bounds."""
        return np.isnan(self.rate) & (self.exact > 0) & (self.low < self.high)

    @property
    def is_upper_limit(self) -> Any:
        return (self.rate == 0) & (self.high > 0)

    @property
    def is_zero(self) -> Any:
        """Rate 0 with no limit above it, as the exact method gives where no error can occur."""
        return ((self.rate == 0) | (self.exact == 0)) & ~self.is_upper_limit


def error_rate_figure(files: Sequence[Results], rate: str, limits: Sequence[str], title: str | None) -> Figure:
    if rate not in RATE_NAMES:
        raise ValueError(f"no rate is called {rate!r}; choose from {', '.join(RATE_NAMES)}")
    _check_has_points(files, rate)
    limits = choose_limits(files, limits, rate)
    with house_style():
        figure = new_figure()
        for panel in sort_into_panels(files):
            _draw_panel(add_panel(figure), panel, rate, limits_by_code(panel.series, limits, rate))
        arrange(figure, title)
    return figure


def _check_has_points(files: Sequence[Results], rate: str) -> None:
    def has_points(name: str) -> bool:
        return any(_points(curve, name).x.size for file in files for curve in file)

    for file in files:
        if not file.curves:
            raise ResultsError(f"{file.path}: the file holds no error-rate curves")
    if not has_points(rate):
        others = ", ".join(filter(has_points, RATE_NAMES))
        cause = f"no point has a {rate}; choose from {others}" if others else "no point has run yet"
        raise ResultsError(f"{paths_of(files)}: {cause}")


def _points(curve: Curve, rate: str) -> Points:
    absent = np.full(len(curve.x), np.nan)
    if curve.attributes.get("method") == "exact":
        columns = ("x", "", f"{rate}_lo", f"{rate}_hi", rate)
    else:
        columns = ("x", rate, f"{rate}_lo", f"{rate}_hi", f"{rate}_exact")
    table = np.array([curve.datasets.get(name, absent) for name in columns], float)
    table[~np.isfinite(table)] = np.nan
    table[4, table[4] == LEAST_RATE] = np.nan
    table[1:3, curve.datasets.get(f"{rate}_unreliable", absent) == 1] = 0
    if not curve.attributes.get("x_name"):
        table[0] = np.nan_to_num(table[0])  # A channel with no numeric parameter still has its one point.
    table = table[:, ~np.isnan(table[0]) & ((table[1] >= 0) | (table[4] >= 0))]
    return Points(*table[:, np.argsort(table[0], kind="stable")])


def _draw_panel(axes: Axes, panel: Panel, rate: str, limits: Sequence[CodeLimits]) -> None:
    curves = [_points(series.curve, rate) for series in panel.series]
    heights = np.concatenate([values for points in curves for values in _heights(points)])
    scale_rate_axis(axes, np.concatenate([heights, *_limit_heights(limits, heights)]))

    levels = {series.confidence for series, points in zip(panel.series, curves) if points.is_measured}
    any_exact = any(points.has_exact for points in curves)
    entries = []
    for series, points in zip(panel.series, curves):
        handle = _draw_curve(axes, series, points)
        label = series.label
        if not points.x.size:
            label += " (no data)"
        elif any_exact and not points.has_exact:
            label += " (measured only)"
        if points.is_measured and len(levels) > 1 and series.confidence is not None:
            label += f" ({_percent(series.confidence)})"
        if series.curve.attributes.get("independent_trials") == 0:
            label += " (trials not independent)"
        entries.append((handle, label))
    notes = _notes(curves, levels.pop() if len(levels) == 1 else None)
    add_legend(axes, entries + notes + draw_limits(axes, limits))

    scale_sweep_axis(axes, panel.x_name, np.concatenate([points.x for points in curves]))
    _reach(axes, [x for code in limits for _, x in code.places if x])
    set_literal(axes.set_title(""), panel.title, AXIS_LINE_CHARACTERS)
    set_literal(axes.set_xlabel(""), panel.x_label, AXIS_LINE_CHARACTERS)
    axes.set_ylabel(RATE_NAMES[rate])


def _reach(axes: Axes, x: Sequence[float]) -> None:
    """Widen an x axis of fixed ends to hold these values."""
    if x and not axes.get_autoscalex_on():
        axes.set_xlim(right=max(axes.get_xlim()[1], 1.2 * max(x)))


def _heights(points: Points) -> tuple[Floats, ...]:
    """What the y axis must hold. A lower limit far under its rate may run off the edge."""
    return points.rate, points.exact, points.high, np.maximum(points.low, points.rate / 100)


def _limit_heights(limits: Sequence[CodeLimits], heights: Floats) -> list[Floats]:
    """Part of every limit shows, but one that falls far below the curves runs off the edge."""
    floor = heights[heights > 0].min(initial=1) / 1000
    rates = [line.rate[line.rate > 0] for code in limits for line in code.lines]
    return [np.maximum(rate, min(floor, rate.max())) for rate in rates if rate.size]


def _draw_curve(axes: Axes, series: Series, points: Points) -> Line2D:
    look = series.look
    # The NaNs break the line at each point without errors.
    measured, exact = (np.where(rate > 0, rate, np.nan) for rate in (points.rate, points.exact))
    if points.has_exact:
        # A point with no neighbour makes no line, so it gets a dash.
        beside = np.pad(np.isfinite(exact), 1)
        axes.plot(points.x, exact, label=series.label, zorder=3, color=look.color, linestyle=look.linestyle,
                  marker="_", markersize=12, markevery=list(~beside[:-2] & ~beside[2:]))
        axes.plot(points.x, measured, zorder=3, **{**look._asdict(), "linestyle": ""})
    else:
        axes.plot(points.x, measured, label=series.label, zorder=3, **look._asdict())

    if points.is_only_bounded.any():
        axes.fill_between(points.x, np.maximum(points.low, axes.get_ylim()[0]), points.high, color=look.color,
                          alpha=BAND_ALPHA, linewidth=0.7)
    if (bars := points.has_interval).any():
        x, low, high = points.x[bars], points.low[bars], points.high[bars]
        floor = axes.get_ylim()[0]
        axes.vlines(x, np.maximum(low, floor), high, color=look.color, linewidth=0.7)
        caps = np.concatenate([np.where(low > floor, low, np.nan), high])
        axes.plot(np.tile(x, 2), caps, linestyle="", marker="_", markersize=3.5, color=look.color)
    if (limits := points.is_upper_limit).any():
        x, high = points.x[limits], points.high[limits]
        axes.plot(x, high, linestyle="", marker=ARROW, markersize=24, fillstyle="none", color=look.color)
        axes.plot(x, high, **_hollow(look))
    if (zeros := points.is_zero).any():
        x = points.x[zeros]
        axes.plot(x, np.zeros_like(x), transform=axes.get_xaxis_transform(), clip_on=False, **_hollow(look))
    return Line2D([], [], **(look if points.is_measured else look._replace(marker=""))._asdict())


def _hollow(look: Look) -> dict[str, Any]:
    """Unfilled, so that curves which share an upper limit show through one another."""
    return {**look._asdict(), "linestyle": "", "fillstyle": "none"}


def _notes(curves: Sequence[Points], confidence: float | None) -> list[tuple[Line2D, str]]:
    """Legend entries for those symbols that the panel uses."""
    def key(marker: Any, size: float, fill: str = "none") -> Line2D:
        return Line2D([], [], linestyle="", marker=marker, markersize=size, fillstyle=fill, color=NOTE_COLOUR)

    level = "" if confidence is None else f"{_percent(confidence)} "
    notes = []
    if any(points.has_exact for points in curves):
        notes.append((Line2D([], [], color=NOTE_COLOUR), "exact rate"))
        if any(points.is_measured for points in curves):
            notes.append((key("o", 4.2, "full"), "measured rate"))
    if any(points.is_only_bounded.any() for points in curves):
        notes.append((Line2D([], [], color=NOTE_COLOUR, linewidth=7, alpha=BAND_ALPHA), "bounds on miscorrection"))
    if any(points.has_interval.any() for points in curves):
        notes.append((key(BAR_KEY, 8), f"{level}confidence interval"))
    if any(points.is_upper_limit.any() for points in curves):
        notes.append((key(ARROW_KEY, 8), f"too few errors: upper limit of {level}interval"))
    if any(points.is_zero.any() for points in curves):
        notes.append((key("o", 4.2), "on the lower edge: rate 0"))
    return notes


def _percent(confidence: float) -> str:
    return f"{100 * confidence:.10g}%"
