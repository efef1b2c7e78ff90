"""The least Eb/N0 against length at a target word-error rate: the figure of length on the Gaussian channel."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from statistics import median_low
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..parameters import parameters_of
from ..results import Curve, Results
from ..simulator import worked_out
from .crossings import Crossing, crossing_of, draw_intervals, interval_notes
from .families import Strand, families_among, grouped, is_of_decoding, listed, told_apart
from .family_marks import mark_families
from .layout import Sheet
from .other_axis import leaf
from .paper_names import AXES, paper_label
from .scales import Floats
from .style import DASHED, DOTTED, IMPOSSIBLE, OPEN, Look, paler, set_mathematics

# Rates share their limits if the logarithms of k / (n - k) are this close, as for 0.5 and 0.55, or 0.9 and 0.917.
NEARLY_ONE_RATE = 0.2
# With more rates than this, one panel has them all, each code at its distance from its own converse.
MOST_PANELS = 3
# The limits of hard decisions ripple with the length.
LENGTHS_DRAWN = {"soft": 40, "hard": 100}
LIMIT_LINE = {"color": "0.15", "linewidth": 0.8}

LineNames = dict[Line2D, str]


def is_on_bpsk(curve: Curve) -> bool:
    """Whether the limits hold for it. Those of a word do not where words share a trial."""
    known = curve.attributes
    channel = known.get("channel", {})
    return (known.get("channel_type") == "awgn" and known.get("x_name") in AXES and "constellation" not in channel
            and channel.get("modulation", "bpsk") in ("bpsk", "qpsk") and known.get("words_per_trial", 1) == 1)


def draw_awgn_panels(sheet: Sheet, files: Sequence[Results], target: float) -> dict[Axes, LineNames]:
    """Returns the limits of each panel, to be named once it has its size."""
    found = {curve: _ebn0_at(curve, target) for file in files for curve in file if is_on_bpsk(curve)}
    crossings = {curve: crossing for curve, crossing in found.items() if crossing}
    looks: dict[str, Look] = {}
    named = {}
    for curves in grouped(crossings, _decisions):
        rates = _of_nearly_one_rate(curves)
        for shown in rates if len(rates) <= MOST_PANELS else [curves]:
            axes = sheet.add_panel()
            draw = _draw_one_rate if len(rates) <= MOST_PANELS else _draw_gaps
            named[axes] = draw(sheet, axes, {curve: crossings[curve] for curve in shown}, target, looks)
    sheet.notes += interval_notes(files, crossings, "wer")
    if left_out := [paper_label(curve) for curve in found if curve not in crossings]:
        sheet.notes.append(f"Left out, with no points on both sides of the target: {listed(left_out)}.")
    return named


def _decisions(curve: Curve) -> str:
    return "soft" if curve.attributes.get("soft") else "hard"


def _bits(curve: Curve) -> int:
    return int(curve.n * math.ceil(math.log2(curve.q)))


def _rate(curve: Curve) -> float:
    return float(curve.attributes.get("rate_per_use", curve.rate))


def _ebn0_at(curve: Curve, target: float) -> Crossing | None:
    crossing = crossing_of(curve, "wer", target)
    if crossing is None or curve.x_name == "ebn0_db":
        return crossing
    message_bits_a_symbol = _rate(curve) * curve.attributes.get("bits_per_symbol", 1)
    return Crossing(*(x - 10 * math.log10(message_bits_a_symbol) for x in crossing))


def _of_nearly_one_rate(curves: Sequence[Curve]) -> list[list[Curve]]:
    def log_odds(curve: Curve) -> float:
        return math.log(_rate(curve) / max(1 - _rate(curve), 1e-12))

    firsts: list[float] = []
    for odds in sorted(map(log_odds, curves)):
        if not firsts or odds > firsts[-1] + NEARLY_ONE_RATE:
            firsts.append(odds)
    groups = grouped(curves, lambda curve: max(first for first in firsts if first <= log_odds(curve)))
    return sorted(groups, key=lambda group: _rate(group[0]))


def _rate_text(rate: float) -> str:
    simple = Fraction(rate).limit_denominator(16)
    return str(simple) if math.isclose(simple, rate) else f"{rate:.3g}"


def _limits(decisions: str, target: float, n: Floats, k: Floats) -> Floats:
    """Rows of the converse, the RCU bound and the normal approximation."""
    return np.array(worked_out("least_ebn0", decisions, target, *np.column_stack([n, k]).flat), float).T


def _sizes_of_rate(rate: float, own: Sequence[int], count: int) -> tuple[Floats, Floats]:
    """Lengths at and around the codes' own, and message lengths with as near this rate as whole bits allow."""
    first, last = min(own) / 2.5, max(2000, 3 * max(own))
    # They are closest at the short end, where the limits bend most.
    lengths = np.append(first * (last / first) ** (np.linspace(0, 1, count) ** 1.4), own)
    share = min(rate, 1 - rate) or 1  # of the message bits or the check bits, whichever are fewer
    fewer = np.unique(np.maximum(np.round(share * lengths), 1))
    n = np.round(fewer / share)
    return n, n - fewer if 0.5 < rate < 1 else fewer


def _draw_one_rate(sheet: Sheet, axes: Axes, crossings: Mapping[Curve, Crossing], target: float,
                   looks: dict[str, Look]) -> LineNames:
    decisions = _decisions(next(iter(crossings)))
    rates, lengths = [_rate(curve) for curve in crossings], [_bits(curve) for curve in crossings]
    rate = median_low(rates)
    n, k = _sizes_of_rate(rate, lengths, LENGTHS_DRAWN[decisions])
    converse, rcu, normal = _limits(decisions, target, n, k)
    shannon = worked_out("shannon_ebn0", decisions, rate)

    # The axis holds the codes, and the converse from the shortest of them on.
    _set_axes(axes, (min(n[0], 0.8 * min(lengths)), n[-1]),
              [*np.ravel(list(crossings.values())), *converse[n >= 0.7 * min(lengths)], shannon or np.nan])
    bottom, top = axes.get_ylim()
    reached = np.isfinite(rcu).cumsum() > 0  # at the least lengths RCU promises nothing
    axes.fill_between(n, converse, np.where(reached, rcu, top + 20), linewidth=0,
                      facecolor=paler(str(OPEN["facecolor"]), 0.6))
    axes.fill_between(n, bottom - 20, converse, **IMPOSSIBLE)
    lines = [(converse, "Converse", "-"), (rcu, "RCU", DASHED)]
    if shannon is not None:
        lines.append((np.full(n.size, shannon), f"Shannon limit, {shannon:.2f} dB".replace("-", "−"), (0, (8, 2))))
    names = {axes.plot(n, y, linestyle=style, gid=name, **LIMIT_LINE)[0]: name for y, name, style in lines}
    # It runs between the bounds, where there is no room for a name.
    approximation, = axes.plot(n, normal, linestyle=DOTTED, gid="normal", **LIMIT_LINE)
    entries = [*_mark_codes(axes, crossings, looks), (approximation, "Normal approximation")]
    sheet.add_legend(axes, entries, may_be_inside=True)

    _label(sheet, axes, list(crossings), f"WER {target:g}, rate {_rate_text(rate)}", f"Required {AXES['ebn0_db']}")
    sheet.notes.append("No code meets the target below the converse, and some code does above RCU.")
    if min(rates) != max(rates):
        sheet.notes.append(f"The limits of rate {_rate_text(rate)} stand for codes of rate {min(rates):.3g} to "
                           f"{max(rates):.3g}.")
    return names


def _draw_gaps(sheet: Sheet, axes: Axes, crossings: Mapping[Curve, Crossing], target: float,
               looks: dict[str, Look]) -> LineNames:
    decisions = _decisions(next(iter(crossings)))
    n, rates = np.array([(_bits(curve), _rate(curve)) for curve in crossings]).T
    # Rounded down, since a code whose size is no power of two holds one of that size.
    converses = _limits(decisions, target, n, np.floor(n * rates + 1e-6))[0]
    gaps = {curve: Crossing(*(x - converse for x in crossing))
            for (curve, crossing), converse in zip(crossings.items(), converses) if np.isfinite(converse)}
    ends = (n.min() / 1.5, 1.5 * n.max())
    _set_axes(axes, ends, [*np.ravel(list(gaps.values())), 0])
    axes.fill_between(ends, axes.get_ylim()[0] - 20, 0, **IMPOSSIBLE)
    line, = axes.plot(ends, (0, 0), gid="Converse", **LIMIT_LINE)
    sheet.add_legend(axes, _mark_codes(axes, gaps, looks), may_be_inside=True)
    _label(sheet, axes, list(crossings), f"WER {target:g}", "Gap to the converse (dB)")
    sheet.notes.append("The rates differ, so each code is measured from the converse for its own size.")
    if left_out := [paper_label(curve) for curve in crossings if curve not in gaps]:
        sheet.notes.append(f"Left out, with no converse: {listed(left_out)}.")
    return {line: "Converse"}


def _mark_codes(axes: Axes, crossings: Mapping[Curve, Crossing], looks: dict[str, Look]) -> list[tuple[Any, str]]:
    with_channel = len({curve.channel_label for curve in crossings}) > 1
    names = {curve: paper_label(curve, with_channel) for curve in crossings}

    def link(curve: Curve) -> tuple[object, ...]:
        """The decoder and channel, with those of their settings that the name gives."""
        of_code = {leaf(key) for key in parameters_of(curve.attributes)
                   if key.startswith("code.") and not is_of_decoding(key)}
        details = [text for text in names[curve].split(", ")[1:] if text.partition("=")[0].strip() not in of_code]
        return curve.decoder, curve.channel_label, *details

    families = families_among(names, _is_strand, link)
    marks = mark_families(axes, told_apart(families),
                          {curve: (_bits(curve), crossing.x) for curve, crossing in crossings.items()}, looks)
    for own in grouped(crossings, marks.colours.get):
        draw_intervals(axes, list(map(_bits, own)), [crossings[curve] for curve in own], marks.colours[own[0]])
    return marks.entries


def _is_strand(curves: Strand) -> bool:
    return len({curve.n for curve in curves}) == len(curves)


def _set_axes(axes: Axes, ends: tuple[float, float], heights: Sequence[float]) -> None:
    bottom, top = (pick(height for height in heights if math.isfinite(height)) for pick in (min, max))
    span = max(top - bottom, 1)
    axes.set(xscale="log", xlim=ends, ylim=(bottom - 0.11 * span, top + 0.2 * span), xlabel="Length n (bits)")
    axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if ends[1] < 150 * ends[0] else (1,)))
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}"))
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    axes.grid(False)


def _label(sheet: Sheet, axes: Axes, curves: Sequence[Curve], details: str, y_label: str) -> None:
    set_mathematics(axes.set_ylabel(""), y_label)
    if sheet.page.axes is None:
        modulations = " and ".join(sorted({curve.channel.get("modulation", "bpsk").upper() for curve in curves}))
        sheet.set_text(axes.set_title(""), f"AWGN, {modulations}, {_decisions(curves[0])}, {details}", 60)
