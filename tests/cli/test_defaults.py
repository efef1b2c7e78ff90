"""Ordinary experiments whose defaults, or whose parts inside other parts, once gave wrong numbers."""
import json

import numpy as np
import pytest
from scipy import stats

from cli_support import bsc

WIFI = {"type": "ldpc_wifi", "n": 648, "rate": "1/2"}
FLOODING = {"type": "sum_product", "iterations": 20, "schedule": "flooding"}
KP4 = "reed_solomon:preset=kp4"


def awgn(ebn0_db, **more):
    return {"type": "awgn", "ebn0_db": ebn0_db, **more}


def curves(fecsim, codes, channel, words, **settings):
    fecsim.run("--overwrite", codes=codes, channels=[channel], stop={"max_words": words}, **settings)
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def test_a_shortened_ldpc_code_is_the_code_of_its_remaining_columns(fecsim):
    fecsim("code", json.dumps(WIFI), "--export", "parity_check", "-o", "wifi.alist")
    lines = [list(map(int, line.split())) for line in (fecsim.folder / "wifi.alist").read_text().splitlines()]
    checks = np.zeros((324, 648), int)
    for column, rows in enumerate(lines[4:4 + 648]):
        checks[[row - 1 for row in rows if row], column] = 1
    pairs = [({"type": "shorten", "code": WIFI, "count": 100},
              {"type": "ldpc", "parity_check": checks[:, 100:].tolist()}),
             ({"type": "puncture", "code": WIFI, "count": 20},
              {"type": "ldpc", "parity_check": checks.tolist(), "punctured": list(range(628, 648))})]
    for pair in pairs:
        wrapped, plain = curves(fecsim, [{**code, "decoder": FLOODING} for code in pair], awgn(1.6), 4096)
        a, b = wrapped["word_errors"][0], plain["word_errors"][0]
        assert 100 < b < 1000 and abs(a - b) < 5 * np.sqrt(a + b)


@pytest.mark.parametrize("code", [
    {"type": "extend", "code": WIFI, "decoder": "min_sum"},
    {"type": "rate_match", "code": "turbo:k=2048", "punctured": [1]},
    {"type": "shorten", "code": "turbo:k=6144", "count": 8},
    {"type": "puncture", "code": {"type": "shorten", "code": "ldpc_dvbs2:n=16200,rate=8/9", "count": 9}, "count": 7},
], ids=lambda code: code["type"])
def test_a_long_code_keeps_its_decoder_when_it_is_derived(fecsim, code):
    assert curves(fecsim, [code], awgn(7), 128)[0]["word_errors"] == [0]


@pytest.mark.parametrize("code", [{"type": "juxtapose", "codes": ["ldpc_5g:k=200,n=300", "ldpc_5g:k=200,n=300,rv=2"]},
                                  {"type": "polar_5g", "k": 40, "n": 100}])
def test_message_passing_is_refused_where_only_a_dense_matrix_is_left(fecsim, code):
    assert "sparse graph" in fecsim.run(status=2, codes=[{**code, "decoder": "sum_product"}]).stderr


def test_a_stronger_inner_code_is_not_made_worse_by_erasing(fecsim):
    def kp4_outside(inner, **more):
        return {"type": "concatenate", "outer": KP4, "inner": inner, "depth": 12, **more}

    extended = "extend:code=hamming:r=7"
    weaker, usual, erasing = curves(fecsim, [kp4_outside("hamming:r=7"), kp4_outside(extended),
                                             kp4_outside(extended, inner_failure="erase")], bsc(0.003), 6144)
    assert usual["inner_failure"] == "pass" and usual["wer"][0] <= weaker["wer_hi"][0] < 0.02
    assert erasing["wer"][0] > 0.3


def test_a_crc_inside_still_erases(fecsim):
    code = {"type": "concatenate", "outer": "reed_solomon:n=30,k=22,q=256", "inner": "crc:model=CRC-32,k=64",
            "depth": 8}
    curve, = curves(fecsim, [code], bsc(0.002), 8000)
    exact = stats.binom.sf(8, 30, 1 - 0.998**96)
    assert curve["inner_failure"] == "erase" and abs(curve["wer"][0] - exact) < 5 * np.sqrt(exact / 1000)


def test_splitting_follows_a_fixed_point_decoder_along_a_sweep(fecsim):
    code = {"type": "ldpc_5g", "k": 20, "n": 48, "decoder": {"type": "min_sum", "bits": 4, "scale": 0.75, "step": 1}}
    direct, split = curves(fecsim, [code, {**code, "method": "splitting", "stop": {"relative_width": 0.8}}],
                           awgn([7, 8, 10]), 1e6, confidence=0.9999994)
    assert split["wer_lo"][2] < direct["wer_hi"][2] and direct["wer_lo"][2] < split["wer_hi"][2] < 1e-3


def test_stratified_samples_words_with_no_hits(fecsim):
    code = {"type": "turbo", "k": 40, "puncture": ["00", "10", "01"]}
    assert curves(fecsim, [code], bsc(1e-9), 4096, method="stratified")[0]["wer"][0] > 0.99


def test_min_sum_has_no_floor_on_wi_fi_and_an_offset_brings_no_scale(fecsim):
    code = {"type": "ldpc_wifi", "n": 1944, "rate": "1/2", "decoder": ["min_sum", {"type": "min_sum", "offset": 0.5}]}
    usual, offset = curves(fecsim, [code], awgn(2.25), 30000)
    assert usual["word_errors"][0] <= 2 and offset["code"]["decoder"]["scale"] == 1


@pytest.mark.parametrize("k, n, graph", [(308, 400, 2), (309, 400, 1), (3840, 5760, 2), (3841, 5760, 1),
                                         (3000, 12000, 2)])
def test_the_base_graph_is_the_standard_s_for_a_block_with_its_crc(fecsim, k, n, graph):
    assert curves(fecsim, [{"type": "ldpc_5g", "k": k, "n": n}], bsc(0), 1)[0]["code"]["base_graph"] == graph


def test_the_bit_interleaver_follows_each_channel_s_modulation(fecsim):
    channels = [awgn(9, modulation=name) for name in ("bpsk", "16qam", "64qam")]
    said = fecsim.run(codes=[{"type": "interleave", "code": "ldpc_5g:k=100,n=200", "depth": 2}], channels=channels,
                      stop={"max_words": 1}).stderr
    found = json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]
    assert [curve["code"]["code"]["bits_per_symbol"] for curve in found] == [1, 4, 1] and "no multiple" in said


@pytest.mark.parametrize("size", [1e3, 1e4, 1e9])
def test_one_huge_llr_costs_viterbi_nothing(fecsim, size):
    code = '{"type": "convolutional", "k": 10, "generators": ["133", "171"]}'
    messages = "\n".join(f"{number:010b}" for number in range(1024))
    signs = 1 - 2 * np.array([list(map(int, word)) for word in fecsim("encode", code, stdin=messages).stdout.split()])
    random = np.random.default_rng(1)
    sent = signs[random.integers(1024, size=200)]
    llrs = 2 * sent + 2 * random.standard_normal(sent.shape)
    llrs[:, 5] = size * sent[:, 5]
    text = "\n".join(",".join(f"{value:+.6f}" for value in word) for word in llrs)
    found = [int("".join(map(str, json.loads(line)["message"])), 2)
             for line in fecsim("decode", code, "--json", stdin=text).stdout.splitlines()]
    scores = llrs @ signs.T
    assert (scores.max(1) - scores[np.arange(200), found]).max() < 0.5


@pytest.mark.parametrize("k", [4, 16])
def test_an_exact_bit_error_rate_reads_a_failed_word_as_the_code_does(fecsim, k):
    code = {"type": "convolutional", "k": k, "generators": ["7", "5"], "decoder": "detect"}
    direct, exact = curves(fecsim, [code, {**code, "method": "exact"}], bsc(0.015), 1e5, confidence=0.9999994)
    assert "ber" in exact or "own way" in exact["absent"]
    assert all(direct["ber_lo"][0] < rate < direct["ber_hi"][0] for rate in exact.get("ber", []))


@pytest.mark.parametrize("code, decoder", [("reed_muller:r=2,m=7", "majority"), ("justesen:m=4,k=5", "gmd")])
def test_a_derived_code_keeps_the_algorithm_for_the_structure_inside(fecsim, code, decoder):
    codes = [{"type": kind, "code": code, "decoder": decoder} for kind in ("shorten", "puncture", "extend")]
    assert all(curve["wer"][0] < 0.02 for curve in curves(fecsim, codes, {"type": "awgn", "esn0_db": 0.5}, 512))


def test_a_search_that_cannot_fill_in_what_is_not_sent_is_refused(fecsim):
    def chase(n):
        return {"type": "rate_match", "code": "bch:n=127,k=22", "n": n, "decoder": "chase"}

    assert "not sent" in fecsim.run(status=2, codes=[chase(40)]).stderr
    assert curves(fecsim, [chase(120)], awgn(12), 64)[0]["word_errors"] == [0]


def test_an_interleaver_changes_no_exit_chart_of_a_turbo_code(fecsim):
    plain, interleaved = (json.loads(fecsim("exit", code, "awgn:ebn0_db=1", "--json", "--points", "3").stdout)
                          ["charts"][0]["extrinsic"] for code in ("turbo:k=40", "interleave:code=turbo:k=40,depth=3"))
    assert np.allclose(plain, interleaved, atol=0.01)
