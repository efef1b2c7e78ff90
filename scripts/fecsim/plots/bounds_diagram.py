"""The diagram of rate against relative distance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..results import Curve, Results, ResultsError, paths_of
from .layout import Sheet, style_of
from .legends import heading, remark
from .naming import Names, name_points
from .page import Page
from .paper_names import paper_code_name
from .scales import Floats
from .style import CODE_MARKER, COLOURS, DASHED, DASH_DOT, DOTTED, IMPOSSIBLE, OPEN, POSSIBLE

BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK = COLOURS
# By dataset: the name, colour and line style.
Bounds = dict[str, tuple[str, str, Any]]
UPPER_BOUNDS: Bounds = {
    "singleton": ("Singleton", "0.45", DOTTED),
    "plotkin": ("Plotkin", PURPLE, DASH_DOT),
    "hamming": ("Hamming", BLUE, DASHED),
    "elias": ("Elias", ORANGE, "-"),
    "mrrw1": ("first MRRW", VERMILION, DOTTED),
    "mrrw2": ("second MRRW", VERMILION, "-"),
}
LOWER_BOUNDS: Bounds = {
    "gilbert": ("Gilbert", GREEN, "-"),
    "zyablov": ("Zyablov (concatenated codes)", GREEN, DASHED),
    "justesen": ("Justesen (explicit codes)", GREEN, DOTTED),
}


def bounds_figure(files: Sequence[Results], page: Page) -> Figure:
    bounds = {q: arrays for file in files for q, arrays in file.bounds.items()}
    curves = [curve for file in files for curve in file if _in_hamming_metric(curve)]
    others = "; ".join(dict.fromkeys(paper_code_name(curve) for file in files for curve in file
                                     if not _in_hamming_metric(curve)))
    if others and all(file.curves for file in files) and not curves:
        raise ResultsError(f"{paths_of(files)}: the bounds are for the Hamming metric, and every code here is "
                           "arithmetic; plot the error rates instead")
    alphabets = {_alphabet(curve) for curve in curves} | {q for file in files if not file.curves for q in file.bounds}
    if missing := alphabets - bounds.keys() if alphabets else {2}:
        raise ResultsError(f"{paths_of(files)}: no asymptotic bounds for q = {min(missing)}; write them with "
                           f"`fecsim bounds --asymptotic --q {min(missing)} -o bounds.h5` and plot that file too")
    with style_of(page):
        sheet = Sheet(page)
        names = {q: _draw_panel(sheet, q, bounds[q], [each for each in curves if _alphabet(each) == q], others)
                 for q in sorted(alphabets)}
        figure = sheet.finish()
        for axes, q in zip(sheet.panels, names):
            name_points(axes, names[q], [(bounds[q]["delta"], rate) for name, rate in bounds[q].items()
                                         if name in UPPER_BOUNDS or name in LOWER_BOUNDS])
    return figure


def _alphabet(curve: Curve) -> int:
    return int(curve.attributes.get("q", 2))


def _in_hamming_metric(curve: Curve) -> bool:
    return str(curve.attributes.get("metric", "hamming")) == "hamming"


def _draw_panel(sheet: Sheet, q: int, arrays: dict[str, Floats], curves: Sequence[Curve], others: str) -> Names:
    axes = sheet.add_panel()
    entries = [*_shade(axes, arrays),
               heading("upper bounds"), *_draw_bounds(axes, arrays, UPPER_BOUNDS),
               heading("lower bounds"), *_draw_bounds(axes, arrays, LOWER_BOUNDS)]
    names, code_entries = _mark_codes(axes, curves)
    entries += code_entries
    if others:
        entries.append(remark(f"left out, not in the Hamming metric: {others}"))
    sheet.notes.append("The bounds are asymptotic (n → ∞): short codes can lie above them.")
    sheet.add_legend(axes, entries)

    # Past the Plotkin point every long code has rate 0, so the axis goes there only to reach a code and its name.
    axes.set_xlim(0, min(1, max([1 - 1 / q, *(delta for delta, _ in names)]) + (0.2 if names else 0.1)))
    axes.set_ylim(0, 1)
    axes.grid(False)
    axes.set(title="binary codes" if q == 2 else f"codes over {q} symbols", xlabel="Relative distance d / n",
             ylabel="Rate k / n")
    return names


def _shade(axes: Axes, arrays: dict[str, Floats]) -> list[tuple[Any, str]]:
    delta = np.append(arrays["delta"], 1)
    lower = np.append(np.nan_to_num(arrays["gilbert"]), 0)
    upper = np.append(np.fmin.reduce([1 - delta[:-1], *(arrays[name] for name in UPPER_BOUNDS if name in arrays)]), 0)
    return [(axes.fill_between(delta, upper, 1, **IMPOSSIBLE), "impossible for long codes"),
            (axes.fill_between(delta, lower, upper, **OPEN), "left open by these bounds"),
            (axes.fill_between(delta, 0, lower, **POSSIBLE), "possible")]


def _draw_bounds(axes: Axes, arrays: dict[str, Floats], bounds: Bounds) -> list[tuple[Any, str]]:
    entries = []
    for name, (text, colour, style) in bounds.items():
        if name in arrays:
            rate = arrays[name]
            # A bound ends where it first reaches 0, instead of running on along the axis.
            shown = np.where((rate > 0) | (np.roll(rate, 1) > 0), rate, np.nan)
            line, = axes.plot(arrays["delta"], shown, color=colour, linestyle=style, linewidth=1)
            entries.append((line, text))
    return entries


def _mark_codes(axes: Axes, curves: Sequence[Curve]) -> tuple[Names, list[tuple[Any, str]]]:
    names: Names = {}
    spots: dict[str, set[tuple[float, float]]] = {"d": set(), "designed_distance": set()}
    left_out = []
    # Those that know their true distance come first, in case another file has the same code without it.
    seen = set()
    for curve in sorted(curves, key=lambda curve: "d" not in curve.attributes):
        identity = (paper_code_name(curve), curve.n, curve.rate)
        known = next((name for name in spots if name in curve.attributes), None)
        if known == "d" or (known and identity not in seen):
            spot = (curve.attributes[known] / curve.n, curve.rate)
            spots[known].add(spot)
            names[spot] = list(dict.fromkeys([*names.get(spot, []), paper_code_name(curve)]))
        elif identity not in seen:
            left_out.append(paper_code_name(curve))
        seen.add(identity)

    entries = [heading("codes")] if curves else []
    for known, marker, face, text in (("d", "o", BLACK, "at the true distance"),
                                      ("designed_distance", ">", "white", "at the designed distance; d may be more")):
        if spots[known]:
            line, = axes.plot(*zip(*sorted(spots[known])), marker=marker, color=BLACK, markerfacecolor=face,
                              **CODE_MARKER)
            entries.append((line, text))
    if left_out:
        entries.append(remark(f"left out, distance unknown: {'; '.join(left_out)}"))
    return names, entries
