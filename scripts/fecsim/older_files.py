"""Gives a file from before `limits_version` the marks that later files are written with."""

from __future__ import annotations

import math

import numpy as np

from .results import RATE_NAMES, Curve

BOUNDS_OF_VERSION_1 = tuple(f"limits/{name}" for name in ("gilbert", "hamming", "plotkin", "elias", "lp"))
CHANNELS_OF_VERSION_1 = ("bsc", "bec", "gilbert_elliott", "burst", "markov", "trace", "z", "dmc", "cascade", "awgn",
                         "qsc", "qec", "error_erasure", "fixed_weight", "typing", "arithmetic")


def mark_older_curve(curve: Curve) -> None:
    if curve.attributes.get("method") == "stratified":
        for rate in RATE_NAMES:
            if rate in curve and f"{rate}_hi" in curve:
                curve.datasets[f"{rate}_unreliable"] = (curve[f"{rate}_hi"] > 10 * curve[rate]).astype(np.uint64)
    if stale := _stale_limits(curve):
        curve.attributes["stale"] = ", ".join(stale)


def _stale_limits(curve: Curve) -> list[str]:
    """Version 1 took a code on a channel of bits for a binary one, and any channel of a user's for a hard one."""
    if not {"q", "rate", "rate_per_use"} <= curve.attributes.keys():
        return []
    over_bits = curve.q > 2 and math.isclose(curve.rate_per_use, curve.rate)
    may_be_soft = curve.attributes.get("channel_type") not in CHANNELS_OF_VERSION_1
    return [name for name in curve
            if name.startswith("limits/") and (may_be_soft or (over_bits and name in BOUNDS_OF_VERSION_1))]
