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

from ..results import RATE_NAMES, Curve, Results, ResultsError
from .fine_theory import evenly, refined, theory_at
from .layout import Sheet, style_of
from .legends import Entries
from .limit_lines import draw_limits
from .limits import Limit, Span, caveats_of, choose_limits, count_lines, datasets_of, limits_of, shannon_places
from .line_names import name_lines
from .marks import Mark, ring, write_marks
from .page import Page
from .panels import Panel, Series, sort_into_panels
from .paper_names import AXES, sentence_case
from .points import LEAST_RATE, Points, check_has_points, doubted, points_of, raised, without_idle_limits
from .published import Published
from .scales import PROBABILITY_NAME, Floats, scale_rate_axis, scale_sweep_axis
from .sizes import SizeGroup, sort_by_size
from .style import DOTTED, Look, paler, set_literal, set_mathematics

AXIS_LINE_CHARACTERS, NARROW_LINE_CHARACTERS = 60, 44
BAND_STRENGTH = 0.15
MOST_SHARED_LIMITS = 6
EXACT_POINTS = 48
# The factors by which a bar and a limit may stretch the y axis. Beyond that they run off its edge.
BAR_REACH, LIMIT_REACH = 2, 10
# The share of the x axis that is added beyond Shannon's limit, for his floor to rise in.
BEYOND_SHANNON = 0.2
PUBLISHED_MARKERS = "x+1234"


def _strokes(*lines: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*map(Path, lines))


# As a marker, it keeps its size on the page whatever the axis spans. It hangs from its point.
ARROW = _strokes([(0, 0), (0, -1)], [(-0.18, -0.72), (0, -1)], [(0.18, -0.72), (0, -1)])


def error_rate_figure(files: Sequence[Results], rate: str, limits: Sequence[str], overlays: Sequence[Published],
                      page: Page, marks: Sequence[Mark] = (), limited: Sequence[Curve] = ()) -> Figure:
    """`limited` are the only curves whose limits are drawn, if there are any."""
    check_has_points(files, rate)
    limits = choose_limits(files, limits, rate)
    panels = sort_into_panels(files)
    _check_overlays(overlays, panels, rate)
    points = {curve: without_idle_limits(points_of(curve, rate), curve, rate) for file in files for curve in file}
    with style_of(page):
        sheet = Sheet(page)
        levels = {each.confidence for panel in panels for each in panel.series if points[each.curve].is_measured}
        any_exact = any(each.has_exact for each in points.values())
        are_smooth: list[bool] = []
        for whole in panels:
            whole = replace(whole, series=[
                replace(each, label=each.label + _remarks(each, points[each.curve], any_exact, len(levels) > 1))
                for each in whole.series])
            for panel, groups in _split(whole, limits, rate, page, limited):
                are_smooth += _draw_panel(sheet, panel, rate, points, groups, limits, overlays, marks)
        sheet.notes[:0] = _notes(list(points.values()), all(are_smooth), bool(overlays),
                                 levels.pop() if len(levels) == 1 else None)
        return sheet.finish()


def _check_overlays(overlays: Sequence[Published], panels: Sequence[Panel], rate: str) -> None:
    for published in overlays:
        places = sum(published.points(panel.x_name, rate) is not None for panel in panels)
        if not places:
            raise ResultsError(f"{published.path}: it has {published.contents()}, and the figure shows {rate} against "
                               f"{' and '.join(dict.fromkeys(panel.x_name for panel in panels))}")
        if places > 1:
            raise ResultsError(f"{published.path}: it could belong to several channels; choose one with --curves")


def _split(panel: Panel, limits: Sequence[str], rate: str, page: Page,
           limited: Sequence[Curve]) -> list[tuple[Panel, list[SizeGroup]]]:
    """Where codes of several sizes have more limits than one panel can show, each size gets its own."""
    chosen = [series for series in panel.series if not limited or series.curve in limited]
    groups = sort_by_size(chosen, datasets_of(limits, rate), rate) if limits else []
    if limited:
        return [(panel, groups)]
    counts = [count_lines(group, limits, rate) for group in groups]
    if sum(counts) <= MOST_SHARED_LIMITS or max(counts) == 1 or page.axes is not None or not datasets_of(limits, rate):
        return [(panel, groups)]
    return [(replace(panel, series=group.series), [group]) for group in groups]


def _draw_panel(sheet: Sheet, panel: Panel, rate: str, points: dict[Curve, Points], groups: Sequence[SizeGroup],
                names: Sequence[str], overlays: Sequence[Published], marks: Sequence[Mark]) -> list[bool]:
    """Returns, for each line of exact rates, whether it is exact between the points too."""
    axes = sheet.add_panel()
    curves = {series.curve: points[series.curve] for series in panel.series}
    published = [(each.label, *found) for each in overlays if (found := each.points(panel.x_name, rate))]
    swept = np.concatenate([*(each.x for each in curves.values()), *(x for _, x, _ in published)])
    scale_sweep_axis(axes, panel.x_name, np.concatenate([swept, sheet.page.xlim or ()]))
    span = _span(axes, swept, panel.x_name, shannon_places(groups) if "shannon" in names else [], rate)
    limits = limits_of(groups, names, rate, span)
    heights = np.concatenate([*(values for each in curves.values() for values in _heights(each)),
                              *(rates for _, _, rates in published)])
    scale_rate_axis(axes, np.concatenate([heights, _limit_heights(limits, heights)]), sheet.page.ylim)
    if sheet.page.ylim is not None and min(sheet.page.ylim) > 0:
        axes.set_ylim(sheet.page.ylim)

    smooth = _smooth_exact_rates(curves, rate, axes)
    entries = [(_draw_curve(axes, each, curves[each.curve], smooth.get(each.curve)), each.label)
               for each in panel.series]
    for number, (label, x, rates) in enumerate(published):
        marker = PUBLISHED_MARKERS[number % len(PUBLISHED_MARKERS)]
        line, = axes.plot(x, rates, color="black", linewidth=0.6, linestyle=DOTTED, marker=marker, zorder=4)
        entries.append((line, label))
    named, listed = draw_limits(axes, limits, list(curves.values()), panel.x_name)
    own_marks = [mark for mark in marks if mark.curve in curves]
    for mark in own_marks:
        ring(axes, mark)

    def lettering() -> Entries:
        left_over = name_lines(axes, named, sheet.set_text) if named else []
        write_marks(axes, own_marks)
        return [*left_over, *listed]

    sheet.add_legend(axes, entries, may_be_inside=True).lettering = lettering
    sheet.notes += caveats_of(groups, limits)
    for series in panel.series:
        if (left_out := series.curve.x[doubted(series.curve, rate)]).size:
            sheet.notes.append(f"Unreliable, and left out: {series.label} at {', '.join(f'{x:g}' for x in left_out)}.")
        if (marked := raised(series.curve, rate)).any():
            axes.plot(series.curve.x[marked], series.curve[rate][marked], linestyle="", marker="^", markersize=13,
                      fillstyle="none", color=series.look.color)
            sheet.notes.append(f"In triangles: {series.label}, raised by failures that splitting missed; it may be "
                               "higher still.")
    _reach(axes, [limit.place for limit in limits if limit.place])
    label_panel(sheet, axes, panel.title, panel.x_name, panel.x_label)
    axes.set_ylabel(sentence_case(RATE_NAMES[rate]))
    return [curve in smooth for curve, each in curves.items() if each.has_exact]


def _span(axes: Axes, swept: Floats, x_name: str, shannon: Sequence[float], rate: str) -> Span | None:
    """That of the points and of Shannon's limits, with room for his floor on the noisy side."""
    is_logarithmic = axes.get_xscale() != "linear"
    x = np.concatenate([swept, shannon])
    x = x[x > 0] if is_logarithmic else x
    if np.unique(swept).size < 2:
        return None
    low, high = float(x.min()), float(x.max())
    if shannon and rate == "ber" and x_name.endswith("_db"):
        low = min(low, min(shannon) - BEYOND_SHANNON * (high - low))
    elif shannon and rate == "ber" and PROBABILITY_NAME.search(x_name):
        last = max(shannon)
        beyond = last * (high / low) ** BEYOND_SHANNON if is_logarithmic else last + BEYOND_SHANNON * (high - low)
        high = max(high, min(beyond, 0.5 if last < 0.5 else 1))
    return Span(low, high, is_logarithmic)


def _smooth_exact_rates(curves: dict[Curve, Points], rate: str, axes: Axes) -> dict[Curve, tuple[Floats, Floats]]:
    """Each between its own first and last point. Chords would cut through a smooth limit that the code meets."""
    wanted = {curve: each.x[each.exact > 0] for curve, each in curves.items() if (each.exact > 0).sum() > 1}
    if not wanted:
        return {}
    x = np.concatenate(list(wanted.values()))
    theory = theory_at(list(wanted), "exact", evenly(x.min(), x.max(), EXACT_POINTS, axes.get_xscale() != "linear"))
    found = {}
    for curve, own in wanted.items():
        if line := refined(curves[curve].x, curves[curve].exact, theory.get(curve), f"{rate}_exact"):
            within = (own[0] <= line[0]) & (line[0] <= own[-1])
            found[curve] = line[0][within], np.where(line[1] > LEAST_RATE, line[1], np.nan)[within]
    return found


def label_panel(sheet: Sheet, axes: Axes, title: str, x_name: str, x_label: str) -> None:
    characters = AXIS_LINE_CHARACTERS if sheet.page.width is None else NARROW_LINE_CHARACTERS
    if sheet.page.axes is None:
        sheet.set_text(axes.set_title(""), title, characters)
    if x_name in AXES:
        set_mathematics(axes.set_xlabel(""), AXES[x_name])
    else:
        set_literal(axes.set_xlabel(""), sentence_case(x_label), characters)


def _remarks(series: Series, points: Points, beside_exact: bool, with_level: bool) -> str:
    if not points.x.size:
        return " (too few errors seen)" if points.has_idle_limits else " (no data)"
    remarks = ["measured only"] if beside_exact and not points.has_exact else []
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
    """What the y axis must hold."""
    rate = np.where(points.rate > 0, points.rate, points.exact)
    return (points.rate, points.exact, points.high[points.is_upper_limit],
            np.minimum(points.high, rate * BAR_REACH), np.maximum(points.low, rate / BAR_REACH))


def _limit_heights(limits: Sequence[Limit], heights: Floats) -> Floats:
    """The axis grows to show the near end of a limit that would just miss it."""
    least, most = heights[heights > 0].min(initial=1), heights[heights > 0].max(initial=0)
    rates = [limit.rate[limit.rate > 0] for limit in limits if limit.rate.any()]
    ends = np.array([rate.max() if rate.max() < least else rate.min() for rate in rates
                     if rate.max() < least or rate.min() > most])
    return np.asarray(ends[(least / LIMIT_REACH <= ends) & (ends <= most * LIMIT_REACH)])


def _draw_curve(axes: Axes, series: Series, points: Points, smooth: tuple[Floats, Floats] | None) -> Line2D:
    look = series.look
    # The NaNs break the line at each point without errors.
    measured, exact = (np.where(rate > 0, rate, np.nan) for rate in (points.rate, points.exact))
    if points.has_exact:
        x, exact = smooth or (points.x, exact)
        # A point with no neighbour makes no line, so it gets a dash.
        beside = np.pad(np.isfinite(exact), 1)
        axes.plot(x, exact, label=series.label, zorder=3, color=look.color, linestyle=look.linestyle,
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


def _notes(curves: Sequence[Points], are_smooth: bool, any_published: bool, confidence: float | None) -> list[str]:
    """The footnote's sentences, for those symbols that the figure uses."""
    level = "" if confidence is None else f"{_percent(confidence)} "
    lines = "exact" if are_smooth else "through exact rates"
    joined = {"marked (measured only)": any(each.x.size and not each.has_exact for each in curves),
              "published": any_published}
    if any(joined.values()):
        lines += f"; those {' or '.join(filter(joined.get, joined))} join their markers"
    meaning = f"Markers: simulated. Curves: {lines}." if any(each.is_measured for each in curves) else (
        f"Curves: {lines}." if any_published else "Exact rates.")
    notes = {
        meaning: [each.has_exact for each in curves],
        "Bands: bounds on miscorrection.": [each.is_only_bounded.any() for each in curves],
        f"Bars: {level}intervals.": [each.has_interval.any() for each in curves],
        f"Arrows: {level}upper limits, where too few errors were seen.": [each.is_upper_limit.any() for each in curves],
        "Upper limits that say nothing new are left out.": [each.has_idle_limits for each in curves],
        "On the lower edge: rate 0.": [each.is_zero.any() for each in curves],
    }
    return [note for note, uses in notes.items() if any(uses)]


def _percent(confidence: float) -> str:
    return f"{100 * confidence:.10g}%"
