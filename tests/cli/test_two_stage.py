"""The method "two_stage", against rates that are worked out here and against direct simulation.

TWO_STAGE_SEEDS=200 measures the coverage of its intervals; -s prints it.
"""
import json
import os

import numpy as np
import pytest
from scipy import stats

from cli_support import bsc

SEEDS = int(os.environ.get("TWO_STAGE_SEEDS", 2))
RS = "reed_solomon:n=255,k=239"
KP4 = "reed_solomon:preset=kp4"
CHASE = {"type": "extend", "code": "hamming:r=4", "decoder": "chase"}
SHORT = "reed_solomon:n=30,k=20"


def concatenate(outer, inner, **more):
    return {"type": "concatenate", "outer": outer, "inner": inner, **more}


def awgn(esn0_db, **more):
    return {"type": "awgn", "esn0_db": esn0_db, **more}


def curves(fecsim, *options, **settings):
    fecsim.run("--overwrite", "--quiet", *options, **{"method": "two_stage", **settings})
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def beyond(t, n, p_part, parts):
    """More than t of n symbols are wrong, each made of so many independent parts."""
    return stats.binom.sf(t, n, -np.expm1(parts * np.log1p(-p_part)))


def straddling(fecsim, p):
    """Hamming (15,11) inside RS(55,39) over GF(64): every error pattern, and then the outer word bit by bit."""
    words = [fecsim("encode", "hamming:r=4", "".join(map(str, row))).stdout.split()[-1]
             for row in np.eye(11, dtype=int)]
    messages = np.arange(2048)[:, None] >> np.arange(10, -1, -1) & 1
    weights = (messages @ np.array([list(map(int, word)) for word in words]) % 2).sum(1)
    chances = (p ** weights * (1 - p) ** (15 - weights) + weights * p ** (weights - 1.0) * (1 - p) ** (16 - weights)
               + (15 - weights) * p ** (weights + 1) * (1 - p) ** (14.0 - weights))
    law = np.zeros((2, 60))
    law[0, 0] = 1
    for block in range(30):
        after = np.zeros_like(law)
        for was_wrong in (0, 1):
            is_wrong, ended = np.full(2048, was_wrong), np.zeros(2048, int)
            for bit in range(11):
                is_wrong = is_wrong | messages[:, bit]
                if (11 * block + bit) % 6 == 5:
                    ended, is_wrong = ended + is_wrong, 0 * is_wrong
            for now_wrong in (0, 1):
                step = np.bincount(ended, chances * (is_wrong == now_wrong))
                after[now_wrong] += np.convolve(law[was_wrong], step)[:60]
        law = after
    return law[0, 9:].sum()


def known_cases(fecsim):
    two_branches = (1 - np.sqrt(100 / 101)) / 2
    soft = {"type": "repetition", "decoder": "ml"}
    return {
        "Hamming (7,4), BSC": (concatenate(RS, "hamming:r=3"), bsc(0.002),
                               beyond(8, 255, stats.binom.sf(1, 7, 0.002), 2)),
        "Hamming (15,11) across symbols, BSC": (concatenate("reed_solomon:n=55,k=39", "hamming:r=4"), bsc(2e-4),
                                                straddling(fecsim, 2e-4)),
        "soft repetition, AWGN": (concatenate(RS, {**soft, "n": 3}), awgn(4),
                                  beyond(8, 255, stats.norm.sf(np.sqrt(6 * 10 ** 0.4)), 8)),
        "soft repetition, Rayleigh": (concatenate(RS, {**soft, "n": 2}), {"type": "fading", "esn0_db": 20},
                                      beyond(8, 255, two_branches ** 2 * (3 - 2 * two_branches), 8)),
        "five bare bits, PAM4": (concatenate(KP4, "uncoded:k=5", depth=2), awgn(15, modulation="pam4"),
                                 beyond(15, 544, 1.5 * stats.norm.sf(np.sqrt(0.4 * 10 ** 1.5)), 5)),
    }


def test_intervals_cover_known_rates(fecsim):
    for name, (code, channel, truth) in known_cases(fecsim).items():
        found = []
        for seed in range(SEEDS):
            fecsim.run("--overwrite", "--threads", "1", method="two_stage", codes=[code], channels=[channel], seed=seed,
                       stop={"relative_width": 2})
            with fecsim.open() as file:
                found.append({key: file["curves/000"][key][:] for key in ("wer", "wer_lo", "wer_hi")})
        covered = sum(curve["wer_lo"][0] <= truth <= curve["wer_hi"][0] for curve in found)
        ratio = np.exp(np.mean(np.log([curve["wer"][0] / truth for curve in found])))
        print(f"{name}: {truth:.1e} is covered {covered} times in {SEEDS}; estimates average {ratio:.3f} of it")
        assert covered >= int(0.9 * SEEDS) and abs(np.log(ratio)) < 2.5 / np.sqrt(SEEDS) and truth < 1e-12, name


@pytest.mark.parametrize("code, channel", [
    (concatenate(SHORT, CHASE, depth=11), awgn(6, modulation="pam4")),
    (concatenate(SHORT, "hamming:r=4", depth=11), awgn(10, modulation="8psk")),
    (concatenate(SHORT, {"type": "hamming", "r": 3, "decoder": "ml"}, depth=2),
     {"type": "fading", "esn0_db": 9, "modulation": "16qam", "k_factor": 2}),
    (concatenate(SHORT, CHASE, depth=11), awgn(0, bits=3)),
    (concatenate(SHORT, "extend:code=hamming:r=3", depth=2, inner_failure="erase"), bsc(0.05)),
    (concatenate(SHORT, "extend:code=hamming:r=3", depth=2, inner_failure="pass"),
     {"type": "error_erasure", "p_error": 0.03, "p_erasure": 0.1}),
    (concatenate({"type": "reed_solomon", "n": 30, "k": 20, "decoder": {"type": "bounded", "t": 2}},
                 "extend:code=hamming:r=3", depth=2, inner_failure="erase"), {"type": "qsc", "p": 0.04, "unit": 3}),
])
def test_it_meets_direct_simulation(fecsim, code, channel):
    direct, staged = curves(fecsim, codes=[{**code, "method": "direct"}, code], channels=[channel],
                            confidence=0.9999994, stop={"max_words": 100000})
    assert 0 < staged["wer_hi"][0] < 2 * staged["wer_lo"][0] and direct["word_errors"][0] > 100
    for rate in {"wer", "ber"} & set(staged):
        assert staged[f"{rate}_lo"][0] < direct[f"{rate}_hi"][0] and direct[f"{rate}_lo"][0] < staged[f"{rate}_hi"][0]


def test_inner_failures_that_pull_words_to_zero_leave_only_a_limit_on_ber(fecsim):
    code = concatenate("reed_solomon:n=15,k=5", "random:n=20,k=5,seed=1", depth=4, inner_failure="pass")
    harmless = {**code, "inner": "hamming:r=4,k=5"}
    direct, staged = curves(fecsim, codes=[{**code, "method": "direct"}, code], channels=[bsc(0.15)],
                            confidence=0.9999994, stop={"max_words": 20000})
    assert staged["ber_lo"][0] == 0 and staged["ber_hi"][0] > direct["ber_lo"][0] > 0.45
    assert curves(fecsim, codes=[harmless], channels=[bsc(0.005)])[0]["ber_lo"][0] > 0


def test_threads_resuming_and_shards(fecsim):
    settings = {"codes": [concatenate(SHORT, CHASE, depth=11)], "channels": [awgn([6, 7], modulation="pam4")]}
    whole = curves(fecsim, "--threads", "1", stop={"relative_width": 0.5}, **settings)[0]
    contents = fecsim.contents()
    curves(fecsim, "--threads", "3", stop={"relative_width": 2}, **settings)
    assert "retired" not in fecsim.run(method="two_stage", stop={"relative_width": 0.5}, **settings).stderr
    assert fecsim.contents() == contents
    for shard in "01":
        fecsim("run", "e.json", "--quiet", "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    fecsim("merge", "0.h5", "1.h5", "-o", "sum.h5")
    part, other, merged = (json.loads(fecsim("show", f"{name}.h5", "--json").stdout)["curves"][0]
                           for name in ("0", "1", "sum"))
    assert merged["decodes"] == list(np.add(part["decodes"], other["decodes"])) and part["wer"] != other["wer"]
    assert merged["wer"] == pytest.approx(whole["wer"], rel=0.7)


def test_solve_chooses_it_for_a_rare_target(fecsim):
    answer = json.loads(fecsim("solve", json.dumps(concatenate(RS, "hamming:r=3")), "bsc", "--for", "p",
                               "--target", "1e-15", "--json").stdout)
    low, high = (beyond(8, 255, stats.binom.sf(1, 7, answer[end]), 2) for end in ("low", "high"))
    assert answer["method"] == "two_stage" and 2e-16 < low < 1e-15 < high < 5e-15


@pytest.mark.parametrize("code, channel, why", [
    ("golay", bsc(0.01), "concatenate"),
    (concatenate(RS, "hamming:r=3"), {"type": "burst", "length": 9}, "memoryless"),
    (concatenate(RS, "hamming:r=3"), {"type": "fading", "esn0_db": 9, "block": 2}, "share a fade"),
    (concatenate({"type": "golay", "decoder": "ml"}, "repetition:n=3"), bsc(0.01), "radius"),
    (concatenate("repetition:n=4", "hamming:r=3"), awgn(9, modulation="pam4"), "too few words"),
])
def test_what_it_cannot_serve_is_refused(fecsim, code, channel, why):
    assert why in fecsim.run(status=2, method="two_stage", codes=[code], channels=[channel]).stderr
