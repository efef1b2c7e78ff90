"""The figure of error rate against the channel's swept parameter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path

from ..results import RATE_NAMES, Results, ResultsError
from .layout import Sheet, style_of
from .limits import LONE_CODE_COLOUR, CodeLimits, caveats_of, choose_limits, draw_limits, limits_by_code
from .page import Page
from .panels import Panel, Series, sort_into_panels
from .paper_names import AXES, sentence_case
from .points import Points, check_has_points, doubted, points_of
from .published import Published
from .scales import Floats, scale_rate_axis, scale_sweep_axis
from .style import DOTTED, Look, paler, set_literal, set_mathematics

AXIS_LINE_CHARACTERS, NARROW_LINE_CHARACTERS = 60, 44
BAND_STRENGTH = 0.15
MOST_SHARED_LIMITS = 4
PUBLISHED_MARKERS = "x+1234"


def _strokes(*lines: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*map(Path, lines))


# As a marker, it keeps its size on the page whatever the axis spans. It hangs from its point.
ARROW = _strokes([(0, 0), (0, -1)], [(-0.18, -0.72), (0, -1)], [(0.18, -0.72), (0, -1)])


def error_rate_figure(files: Sequence[Results], rate: str, limits: Sequence[str], overlays: Sequence[Published],
                      page: Page) -> Figure:
    check_has_points(files, rate)
    limits = choose_limits(files, limits, rate)
    panels = sort_into_panels(files)
    _check_overlays(overlays, panels, rate)
    with style_of(page):
        sheet = Sheet(page)
        for whole in panels:
            for panel, codes in _split(whole, limits_by_code(whole.series, limits, rate), page):
                _draw_panel(sheet, panel, rate, codes, overlays)
        return sheet.finish()


def _check_overlays(overlays: Sequence[Published], panels: Sequence[Panel], rate: str) -> None:
    for published in overlays:
        places = sum(published.points(panel.x_name, rate) is not None for panel in panels)
        if not places:
            raise ResultsError(f"{published.path}: it has {published.contents()}, and the figure shows {rate} against "
                               f"{' and '.join(dict.fromkeys(panel.x_name for panel in panels))}")
        if places > 1:
            raise ResultsError(f"{published.path}: it could belong to several channels; choose one with --curves")


def _split(panel: Panel, codes: Sequence[CodeLimits], page: Page) -> list[tuple[Panel, Sequence[CodeLimits]]]:
    """Where several codes have more limits than one panel can show, each code gets its own."""
    if len(codes) == 1 or sum(len(code.lines) for code in codes) <= MOST_SHARED_LIMITS or page.axes is not None:
        return [(panel, codes)]
    return [(replace(panel, series=code.series), [replace(code, colour=LONE_CODE_COLOUR)]) for code in codes]


def _draw_panel(sheet: Sheet, panel: Panel, rate: str, limits: Sequence[CodeLimits],
                overlays: Sequence[Published]) -> None:
    axes = sheet.add_panel()
    curves = [points_of(series.curve, rate) for series in panel.series]
    published = [(each.label, *points) for each in overlays if (points := each.points(panel.x_name, rate))]
    heights = np.concatenate([*(values for points in curves for values in _heights(points)),
                              *(rates for _, _, rates in published)])
    scale_rate_axis(axes, np.concatenate([heights, *_limit_heights(limits, heights)]), sheet.page.ylim)

    levels = {series.confidence for series, points in zip(panel.series, curves) if points.is_measured}
    any_exact = any(points.has_exact for points in curves)
    entries = [(_draw_curve(axes, series, points), series.label + _remarks(series, points, any_exact, len(levels) > 1))
               for series, points in zip(panel.series, curves)]
    for number, (label, x, rates) in enumerate(published):
        marker = PUBLISHED_MARKERS[number % len(PUBLISHED_MARKERS)]
        line, = axes.plot(x, rates, color="black", linewidth=0.6, linestyle=DOTTED, marker=marker, zorder=4)
        entries.append((line, label))
    sheet.add_legend(axes, entries + draw_limits(axes, limits), may_be_inside=True)
    sheet.notes += _notes(curves, levels.pop() if len(levels) == 1 else None) + caveats_of(limits)
    for series in panel.series:
        if (left_out := series.curve.x[doubted(series.curve, rate)]).size:
            sheet.notes.append(f"Unreliable, and left out: {series.label} at {', '.join(f'{x:g}' for x in left_out)}.")

    scale_sweep_axis(axes, panel.x_name, np.concatenate([*(points.x for points in curves), sheet.page.xlim or (),
                                                         *(x for _, x, _ in published)]))
    _reach(axes, [x for code in limits for _, x in code.places if x])
    label_panel(sheet, axes, panel.title, panel.x_name, panel.x_label)
    axes.set_ylabel(sentence_case(RATE_NAMES[rate]))


def label_panel(sheet: Sheet, axes: Axes, title: str, x_name: str, x_label: str) -> None:
    characters = AXIS_LINE_CHARACTERS if sheet.page.width is None else NARROW_LINE_CHARACTERS
    if sheet.page.axes is None:
        sheet.set_text(axes.set_title(""), title, characters)
    if x_name in AXES:
        set_mathematics(axes.set_xlabel(""), AXES[x_name])
    else:
        set_literal(axes.set_xlabel(""), sentence_case(x_label), characters)


def _remarks(series: Series, points: Points, beside_exact: bool, with_level: bool) -> str:
    remarks = ["no data"] if not points.x.size else ["measured only"] if beside_exact and not points.has_exact else []
    if points.is_measured and with_level and series.confidence is not None:
        remarks.append(_percent(series.confidence))
    if series.curve.attributes.get("independent_trials") == 0:
        remarks.append("trials not independent")
    return "".join(f" ({remark})" for remark in remarks)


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
        axes.fill_between(points.x, np.maximum(points.low, axes.get_ylim()[0]), points.high, linewidth=0.7,
                          color=paler(look.color, BAND_STRENGTH), zorder=0.4)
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


def _notes(curves: Sequence[Points], confidence: float | None) -> list[str]:
    """The footnote's sentences, for those symbols that the panel uses."""
    level = "" if confidence is None else f"{_percent(confidence)} "
    any_measured = any(points.is_measured for points in curves)
    notes = {
        "Lines: exact. Markers: simulated." if any_measured else "Exact rates.": [each.has_exact for each in curves],
        "Bands: bounds on miscorrection.": [each.is_only_bounded.any() for each in curves],
        f"Bars: {level}intervals.": [each.has_interval.any() for each in curves],
        f"Arrows: {level}upper limits, where too few errors were seen.": [each.is_upper_limit.any() for each in curves],
        "On the lower edge: rate 0.": [each.is_zero.any() for each in curves],
    }
    return [note for note, uses in notes.items() if any(uses)]


def _percent(confidence: float) -> str:
    return f"{100 * confidence:.10g}%"
