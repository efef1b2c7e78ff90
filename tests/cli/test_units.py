"""Channels that hit symbols, packets and chips, against sums over every pattern."""
import itertools
import json
import math
from collections import Counter

import numpy as np
import pytest

BURSTY = {"type": "gilbert_elliott", "p_gb": 0.1, "p_bg": 0.4, "p_good": 0.02, "p_bad": 0.7}
PACKETS = {"type": "gilbert_elliott", "mean_burst": 4, "mean_p": 0.02, "p_good": 0, "p_bad": 1, "erase": True}
SMALL = {"type": "reed_solomon", "q": 8, "n": 5, "k": 2}  # 15 bits, and d = 4
CHANNELS = [BURSTY, {**BURSTY, "erase": True}, {"type": "burst", "length": 2, "p": 0.8},
            {"type": "fixed_weight", "errors": 1, "erasures": 1},
            {"type": "error_erasure", "p_error": 0.1, "p_erasure": 0.15}]


def curves(fecsim, **experiment):
    assert "do not trust" not in fecsim.run("--quiet", **experiment).stderr
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def fates(channel, count):
    """Each pattern of whole (.), wrong (x) and erased (?) units, and its probability."""
    hit = "?" if channel.get("erase") else "x"
    if channel["type"] == "fixed_weight":
        for places in itertools.permutations(range(count), 2):
            yield [dict(zip(places, "x?")).get(i, ".") for i in range(count)], 1 / count / (count - 1)
    elif channel["type"] == "error_erasure":
        for marks in itertools.product(".x?", repeat=count):
            yield marks, math.prod({".": 0.75, "x": 0.1, "?": 0.15}[mark] for mark in marks)
    elif channel["type"] == "burst":
        for start, marks in itertools.product(range(count - 1), itertools.product(".x", repeat=2)):
            yield ("." * start + "".join(marks)).ljust(count, "."), 0.2 ** 2 * 4 ** marks.count("x") / (count - 1)
    else:
        for marks in itertools.product("." + hit, repeat=count):
            states = np.array([0.8, 0.2])
            for mark in marks:
                states = states * ([0.02, 0.7] if mark == hit else [0.98, 0.3]) @ [[0.9, 0.1], [0.4, 0.6]]
            yield marks, states.sum()


def failure_by_brute_force(channel, unit, depth=1):
    """Of SMALL, whose words take turns by symbols."""
    bits = 15 * depth
    units = [range(start, min(start + unit, bits)) for start in range(0, bits, unit)]
    spoilt = [Counter(frozenset(bit // 3 for bit in chosen) for size in range(1, len(own) + 1)
                      for chosen in itertools.combinations(own, size)) for own in units]
    total = 0
    for marks, chance in fates(channel, len(units)):
        erased = {bit // 3 for own, mark in zip(units, marks) if mark == "?" for bit in own}
        wrong = {frozenset(): chance}
        for ways in (ways for ways, mark in zip(spoilt, marks) if mark == "x"):
            before, wrong = wrong, Counter()
            for (symbols, p), (more, count) in itertools.product(before.items(), ways.items()):
                wrong[symbols | more] += p * count / sum(ways.values())
        for (symbols, p), word in itertools.product(wrong.items(), range(depth)):
            total += p / depth * (sum(1 if i in erased else 2 for i in symbols | erased if i % depth == word) >= 4)
    return total


def near(count, trials, p):
    return abs(count - trials * p) <= 5 * math.sqrt(trials * p * (1 - p)) + 1e-6


@pytest.mark.parametrize("depth, units", [(1, [3, 4, 6]), (2, [7])])
def test_exact_and_simulated_rates_are_those_of_a_sum_over_every_pattern(fecsim, depth, units):
    code = SMALL if depth == 1 else {"type": "interleave", "code": SMALL, "depth": depth}
    channels = [{**channel, "unit": unit} for channel in CHANNELS for unit in units]
    channels += [{**CHANNELS[3], "unit": 2}, {**CHANNELS[3], "unit": 1}]
    for channel, curve in zip(channels, curves(fecsim, codes=[code], channels=channels, stop={"max_words": 40000})):
        truth = failure_by_brute_force(channel, channel["unit"], depth)
        assert curve["wer_exact"][0] == pytest.approx(truth, rel=1e-9), channel
        assert near(curve["word_errors"][0] / depth, curve["trials"][0], truth), channel


def test_strata_of_units_cover_the_exact_rate(fecsim):
    rare = {**BURSTY, "p_gb": 1e-6, "p_good": 1e-7}
    channels = [{**channel, "unit": [1, 2, 4, 6, 8]} for channel in
                (rare, {**rare, "erase": True}, {"type": "error_erasure", "p_error": 1e-4, "p_erasure": 1e-3})]
    for curve in curves(fecsim, codes=["reed_solomon:n=15,k=9"], channels=channels, method="stratified",
                        confidence=1 - 6e-7, stop={"max_words": 15000}):
        assert curve["wer_lo"][0] * (1 - 1e-9) <= curve["wer_exact"][0] <= curve["wer_hi"][0] * (1 + 1e-9)
        assert curve["wer"][0] == pytest.approx(curve["wer_exact"][0], rel=0.3)


def test_strata_find_the_silent_errors_of_one_failed_chip(fecsim):
    codes = [{"type": "hsiao", "k": 64, "method": method} for method in ("stratified", "direct")]
    strata, direct = curves(fecsim, codes=codes, channels=[{"type": "fixed_weight", "errors": 1, "unit": 4}],
                            confidence=1 - 6e-7, stop={"undetected_errors": 2000, "max_words": 1e5})
    assert 0 < direct["uer_lo"][0] < strata["uer_hi"][0] and strata["uer_lo"][0] < direct["uer_hi"][0]


def test_bit_errors_and_decoders_with_no_formula_agree_with_simulation(fecsim):
    for code, channel in [("reed_solomon:n=15,k=13,decoder=detect", {**BURSTY, "unit": [2, 4]}),
                          ("reed_solomon:n=15,k=11", {**BURSTY, "unit": [2, 4], "erase": True}),
                          ("golay:decoder=erasure", {**BURSTY, "unit": [2, 5], "erase": True}),
                          ("hamming:r=4,decoder=ml", {"type": "qsc", "p": 0.2, "unit": [3, 5]})]:
        exact = curves(fecsim, codes=[code], channels=[channel], method="exact")
        (fecsim.folder / "e.h5").unlink()
        measured = curves(fecsim, codes=[code], channels=[channel], confidence=1 - 6e-7, stop={"max_words": 5e4})
        (fecsim.folder / "e.h5").unlink()
        for (formula, sample), rate in itertools.product(zip(exact, measured), ["wer"] + ["ber"] * ("gol" not in code)):
            assert sample[f"{rate}_lo"][0] <= formula[rate][0] <= sample[f"{rate}_hi"][0], (code, rate)


def test_every_code_of_one_size_in_packets_has_the_mds_limit(fecsim):
    fecsim.run(codes=["reed_solomon:q=256,n=250,k=200", "ldpc_random:n=2000,dv=3,dc=15"],
               channels=[{**PACKETS, "unit": 8}], stop={"max_words": 8})
    by_losses = np.zeros((251, 2))
    by_losses[0] = 0.98, 0.02
    for _ in range(250):
        by_losses[:, 1] = np.roll(by_losses[:, 1], 1)
        by_losses = by_losses @ [[1 - 1 / 196, 1 / 196], [0.25, 0.75]]
    lost = by_losses.sum(1)
    with fecsim.open() as file:
        for curve, bits in zip(file["curves"].values(), (8, 1)):
            assert curve["limits/singleton"][0] == pytest.approx(lost[51:].sum(), rel=1e-9)
            assert curve["limits/converse"][0] == pytest.approx(lost[51:] @ (1 - 256.0 ** -np.arange(1, 201)), rel=1e-9)
            assert curve["capacity"][0] == pytest.approx(0.98 * bits)


def test_a_binary_code_on_chips_has_the_limits_of_a_code_whose_symbols_are_the_chips(fecsim):
    chain = {**BURSTY, "p_good": 0.1, "p_bad": 0.1}
    fecsim.run(codes=["bch:n=60,k=48", "reed_solomon:n=15,k=12"], stop={"max_words": 8},
               channels=[{"type": "qsc", "p": 0.1, "unit": 4}, {**chain, "unit": 4}])
    with fecsim.open() as file:
        binary, binary_chain, symbols, symbols_chain = file["curves"].values()
        for name in ("limits/converse", "limits/rcu", "limits/normal"):
            assert binary[name][0] == pytest.approx(symbols[name][0])
        capacity = 4 + 0.9 * math.log2(0.9) + 0.1 * math.log2(0.1 / 15)
        assert [4 * binary["capacity"][0], 4 * binary_chain["capacity"][0],
                symbols_chain["capacity"][0]] == pytest.approx([capacity] * 3)


def test_spellings_of_one_unit_give_the_same_counts(fecsim):
    found = curves(fecsim, codes=[SMALL], channels=[BURSTY, {**BURSTY, "unit": ["bit", 1, "symbol", 3]}])
    errors = [curve["bit_errors"] for curve in found]
    assert errors[0] == errors[1] == errors[2] != errors[3] == errors[4]


def test_a_trace_of_lost_packets_serves_any_alphabet(fecsim):
    trace = {"type": "trace", "file": "110000 1?1000 000000 010001", "unit": "symbol", "erase": True}
    curve, = curves(fecsim, codes=["reed_solomon:q=7,n=6,k=4"], channels=[trace], stop={"max_words": 512})
    assert curve["wer"] == [0.25] and curve["uer"] == [0]


def test_the_unit_is_named_where_it_is_not_the_symbol(fecsim):
    channel = {**PACKETS, "mean_burst": [2, 4], "unit": ["bit", "symbol", 4]}
    found = curves(fecsim, codes=[SMALL, "golay"], channels=[channel], method="exact")
    assert [curve.get("channel_hits") for curve in found] == ["bits", None, "4-bit units", None, None, "4-bit units"]
    assert [curve["x_label"] for curve in found[:3]] == [f"mean burst length in {name} (mean_burst)"
                                                         for name in ("bits", "symbols", "4-bit units")]
    assert fecsim("show", "e.h5").stdout.count("(the channel hits bits)") == 1
    solved = fecsim("solve", "reed_solomon:n=15,k=9", "burst:p=1", "--for", "length", "--target", "0.1").stdout
    assert solved == "length = 9, from exact rates (the channel hits bits)\n"


@pytest.mark.parametrize("channel, words", [
    ("qsc:p=0.1,unit=2", 'hits 2-bit units, but the code\'s symbols have 7 values; give "unit": "symbol"'),
    ("qsc:p=0.1,unit=0", "out of range"), ("qsc:p=0.1,unit=packet", "a number of bits"),
    ("burst:length=7,unit=symbol", "a burst of 7 symbols does not fit in a trial of 6")])
def test_a_unit_that_cannot_be_is_refused_with_the_way_out(fecsim, channel, words):
    assert words in fecsim.run(codes=["reed_solomon:q=7,n=6,k=4"], channels=[channel], status=2).stderr
