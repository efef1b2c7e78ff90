"""Asks the simulator for exact rates and limits between the swept points, so that their lines are smooth and true."""

from __future__ import annotations

import copy
import json
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..results import Curve
from ..simulator import STANDARD_INPUT, ask
from .scales import Floats

# Numerical limits depend a little on the effort that the experiment had to spare for them.
AGREEMENT = 0.01

Datasets = dict[str, Floats]


def theory_at(curves: Sequence[Curve], part: str, x: Floats) -> dict[Curve, Datasets]:
    """One part of the theory (see sim/cli/for_python.cpp), at `x` and at the curves' own points. A curve is missing
    where there is no simulator, or it cannot build the code or take such an x."""
    by_channel: dict[str, list[Curve]] = {}
    for curve in curves:
        if all(isinstance(curve.attributes.get(key), dict) for key in ("code", "channel")):
            by_channel.setdefault(json.dumps([curve.channel, curve.attributes.get("x_name")]), []).append(curve)
    found = {}
    for members in by_channel.values():
        own = np.unique(np.concatenate([curve.x for curve in members]))
        grid = np.union1d(own, x[~np.isclose(x[:, None], own, rtol=1e-9, atol=0).any(1)])
        codes = list(dict.fromkeys(json.dumps(curve.code) for curve in members))
        answers = _answers(part, codes, members[0], grid)
        found.update({curve: answers[codes.index(json.dumps(curve.code))] for curve in members if answers})
    return found


def refined(x: Floats, values: Floats, theory: Datasets | None, name: str) -> tuple[Floats, Floats] | None:
    """The dataset of that name, if it passes through the values that the file holds."""
    if theory is None or name not in theory:
        return None
    known = np.isfinite(values)
    again = np.interp(x[known], theory["x"], theory[name])
    return (theory["x"], theory[name]) if np.allclose(again, values[known], rtol=AGREEMENT, atol=1e-300) else None


def evenly(low: float, high: float, count: int, is_logarithmic: bool) -> Floats:
    return np.geomspace(low, high, count) if is_logarithmic and low > 0 else np.linspace(low, high, count)


def _answers(part: str, codes: Sequence[str], curve: Curve, x: Floats) -> list[Datasets]:
    try:
        experiment = {"codes": list(map(json.loads, codes)), "channels": [_swept(curve, x)]}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They would be about a run that nobody makes.
            answers, _ = ask("for-python", part, STANDARD_INPUT, text=json.dumps(experiment))
    except (OSError, ImportError, LookupError, TypeError, ValueError, RuntimeError):
        return []
    if len(answers) != len(codes):
        return []
    return [{name: np.array(values, float) for name, values in datasets.items()} for datasets in answers]


def _swept(curve: Curve, x: Floats) -> Any:
    """The curve's channel with another sweep, which may lie inside it, as channels[0].p does."""
    if curve.attributes.get("x_name") == "x":  # It has no numeric parameter.
        return curve.channel
    holder = channel = copy.deepcopy(curve.channel)
    *path, name = re.findall(r"\w+", str(curve.attributes.get("x_name", "")))
    for step in path:
        holder = holder[int(step) if step.isdecimal() else step]
    holder[int(name) if name.isdecimal() else name] = x.tolist()
    return channel
