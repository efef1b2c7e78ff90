"""Convolutional, turbo and polar codes as a user meets them: encoders, spectra, bounds, charts and refusals."""
import json

import numpy as np
import pytest
from scipy import integrate, stats

from cli_support import bsc

K7 = {"type": "convolutional", "k": 200, "generators": ["171", "133"]}


def encoded(fecsim, code, message):
    word = fecsim("encode", json.dumps(code), "".join(map(str, message))).stdout
    return np.array([int(bit) for bit in word.strip()])


def test_a_convolutional_code_convolves(fecsim):
    message = np.random.default_rng(1).integers(2, size=200)
    streams = np.array([np.convolve(message, taps) % 2 for taps in ([1, 1, 1, 1, 0, 0, 1], [1, 0, 1, 1, 0, 1, 1])]).T
    assert np.array_equal(encoded(fecsim, K7, message), streams.ravel())
    assert np.array_equal(encoded(fecsim, {**K7, "termination": "none"}, message), streams[:200].ravel())
    sent = np.resize([1, 1, 1, 0, 0, 1], 412) == 1
    assert np.array_equal(encoded(fecsim, {**K7, "puncture": ["110", "101"]}, message), streams.ravel()[sent])
    streams[:6] ^= streams[200:]
    assert np.array_equal(encoded(fecsim, {**K7, "termination": "tail_biting"}, message), streams[:200].ravel())


def test_the_turbo_code_is_that_of_lte(fecsim):
    def recursive(bits):
        a = b = c = 0
        steps = []
        for bit in [*bits, None, None, None]:
            bit = b ^ c if bit is None else bit
            new = bit ^ b ^ c
            steps.append([bit, new ^ a ^ c])
            a, b, c = new, a, b
        return np.array(steps)

    message = np.random.default_rng(2).integers(2, size=40)
    first, second = recursive(message), recursive([message[(3 * i + 10 * i * i) % 40] for i in range(40)])
    expected = [*np.column_stack([first[:40], second[:40, 1]]).ravel(), *first[40:].ravel(), *second[40:].ravel()]
    assert encoded(fecsim, {"type": "turbo", "k": 40}, message).tolist() == expected


@pytest.mark.parametrize("design", [{}, {"construction": "erasure", "design_p": 0.5}, {"construction": "reed_muller"},
                                    {"construction": "gaussian", "design_ebn0_db": 2}])
def test_each_construction_of_length_8_gives_the_reed_muller_code(fecsim, design):
    transform = np.kron(np.kron([[1, 0], [1, 1]], [[1, 0], [1, 1]]), [[1, 0], [1, 1]])
    for message, row in zip(np.eye(4, dtype=int), [3, 5, 6, 7]):
        assert np.array_equal(encoded(fecsim, {"type": "polar", "n": 8, "k": 4, **design}, message), transform[row])


def test_spectra_are_the_known_ones(fecsim):
    report = json.loads(fecsim("code", json.dumps(K7), "--json").stdout)
    assert report["free_distance"] == 10 and not report["catastrophic"]
    assert [report["spectrum"][w] for w in ("10", "12", "14")] == [11, 38, 193]
    assert [report["bit_spectrum"][w] for w in ("10", "12", "14")] == [36, 211, 1404]
    assert "catastrophic" in fecsim.run(codes=[{**K7, "generators": [6, 5]}], stop={"max_words": 100}).stderr


def test_the_union_bound_follows_the_transfer_function(fecsim):
    """The (7,5) code has 2^i events of weight 5 + i, each with i + 1 wrong bits."""
    fecsim.run(codes=[{**K7, "generators": [7, 5]}], channels=[{"type": "awgn", "esn0_db": [2, 4]}, bsc(0.005)],
               stop={"max_words": 50000})
    soft, hard = fecsim.open()["curves"].values()
    i = np.arange(200)
    for point, esn0 in enumerate(10 ** np.array([0.2, 0.4])):
        terms = 2.0**i * stats.norm.sf(np.sqrt(2 * (5 + i) * esn0))
        assert soft["limits/union"][point] == pytest.approx(200 * terms.sum(), rel=1e-6)
        assert soft["limits/union_ber"][point] == pytest.approx(((i + 1) * terms).sum(), rel=1e-6)
    for curve in soft, hard:
        bound = curve["limits/union"][0]
        assert bound / 3 < curve["wer"][0] < bound + 5 * np.sqrt(bound / 50000)


def test_an_interleaver_leaves_the_union_bound_as_it_is(fecsim):
    code = {"type": "convolutional", "k": 300, "generators": ["7", "5"]}
    fecsim.run(codes=[code, {"type": "interleave", "code": code, "depth": 2}],
               channels=[{"type": "awgn", "ebn0_db": 5}], stop={"max_words": 1024})
    with fecsim.open() as file:
        bare, interleaved = (curve["limits/union_ber"][0] for curve in file["curves"].values())
    assert interleaved == bare > 0


def test_the_area_under_an_outer_exit_curve_is_the_redundancy(fecsim):
    chart = json.loads(fecsim("exit", "convolutional:k=200,generators=[7,5],decoder=bcjr", "--bits", "200000", "--json",
                              "-o", "exit.svg").stdout)
    curve, = chart["charts"]
    assert integrate.trapezoid(curve["extrinsic"][0], curve["prior"]) == pytest.approx(1 - 200 / 404, abs=0.02)
    assert "<svg" in (fecsim.folder / "exit.svg").read_text()


@pytest.mark.parametrize("code, channel", [
    ({"k": 104}, {"type": "awgn", "ebn0_db": 1.5}), ({"k": 104}, bsc(0.12)), ({"k": 104}, {"type": "bec", "p": 0.58}),
    ({"k": 104, "crc": "CRC24B"}, {"type": "awgn", "ebn0_db": 2.5}),
    ({"k": 104, "puncture": ["11111111", "10000000", "00001000"]}, {"type": "awgn", "ebn0_db": 4}),
])
def test_turbo_in_bytes_loses_about_as_many_words_as_by_default(fecsim, code, channel):
    decoder = {"type": "turbo", "metric": "max_log", "scale": 0.75}
    fecsim.run(codes=[{"type": "turbo", **code, "decoder": {**decoder, **width}} for width in ({}, {"bits": 8})],
               channels=[channel], method="direct", stop={"max_words": 8192})
    with fecsim.open() as file:
        wide, narrow = (int(curve["word_errors"][0]) for curve in file["curves"].values())
    assert wide > 100 and abs(narrow - wide) < 5 * np.sqrt(wide)


def test_gaussian_noise_gives_the_same_counts_without_vectors_as_floats_shorts_or_bytes(fecsim):
    in_bytes = {"type": "turbo", "k": 40, "decoder": {"type": "turbo", "metric": "max_log", "bits": 8}}
    fecsim.run(codes=[K7, "turbo:k=40", in_bytes], channels=[{"type": "awgn", "ebn0_db": 2}], method="direct",
               stop={"max_words": 512})
    counts = fecsim.counts()
    fecsim("run", "e.json", "--overwrite", "--simd", "portable")
    assert fecsim.counts() == counts


@pytest.mark.parametrize("code, cause", [
    ('turbo:k=40,decoder={"type":"turbo","bits":8}', '"max_log"'),
    ('turbo:k=40,decoder={"type":"turbo","metric":"max_log","step":1}', 'give "bits" too'),
    ("turbo:k=41", "40 and 48"), ("convolutional:k=8,generators=[171,138]", "not octal"),
    ("convolutional:k=14,generators=[13,15],feedback=13,termination=tail_biting", "k = 15 works"),
    ("polar:n=100,k=50", "64 and 128"), ("polar:n=2048,k=50", "gaussian"), ("polar_5g:k=11,n=100", "least is 12"),
    ("polar_5g:k=400,n=2000", "1087"), ("golay:decoder=viterbi", "convolutional"),
    ('{"type": "polar", "n": 1048576, "k": 5, "construction": "reed_muller", "decoder": {"type": "scl", "list": 256}}',
     "the most is 64"),
])
def test_what_cannot_work_is_refused_with_what_can(fecsim, code, cause):
    assert cause in fecsim("decode", code, "0", status=2).stderr
