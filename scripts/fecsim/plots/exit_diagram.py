"""The EXIT chart, from the JSON of `fecsim exit`."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

from .layout import Sheet, style_of
from .page import Page
from .style import COLOURS, DASHED, DOTTED, NOTE_COLOUR


def exit_figure(charts: list[dict[str, Any]]) -> Figure:
    """A second decoder is drawn with its axes exchanged, so that the tunnel lies between the two curves."""
    page = Page()
    with style_of(page):
        sheet = Sheet(page)
        axes = sheet.add_panel()
        axes.plot([0, 1], [0, 1], color=NOTE_COLOUR, linestyle=DOTTED, linewidth=0.7)
        entries: list[tuple[Any, str]] = []
        for number, chart in enumerate(charts):
            colour = COLOURS[number % len(COLOURS)]
            first, *others = chart["extrinsic"]
            entries.append((axes.plot(chart["prior"], first, color=colour)[0], chart["channel"] or "No channel"))
            for second in others:
                axes.plot(second, chart["prior"], color=colour, linestyle=DASHED)
                who = "Solid: the detector. Dashed: the" if chart.get("detector") else "Dashed: the second"
                sheet.notes.append(f"{who} decoder, with the axes exchanged.")
        axes.set(xlim=(0, 1), ylim=(0, 1), xlabel=r"A priori information $I_\mathrm{A}$",
                 ylabel=r"Extrinsic information $I_\mathrm{E}$")
        sheet.add_legend(axes, entries, may_be_inside=True)
        return sheet.finish()
