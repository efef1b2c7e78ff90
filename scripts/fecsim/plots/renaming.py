"""Finds the curves that an option names, among those that are drawn, and gives them the user's names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..results import Curve, Results, ResultsError, code_name
from .panels import sort_into_panels
from .paper_names import OWN_NAME, paper_code_name, paper_label
from .selection import MOST_LISTED


def curves_called(files: Sequence[Results], key: int | str, option: str) -> list[Curve]:
    """By number, by label, by the name in the legend, or else by the name of their code."""
    curves = [curve for file in files for curve in file]
    shown = {series.curve: series.label for panel in sort_into_panels(files) for series in panel.series}
    name = str(key)
    if name.isdecimal() and int(name) < len(curves):
        return [curves[int(name)]]
    found = ([curve for curve in curves if name in (curve.label, shown[curve], paper_label(curve))]
             or [curve for curve in curves
                 if name in (curve.attributes.get("code_label"), code_name(curve), paper_code_name(curve))])
    if not found:
        listed = "; ".join(f"{number}: {shown[curve]}" for number, curve in enumerate(curves[:MOST_LISTED]))
        raise ResultsError(f"{option}: {name!r} is no curve's number or name; those drawn are {listed or 'none'}")
    return found


def renamed(files: Sequence[Results], names: Mapping[int | str, str]) -> list[Results]:
    own = {curve: str(name) for key, name in names.items() for curve in curves_called(files, key, "rename")}
    return [replace(file, curves=[replace(curve, attributes={**curve.attributes, OWN_NAME: own[curve]})
                                  if curve in own else curve for curve in file]) for file in files]
