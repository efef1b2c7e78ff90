"""Writes small results files with h5py."""

import json

import h5py
import numpy as np


def curve(label="hamming [7,4]", x=(0.01, 0.02, 0.04), wer=(0.002, 0.008, 0.03), datasets=None, **attributes):
    """A curve on the BSC whose intervals run from half its rate to twice, or up to 1e-6 where the rate is 0."""
    wer = np.array(wer, float)
    return (
        {"label": label, "code_label": label, "decoder": "bounded", "method": "direct", "n": 7, "k": 4,
         "q": 2, "rate": 4 / 7,
         "code": json.dumps({"type": "hamming", "n": 7}), "channel": json.dumps({"type": "bsc"}),
         "channel_label": attributes.get("channel_type", "bsc"), "channel_type": "bsc",
         "x_name": "p", "x_label": "crossover probability p", **attributes},
        {"x": np.array(x, float), "wer": wer, "wer_lo": wer / 2, "wer_hi": np.where(wer == 0, 1e-6, wer * 2),
         "words": np.full(len(x), 2**63 + 1, np.uint64), "state/batches": np.ones(len(x), np.uint64),
         "stop_reason": np.array(["skipped" if np.isnan(rate) else "word_errors" for rate in wer], h5py.string_dtype()),
         **(datasets or {})},
    )


def write_results(path, *curves, alphabets=(), **attributes):
    with h5py.File(path, "w") as file:
        for q in alphabets:
            delta = np.linspace(0, 1, 101)
            plotkin = np.maximum(0, 1 - delta * q / (q - 1))
            file.create_group(f"bounds/asymptotic/q{q}").update(delta=delta, gilbert=plotkin ** 2, plotkin=plotkin)
        file.attrs.update({"format": "fecsim-results", "format_version": 1, "name": "sample", "confidence": 0.95,
                           "limits_version": 2,
                           "seed": np.uint64(1969), "experiment": json.dumps({"seed": 1969}), **attributes})
        for number, (curve_attributes, datasets) in enumerate(curves):
            group = file.create_group(f"curves/{number:03}")
            group.attrs.update(curve_attributes)
            group.update(datasets)
    return path
