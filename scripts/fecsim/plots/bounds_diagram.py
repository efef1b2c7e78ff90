"""The diagram of rate against relative distance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..experiment_json import Spec
from ..questions import asymptotic_bounds
from ..results import RATE_BOUND_NAMES, Curve, Results, ResultsError
from .families import Family, Strand, code_itself, families_among, listed, members_of, swept_family, told_apart
from .family_marks import LONE_LOOK, Marks, Spot, mark_families
from .layout import Sheet, style_of
from .legends import remark
from .line_names import name_every_line
from .naming import name_points
from .page import Page
from .paper_names import paper_code_name
from .scales import Floats
from .style import DASHED, DASH_DOT, DOTTED, OPEN, POSSIBLE, Look, paler

# By dataset: the name and the line's style. Those with the least room for a name come first.
UPPER_BOUNDS: dict[str, tuple[str, Any]] = {
    "elias": ("Elias", DASHED),
    "mrrw2": ("MRRW", "-"),
    "mrrw1": ("first MRRW", (0, (2.2, 1.2))),
    "plotkin": ("Plotkin", DASH_DOT),
    "hamming": ("Hamming", (0, (8, 2))),
    "singleton": ("Singleton", DOTTED),
}
LOWER_BOUNDS: dict[str, tuple[str, Any]] = {
    "gilbert": ("Gilbert", "-"),
    "justesen": ("Justesen", DOTTED),
    "zyablov": ("Zyablov", DASHED),
}
USUAL_BOUNDS = ("gilbert", "hamming", "plotkin", "elias", "singleton", "lp")
BOUND_COLOUR = "0.15"
# With more than these, text in the panel would hide the codes, and it goes into the legend.
MOST_NAMED_CODES, MOST_SIZED_STRANDS = 12, 2

Arrays = dict[str, Floats]


def bounds_figure(files: Sequence[Results], codes: Sequence[Spec], limits: Sequence[str], q: int | None,
                  page: Page) -> Figure:
    for name in limits:
        if name not in (*RATE_BOUND_NAMES, "all"):
            raise ValueError(f"no bound on rate against distance is called {name!r}; choose from "
                             f"{', '.join(RATE_BOUND_NAMES)}, or all")
    in_files = _each_code_once([curve for file in files for curve in file])
    sweeps = [_each_code_once(members_of(code)) for code in codes]
    curves = [*in_files, *(curve for sweep in sweeps for curve in sweep)]
    arithmetic = [curve for curve in curves if not _in_hamming_metric(curve)]
    alphabets = ({curve.q for curve in curves if _in_hamming_metric(curve)} | ({q} if q is not None else set())
                 | {size for file in files if not file.curves for size in file.bounds})
    if arithmetic and not alphabets:
        raise ResultsError("the bounds are for the Hamming metric, and every code here is arithmetic; plot the error "
                           "rates instead")
    stored = {size: arrays for file in files for size, arrays in file.bounds.items()}
    bounds = {size: stored.get(size) or asymptotic_bounds(size) for size in sorted(alphabets or {2})}
    for name in limits:
        if not any(_chosen(arrays, [name]) for arrays in bounds.values()):
            raise ValueError(f"the bound {name} is for binary codes only; leave it out")

    with style_of(page):
        sheet = Sheet(page)
        sheet.notes.append("The bounds are for n → ∞; short codes can beat them.")
        looks: dict[str, Look] = {}
        drawn = []
        for size, arrays in bounds.items():
            own = [curve for curve in curves if curve.q == size and _in_hamming_metric(curve)]
            placed = [curve for curve in own if _distance(curve)]
            families = families_among({curve: paper_code_name(curve) for curve in in_files if curve in placed},
                                      _is_strand)
            families += [swept_family(members, _is_strand) for sweep in sweeps
                         if (members := [curve for curve in sweep if curve in placed])]
            left_out = [*_left_out("distance unknown", [curve for curve in own if curve not in placed]),
                        *_left_out("not in the Hamming metric", arithmetic)]
            axes = sheet.add_panel()
            lines = _draw_bounds(sheet, axes, arrays, _chosen(arrays, limits or USUAL_BOUNDS))
            marks = _mark_codes(axes, told_apart(families), looks)
            if marks.entries or left_out:
                sheet.add_legend(axes, marks.entries + left_out, may_be_inside=True)
            _label(sheet, axes, size, [_spot(curve) for curve in placed])
            drawn.append((axes, lines, marks, [_spot(curve) for curve in placed]))
        figure = sheet.finish()
        for axes, lines, marks, spots in drawn:
            name_points(axes, marks.names, [*(line.get_data() for line in lines), *marks.lines], unnamed=spots)
            name_every_line(axes, lines, sheet.set_text)
    return figure


def _in_hamming_metric(curve: Curve) -> bool:
    return str(curve.attributes.get("metric", "hamming")) == "hamming"


def _distance(curve: Curve) -> int:
    """The true one, or else a lower bound, or else 0."""
    return int(curve.attributes.get("d") or curve.attributes.get("designed_distance") or 0)


def _spot(curve: Curve) -> Spot:
    return _distance(curve) / curve.n, curve.rate


def _each_code_once(curves: Sequence[Curve]) -> list[Curve]:
    """A code comes with each decoder and channel, and perhaps from one file with its true distance and one without."""
    codes: dict[tuple[str, int, float, str], Curve] = {}
    for curve in curves:
        identity = (paper_code_name(curve).split(", ")[0], curve.n, curve.rate, code_itself(curve))
        if identity not in codes or ("d" in curve.attributes and "d" not in codes[identity].attributes):
            codes[identity] = curve
    return list(codes.values())


def _is_strand(curves: Strand) -> bool:
    return len({curve.n for curve in curves}) in (1, len(curves))


def _left_out(why: str, curves: Sequence[Curve]) -> list[tuple[Any, str]]:
    return [remark(f"left out, {why}: {listed(map(paper_code_name, curves))}")] if curves else []


def _chosen(arrays: Arrays, limits: Sequence[str]) -> list[str]:
    """In the limit of long codes, the bound of linear programming is the better MRRW."""
    names = {*limits, *(["mrrw2" if "mrrw2" in arrays else "mrrw1"] if "lp" in limits else [])}
    return [name for name in (*UPPER_BOUNDS, *LOWER_BOUNDS) if name in arrays and (name in names or "all" in names)]


def _draw_bounds(sheet: Sheet, axes: Axes, arrays: Arrays, chosen: Sequence[str]) -> dict[Line2D, str]:
    delta = arrays["delta"]
    lower, upper = ([arrays[name] for name in chosen if name in side] for side in (LOWER_BOUNDS, UPPER_BOUNDS))
    if lower:
        exists = np.nan_to_num(np.fmax.reduce(lower))
        axes.fill_between(delta, 0, exists, where=np.roll(exists, 1) + exists > 0, linewidth=0,
                          facecolor=paler(str(POSSIBLE["facecolor"]), 0.85))
        if upper:
            least = np.fmin.reduce(upper)
            axes.fill_between(delta, exists, least, where=np.roll(least, 1) + least > 0, linewidth=0,
                              facecolor=paler(str(OPEN["facecolor"]), 0.8))
        sheet.notes.append("Darker shade: long codes exist. Paler: left open." if upper
                           else "Shaded: long codes exist.")
    lines = {}
    for name in chosen:
        text, style = {**UPPER_BOUNDS, **LOWER_BOUNDS}[name]
        if {"mrrw1", "mrrw2"} <= set(chosen) and name == "mrrw2":
            text = "second MRRW"
        elif name == "mrrw1" and "mrrw2" not in arrays:
            text, style = UPPER_BOUNDS["mrrw2"]
        rate = arrays[name]
        # A bound ends where it first reaches 0, instead of running on along the axis.
        shown = np.where((rate > 0) | (np.roll(rate, 1) > 0), rate, np.nan)
        lines[axes.plot(delta, shown, color=BOUND_COLOUR, linestyle=style, linewidth=0.7, gid=name)[0]] = text
    return lines


def _varying_size(curves: Sequence[Curve]) -> str | None:
    return next((size for size in "nk" if len({curve.attributes[size] for curve in curves}) > 1), None)


def _range_of_sizes(family: Family) -> str:
    size = _varying_size(family.members)
    sizes = [curve.attributes[size] for curve in family.members if size]
    return f", {size} = {min(sizes)}–{max(sizes)}" if size else ""


def _mark_codes(axes: Axes, families: Sequence[Family], looks: dict[str, Look]) -> Marks:
    spots = {curve: _spot(curve) for family in families for curve in family.members}
    at_least = {curve for curve in spots if "d" not in curve.attributes}
    strands = [strand for family in families for strand in family.strands if len(strand) > 1]
    if len(strands) > MOST_SIZED_STRANDS:
        families = [replace(family, remark=_range_of_sizes(family)) for family in families]
    marks = mark_families(axes, families, spots, looks, at_least,
                          names_lone_codes=sum(len(family.members) == 1 for family in families) <= MOST_NAMED_CODES)
    for strand in strands if len(strands) <= MOST_SIZED_STRANDS else ():
        if size := _varying_size(strand):
            for curve in (strand[0], strand[-1]):
                marks.names.setdefault(spots[curve], []).append(f"{size} = {curve.attributes[size]}")
    if at_least:
        marks.entries.append((Line2D([], [], markerfacecolor="white", **LONE_LOOK._asdict()), "hollow: d may be more"))
    return marks


def _label(sheet: Sheet, axes: Axes, q: int, spots: Sequence[Spot]) -> None:
    # Past the Plotkin point every long code has rate 0, so the axis goes there only to reach a code and its name.
    axes.set_xlim(0, min(1.02, max([1 - 1 / q, *(delta for delta, _ in spots)]) + 0.15))
    axes.set_ylim(0, 1.03)
    axes.xaxis.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 5, 10]))
    axes.grid(False)
    axes.set(xlabel="Relative distance d / n", ylabel="Rate k / n")
    if sheet.page.axes is None:
        sheet.set_text(axes.set_title(""), "Binary codes" if q == 2 else f"Codes over {q} symbols", 60)
