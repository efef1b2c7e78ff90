"""Finds an axis that a trace, which has no parameter to sweep, can share with the channels that model it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..results import Curve, Results
from .fine_theory import theory_at

TRACE_AND_MODELS = ("trace", "gilbert_elliott", "markov")


def beside_a_trace(curves: Iterable[Curve]) -> list[Curve]:
    """The curves on traces and on models, if there are both."""
    found = [curve for curve in curves if curve.attributes.get("channel_type") in TRACE_AND_MODELS]
    return found if len({curve.channel_type == "trace" for curve in found}) == 2 else []


def along_share_hit(files: Sequence[Results]) -> list[Results]:
    """Puts each trace, and each model that is not swept, at the share of bits that it hits. That is `mean_p`, so a
    sweep of it passes by them."""
    curves = beside_a_trace(curve for file in files for curve in file)
    shares = {curve: _share_hit(curve) for curve in curves if len(curve.x) == 1}
    label = next((curve.x_label for curve in curves if curve.x_name == "mean_p"), "long-run share hit (mean_p)")

    def moved(curve: Curve) -> Curve:
        if shares.get(curve) is None:
            return curve
        # The simulator could not build its channel along this axis.
        kept = {key: value for key, value in curve.attributes.items() if key != "channel"}
        return replace(curve, attributes={**kept, "x_name": "mean_p", "x_label": label},
                       datasets={**curve.datasets, "x": np.array([shares[curve]])})

    return [replace(file, curves=list(map(moved, file))) for file in files]


def _share_hit(curve: Curve) -> float | None:
    if curve.channel_type == "trace":
        marks = curve.attributes.get("channel", {}).get("file")
        return 1 - float(marks.count("0") / len(marks)) if marks else None
    theory = theory_at([curve], "hits", curve.x).get(curve)
    return None if theory is None else float(theory["share_hit"][0])
