"""Picks curves by number or label."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .results import Curve, Results, ResultsError, code_name, paths_of


def select_curves(files: Sequence[Results], keys: Sequence[int | str]) -> list[Results]:
    """The files with the chosen curves only. Numbers start at 0 and run on through the files."""
    curves = [curve for file in files for curve in file]
    chosen: set[Curve] = set()
    for key in keys:
        matches = _matches(curves, str(key))
        if not matches:
            listed = "; ".join(f"{number}: {curve.label}" for number, curve in enumerate(curves)) or "none"
            raise ResultsError(f"{paths_of(files)}: {key!r} is no curve's number or label; the curves are {listed}")
        chosen.update(matches)
    kept = [replace(file, curves=[curve for curve in file if curve in chosen]) for file in files]
    return [after for before, after in zip(files, kept) if after.curves or not before.curves]


def _matches(curves: Sequence[Curve], text: str) -> list[Curve]:
    """The curves in a list with commas, or none if a part matches nothing. Labels hold commas, so the longest wins."""
    parts = text.split(",")
    found = []
    while parts:
        for count in range(len(parts), 0, -1):
            if named := _named(curves, ",".join(parts[:count]).strip()):
                break
        else:
            return []
        found += named
        parts = parts[count:]
    return found


def _named(curves: Sequence[Curve], name: str) -> list[Curve]:
    if name.isdecimal() and int(name) < len(curves):
        return [curves[int(name)]]
    return [curve for curve in curves if name in (curve.label, curve.attributes.get("code_label"), code_name(curve))]
