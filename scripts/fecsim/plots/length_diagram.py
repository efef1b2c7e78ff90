"""The figure of rate against length at a target word-error rate. The Gaussian channel has panels of another form."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..results import Curve, Results, ResultsError, paths_of
from ..simulator import worked_out
from .layout import Sheet, style_of
from .legends import heading, remark
from .length_on_awgn import draw_awgn_panels, is_on_bpsk
from .line_names import name_every_line
from .naming import Names, name_points
from .page import Page
from .paper_names import paper_channel_label, paper_code_name, paper_label
from .scales import Floats
from .style import CODE_MARKER, COLOURS, DASHED, DOTTED, IMPOSSIBLE, OPEN, POSSIBLE

BLUE, VERMILION, GREEN, *_, BLACK = COLOURS
CHANNELS = ("bsc", "bec", "qsc", "qec")
SMALLEST_TARGET = 1e-300
# Past this length the bounds are smooth and slow to work out, so they are drawn through fewer points.
SMOOTH_LENGTH = 1000


class Verdict(Enum):
    """Whether a curve meets the target, best first: the legend's text, the marker and its fill."""

    MEETS = ("meets the target", "o", BLACK)
    UNDECIDED = ("undecided: the interval holds the target", "D", "0.7")
    MISSES = ("misses the target", "X", "white")
    NOT_RUN = ("has no result at this p", "s", "none")


def length_figure(files: Sequence[Results], target: float, at: float | None, page: Page) -> Figure:
    if not SMALLEST_TARGET <= target < 1:
        raise ValueError(f"the target is {target:g}; give a word-error rate from {SMALLEST_TARGET:g} to below 1")
    groups: dict[tuple[str, int], list[Curve]] = {}
    others = set()
    on_awgn = False
    for curve in (curve for file in files for curve in file):
        channel = str(curve.attributes.get("channel_type"))
        if channel in ("qsc", "qec") and "channel_hits" in curve.attributes:
            others.add(f"{channel} of {curve.channel_hits}")
        elif channel in CHANNELS:
            groups.setdefault((channel, _alphabet(curve)), []).append(curve)
        elif is_on_bpsk(curve):
            on_awgn = True
        else:
            others.add(f"{paper_channel_label(curve)} ({paper_code_name(curve)})" if channel == "awgn" else channel)
    if at is not None and not 0 < at < 1 and (groups or not on_awgn):
        raise ValueError(f"cannot draw the limits at p = {at:g}; give a probability above 0 and below 1")
    if not groups and not on_awgn:
        raise ResultsError(f"{paths_of(files)}: the figure of length needs a curve on one of {', '.join(CHANNELS)}, or "
                           "one of BPSK or QPSK along decibels on awgn, with one word a trial; found "
                           f"{', '.join(sorted(others)) or 'no curves'}")
    if not groups and at is not None:
        raise ValueError("on awgn each code stands where it meets the target; leave out the option at")

    with style_of(page):
        sheet = Sheet(page)
        drawn = []
        for (channel, q), curves in groups.items():
            p = at or _telling_p(curves, target)
            if p is None:
                raise ResultsError(f"{paths_of(files)}: no p on the {channel} is above 0 and below 1; "
                                   "choose one with --at")
            axes = sheet.add_panel()
            lines, entries = _draw_limits(axes, channel, q, p, target, curves)
            names, code_entries = _mark_codes(axes, curves, p, target)
            notes = [remark(f"left out: curves on {', '.join(sorted(others))}")] if others else []
            sheet.add_legend(axes, entries + code_entries + notes)
            axes.set_title(f"{channel.upper()}{f', q = {q}' if q > 2 else ''}, p = {p:.10g}, target WER {target:g}")
            drawn.append((axes, names, lines))
        awgn_panels = draw_awgn_panels(sheet, files, target)
        if not sheet.panels:
            raise ResultsError(f"{paths_of(files)}: no curve on awgn has points on both sides of a wer of {target:g}; "
                               "choose another with --target")
        if others and not groups:
            sheet.notes.append(f"Left out: curves on {', '.join(sorted(others))}.")
        figure = sheet.finish()
        for axes, limits in awgn_panels.items():
            name_every_line(axes, limits, sheet.set_text)
        for axes, names, lines in drawn:
            name_points(axes, names, lines)
    return figure


def _alphabet(curve: Curve) -> int:
    """The channel's, which is not the code's where symbols cross it as bits."""
    return 2 if curve.channel_type in ("bsc", "bec") else int(curve.q)


def _place(curve: Curve) -> tuple[float, float]:
    """Channel uses, and bits per use."""
    bits_per_use = math.log2(_alphabet(curve))
    return round(curve.n * math.log2(curve.q) / bits_per_use), curve.rate * bits_per_use


def _verdict(curve: Curve, p: float, target: float) -> Verdict:
    for row in np.flatnonzero(np.isclose(curve.x, p, rtol=1e-9, atol=0)):
        for low, high in (("wer_exact", "wer_exact"), ("wer_lo", "wer_hi")):
            if low in curve and high in curve and np.isfinite(curve[high][row]):
                if curve[high][row] <= target:
                    return Verdict.MEETS
                return Verdict.MISSES if curve[low][row] > target else Verdict.UNDECIDED
    return Verdict.NOT_RUN


def _telling_p(curves: Sequence[Curve], target: float) -> float | None:
    """Of the swept values at which most curves have run, the one that splits them most evenly."""
    swept = sorted({float(p) for curve in curves for p in curve.x if 0 < p < 1})

    def merit(p: float) -> tuple[int, int, bool, float]:
        verdicts = [_verdict(curve, p, target) for curve in curves]
        meets, misses = verdicts.count(Verdict.MEETS), verdicts.count(Verdict.MISSES)
        # Among equals: the noisiest at which a code meets the target, or else the quietest.
        return -verdicts.count(Verdict.NOT_RUN), min(meets, misses), meets > 0, p if meets else -p

    return max(swept, key=merit) if swept else None


def _draw_limits(axes: Axes, channel: str, q: int, p: float, target: float,
                 curves: Sequence[Curve]) -> tuple[list[tuple[Floats, Floats]], list[tuple[Any, str]]]:
    lengths, rates = np.array([_place(curve) for curve in curves]).T
    first, last = np.clip(lengths.min() // 2, 1, 10), max(2000, 4 * lengths.max())
    doublings = math.ceil(math.log2(last / SMOOTH_LENGTH))
    n = np.unique(np.round([*np.geomspace(first, SMOOTH_LENGTH, 140), *np.geomspace(SMOOTH_LENGTH, last, 3 * doublings),
                            *lengths]))
    converse, rcu, normal = np.array(worked_out("sizes", channel, q, p, target, *n), float).T / n
    capacity = np.full(n.size, worked_out("capacities", channel, q, p)[0])
    top = 1.08 * max(capacity[0], rates.max(), np.nanmax(converse))

    entries = [(axes.fill_between(n, converse, top, **IMPOSSIBLE), "impossible"),
               (axes.fill_between(n, rcu, converse, **OPEN), "left open by these bounds"),
               (axes.fill_between(n, 0, rcu, **POSSIBLE), "possible")]
    for rate, colour, style, text in (
            (capacity, BLACK, DASHED, f"capacity ({capacity[0]:.4g})"),
            (converse, VERMILION, "-", "converse"),
            (rcu, GREEN, "-", "RCU bound"),
            (normal, BLUE, DOTTED, "normal approximation")):
        entries.append((axes.plot(n, rate, color=colour, linestyle=style, linewidth=1)[0], text))
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}"))
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    axes.grid(False)
    axes.set(xlim=(first, last), ylim=(0, top), xlabel="Length n (channel uses)", ylabel="Rate (bits per channel use)")
    return [(n, capacity), (n, converse), (n, rcu), (n, normal)], entries


def _mark_codes(axes: Axes, curves: Sequence[Curve], p: float, target: float) -> tuple[Names, list[tuple[Any, str]]]:
    """Curves of one length and rate share a marker, that of the best. If they differ, their names say how."""
    by_place: dict[tuple[float, float], dict[Curve, Verdict]] = {}
    for curve in curves:
        by_place.setdefault(_place(curve), {})[curve] = _verdict(curve, p, target)
    names: Names = {}
    spots: dict[Verdict, list[tuple[float, float]]] = {verdict: [] for verdict in Verdict}
    for place, verdicts in by_place.items():
        spots[min(verdicts.values(), key=list(Verdict).index)].append(place)
        alike = len(set(verdicts.values())) == 1
        names[place] = list(dict.fromkeys(
            paper_code_name(curve) if alike else f"{paper_label(curve)}: {verdict.name.lower().replace('_', ' ')}"
            for curve, verdict in verdicts.items()))

    entries = [heading("codes")]
    for verdict, places in spots.items():
        if places:
            text, marker, face = verdict.value
            line, = axes.plot(*zip(*places), marker=marker, color=BLACK, markerfacecolor=face, **CODE_MARKER)
            entries.append((line, text))
    return names, entries
