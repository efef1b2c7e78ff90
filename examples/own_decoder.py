"""Weighted bit flipping, in plain NumPy, beside belief propagation on the same noise."""
from collections.abc import Callable
from typing import Any

import numpy as np

import fecsim


def bit_flipping(code: fecsim.Code, flips: int, trust: float) -> Callable[[Any], Any]:
    checks = code.parity_check.astype(np.float32)
    members = np.array([np.resize(np.flatnonzero(row), int(checks.sum(1).max())) for row in checks])
    message = [np.flatnonzero((code.generator.T == unit).all(1))[0] for unit in np.eye(code.k)]

    def decode(llrs: Any) -> Any:
        words = (llrs < 0).astype(np.float32)
        weights = np.abs(llrs)[:, members].min(2)  # a check is as sure as its weakest bit
        for _ in range(flips):
            broken = words @ checks.T % 2
            blame = ((2 * broken - 1) * weights) @ checks - trust * np.abs(llrs)
            rows = np.flatnonzero(broken.any(1))
            worst = blame[rows].argmax(1)
            words[rows, worst] = 1 - words[rows, worst]
        return words[:, message] > 0, (words @ checks.T % 2).any(1)
    return decode


fecsim.add_decoder("bit_flipping", bit_flipping, parameters={"flips": 20, "trust": 0.4})
results = fecsim.run({
    "codes": [{"type": "ldpc_ccsds", "n": 128, "k": 64, "decoder": ["sum_product", "bit_flipping"]}],
    "channels": [{"type": "awgn", "ebn0_db": [2, 3, 4, 5]}],
    "stop": {"word_errors": 100, "max_words": 10000},
}, "own_decoder.h5", progress=True)
fecsim.plot(results, limits="converse").savefig("own_decoder.png")
