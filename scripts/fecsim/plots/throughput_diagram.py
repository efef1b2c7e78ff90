"""The figure of throughput against the channel's swept parameter, under capacity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..results import Curve, Results
from .error_rates import label_panel
from .layout import Sheet, style_of
from .page import Page
from .panels import Panel, sort_into_panels
from .paper_names import MODULATED, channel_parts, modulation_parts
from .points import bits_per_symbol, check_has_points, points_of
from .scales import Floats, scale_sweep_axis
from .style import IMPOSSIBLE, LINE_STYLES, NOTE_COLOUR

MOST_WITH_MARKERS = 8


def throughput_figure(files: Sequence[Results], limits: Sequence[str], page: Page) -> Figure:
    if unknown := set(limits) - {"envelope", "shannon", "all"}:
        raise ValueError(f"{min(unknown)!r} is no limit on throughput; capacity is always drawn, and envelope adds the "
                         "best of the curves")
    check_has_points(files, "throughput")
    with style_of(page):
        sheet = Sheet(page)
        levels = {file.attributes.get("confidence") for file in files}
        sheet.notes.append(f"Bars: {100 * level:.10g}% intervals." if (level := levels.pop()) and not levels
                           else "Bars: confidence intervals.")
        for panel in sort_into_panels(files):
            _draw_panel(sheet, panel, with_envelope=bool({"envelope", "all"} & set(limits)))
        return sheet.finish()


def _capacities(curves: Sequence[Curve]) -> dict[str, tuple[Floats, Floats]]:
    """Curves that share a channel share its line, which runs through the points of all."""
    lines: dict[tuple[str, ...], dict[float, float]] = {}
    for curve in curves:
        if "limits/throughput" in curve:
            decisions = "soft" if curve.attributes.get("soft") else "hard"
            name = (*channel_parts(curve), *modulation_parts(curve), decisions, f"q = {curve.q}")
            lines.setdefault(name, {}).update(zip(curve.x, curve["limits/throughput"] * bits_per_symbol(curve)))
    merged: list[tuple[tuple[str, ...], dict[float, float]]] = []
    for name, line in lines.items():
        if not any(all(np.isclose(other.get(x, np.nan), y) for x, y in line.items()) for _, other in merged):
            merged.append((name, line))
    return {", ".join(["Capacity", *(part for part in dict.fromkeys(name) if any(part not in it for it, _ in merged))]):
            (np.array(sorted(line)), np.array([line[x] for x in sorted(line)])) for name, line in merged}


def _draw_panel(sheet: Sheet, panel: Panel, with_envelope: bool) -> None:
    axes = sheet.add_panel()
    entries: list[tuple[Any, str]] = []
    best: dict[float, float] = {}
    for series in panel.series:
        points, scale = points_of(series.curve, "throughput"), bits_per_symbol(series.curve)
        look = series.look if len(panel.series) <= MOST_WITH_MARKERS else series.look._replace(marker="")
        line, = axes.plot(points.x, points.rate * scale, zorder=3, **look._asdict())
        axes.vlines(points.x, points.low * scale, points.high * scale, color=look.color, linewidth=0.7)
        entries.append((line, series.label + ("" if points.x.size else " (no throughput)")))
        best |= {x: max(y, best.get(x, 0)) for x, y in zip(points.x, points.rate * scale)}
    if with_envelope:
        line, = axes.plot(sorted(best), [best[x] for x in sorted(best)], color="0.75", linewidth=4, zorder=2)
        entries.append((line, "Envelope"))
    capacities = _capacities([series.curve for series in panel.series])
    top = 1.05 * max([*best.values(), *(capacity.max() for _, capacity in capacities.values()), 1e-3])
    for number, (name, (x, capacity)) in enumerate(capacities.items()):
        line, = axes.plot(x, capacity, color="black" if len(capacities) == 1 else NOTE_COLOUR, linewidth=0.8,
                          linestyle=LINE_STYLES[number % len(LINE_STYLES)])
        entries.append((line, name))
        if len(capacities) == 1:
            axes.fill_between(x, capacity, top, zorder=0.4, **IMPOSSIBLE)

    scale_sweep_axis(axes, panel.x_name, np.array([*best, *(sheet.page.xlim or ())]))
    is_modulated = panel.series[0].curve.attributes.get("channel_type") in MODULATED
    axes.set(ylim=(0, top), ylabel=f"Throughput ({'bits' if is_modulated else 'message symbols'} per symbol sent)")
    sheet.add_legend(axes, entries, may_be_inside=True)
    label_panel(sheet, axes, panel.title, panel.x_name, panel.x_label)
