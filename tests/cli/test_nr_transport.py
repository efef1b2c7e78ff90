"""5G transport blocks, against a plain reading of the standard and their code blocks alone."""
import json
import math

import numpy as np
import pytest


def transport(**settings):
    return {"type": "nr_transport", **settings}


def report(fecsim, **settings):
    return json.loads(fecsim("code", json.dumps(transport(**settings)), "--json").stdout)


def encode(fecsim, code, message):
    return json.loads(fecsim("encode", json.dumps(code), "--json", stdin="".join(map(str, message))).stdout)["codeword"]


def curves(fecsim, codes, channel, words=512):
    fecsim.run("--overwrite", codes=codes, channels=[channel], stop={"max_words": words}, confidence=0.9999994)
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def with_crc(bits, polynomial, width):
    remainder = 0
    for bit in [*bits, *[0] * width]:
        remainder = remainder << 1 | bit
        remainder ^= (polynomial | 1 << width) * (remainder >> width)
    return [*bits, *map(int, f"{remainder:0{width}b}")]


@pytest.mark.parametrize("settings, k, blocks", [
    (dict(mcs=0, prbs=1), 32, 1),
    (dict(mcs=0, prbs=273), 9216, 3),
    (dict(mcs=27, mcs_table=2, prbs=273, layers=4, resource_elements=156), 1277992, 152),
    (dict(mcs=27, mcs_table=2, prbs=273, layers=4, resource_elements=168), 1277992, 152),
])
def test_sizes_follow_from_the_scheme(fecsim, settings, k, blocks):
    found = report(fecsim, **settings)
    assert (found["k"], found["code_blocks"]) == (k, blocks)


def test_a_word_is_its_code_blocks_with_their_crcs_in_each_version(fecsim):
    message = np.random.default_rng(1).integers(2, size=9992).tolist()
    whole = with_crc(message, 0x864CFB, 24)
    blocks = [with_crc(whole[first:first + 5008], 0x800063, 24) for first in (0, 5008)]
    expected = [bit for rv in (2, 3, 1) for block, n in zip(blocks, (10000, 10020))
                for bit in encode(fecsim, {"type": "ldpc_5g", "k": 5032, "n": n, "rv": rv, "bits_per_symbol": 10},
                                  block)]
    code = transport(k=9992, n=20020, bits_per_symbol=10, layers=2, rv=2, transmissions=3)
    assert encode(fecsim, code, message) == expected


def test_it_fails_if_any_code_block_does(fecsim):
    decoder = {"type": "min_sum", "iterations": 10}
    channel = {"type": "awgn", "esn0_db": -2.35, "modulation": "qpsk"}
    whole, block = curves(fecsim, [transport(k=3848, n=15680, bits_per_symbol=2, decoder=decoder),
                                   {"type": "ldpc_5g", "k": 1960, "n": 7840, "decoder": decoder}], channel)
    assert 0.1 < block["fer"][0] < 0.7
    assert whole["wer_lo"][0] < 1 - (1 - block["fer_hi"][0]) ** 2
    assert whole["wer_hi"][0] > 1 - (1 - block["fer_lo"][0]) ** 2


def test_only_blocks_that_failed_are_decoded_again(fecsim):
    code = transport(k=3848, n=15680, bits_per_symbol=2, decoder={"type": "min_sum", "iterations": 10})
    once, twice = curves(fecsim, [code, {**code, "transmissions": 2}], {"type": "awgn", "esn0_db": -2.35})
    again = sum(twice["histograms"]["iterations"]["words"]) - 2 * 512
    share = 1 - math.sqrt(1 - once["wer"][0])
    assert twice["wer"] == [0] and again == pytest.approx(1024 * share, abs=5 * math.sqrt(2 * 256))
    assert again < 2 * twice["histograms"]["transmissions"]["words"][1]


def test_a_decoder_that_has_learnt_nothing_is_not_believed(fecsim):
    code = transport(mcs=27, prbs=1, rv_sequence="20", transmissions=2)
    curve, = curves(fecsim, [code], {"type": "awgn", "esn0_db": 30})
    assert curve["wer"] == [0] and curve["mean_transmissions"] == [2]


def test_a_fade_that_the_decoder_rounds_to_zeros_is_sent_again(fecsim):
    code = transport(mcs=4, prbs=1, transmissions=4, decoder={"type": "min_sum", "bits": 4, "iterations": 5})
    curve, = curves(fecsim, [code], {"type": "fading", "block": 144, "esn0_db": -20}, words=2048)
    assert curve["uer"][0] <= 4 / 2048 and curve["mean_transmissions"][0] > 3.99


@pytest.mark.parametrize("settings, esn0_db", [
    (dict(mcs=0, mcs_table=3, prbs=1), -2), (dict(mcs=23, mcs_table=4, prbs=1), 32)])
def test_a_message_of_zeros_is_delivered(fecsim, tmp_path, settings, esn0_db):
    (tmp_path / "zeros").write_bytes(bytes(2000))
    done = fecsim("transmit", json.dumps(transport(**settings)), f"awgn:esn0_db={esn0_db}", "zeros", "-o", "out",
                  "--json")
    assert json.loads(done.stdout)["failures"] == 0


def test_the_channel_gets_its_modulation(fecsim):
    code = transport(mcs=26, mcs_table=4, prbs=1)
    plain, = curves(fecsim, [code], {"type": "awgn", "esn0_db": 31})
    named, = curves(fecsim, [code], {"type": "awgn", "esn0_db": 31, "modulation": "1024qam"})
    assert plain["channel"]["modulation"] == "1024qam" and plain["bit_errors"] == named["bit_errors"] != [0]
    stored, = curves(fecsim, [plain["code"]], plain["channel"])
    assert stored["bit_errors"] == plain["bit_errors"]


@pytest.mark.parametrize("code, channel, cause", [
    (transport(mcs=29, prbs=1), {}, "the nearest is 28"),
    (transport(mcs=27, mcs_table=4, prbs=1), {}, "the nearest is 26"),
    (transport(mcs=1, prbs=276), {}, "275"),
    (transport(mcs=1), {}, "prbs"),
    (transport(mcs=1, prbs=1, k=100), {}, "follows from"),
    (transport(k=100, n=400, bits_per_symbol=2), {}, "96 and 104"),
    (transport(k=10000, n=20000, bits_per_symbol=2), {}, "9992 and 10008"),
    (transport(k=104, n=402, bits_per_symbol=4), {}, "400 and 404"),
    (transport(k=104, n=402, bits_per_symbol=3), {}, "2 and 4"),
    (transport(k=104, n=100, bits_per_symbol=2), {}, "cannot carry"),
    (transport(mcs=1, prbs=1, rv_sequence="04"), {}, "0231"),
    (transport(mcs=1, prbs=1), {"modulation": "bpsk"}, "defined with qpsk"),
    (transport(mcs=1, prbs=1), {"constellation": [[1], [-1]]}, "defined with qpsk"),
    (transport(mcs=1, prbs=1), {"type": "isi", "taps": [1, 1]}, "defined with qpsk"),
])
def test_what_the_standard_lacks_is_refused(fecsim, code, channel, cause):
    assert cause in fecsim.run(codes=[code], channels=[{"type": "awgn", "esn0_db": 1, **channel}], status=2).stderr
