"""The panel of `--kind capacity` for modulations: bits a symbol against the signal-to-noise ratio that they need."""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..results import Curve
from ..simulator import worked_out
from .crossings import CAP_SIZE
from .error_rates import label_panel
from .layout import Sheet
from .naming import Names, name_points
from .panels import Panel, Series
from .paper_names import AXES, CODES, DECODERS, MODULATED, OWN_NAME, channel_parts, modulation_parts
from .points import bits_per_symbol
from .scales import Floats
from .style import COLOURS, DASHED, DOTTED, IMPOSSIBLE, MARKERS, paler

STEP_DB = 0.5
BICM_FROM = 0.7  # of the least efficiency that is drawn for a modulation
# For each standard: what its modes are known by, what the footnote says of that, and what else a mode decides.
MODES = {"ldpc_dvbs2": ("rate", "", {"modulation"}),
         "nr_transport": ("mcs", "Numbers are MCS indices.", {"k", "n", "rate", "bits_per_symbol"})}
BICM_LINES = {False: (DASHED, "BICM capacity"), True: (DOTTED, "Capacity of hard decisions")}

Line = tuple[Floats, Floats]


class Spot(NamedTuple):
    """A curve where it meets the target."""

    series: Series
    x: float
    missed_at: float | None = None  # if all that is known is that it crosses between this and x

    @property
    def point(self) -> tuple[float, float]:
        return self.x, self.series.curve.rate_per_use * bits_per_symbol(self.series.curve)


def draw_brackets(axes: Axes, spots: Sequence[Spot], heights: Iterable[float], colours: Iterable[str]) -> None:
    for spot, height, colour in zip(spots, heights, colours):
        if spot.missed_at is not None:
            axes.plot([spot.missed_at, spot.x], [height, height], color=colour, linewidth=0.7, marker="|",
                      markersize=CAP_SIZE, zorder=4)


def is_modulated(panel: Panel) -> bool:
    """Whether any of its curves sends several bits a symbol."""
    return panel.x_name in AXES and any(each.curve.attributes.get("channel_type") in MODULATED
                                        and bits_per_symbol(each.curve) > 1 for each in panel.series)


def draw_spectral_panel(sheet: Sheet, panel: Panel, spots: Sequence[Spot]) -> Callable[[], None]:
    """Returns what names the codes, once the panel has its size."""
    axes = sheet.add_panel()
    spots = sorted(spots, key=lambda spot: (bits_per_symbol(spot.series.curve), spot.point[1]))
    curves = [spot.series.curve for spot in spots]
    colours = dict(zip(dict.fromkeys(map(_modulation, curves)), itertools.cycle(COLOURS)))
    entries, lines = _draw_spots(axes, spots, colours)
    x, y = np.array([spot.point for spot in spots]).T
    draw_brackets(axes, spots, y, [colours[_modulation(curve)] for curve in curves])
    right, top = x.max() + 2.5, 1.1 * max(y.max(), min(bits_per_symbol(curves[-1]), 1.5 * y.max()))

    # An Eb/N0 is that of a rate equal to the capacity, which takes a far wider sweep of Es/N0.
    per_bit = panel.x_name == "ebn0_db"
    left = min(x.min() - 1.5, -2) if per_bit else x.min() - 3.5
    esn0_db = np.arange(-20 if per_bit else left, right + per_bit * 10 * np.log10(max(top, 1)) + STEP_DB, STEP_DB)

    def line_of(capacity: Floats) -> Line:
        return esn0_db - per_bit * 10 * np.log10(capacity), capacity

    gaussian = np.zeros_like(esn0_db)
    for channel, one in {_channel_of(curve): curve for curve in curves}.items():
        name = _modulation(one)
        unconstrained, bicm = np.array(worked_out("spectral", channel, *10 ** (esn0_db / 10)), float).T
        gaussian = np.maximum(gaussian, unconstrained)
        # Further down it would only run through the modes of smaller constellations.
        lowest = min(height for height, curve in zip(y, curves) if _modulation(curve) == name)
        bicm[bicm < BICM_FROM * lowest * (lowest > y.min())] = np.nan
        axes.plot(*line_of(bicm), color=paler(colours[name], 0.6), zorder=2, linewidth=0.7,
                  linestyle=BICM_LINES[_is_hard(one)][0])
    lines.append(line_of(gaussian))
    axes.fill_between(*lines[-1], max(top, gaussian.max()), zorder=0.4, **IMPOSSIBLE)
    axes.axvspan(left, lines[-1][0][0], zorder=0.4, **IMPOSSIBLE)
    limits = [(axes.plot(*lines[-1], color="black", linewidth=1)[0], "Gaussian capacity"),
              *((Line2D([], [], color="0.5", linewidth=0.7, linestyle=style), text)
                for style, text in (BICM_LINES[is_hard] for is_hard in sorted(set(map(_is_hard, curves)))))]
    sheet.add_legend(axes, limits + entries[::-1], may_be_inside=True)

    axes.set(xlim=(left, right), ylim=(0, top), ylabel="Spectral efficiency (bits per symbol)")
    standard, *others = {_standard(curve) for curve in curves}
    lead = f"{CODES[standard]}, " if standard and not others and not panel.title.startswith(CODES[standard]) else ""
    label_panel(sheet, axes, lead + panel.title, panel.x_name, panel.x_label)
    sheet.notes += [MODES[kind][1] for kind in map(_standard, curves) if kind and MODES[kind][1]]
    if any(curve.attributes.get("transmissions", 1) > 1 for curve in curves):
        sheet.notes.append("Every retransmission counts as sent; see --rate throughput for the mean.")
    names: Names = {}
    for spot, curve in zip(spots, curves):
        kind = _standard(curve)
        names.setdefault(spot.point, []).append(str(curve.code[MODES[kind][0]]) if kind else spot.series.label)
    return partial(name_points, axes, names, lines,
                   colours={spot.point: colours[_modulation(curve)] for spot, curve in zip(spots, curves)})


def _draw_spots(axes: Axes, spots: Sequence[Spot], colours: dict[str, str]) -> tuple[list[tuple[Any, str]], list[Line]]:
    """A line joins the modes of a standard that differ only in their rate. Other codes stand alone."""
    variants: list[dict[str, str]] = []
    groups: dict[tuple[str, int], list[tuple[float, float]]] = {}
    for spot in spots:
        if (settings := _settings(spot.series.curve)) not in variants:
            variants.append(settings)
        groups.setdefault((_modulation(spot.series.curve), variants.index(settings)), []).append(spot.point)
    entries, lines = [], []
    for number, ((modulation, index), points) in enumerate(groups.items()):
        variant = variants[index]
        own = [text for key, text in variant.items() if text and any(each.get(key, text) != text for each in variants)]
        marker, size = MARKERS[(index if len(variants) > 1 else number) % len(MARKERS)]
        x, y = np.array(points).T
        line, = axes.plot(x, y, color=colours[modulation], marker=marker, markersize=size, zorder=5,
                          linestyle="-" if variant["type"] else "")
        entries.append((line, ", ".join([modulation, *own])))
        lines += [(x, y)] if variant["type"] else []
    return entries, lines


def _modulation(curve: Curve) -> str:
    return "".join(modulation_parts(curve))


def _standard(curve: Curve) -> str:
    """The code's type if the curve is a mode that the user has not named, and otherwise nothing."""
    known = curve.attributes
    code = known.get("code")
    if not isinstance(code, dict) or (kind := str(code.get("type"))) not in MODES or OWN_NAME in known:
        return ""
    is_mode = {"mcs", "modulation"} & set(code) and str(known.get("code_label")).startswith(f"{kind} [")
    return kind if is_mode else ""


def _settings(curve: Curve) -> dict[str, str]:
    """All that could tell a mode's curve from another of that mode, as a legend says it."""
    if not (kind := _standard(curve)):
        return {"type": ""}
    key, _, following = MODES[kind]
    code: dict[str, Any] = {"passes": 1, **curve.code}
    decoder = dict(code.pop("decoder", {}))
    name = decoder.pop("type", "")
    values = {part: f"{part} = {str(value).lower()}" for part, value in (code | decoder).items()
              if part not in {"type", key, *following}}
    channel = ", ".join(part for part in channel_parts(curve)[1:] if part != _modulation(curve))
    return {"type": CODES[kind], "decoder": DECODERS.get(name, name), **values, "channel": channel}


def _is_hard(curve: Curve) -> bool:
    """Only BPSK and QPSK without fading have a capacity of hard decisions."""
    known = curve.attributes
    return known.get("channel_type") == "awgn" and _modulation(curve) in ("BPSK", "QPSK") and not known.get("soft")


def _channel_of(curve: Curve) -> str:
    """As much of its channel as decides the capacity."""
    given = curve.channel
    keys = ("type", "k_factor", "constellation" if "constellation" in given else "modulation")
    hard = {"bits": 1} if _is_hard(curve) else {}
    return json.dumps({"esn0_db": 0, **hard, **{key: given[key] for key in keys if key in given}})
