"""The turbo codes of CCSDS, and turbo codes that carry a CRC."""
import binascii
import json

import numpy as np
import pytest

CHECKED = {"type": "turbo", "k": 128, "crc": "CRC24B"}


def encoded(fecsim, code, message):
    return [int(bit) for bit in fecsim("encode", code, stdin="".join(map(str, message))).stdout.strip()]


def curves_of(fecsim):
    return list(fecsim.open()["curves"].values())


def plain_word(message, rate):
    """The standard's encoder, which counts bits from 1."""
    def outputs(bits):
        a = b = c = d = 0
        for bit in [*bits, None, None, None, None]:
            bit = c ^ d if bit is None else bit
            new = bit ^ c ^ d
            yield bit, new ^ a ^ c ^ d, new ^ b ^ d, new ^ a ^ b ^ c ^ d
            a, b, c, d = new, a, b, c

    def permuted(s):
        m, (i, j) = (s - 1) % 2, divmod((s - 1) // 2, len(message) // 8)
        t = (19 * i + 1) % 4
        return 2 * (t + 4 * (([31, 37, 43, 47][t] * j + 21 * m) % (len(message) // 8)) + 1) - m

    second = outputs([message[permuted(s) - 1] for s in range(1, len(message) + 1)])
    return [bit for step, (a, b) in enumerate(zip(outputs(message), second)) for bit in {
        "1/2": [a[0], b[1] if step % 2 else a[1]], "1/3": [a[0], a[1], b[1]], "1/4": [a[0], a[2], a[3], b[1]],
        "1/6": [*a, b[1], b[3]]}[rate]]


@pytest.mark.parametrize("k, rate", [(8920, "1/2"), (7136, "1/3"), (3568, "1/4"), (1784, "1/6")])
def test_the_words_are_those_of_a_plain_encoder(fecsim, k, rate):
    message = np.random.default_rng(k).integers(2, size=k).tolist()
    assert encoded(fecsim, f"turbo_ccsds:k={k},rate={rate}", message) == plain_word(message, rate)


def test_a_frame_ends_in_its_crc_and_is_decoded_by_it(fecsim):
    code = "turbo_ccsds:k=1784,rate=1/4,crc=CRC-16/CCITT-FALSE"
    data = np.random.default_rng(1).bytes(221)
    frame = np.unpackbits(np.frombuffer(data + binascii.crc_hqx(data, 0xFFFF).to_bytes(2, "big"), np.uint8)).tolist()
    assert encoded(fecsim, code, frame[:-16]) == plain_word(frame, "1/4")
    word = np.array(plain_word(frame, "1/4"))
    word[::11] ^= 1
    assert "".join(map(str, frame[:-16])) in fecsim("decode", code, stdin="".join(map(str, word))).stdout
    frame[-1] ^= 1
    assert "failed" in fecsim("decode", code, stdin="".join(map(str, plain_word(frame, "1/4"))), status=1).stdout


def test_the_default_decoder_meets_the_published_rate(fecsim):
    """AFF3CT's reference curve has 105 errors in 868 words, with 10 iterations."""
    fecsim.run(codes=["turbo_ccsds:k=1784,rate=1/3"], channels=[{"type": "awgn", "ebn0_db": 0.3}],
               stop={"max_words": 512})
    curve, = curves_of(fecsim)
    rate = 105 / 868
    assert curve["wer"][0] == pytest.approx(rate, abs=5 * np.sqrt(rate * (1 - rate) * (1 / 868 + 1 / 512)))
    assert 8 < curve["mean_iterations"][0] <= 10


def test_the_default_iterations_are_recorded_as_if_written_out(fecsim):
    code = {"type": "turbo_ccsds", "k": 1784, "rate": "1/2", "decoder": ["turbo", {"type": "turbo", "iterations": 8}]}
    fecsim.run(codes=[code, {"type": "interleave", "code": code, "depth": 2}], stop={"max_words": 2})
    curves = curves_of(fecsim)
    for curve, iterations in zip(curves, [10, 8, 10, 8], strict=True):
        assert f"iterations={iterations}" in curve.attrs["label"]
        assert f'"iterations":{iterations}' in curve.attrs["code"]
    assert len({curve["state/identity"][0] for curve in curves}) == 4


@pytest.mark.parametrize("metric", ["log_map", "max_log"])
def test_a_crc_declares_the_errors_and_saves_iterations(fecsim, metric):
    decoder = {"type": "turbo", "metric": metric}
    fecsim.run(codes=[{**CHECKED, "decoder": decoder}, {"type": "turbo", "k": 128, "decoder": decoder}],
               channels=[{"type": "awgn", "esn0_db": -4}], stop={"max_words": 8192})
    checked, plain = curves_of(fecsim)
    assert checked["failures"][0] == checked["word_errors"][0] > 200
    assert checked["wer"][0] == pytest.approx(plain["wer"][0], abs=5 * np.sqrt(2 * plain["wer"][0] / 8192))
    assert checked["mean_iterations"][0] < plain["mean_iterations"][0] - 2


def test_a_decoder_that_has_learnt_nothing_fails(fecsim):
    fecsim.run(codes=[CHECKED], stop={"max_words": 2048},
               channels=[{"type": "bec", "p": [0.8, 0.9, 0.99, 1]}, {"type": "bsc", "p": [0.49, 0.499, 0.5]},
                         {"type": "awgn", "esn0_db": [-60, -50, -40]}])
    assert {count for curve in curves_of(fecsim) for count in curve["failures"]} == {2048}


def test_incremental_redundancy_ends_as_well_as_the_whole_word_and_starts_at_a_high_rate(fecsim):
    fecsim.run(codes=[{"type": "harq", "code": CHECKED, "first": 156, "step": 80}, CHECKED],
               channels=[{"type": "awgn", "esn0_db": [-4, 0, 5]}], stop={"max_words": 4096})
    harq, whole = curves_of(fecsim)
    assert harq["wer"][0] == pytest.approx(whole["wer"][0], abs=5 * np.sqrt(2 * whole["wer"][0] / 4096))
    assert harq["mean_transmissions"][1] < 2.2 and harq["mean_transmissions"][2] < 1.1
    assert harq["uer"][:].max() == 0


def test_a_crc_ends_the_passes(fecsim):
    fecsim.run(codes=[{**CHECKED, "passes": 4}], channels=[{"type": "isi", "taps": [1, -1], "ebn0_db": 8}],
               stop={"max_words": 512})
    curve, = curves_of(fecsim)
    assert curve["mean_passes"][0] < 1.1 and curve["wer"][0] < 0.01


def test_a_crc_leaves_the_exit_chart_as_it_is(fecsim):
    def chart(code):
        text = fecsim("exit", json.dumps(code), "awgn:esn0_db=-4", "--bits", "200000", "--points", "4", "--json").stdout
        return np.array(json.loads(text)["charts"][0]["extrinsic"])

    checked = {"type": "interleave", "code": {"type": "turbo", "k": 40, "crc": "CRC24B"}, "depth": 2}
    assert chart(checked) == pytest.approx(chart({"type": "turbo", "k": 40}), abs=0.02)


@pytest.mark.parametrize("code, cause", [
    ("turbo_ccsds:k=4000,rate=1/2", "3568 and 7136"), ("turbo_ccsds:k=16384,rate=1/2", "the most is 8920"),
    ("turbo_ccsds:k=1784,rate=1/5", "the nearest is 1/6"), ("turbo_ccsds:k=1768,rate=1/2,crc=CRC16", "write 1784"),
    ("turbo:k=6120,crc=CRC24B", "write 6144"), ("turbo:k=40,crc=CRC-64", "no message"),
    ("harq:code=turbo:k=40", '"crc": "CRC24B"')])
def test_a_refusal_names_the_way_out(fecsim, code, cause):
    assert cause in fecsim("decode", code, "0", status=2).stderr


def test_a_figure_can_keep_the_limits_of_one_curve(fecsim):
    fecsim.run(codes=["repetition:n=2,decoder=ml", "repetition:n=6,decoder=ml"], stop={"max_words": 512},
               channels=[{"type": "awgn", "ebn0_db": [0, 2]}])
    fecsim("plot", "e.h5", "--limits", "shannon", "--limits-of", "1", "-o", "e.tex")
    figure = (fecsim.folder / "e.tex").read_text()
    assert figure.count("Shannon limit") == 1 and "1.07" in figure and "0.187" not in figure
