"""Turns each point of a retransmitted code into a curve of failure against overhead."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..results import Curve, Results, ResultsError, paths_of
from .paper_names import paper_channel_label, paper_code_label, setting_of_axis
from .scales import Floats

POINTS_ALONG_AN_AXIS = 20


def along_overhead(files: Sequence[Results], at: float | None) -> list[Results]:
    """`at` picks one point of the channel's sweep. What stands in the place of `wer` is the share not yet decoded."""
    tabled = [(file, curve) for file in files for curve in file
              if "undecoded" in curve.histograms.get("transmissions", {})]
    if not tabled:
        raise ResultsError(f'{paths_of(files)}: only a code in "harq" has an overhead, under the method "direct"')
    chosen = [(file, curve, row) for file, curve in tabled for row, x in enumerate(curve.x)
              if at is None or np.isclose(x, at, rtol=1e-5, atol=1e-300)]
    if not chosen:
        raise ResultsError(f"{paths_of(files)}: no curve has a point at {at:g}")
    are_alike = len({(curve.x_name, curve.x[row]) for _, curve, row in chosen}) == 1
    turned = [replace(file, curves=[_curve(curve, row, are_alike) for own, curve, row in chosen if own is file])
              for file in files]
    return [file for file in turned if file.curves]


def _curve(curve: Curve, row: int, is_in_title: bool) -> Curve:
    table = curve.histograms["transmissions"]
    own = {name: column[table["point"] == row] for name, column in table.items()}
    # The histogram leaves out the transmissions with which no word ended, and so nothing changed.
    sent = np.arange(1, own["value"].max(initial=0) + 1)
    last = np.searchsorted(own["value"], sent, side="right")
    setting = f", {setting_of_axis(curve.x_name, f'{curve.x[row]:.6g}')}"
    label = paper_code_label(curve) + ("" if is_in_title else setting)
    columns = {"x": (curve.first + curve.step * (sent - 1)) / (curve.rate * curve.n) - 1,
               **{f"wer{end}": np.append(1, own[f"undecoded{end}"])[last] for end in ("", "_lo", "_hi")}}
    shown = _apart(columns["x"], np.log(columns["wer_hi"]))
    kept = {key: curve.attributes[key] for key in ("channel_type", "independent_trials") if key in curve.attributes}
    return Curve({**kept, "label": label, "code_label": label, "x_name": "overhead",
                  "channel_label": paper_channel_label(curve) + (setting if is_in_title else ""),
                  "x_label": "Overhead: symbols sent / k \N{MINUS SIGN} 1"},
                 {name: column[shown] for name, column in columns.items()})


def _apart(x: Floats, y: Floats) -> NDArray[np.bool_]:
    """Picks points at even distances along a curve, with its last two and both ends of every jump."""
    steps = POINTS_ALONG_AN_AXIS * np.hypot(*(np.diff(each) / (np.ptp(each) or 1) if each.size else each
                                              for each in (x, y)))
    shown = np.ones(len(x), bool)
    shown[1:-2] = ((np.diff(np.floor(np.cumsum(steps)), prepend=0) > 0)[:-1] | (steps[1:] >= 1))[:-1]
    return shown
