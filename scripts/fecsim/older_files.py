"""Marks the numbers of an older file that are not to be trusted. sim/results/marks.cpp has the same rules."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .results import RATE_NAMES, Curve

LIMITS_VERSION = 3
BOUNDS_OF_VERSION_1 = tuple(f"limits/{name}" for name in ("gilbert", "hamming", "plotkin", "elias", "lp"))
CHANNELS_OF_VERSION_1 = ("bsc", "bec", "gilbert_elliott", "burst", "markov", "trace", "z", "dmc", "cascade", "awgn",
                         "qsc", "qec", "error_erasure", "fixed_weight", "typing", "arithmetic")
SELDOM_FAILING = ("convolutional", "turbo", "ldpc", "polar", "hamming", "golay", "hadamard", "repetition", "uncoded",
                  "parity", "crc")
Part = dict[str, Any]


def mark_older_curve(curve: Curve, file_attributes: dict[str, Any]) -> None:
    version = file_attributes.get("limits_version", 1)
    if version < 2 and curve.attributes.get("method") == "stratified":
        for rate in RATE_NAMES:
            if rate in curve and f"{rate}_hi" in curve:
                curve.datasets[f"{rate}_unreliable"] = (curve[f"{rate}_hi"] > 10 * curve[rate]).astype(np.uint64)
    if version < LIMITS_VERSION and (stale := _stale_limits(curve, version)):
        curve.attributes["stale"] = ", ".join(stale)
    if "counts_version" not in file_attributes and (faults := [*_faults_of(curve, file_attributes.get("experiment"))]):
        curve.attributes["faults"] = "".join(f"{fault}\n" for fault in faults)


def _has_own_channel(curve: Curve) -> bool:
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
        return ((version < 2 and (_has_own_channel(curve) or (over_bits and name in BOUNDS_OF_VERSION_1)))
                or ("soft" in curve.attributes and name in ("limits/converse", "limits/rcu"))
                or (name == "limits/shannon_ber" and bits % curve.attributes.get("bits_per_symbol", bits) != 0))

    return ([name for name in curve if name.startswith("limits/") and is_stale(name)]
            + (["threshold"] if "threshold" in curve.attributes else []))


def _faults_of(curve: Curve, experiment: Any) -> Iterator[str]:
    attributes = curve.attributes
    code: Any = attributes.get("code")
    if not isinstance(code, dict):
        return
    codes = experiment.get("codes") if isinstance(experiment, dict) else None
    entries = [json.dumps(entry).lower() for entry in codes] if isinstance(codes, list) else []

    def left_out(kind: str, key: str) -> bool:
        return any(str(code.get("type")) in entry and entry.count(kind) > entry.count(key) for entry in entries)

    if any(_passed_messages_on_a_dense_form(part) for part in _parts(code)):
        yield "message passing ran on a dense form of a sparse code"
    structures = {"majority": ("reed_muller", "hadamard"), "gmd": ("concatenate", "justesen")}
    if (_is_of(code, "shorten", "puncture", "extend") and attributes.get("decoder") in structures
            and _parts(code, *structures[attributes["decoder"]])):
        yield "the decoder ignored the structure of the code inside"
    if attributes.get("method") == "splitting" and len(curve.x) > 1 and _parts(code, "min_sum"):
        yield "splitting carried a descent on to points with other LLRs"
    if _has_own_channel(curve) and "soft" in attributes and _parts(code, "convolutional") and not _parts(code, "bcjr"):
        yield "viterbi lost words that had one very large value"
    if attributes.get("method") == "stratified" and attributes.get("t") == 0 and any(
            _is_of(part, "ldpc_5g", "ldpc_ccsds") or {"puncture", "punctured"} & part.keys() for part in _parts(code)):
        yield "stratified took a word with no hits as decoded"
    if ((attributes.get("method") == "exact" or "ber_exact" in curve)
            and attributes.get("decoder") in ("detect", "bounded", "erasure")
            and _parts(code, "convolutional", "turbo", "polar", "ldpc_5g", "ldpc_ccsds", "rate_match")):
        yield "the exact bit-error rate read a failed word otherwise than the code does"
    if any("inner" in part and not _is_of(part["inner"], *SELDOM_FAILING) for part in _parts(code, "concatenate")):
        yield "each failed inner word was erased, even where passing it on costs less"
    if any(part.get("scale") == 0.75 for part in _parts(code, "min_sum")) and left_out("min_sum", "scale"):
        yield "min_sum took a scale of 0.75, which makes a floor on some codes"
    of_5g = _parts(code, "ldpc_5g")
    if left_out("ldpc_5g", "base_graph") and any(
            part.get("base_graph") == 1 and (part["k"] <= 308 or part["k"] <= min(3840, 0.67 * part["n"]))
            for part in of_5g):
        yield "ldpc_5g took base graph 1 where the standard has 2"
    if attributes.get("bits_per_symbol", 1) > 2 and left_out("ldpc_5g", "bits_per_symbol") and any(
            part.get("bits_per_symbol") == 1 for part in of_5g):
        yield "ldpc_5g did not interleave its bits for the modulation"


def _passed_messages_on_a_dense_form(code: Part) -> bool:
    if not _is_of(code.get("decoder"), "sum_product", "min_sum", "gallager_b", "peeling"):
        return False
    while _is_of(code, "interleave", "rate_match") and "code" in code:
        code = code["code"]
    return not _is_of(code, "ldpc") and any(
        _is_of(part, "ldpc", "polar")
        or (_is_of(part, "linear") and len(json.dumps(part.get("generator"), separators=(",", ":"))) > 1024)
        for part in _parts(code))


def _is_of(part: Any, *types: str) -> bool:
    """A type such as "ldpc" also stands for "ldpc_5g"."""
    return isinstance(part, dict) and str(part.get("type", "")).startswith(types)


def _parts(value: Any, *types: str) -> list[Part]:
    """The code or decoder itself, and those within it."""
    inside = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    found = [part for item in inside if isinstance(item, (dict, list)) for part in _parts(item, *types)]
    return [value, *found] if _is_of(value, *types or [""]) else found
