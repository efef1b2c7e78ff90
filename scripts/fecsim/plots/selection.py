"""Picks curves by number or label."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..reading import load, load_curves, load_outline
from ..results import Curve, FilePath, Results, ResultsError, code_name, paths_of

MOST_LISTED = 40


def load_chosen(files: Sequence[Results | FilePath], keys: Sequence[int | str]) -> list[Results]:
    """The files with the chosen curves only, or all without keys. Curves that are not chosen are not read."""
    if not keys:
        return [file if isinstance(file, Results) else load(file) for file in files]
    numbers = [part.strip() for key in keys for part in str(key).split(",")]

    def outlines(with_labels: bool) -> list[Results]:
        return [file if isinstance(file, Results) else load_outline(Path(file), with_labels) for file in files]

    listed = outlines(with_labels=False)
    if not all(part.isdecimal() and int(part) < sum(map(len, listed)) for part in numbers):
        listed = outlines(with_labels=True)
    return [file if file.attributes else load_curves(file.path, [curve.group for curve in file])
            for file in _select_curves(listed, keys)]


def with_retired(file: Results, all_of_them: bool) -> Results:
    """The retired curves come after the others: all, or those with the label of one of these."""
    def marked(curve: Curve, number: int) -> Curve:
        labels = {name: f"{curve.attributes.get(name, '')} (retired {number})" for name in ("label", "code_label")}
        return replace(curve, attributes={**curve.attributes, **labels})

    return replace(file, curves=[*file, *(marked(curve, number) for number, curve in enumerate(file.retired)
                                          if all_of_them or curve.label in file)])


def _select_curves(files: Sequence[Results], keys: Sequence[int | str]) -> list[Results]:
    """The files with the chosen curves only. Numbers start at 0 and run on through the files."""
    curves = [curve for file in files for curve in file]
    chosen: set[Curve] = set()
    for key in keys:
        matches = _matches(curves, str(key))
        if not matches:
            listed = "; ".join(f"{number}: {curve.label}" for number, curve in enumerate(curves[:MOST_LISTED]))
            listed += f"; and {len(curves) - MOST_LISTED} more" if len(curves) > MOST_LISTED else ""
            raise ResultsError(f"{paths_of(files)}: {key!r} is no curve's number or label; "
                               f"the curves are {listed or 'none'}")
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
