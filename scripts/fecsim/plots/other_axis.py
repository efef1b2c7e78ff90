"""Regroups points so that a parameter of the code, decoder or channel is the x axis."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..parameters import Value, axis_name, parameters_of
from ..results import RATE_NAMES, Curve, Results, ResultsError, paths_of
from .paper_names import paper_channel_label, paper_code_label, sentence_case
from .points import bits_per_symbol
from .traces import beside_a_trace

# Every curve has these, whatever its family calls them.
SIZES = ("n", "k", "rate", "d", "t")


@dataclass(frozen=True)
class Spot:
    """One point of one curve, with all that sets it apart."""

    curve: Curve
    row: int
    values: dict[str, Value]


Line = list[Spot]


def along_parameter(files: Sequence[Results], name: str, at: float | None) -> list[Results]:
    """A curve for each setting of the other parameters. `at` picks one point of the channel's own sweep."""
    spots = [_spots(file, at, in_bits=leaf(name) == "unit") for file in files]
    if not any(spots):
        swept = ", ".join(f"{x:.6g}" for x in sorted({x for file in files for curve in file for x in curve.x})[:30])
        raise ResultsError(f"{paths_of(files)}: no curve has a point at {at:g}; the points are {swept}")
    axis = _axis_named(name, [spot for own in spots for spot in own], paths_of(files))
    joined = set(beside_a_trace(spot.curve for own in spots for spot in own if axis in spot.values))
    regrouped = [replace(file, curves=_curves(_lines(own, axis, file), axis, joined))
                 for file, own in zip(files, spots)]
    return [file for file in regrouped if file.curves]


def axis_beside_trace(files: Sequence[Results]) -> str | None:
    """Where all curves are single points on a trace or its models, the one number of the code that they sweep."""
    spots = [spot for file in files for spot in _spots(file, None, in_bits=False)]
    if len(beside_a_trace(curve for file in files for curve in file)) != len(spots):
        return None
    written = {name for file in files for name in written_names(file)}
    swept = _varying(spots, {key for spot in spots for key in spot.values
                             if "." in key and leaf(key) in written and not key.startswith("channel")})
    is_number = len(swept) == 1 and all(type(spot.values.get(swept[0])) in (int, float) for spot in spots)
    return swept[0] if is_number else None


def _spots(file: Results, at: float | None, in_bits: bool) -> list[Spot]:
    """`in_bits` makes every unit a number."""
    spots = []
    for curve in file:
        known = curve.attributes
        values = parameters_of(known) | {size: known[size] for size in SIZES if size in known}
        if in_bits and values.get("channel.unit") in ("bit", "symbol"):
            values["channel.unit"] = 1 if values["channel.unit"] == "bit" else (int(known["q"]) - 1).bit_length()
        spots += [Spot(curve, row, {**values, axis_name(known): float(x)}) for row, x in enumerate(curve.x)
                  if at is None or np.isclose(x, at, rtol=1e-5, atol=1e-300)]
    return spots


def leaf(name: str) -> str:
    return name.rpartition(".")[2]


def written_names(file: Results) -> set[str]:
    """The parameters that the experiment gives, and does not leave to follow from others."""
    return {*re.findall(r'(\w+)\\?"?\s*[:=]', json.dumps(file.attributes.get("experiment")).lower()), "type"}


def _varying(spots: Sequence[Spot], names: Iterable[str]) -> list[str]:
    return [name for name in names if len({spot.values.get(name) for spot in spots}) > 1]


def _axis_named(name: str, spots: Sequence[Spot], place: str) -> str:
    numeric = list(dict.fromkeys(key for spot in spots for key, value in spot.values.items()
                                 if not isinstance(value, (str, bool))))
    if name in numeric and "." in name:
        return name
    # Two that always agree, as a code's t and its decoder's do, are one.
    matches = list({tuple(spot.values.get(key) for spot in spots): key
                    for key in reversed(numeric) if key.endswith(f".{name}")}.values())[::-1]
    matches = [key for key in matches if len({spot.values.get(key) for spot in spots} - {None}) > 1] or matches
    # A size serves where the families differ in their parameters.
    if name in numeric and not any(all(key in spot.values for spot in spots) for key in matches):
        return name
    if len(matches) > 1:
        raise ResultsError(f"{place}: {name} could be {' or '.join(matches)}; give one of those")
    if not matches:
        raise ResultsError(f"{place}: no numeric parameter is called {name!r}; choose from "
                           f"{', '.join(_varying(spots, numeric) or numeric)}")
    return matches[0]


def _lines(spots: Sequence[Spot], axis: str, file: Results) -> list[Line]:
    """Joins points that agree in all else that the experiment gives. What is derived, as k from t, may differ."""
    spots = [spot for spot in spots if axis in spot.values]
    written = written_names(file)
    names = _varying(spots, dict.fromkeys(key for spot in spots for key in spot.values
                                          if "." in key and leaf(key) in written and key != axis))

    def grouped(keys: Sequence[str]) -> list[Line]:
        lines: dict[Hashable, Line] = {}
        for spot in spots:
            known = spot.curve.attributes
            # A trace or a matrix is not among the values.
            table = known.get("channel_label") if known.get("channel_type") in ("trace", "markov") else None
            same = (known.get("method"), None if axis.startswith("channel") else table,
                    *(spot.values.get(key) for key in keys))
            lines.setdefault(same, []).append(spot)
        return list(lines.values())

    # Where the axis follows from another parameter, as n does from r, that one must be let go.
    lines = grouped(names)
    loose = [name for name in names
             if leaf(name) != "type" and name.startswith("channel") == axis.startswith("channel")]
    for dropped in [*([name] for name in loose), loose] if len(lines) == len(spots) else ():
        joined = grouped([name for name in names if name not in dropped])
        if len(joined) < len(lines) and all(len({spot.values[axis] for spot in line}) == len(line) for line in joined):
            lines = joined
    return lines


def common_parts(labels: Iterable[str]) -> list[str]:
    """The parts between commas that all have. Sizes that differ are left out."""
    split = [label.split(", ") for label in labels]
    if len({parts[0] for parts in split}) > 1:
        split = [[re.sub(r" ?\([^)]*\)", "", parts[0]), *parts[1:]] for parts in split]
    return [part for part in split[0] if all(part in parts for parts in split)]


def setting_text(name: str, value: Value | None) -> str:
    return f"{leaf(name)} = {value:.6g}" if isinstance(value, float) else f"{leaf(name)} = {value}"


def _curves(lines: Sequence[Line], axis: str, joined: set[Curve]) -> list[Curve]:
    """Those `joined` share a panel with other channels, so their labels name the channel."""
    firsts = [line[0] for line in lines]
    steady = [name for name in dict.fromkeys(key for spot in firsts for key in spot.values)
              if "." in name and not any(_varying(line, [name]) for line in lines)]
    labels = [common_parts(paper_code_label(spot.curve) for spot in line) for line in lines]
    channels = [paper_channel_label(spot.curve) if spot.curve in joined else None for spot in firsts]
    for name in _varying(firsts, (name for name in steady if leaf(name) != "type")):
        named = list(zip(labels, channels))
        clashes = [named.count(each) > 1 for each in named]
        for label, spot, clash in zip(labels, firsts, clashes):
            if clash and name in spot.values and setting_text(name, spot.values[name]) not in label:
                label.append(setting_text(name, spot.values[name]))
    return [_curve(line, axis, ", ".join(label) or line[0].curve.label, firsts, channel)
            for line, label, channel in zip(lines, labels, channels)]


def _curve(line: Line, axis: str, label: str, firsts: Sequence[Spot], channel: str | None) -> Curve:
    first = line[0]
    sweep = axis_name(first.curve.attributes)
    title = common_parts(paper_channel_label(spot.curve) for spot in line)
    is_shared = sweep != axis and len({spot.values[sweep] for spot in firsts if sweep in spot.values}) == 1
    if is_shared and sweep != "channel.x" and setting_text(sweep, first.values[sweep]) not in title:
        title.append(setting_text(sweep, first.values[sweep]))
    kept = {key: first.curve.attributes[key] for key in ("method", "channel_type", "independent_trials")
            if key in first.curve.attributes}
    if axis != "channel.unit" and len(hits := {spot.curve.attributes.get("channel_hits") for spot in line}) == 1:
        kept["channel_hits"] = hits.pop()
    names = {name for spot in line for name in spot.curve if name.partition("_")[0] in RATE_NAMES}
    return Curve({**kept, "label": f"{label}, {channel}" if channel else label, "code_label": label,
                  "channel_label": channel or ", ".join(title), "x_name": leaf(axis),
                  "x_label": sentence_case(leaf(axis).replace("_", " "))},
                 {"x": np.array([spot.values[axis] for spot in line], float),
                  **{name: np.array([_value(spot, name) for spot in line]) for name in names}})


def _value(spot: Spot, name: str) -> float:
    if name not in spot.curve:
        return np.nan
    return float(spot.curve[name][spot.row]) * (bits_per_symbol(spot.curve) if name.startswith("throughput") else 1)
