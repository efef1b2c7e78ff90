"""The figure of each code's rate against the noise at which it meets a target, under Shannon's curve."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..results import Results, ResultsError, paths_of
from ..simulator import worked_out
from .crossings import bracket_of, crossing_of
from .error_rates import label_panel
from .layout import Sheet, style_of
from .naming import Names, name_points
from .page import Page
from .panels import Panel, Series, sort_into_panels
from .paper_names import AXES
from .points import check_has_points
from .scales import Floats, scale_sweep_axis
from .spectral_diagram import Spot, draw_brackets, draw_spectral_panel, is_modulated
from .style import CODE_MARKER, COLOURS, DASHED, IMPOSSIBLE

POINTS_DRAWN = 300


def capacity_figure(files: Sequence[Results], rate: str, target: float, page: Page) -> Figure:
    if not 0 < target < 1:
        raise ValueError(f"the target is {target:g}; give a rate above 0 and below 1")
    check_has_points(files, rate)
    with style_of(page):
        sheet = Sheet(page)
        sheet.notes.append(f"Each code stands where its {rate.upper()} is {target:g}.")
        drawn = []
        left_out = []
        has_brackets = False
        for panel in sort_into_panels(files):
            spots = []
            for series in panel.series:
                if (spot := _spot_of(series, rate, target)) is None:
                    left_out.append(series.label)
                else:
                    spots.append(spot)
            has_brackets |= any(spot.missed_at is not None for spot in spots)
            if spots:
                drawn.append((draw_spectral_panel if is_modulated(panel) else _draw_panel)(sheet, panel, spots))
        if not drawn:
            raise ResultsError(f"{paths_of(files)}: no curve with a known capacity has points on both sides of a "
                               f"{rate} of {target:g}; choose another with --target")
        if has_brackets:
            sheet.notes.append("Bars: it gets there within this span, with too few errors to say where.")
        if left_out:
            sheet.notes.append(f"Left out, with no points on both sides of that: {'; '.join(left_out)}.")
        figure = sheet.finish()
        for name_codes in drawn:
            name_codes()
    return figure


def _spot_of(series: Series, rate: str, target: float) -> Spot | None:
    if "rate_per_use" not in series.curve.attributes:
        return None
    if (crossing := crossing_of(series.curve, rate, target)) is not None:
        return Spot(series, crossing.x)
    bracket = bracket_of(series.curve, rate, target)
    return None if bracket is None else Spot(series, *bracket)


def _capacities(channel: str, q: int, x: Floats) -> Floats:
    return np.array(worked_out("capacities", channel, q, *x), float)


def _capacity_lines(panel: Panel, x: Floats) -> dict[str, tuple[Floats, Floats]]:
    """A formula gives the whole curve. For other channels, the file has it at the swept points."""
    lines = {}
    for curve in (series.curve for series in panel.series):
        kind = curve.attributes.get("channel_type")
        is_bpsk = not {"modulation", "constellation"} & set(curve.attributes.get("channel", {}))
        if kind == "awgn" and is_bpsk and panel.x_name in AXES:
            decisions = "soft" if curve.attributes.get("soft") else "hard"
            esn0_db = np.linspace(-20, 12, POINTS_DRAWN)
            capacity = _capacities(decisions, 2, 10 ** (esn0_db / 10))
            per_bit = 10 * np.log10(capacity) * (panel.x_name == "ebn0_db")
            lines[f"BPSK capacity, {decisions}"] = (esn0_db - per_bit, capacity)
        elif kind in ("bsc", "bec") or (kind in ("qsc", "qec") and "channel_hits" not in curve.attributes):
            q = 2 if kind in ("bsc", "bec") else int(curve.q)
            p = np.geomspace(x.min() / 10, 0.999 if kind in ("bec", "qec") else 1 - 1 / q, POINTS_DRAWN)
            lines["Capacity" + (f", q = {q}" if q > 2 else "")] = (p, _capacities(kind, q, p))
        elif "capacity" in curve:
            order = np.argsort(curve.x)
            along, capacity = curve.x[order], curve.capacity[order]
            if panel.x_name == "ebn0_db":  # at a rate equal to the capacity, and not the code's
                along = along + 10 * np.log10(curve.rate_per_use / capacity)
            of_symbols = curve.attributes.get("channel", {}).get("unit") == "symbol" and curve.q > 2
            alphabet = f", q = {curve.q}" if of_symbols else ""
            lines[f"Capacity, {curve.attributes.get('channel_label')}{alphabet}"] = (along, capacity)
    return lines


def _draw_panel(sheet: Sheet, panel: Panel, spots: Sequence[Spot]) -> Callable[[], None]:
    """Returns what names the codes, once the panel has its size."""
    axes = sheet.add_panel()
    names: Names = {}
    for spot in spots:
        names.setdefault((spot.x, spot.series.curve.rate_per_use), []).append(spot.series.label)
    x, rates = np.array(list(names)).T
    lines = _capacity_lines(panel, x)
    top = 1.08 * max([rates.max(), *(np.nanmax(capacity) for _, capacity in lines.values())])
    entries: list[tuple[Any, str]] = []
    for number, (text, line) in enumerate(sorted(lines.items(), reverse=True)):
        entries.append((axes.plot(*line, color="black", linewidth=1, linestyle=DASHED if number else "-")[0], text))
    if len(lines) == 1:
        (along, capacity), = lines.values()
        axes.fill_between(along, capacity, top, zorder=0.4, **IMPOSSIBLE)
    axes.plot(x, rates, marker="o", color=COLOURS[0], **CODE_MARKER)
    draw_brackets(axes, spots, [spot.series.curve.rate_per_use for spot in spots], [COLOURS[0]] * len(spots))
    sheet.add_legend(axes, entries, may_be_inside=True)

    reach = np.concatenate([x, *(along for along, _ in lines.values())])
    scale_sweep_axis(axes, panel.x_name, reach)
    axes.set_xlim((reach.min() - 0.5, x.max() + 2) if panel.x_name in AXES else (reach.min(), reach.max()))
    axes.set(ylim=(0, top), ylabel="Rate (bits per channel use)")
    label_panel(sheet, axes, panel.title, panel.x_name, panel.x_label)
    return partial(name_points, axes, names, [*lines.values(), (x[:1], rates[:1])])
