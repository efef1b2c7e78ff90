"""Trellis and polar codes, choices and entries, as books and other programs write them."""
import json

import numpy as np
import pytest
from scipy import signal

MESSAGE = np.random.default_rng(3).integers(0, 2, 40)
TEXT = "".join(map(str, MESSAGE))


def word_of(fecsim, kind, **given):
    return fecsim("encode", json.dumps({"type": kind, "k": len(MESSAGE), **given}), TEXT).stdout.strip()


def refusal(fecsim, kind, **given):
    return fecsim("code", json.dumps({"type": kind, "k": len(MESSAGE), **given}), status=2).stderr


def convolved(*taps):
    """A step a row. Each list of taps has the newest input first."""
    return np.column_stack([signal.convolve(MESSAGE, each) % 2 for each in taps])


def as_text(bits):
    return "".join(map(str, np.ravel(bits)))


G133, G171 = [1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]


@pytest.mark.parametrize("generators", [
    [133, 171], ["0o133", "0O171"], ["0b1011011", "0b1111001"], ["0x5b", "0x79"], ["1011011", "1111001"], [[133, 171]],
    "133 171", "(133, 171)", ["1+D^2+D^3+D^5+D^6", "D^6 + D^3 + D^2 + D + 1"], ["1+D^2+D^3+D^5+D^6", "171"],
])
def test_generators_are_one_code_in_every_spelling(fecsim, generators):
    assert word_of(fecsim, "convolutional", generators=generators) == as_text(convolved(G133, G171))


def test_the_constant_term_of_a_short_polynomial_takes_the_newest_input(fecsim):
    assert word_of(fecsim, "convolutional", generators=["1", "1+D", "1+D+D^2"]) == as_text(
        convolved([1, 0, 0], [1, 1, 0], [1, 1, 1]))


@pytest.mark.parametrize("kind", ["convolutional", "turbo"])
@pytest.mark.parametrize("generators", [["1", "5/7"], "(1, 5/7)", ["1", "(1+D^2)/(1+D+D^2)"]])
def test_a_ratio_is_a_recursive_systematic_code(fecsim, kind, generators):
    assert word_of(fecsim, kind, generators=generators) == word_of(fecsim, kind, generators=["7", "5"], feedback="7")


@pytest.mark.parametrize("given, readings", [
    ({"generators": ["111", "101"]}, ['"7", "5"', '"0o111", "0o101"']),
    ({"generators": [554, 744]}, ['"133", "171"', '"0o554", "0o744"']),
    ({"generators": [4, 64]}, ['"10", "15"']), ({"generators": [1, 5], "feedback": 7}, ['"7"', '"0o1"']),
    ({"generators": [[23, 35, 0], [0, 5, 13]]}, ["2 inputs"]), ({"generators": ["5/7", "3"]}, ["denominator"]),
    ({"generators": ["x^2+1", "7"]}, ["1+D"]), ({"generators": ["2D+1", "7"]}, ["coefficient"]),
    ({"generators": ["1", "101/111"]}, ['"7", "5" with the feedback "7"']),
    ({"generators": "[23 35 0; 0 5 13]"}, ["2 inputs"]), ({"generators": [[1, 1, 1], [1, 0, 1]]}, ["could be taps"]),
    ({"generators": [7, 5], "puncture": [1, 1, 0]}, ["whole steps"]),
])
def test_taps_that_could_be_misread_are_refused_with_each_way_to_write_them(fecsim, given, readings):
    said = refusal(fecsim, "convolutional", **given)
    assert all(reading in said for reading in readings), said


@pytest.mark.parametrize("given", [{"generators": ["0o111", "0o101"]}, {"generators": ["0o554", "0o744"]},
                                   {"generators": ["0o1", "5"], "feedback": "7"}, {"generators": ["171", "-133"]}])
def test_a_code_whose_doubt_is_settled_runs_again_from_its_file(fecsim, given):
    fecsim.run(codes=[{"type": "convolutional", "k": 20, **given}], stop={"max_words": 2000})
    counts = fecsim.counts()
    fecsim.run("--overwrite", codes=[json.loads(fecsim.open()["curves/000"].attrs["code"])], stop={"max_words": 2000})
    assert fecsim.counts() == counts


@pytest.mark.parametrize("puncture", [[[1, 1, 0], [1, 0, 1]], [1, 1, 1, 0, 0, 1], ["1 1 0", "1,0,1"], "1 1 1 0 0 1",
                                      [[1], [1], [1], [0], [0], [1]], "110,101", "110 101", "1 1 0, 1 0 1",
                                      "[1 1 0; 1 0 1]", "[1;1;1;0;0;1]", [[1.0, 1.0, 0.0], [1.0, 0.0, 1.0]]])
def test_a_pattern_of_puncturing_is_one_in_every_spelling(fecsim, puncture):
    bits = convolved(G133, G171).ravel()
    sent = bits[np.resize([1, 1, 1, 0, 0, 1], len(bits)) == 1]
    assert word_of(fecsim, "convolutional", generators=[133, 171], puncture=puncture) == as_text(sent)


def test_an_inverted_output_changes_the_word_and_not_the_error_rate(fecsim):
    assert word_of(fecsim, "convolutional", generators=["171", "-133"]) == as_text(convolved(G171, G133) ^ [0, 1])
    plain, inverted = ({"type": "convolutional", "k": 200, "generators": ["171", second],
                        "decoder": ["viterbi", "bcjr"]}
                       for second in ("133", "~133"))
    fecsim.run(codes=[plain, inverted, {"type": "interleave", "depth": 2, "code": inverted}],
               channels=[{"type": "awgn", "ebn0_db": 2}], stop={"max_words": 8000})
    with fecsim.open() as file:
        rates = np.array([curve["wer"][0] for curve in file["curves"].values()])
        assert len({curve["limits/union_ber"][0] for curve in file["curves"].values()}) == 1
    assert np.abs(rates - np.resize(rates[:2], 6)).max() < 5 * np.sqrt(2 * rates[0] / 8000)
    charts = [json.loads(fecsim("exit", json.dumps({**code, "decoder": "bcjr"}), "awgn:ebn0_db=0", "--points", "3",
                                "--bits", "100000", "--json").stdout)["charts"][0]["extrinsic"][0]
              for code in (plain, inverted)]
    assert charts[1] == pytest.approx(charts[0], abs=0.03)


@pytest.mark.parametrize("names, exponents", [
    (["CRC6", "x^6+x^5+1", "0x61"], [6, 5, 0]), (["crc11", "D^11+D^10+D^9+D^5+1"], [11, 10, 9, 5, 0]),
    (["CRC16", "0x11021", "10001000000100001"], [16, 12, 5, 0]), (["x^5+x^4+x^3+x+1"], [5, 4, 3, 1, 0]),
    (["CRC24A"], [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0]), (["CRC24B"], [24, 23, 6, 5, 1, 0]),
    (["CRC24C"], [24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0]),
])
def test_a_polar_codes_crc_divides_by_the_polynomial_of_the_standard(fecsim, names, exponents):
    width, remainder = exponents[0], int(TEXT, 2) << exponents[0]
    while remainder >> width:
        remainder ^= sum(1 << power for power in exponents) << remainder.bit_length() - 1 - width
    for name in names:
        word = word_of(fecsim, "polar", n=128, crc=name, systematic=True, frozen=list(range(128 - 40 - width)))
        assert word.endswith(TEXT + format(remainder, f"0{width}b"))


def test_a_crc_that_is_easily_taken_for_another_is_pointed_out(fecsim):
    assert "lack its top term" in refusal(fecsim, "polar", n=128, crc="0x1021")
    assert "could be a width" in refusal(fecsim, "polar", n=128, crc=11)
    assert "not 5G's" in fecsim("encode", "polar:n=64,k=1,crc=CRC-11", "1").stderr
    assert "CRC-16" in fecsim("checksum", "crc16").stderr


@pytest.mark.parametrize("entry, same", [
    ("ldpc_wifi:n=648,rate=0.5", "ldpc_wifi:n=648,rate=1/2"), ("ldpc_wifi:n=648,rate=0.67", "ldpc_wifi:n=648,rate=2/3"),
    ("ldpc_wifi:n=648,rate=0.833", "ldpc_wifi:n=648,rate=10/12"),
    ("awgn:ebn0_db=1,modulation=4-QAM", "awgn:ebn0_db=1,modulation=qpsk"),
    ("awgn:ebn0_db=1,modulation=QAM16", "awgn:ebn0_db=1,modulation=16qam"), ("code.json", "golay"),
    ("convolutional:k=8,generators=[1,5/7]", "convolutional:k=8,generators=[7,5],feedback=7"),
    ("polar:n=8,k=4,frozen=11101000", "polar:n=8,k=4,frozen=[0,1,2,4]"),
])
def test_an_entry_may_be_a_short_form_and_a_choice_is_one_in_every_spelling(fecsim, entry, same):
    (fecsim.folder / "code.json").write_text('{"type": "golay"}')
    counts = []
    for each in entry, same:
        fecsim.run("--overwrite", **{"channels" if "awgn" in each else "codes": [each]}, stop={"max_words": 512})
        counts.append(fecsim.counts())
    assert counts[0] == counts[1]


@pytest.mark.parametrize("code, channel, said", [
    ("golay", "awgn:ebn0_db=1,modulation=16psk", '"constellation"'),
    ("ldpc_wifi:n=648,rate=0.8", "bsc:p=0", "expected one of"),
    ("ldpc_dvbs2:n=16200,rate=4/9", "bsc:p=0", "true rate"), ("ldpc_ccsds:n=8160,k=7136", "bsc:p=0", "C2"),
])
def test_a_choice_that_there_is_not_suggests_no_other(fecsim, code, channel, said):
    fecsim.write(codes=[code], channels=[channel])
    message = fecsim("check", "e.json", status=2).stderr
    assert said in message and "did you mean" not in message
