"""Passes of a detector and a decoder, and the channel isi."""
import json

import numpy as np
import pytest
from scipy import stats

from cli_support import bsc

WIFI = {"type": "ldpc_wifi", "n": 648, "rate": "1/2"}
SMALL = {"type": "ldpc_random", "n": 96}
BURSTS = {"type": "gilbert_elliott", "mean_p": 0.08, "mean_burst": 20, "p_good": 0.002, "p_bad": 0.5}
DICODE = {"type": "isi", "taps": [1, -1], "ebn0_db": 2.7}
PAM = {"type": "awgn", "ebn0_db": 4.8, "constellation": [-3, -1, 1, 3]}


def curves(fecsim, codes, channel, words, **settings):
    fecsim.run("--overwrite", codes=codes, channels=[channel], stop={"max_words": words}, **settings)
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


@pytest.mark.parametrize("channel", [BURSTS, DICODE, PAM], ids=lambda channel: channel["type"])
def test_one_pass_is_the_decoder_alone_and_more_only_mend_its_failures(fecsim, channel):
    alone, one, five = curves(fecsim, [WIFI, {**WIFI, "passes": [1, 5]}], channel, 1024)
    assert one["bit_errors"] == alone["bit_errors"] and one["mean_passes"] == [1] and "mean_passes" not in alone
    counted = five["histograms"]["passes"]
    assert counted["words"][0] == 1024 - alone["failures"][0] and sum(counted["words"]) == 1024
    assert five["word_errors"][0] < 0.7 * alone["word_errors"][0] and five["code"]["passes"] == 5


@pytest.mark.parametrize("decoder", ["sum_product", "min_sum"])
@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_with_nothing_to_detect_short_passes_add_up_to_the_iterations_of_one(fecsim, decoder, schedule):
    def code(iterations, passes):
        return {"type": "interleave", "depth": 2, "code": {"type": "shorten", "code": SMALL, "count": 3},
                "decoder": {"type": decoder, "iterations": iterations, "schedule": schedule}, "passes": passes}

    whole, cut, short = curves(fecsim, [code(12, 1), code(2, 6), code(2, 1)], {"type": "awgn", "ebn0_db": 2}, 4000)
    assert abs(cut["word_errors"][0] - whole["word_errors"][0]) <= 0.02 * whole["word_errors"][0]
    assert short["word_errors"][0] > 1.5 * whole["word_errors"][0] > 500


@pytest.mark.parametrize("code", [
    {"type": "interleave", "kind": "random", "depth": 3, "code": "convolutional:k=100,generators=[7,5]",
     "decoder": "bcjr"},
    {"type": "rate_match", "code": "turbo:k=104", "n": 400},
    {"type": "puncture", "code": "ldpc_5g:k=100,n=260", "count": 10, "decoder": "min_sum"},
    {"type": "product", "rows": "extend:code=hamming:r=4", "columns": "extend:code=hamming:r=4",
     "decoder": "chase_pyndiah"},
], ids=lambda code: code["type"])
def test_every_decoder_with_soft_output_gains_by_turbo_equalisation(fecsim, code):
    one, four = curves(fecsim, [{**code, "passes": [1, 4]}], DICODE, 1536)
    assert four["word_errors"][0] < 0.7 * one["word_errors"][0]
    if one["decoder"] in ("bcjr", "turbo"):
        assert four["mean_passes"] == [4]


def test_passes_give_the_same_counts_on_any_threads_and_instruction_set(fecsim):
    found = []
    for options in (["--threads", "1"], ["--threads", "3", "--simd", "portable"]):
        fecsim.run("--overwrite", "--keep-failures", "2", *options, stop={"max_words": 700},
                   codes=[{**SMALL, "passes": 4, "decoder": {"type": "sum_product", "iterations": 3}}],
                   channels=[BURSTS, DICODE, PAM])
        found.append(fecsim.contents())
    assert found[0] == found[1]


def test_stratified_agrees_with_direct_under_passes(fecsim):
    code = {**SMALL, "passes": 3}
    direct, stratified = curves(fecsim, [code, {**code, "method": "stratified"}], {**BURSTS, "mean_p": 0.02}, 20000,
                                confidence=0.9999994)
    assert 0 < stratified["wer_lo"][0] < direct["wer_hi"][0] and direct["wer_lo"][0] < stratified["wer_hi"][0]


def test_a_filter_of_one_tap_is_the_gaussian_channel(fecsim):
    curve, = curves(fecsim, [{"type": "uncoded", "k": 8}], {"type": "isi", "taps": [-3, 0], "ebn0_db": 3}, 50000)
    exact = stats.norm.sf(np.sqrt(2 * 10**0.3))
    assert curve["ber"][0] == pytest.approx(exact, abs=5 * np.sqrt(exact / 400000))


def test_a_burst_channel_has_the_limits_with_and_without_its_memory(fecsim):
    curve, = curves(fecsim, [WIFI], {**BURSTS, "mean_p": [0.05, 0.1]}, 1)
    assert curve["memoryless_limit"] == pytest.approx(0.110028, abs=1e-5) and curve["shannon_limit"] > 0.17


def test_the_exit_chart_sets_the_detector_against_the_decoder(fecsim):
    def chart(*operands):
        return json.loads(fecsim("exit", *operands, "--json", "--points", "11", "--bits", "300000").stdout)["charts"][0]

    code = "convolutional:k=400,generators=[7,5],decoder=bcjr"
    detector, decoder = chart(code, "isi:taps=[1,-1],esn0_db=-2.19")["extrinsic"]
    assert decoder == pytest.approx(chart(code)["extrinsic"][0], abs=0.01)
    # The area under the curve is the information rate, and with all else known the filter does no harm.
    assert np.mean(detector[1:] + detector[:-1]) == pytest.approx(0.5, abs=0.01)
    flat, _ = chart(code + ",passes=2", "awgn:esn0_db=-2.19")["extrinsic"]
    assert detector[-1] == pytest.approx(flat[0], abs=0.01) and flat[0] == flat[-1]


@pytest.mark.parametrize("code, channel, cause", [
    ({"type": "golay", "decoder": "ml", "passes": 2}, DICODE, 'codes[0].passes: "ml" has no soft output'),
    ({**SMALL, "passes": 0}, DICODE, "codes[0].passes"),
    ({"type": "interleave", "depth": 2, "code": {**SMALL, "passes": 2}}, DICODE, "codes[0].code.passes"),
    ({**SMALL, "passes": 2, "method": "exact"}, BURSTS, "no exact rate"),
    ({**SMALL, "method": "splitting"}, DICODE, "cannot serve"),
    ({**SMALL, "method": "stratified"}, DICODE, "cannot serve"),
    (SMALL, {**DICODE, "taps": [1] * 10}, "the most is 256"),
    (SMALL, {**DICODE, "taps": [0, 0]}, "taps"),
    (SMALL, {"type": "cascade", "channels": [DICODE, bsc(0.1)]}, "soft values"),
])
def test_what_cannot_work_is_refused_by_name(fecsim, code, channel, cause):
    assert cause in fecsim.run(status=2, codes=[code], channels=[channel]).stderr


def test_passes_need_a_channel_that_has_something_to_learn(fecsim):
    assert "passes" in fecsim("decode", "ldpc_random:n=96,passes=2", "0" * 96, status=2).stderr
    assert "no detector" in fecsim.run(codes=[{**SMALL, "passes": 2}], stop={"max_words": 9}).stderr
