"""The lengths of a trace's bursts and gaps against its model's, from the JSON of `fecsim fit`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .layout import Sheet, style_of
from .page import Page
from .paper_names import channel_name
from .scales import scale_rate_axis, scale_sweep_axis
from .style import nth_look


def fit_figure(fit: Mapping[str, Any]) -> Figure:
    """Each panel shows the share of the runs that reach a length, which needs no bins."""
    page = Page(width=7)
    model_name = f"{channel_name(fit['channel']['type'])}, {len(fit['scores'])} states"
    with style_of(page):
        sheet = Sheet(page)
        for kind, title in (("bursts", "Bursts: runs of hits"), ("gaps", "Gaps: runs without a hit")):
            # The last length is one that the trace does not reach.
            length, trace, model = (np.array(fit[kind][name][:-1], float) for name in ("length", "trace", "model"))
            axes = sheet.add_panel()
            scale_sweep_axis(axes, "length", length)
            scale_rate_axis(axes, np.array([trace.min() / 2, 1]))
            seen, = axes.plot(length, trace, **nth_look(0)._replace(linestyle="", markersize=3)._asdict())
            due, = axes.plot(length, np.where(model > 0, model, np.nan), color=nth_look(1).color)
            axes.set(title=title, xlabel="Length", ylabel=f"Share of {kind} this long or longer")
            sheet.add_legend(axes, [(seen, f"Trace, {fit[kind]['count']} {kind}"), (due, model_name)],
                             may_be_inside=True)
        sheet.notes.append(fit["verdict"])
        return sheet.finish()
