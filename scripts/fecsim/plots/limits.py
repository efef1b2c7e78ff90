"""The limits that an error-rate figure can show: which there are, and which coincide."""

from __future__ import annotations

import json
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..results import DISTANCE_LIMITS, LIMIT_NAMES, Curve, Results, ResultsError, code_name, paths_of, why_absent
from .panels import Series
from .paper_names import paper_channel_label, paper_code_name
from .scales import Floats
from .style import DASHED, DASH_DOT, DOTTED, paler

REFERENCE = "Lines with a d show bounded decoding at that d, without miscorrection: a reference, not a bound."
OF_BOUNDED = "Lines with a d are for bounded-distance decoding, which ML can beat."
STALE = "Stale limits come from an earlier release; run the experiment again."
TITLES = {"lp": "LP", "converse": "Converse", "rcu": "RCU", "normal": "Normal approximation",
          "union": "Union bound", "shannon": "Shannon limit", "shannon_ber": "Shannon floor",
          "threshold": "BP threshold", "memoryless": "Shannon limit without the memory"}
# The limits that are one place on the x axis, and the attribute of a curve that gives it.
PLACES = {"shannon": "shannon_limit", "threshold": "threshold", "memoryless": "memoryless_limit"}
# The limits on bounded decoding are broad and pale, because a good code's own curve lies exactly on them.
STROKES: dict[str, dict[str, Any]] = {
    "gilbert": {"linestyle": DASH_DOT},
    "hamming": {"linewidth": 4.5, "strength": 0.22},
    "plotkin": {"linewidth": 3.5, "strength": 0.3, "linestyle": (0, (3, 0.6))},
    "elias": {"linewidth": 3.5, "strength": 0.3, "linestyle": (0, (1, 0.6))},
    "lp": {"linewidth": 3.5, "strength": 0.3, "linestyle": (0, (3, 0.6, 0.6, 0.6))},
    "singleton": {"linewidth": 3.5, "strength": 0.3, "linestyle": (0, (0.4, 0.6))},
    "converse": {"linestyle": (0, (9, 1.5)), "linewidth": 1.3},
    "rcu": {"linestyle": DASHED},
    "normal": {"linestyle": DOTTED},
    "union": {"linestyle": (0, (2, 1))},
    "outage": {"linestyle": (0, (4, 1, 1, 1))},
    "shannon_ber": {"linestyle": (0, (9, 1.5)), "linewidth": 1.3},
    "shannon": {"linestyle": (0, (6, 1.5, 1, 1.5, 1, 1.5))},
    "memoryless": {"linestyle": DASHED},
    "threshold": {"linestyle": DOTTED, "linewidth": 1.3},
}
LONE_CODE_COLOUR = "0.15"


@dataclass(frozen=True)
class Limit:
    """One line, which several limits share if they coincide."""

    names: tuple[str, ...]
    x: Floats
    rate: Floats
    distances: frozenset[float]
    caveat: str  # for the footnote


@dataclass(frozen=True)
class CodeLimits:
    """The limits of all codes of one length and size on one channel."""

    owner: str
    colour: str
    lines: list[Limit]
    places: list[tuple[str, float]]
    series: list[Series]


def choose_limits(files: Sequence[Results], names: Sequence[str], rate: str) -> list[str]:
    """The limits asked for, with `all` spelled out. Raises if one is unknown or no curve has it."""
    present = [name for name in LIMIT_NAMES if any(_has(curve, name, rate) for file in files for curve in file)]
    for name in names:
        if name not in (*LIMIT_NAMES, "all"):
            raise ValueError(f"no limit is called {name!r}; choose from {', '.join(LIMIT_NAMES)}, or all")
        if name in LIMIT_NAMES and name not in PLACES and not _dataset(name, rate):
            others = [other for other in LIMIT_NAMES if other in PLACES or _dataset(other, rate)]
            raise ValueError(f"the limit {name} is not on {rate}; a figure of {rate} can show only {', '.join(others)}")
        if not present:
            raise ResultsError(f"{paths_of(files)}: no curve has a limit on {rate}; `fecsim show` says why")
        if name not in (*present, "all"):
            reasons = (why_absent(curve, PLACES.get(name) or f"limits/{_dataset(name, rate)}")
                       for file in files for curve in file)
            why = next(filter(None, reasons), None)
            if why is None and not all("limits_version" in file.attributes for file in files):
                why = "running the experiment again renews the limits of an older file"
            raise ResultsError(f"{paths_of(files)}: no curve has the limit {name}{f' ({why})' if why else ''}; "
                               f"choose from {', '.join(present)}")
    return [name for name in present if name in names or "all" in names]


def limits_by_code(all_series: Sequence[Series], names: Sequence[str], rate: str) -> list[CodeLimits]:
    groups: dict[Hashable, list[Series]] = {}
    for series in all_series:
        curve = series.curve
        # Only the union bound and the threshold depend on more of a code than its length and size.
        own = code_name(curve) if "union" in names and "limits/union" in curve else None
        threshold = _place(curve, "threshold") if "threshold" in names else None
        groups.setdefault((_size(curve), _channel(curve), _is_soft(curve), own, threshold), []).append(series)
    both_kinds = len({_is_soft(series.curve) for series in all_series}) > 1
    several_channels = len({_channel(series.curve) for series in all_series}) > 1
    several_codes = len({code_name(series.curve) for series in all_series}) > 1

    marked = [*names, *(["memoryless"] if "shannon" in names else [])]
    found = []
    for members in groups.values():
        curves = [series.curve for series in members]
        owner = " and ".join(dict.fromkeys(map(paper_code_name, curves)))
        if several_channels:
            owner = (f"{owner} on " if several_codes else "") + paper_channel_label(curves[0])
        if both_kinds and not owner.endswith((" soft", " hard")):
            owner += ", soft" if _is_soft(curves[0]) else ", hard"
        colour = members[0].look.color if len(groups) > 1 else LONE_CODE_COLOUR
        places = list({(name, f"{x:.4g}"): (name, x) for name in marked for curve in curves
                       if (x := _place(curve, name)) is not None}.values())
        lines = _merged([line for name in names if (line := _line(curves, _dataset(name, rate)))])
        if stale := [name for line in lines if line.caveat == STALE for name in line.names]:
            warnings.warn(f"the limits {', '.join(stale)} of {owner} are stale: an earlier release worked them out in "
                          "a way that can be wrong here; run the experiment into its file again to renew them")
        found.append(CodeLimits(owner, colour, lines, places, members))
    return found


def draw_limits(axes: Axes, codes: Sequence[CodeLimits]) -> list[tuple[Line2D, str]]:
    """Draw the limits and return their legend entries. A vertical line that several codes share is drawn once."""
    entries = []
    for code in codes:
        for limit in code.lines:
            shown = np.where(limit.rate > 0, limit.rate, np.nan)
            line, = axes.plot(limit.x, shown, marker="_" if np.isfinite(shown).sum() == 1 else "", markersize=14,
                              **_stroke(limit.names[0], code.colour))
            entries.append((line, _title(limit) + (f", {code.owner}" if len(codes) > 1 else "")))
    owners: dict[tuple[str, str], list[tuple[CodeLimits, float]]] = {}
    for code in codes:
        for name, x in code.places:
            owners.setdefault((name, f"{x:.3g}"), []).append((code, x))
    for (name, place), ((code, x), *others) in owners.items():
        line = axes.axvline(x, **_stroke(name, LONE_CODE_COLOUR if others else code.colour))
        owner = f", {code.owner}" if len(codes) > 1 and not others else ""
        entries.append((line, f"{TITLES[name]} ({place}){owner}"))
    return entries


def caveats_of(codes: Sequence[CodeLimits]) -> list[str]:
    return [limit.caveat for code in codes for limit in code.lines if limit.caveat]


def _stroke(name: str, colour: str) -> dict[str, Any]:
    stroke: dict[str, Any] = {"linewidth": 0.9, "solid_capstyle": "butt", **STROKES[name]}
    strength = stroke.pop("strength", 1)
    # Broad lines lie under thin ones.
    return {"color": paler(colour, strength), "zorder": 2 - stroke["linewidth"] / 100, **stroke}


def _title(limit: Limit) -> str:
    title = " = ".join(TITLES.get(name, name.capitalize()) for name in limit.names)
    if not limit.rate.any():
        return f"{title} (0 at every point)"
    distances = ", ".join(f"{d:.0f}" for d in sorted(limit.distances))
    return title + (f" (d = {distances})" if distances else "") + (", stale" if limit.caveat == STALE else "")


def _dataset(name: str, rate: str) -> str:
    """The name under limits/ that a limit has on a figure of this rate, or nothing."""
    if name in PLACES:
        return "shannon_ber" if (name, rate) == ("shannon", "ber") else ""
    return name if rate == "wer" else f"{name}_ber" if rate == "ber" and name in (*DISTANCE_LIMITS, "union") else ""


def _has(curve: Curve, name: str, rate: str) -> bool:
    return _line([curve], _dataset(name, rate)) is not None or _place(curve, name) is not None


def _place(curve: Curve, name: str) -> float | None:
    value = curve.attributes.get(PLACES[name]) if name in PLACES else None
    return value if isinstance(value, (int, float)) and np.isfinite(value) else None


def _line(curves: Sequence[Curve], name: str) -> Limit | None:
    """A limit at every x that any of the curves has."""
    holders = [curve for curve in curves if f"limits/{name}" in curve]
    if not holders:
        return None
    x = np.nan_to_num(np.concatenate([curve.x for curve in holders]))
    rate = np.concatenate([curve[f"limits/{name}"] for curve in holders])
    known = np.isfinite(rate)
    x, first = np.unique(x[known], return_index=True)
    bound = name.removesuffix("_ber")
    distances = frozenset(curve.attributes[f"d_{bound}"] for curve in holders if f"d_{bound}" in curve.attributes)
    is_reference = bound != name and bound in DISTANCE_LIMITS
    is_stale = any({name, f"limits/{name}"} & set(curve.attributes.get("stale", "").split(", ")) for curve in holders)
    caveat = STALE if is_stale else REFERENCE if is_reference else OF_BOUNDED if name in DISTANCE_LIMITS else ""
    return Limit((name if name in TITLES else bound,), x, rate[known][first], distances, caveat) if x.size else None


def _merged(lines: Sequence[Limit]) -> list[Limit]:
    merged: list[Limit] = []
    for line in lines:
        for number, other in enumerate(merged):
            if _coincide(line, other):
                merged[number] = replace(other, names=other.names + line.names,
                                         distances=other.distances | line.distances)
                break
        else:
            merged.append(line)
    return merged


def _coincide(one: Limit, other: Limit) -> bool:
    return ((one.caveat == other.caveat or {one.caveat, other.caveat} == {OF_BOUNDED, ""})
            and np.array_equal(one.x, other.x) and np.allclose(one.rate, other.rate, rtol=1e-9, atol=0))


def _is_soft(curve: Curve) -> bool:
    return bool(curve.attributes.get("soft"))


def _size(curve: Curve) -> Hashable:
    return tuple(curve.attributes.get(name) for name in ("q", "n", "k", "rate", "words_per_trial"))


def _channel(curve: Curve) -> Hashable:
    """The channel but for its sweep."""
    channel = curve.attributes.get("channel", {})
    fixed = {key: value for key, value in channel.items() if key not in (curve.attributes.get("x_name"), "label")}
    return json.dumps(fixed, sort_keys=True), curve.attributes.get("channel_label")
