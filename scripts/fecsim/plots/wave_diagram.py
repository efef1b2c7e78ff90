"""The figure of bit errors along a coupled code, which shows how far the decoding wave got."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..results import Curve, Results, ResultsError, paths_of
from .layout import Sheet, style_of
from .page import Page
from .paper_names import paper_label, setting_of_axis
from .scales import Floats, scale_rate_axis
from .style import nth_look

TABLE = "errors_by_position"


def wave_figure(files: Sequence[Results], at: float | None, page: Page) -> Figure:
    curves = [curve for file in files for curve in file if TABLE in curve.histograms]
    if not curves:
        raise ResultsError(f"{paths_of(files)}: no curve has errors by position; those come from a staircase or a "
                           "coupled ldpc_protograph, under the method direct")
    waves = [(curve, found) for curve in curves if (found := _waves(curve, at))]
    if not waves:
        where = "any point" if at is None else f"{at:g}; the points are {', '.join(f'{x:g}' for x in curves[0].x)}"
        raise ResultsError(f"{paths_of(files)}: there are no bit errors at {where}")
    with style_of(page):
        sheet = Sheet(page)
        sheet.notes.append("Positions and points with no errors are left out.")
        for curve, found in waves:
            _draw_panel(sheet, curve, found)
        return sheet.finish()


def _waves(curve: Curve, at: float | None) -> dict[float, Floats]:
    """By x, the rate at each position, or NaN where nothing was wrong."""
    table = curve.histograms[TABLE]
    rates = np.where(table["bit_errors"] > 0, table["bit_errors"] / np.maximum(table["bits"], 1), np.nan)
    return {x: row for x, row in zip(curve.x, rates.reshape(len(curve.x), -1))
            if (at is None or np.isclose(x, at, atol=0)) and not np.isnan(row).all()}


def _draw_panel(sheet: Sheet, curve: Curve, waves: dict[float, Floats]) -> None:
    axes = sheet.add_panel()
    entries: list[tuple[Any, str]] = []
    for number, (x, rates) in enumerate(waves.items()):
        line, = axes.plot(rates, color=nth_look(number).color, marker=".")
        entries.append((line, setting_of_axis(curve.x_name, f"{x:g}")))
    all_rates = np.array(list(waves.values()))
    scale_rate_axis(axes, all_rates[~np.isnan(all_rates)], sheet.page.ylim)
    axes.set(xlim=(-0.5, all_rates.shape[1] - 0.5), xlabel="Position along the chain", ylabel="Bit error rate")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    sheet.set_text(axes.set_title(""), paper_label(curve), 56)
    sheet.add_legend(axes, entries, may_be_inside=True)
