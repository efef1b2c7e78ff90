"""Gives a file of an older `limits_version` the marks that later files are written with."""

from __future__ import annotations

import math

import numpy as np

from .results import RATE_NAMES, Curve

LIMITS_VERSION = 3
BOUNDS_OF_VERSION_1 = tuple(f"limits/{name}" for name in ("gilbert", "hamming", "plotkin", "elias", "lp"))
CHANNELS_OF_VERSION_1 = ("bsc", "bec", "gilbert_elliott", "burst", "markov", "trace", "z", "dmc", "cascade", "awgn",
                         "qsc", "qec", "error_erasure", "fixed_weight", "typing", "arithmetic")


def mark_older_curve(curve: Curve, version: int) -> None:
    if version < 2 and curve.attributes.get("method") == "stratified":
        for rate in RATE_NAMES:
            if rate in curve and f"{rate}_hi" in curve:
                curve.datasets[f"{rate}_unreliable"] = (curve[f"{rate}_hi"] > 10 * curve[rate]).astype(np.uint64)
    if stale := _stale_limits(curve, version):
        curve.attributes["stale"] = ", ".join(stale)


def has_own_channel(curve: Curve) -> bool:
    return curve.attributes.get("channel_type") not in CHANNELS_OF_VERSION_1


def _stale_limits(curve: Curve, version: int) -> list[str]:
    """Version 1 took a code on a channel of bits for a binary one, and any channel of a user's for a hard one.
    Version 2 approximated the soft converse and rcu, found thresholds from degrees alone, and took every QAM symbol to
    be full."""
    bits = math.prod(curve.attributes.get(name, 1) for name in ("n", "words_per_trial")) * math.log2(
        curve.attributes.get("q", 2))
    over_bits = ({"q", "rate", "rate_per_use"} <= curve.attributes.keys() and curve.q > 2
                 and math.isclose(curve.rate_per_use, curve.rate))

    def is_stale(name: str) -> bool:
        return ((version < 2 and (has_own_channel(curve) or (over_bits and name in BOUNDS_OF_VERSION_1)))
                or ("soft" in curve.attributes and name in ("limits/converse", "limits/rcu"))
                or (name == "limits/shannon_ber" and bits % curve.attributes.get("bits_per_symbol", bits) != 0))

    return ([name for name in curve if name.startswith("limits/") and is_stale(name)]
            + (["threshold"] if "threshold" in curve.attributes else []))
