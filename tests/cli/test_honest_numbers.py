"""Numbers and words that could look right while being wrong."""
import json

import pytest

from cli_support import HAMMING, bsc

GOLAY = {"type": "golay"}


def curves(fecsim, name="e.h5"):
    return json.loads(fecsim("show", name, "--json").stdout)["curves"]


def test_bounds_are_over_the_alphabet_of_the_code(fecsim):
    fecsim.run(codes=[{"type": "reed_solomon", "n": 15, "k": 11}], channels=[bsc(0.01)], method="exact")
    curve, = curves(fecsim)
    hit = 1 - 0.99**4
    assert (curve["d_singleton"], curve["d_hamming"]) == (5, 6)
    assert curve["limits"]["singleton"] == pytest.approx(curve["wer"])
    assert curve["limits"]["hamming_ber"][0] == pytest.approx(0.01 * (1 - (1 - hit)**14 - 14 * hit * (1 - hit)**13))


def test_a_failed_concatenation_keeps_what_the_inner_code_corrected(fecsim):
    code = {"type": "concatenate", "outer": "reed_solomon:n=255,k=239,q=256", "inner": HAMMING}
    fecsim.run(codes=[code, {**code, "decoder": "gmd"}, {**code, "on_failure": "received"}, HAMMING],
               channels=[bsc(0.1)], stop={"max_words": 2000}, confidence=0.9999994)
    staged, gmd, received, alone = curves(fecsim)
    assert staged["ber_lo"][0] < alone["ber_exact"][0] < staged["ber_hi"][0] < 0.068
    assert gmd["ber"][0] < 0.07
    assert received["ber_lo"][0] < 0.1 < received["ber_hi"][0]


def test_a_failed_product_keeps_its_corrections(fecsim):
    # Four errors in a square defeat it, and the fifth stands alone in its row.
    code = {"type": "product", "rows": "extend:code=hamming:r=3", "columns": "extend:code=hamming:r=3"}
    word = "".join("1" if i in (0, 1, 8, 9, 18) else "0" for i in range(64))
    for rule, wrong in (("best", 4), ("received", 5)):
        answer = json.loads(fecsim("decode", json.dumps({**code, "on_failure": rule}), word, "--json", status=1).stdout)
        assert sum(answer["message"]) == wrong


def test_the_file_and_show_say_why_a_number_is_absent(fecsim):
    fecsim.run(codes=[{"type": "golay", "q": 3}], channels=[{"type": "fixed_weight", "errors": [1, 3]}], method="exact")
    assert "limits/converse" in curves(fecsim)[0]["absent"]
    assert "hits are independent" in fecsim("show", "e.h5").stderr
    done = fecsim("show", "e.h5", "--at", "1e-3", "--rate", "ber")
    assert "no ber" in done.stdout and "not crossed" not in done.stdout and "whole number of bits" in done.stderr


@pytest.mark.parametrize("method", ["direct", "stratified"])
@pytest.mark.parametrize("order", [1, -1])
def test_until_wer_skips_only_cleaner_points(fecsim, method, order):
    channel = {"type": "gilbert_elliott", "p_gb": 0.5, "p_bg": 0.5, "p_good": 0,
               "p_bad": [1e-4, 0.02, 0.1, 0.3][::order]}
    fecsim.run(codes=[GOLAY], channels=[channel], method=method, stop={"word_errors": 100, "until_wer": 1e-3})
    assert curves(fecsim)[0]["stop_reason"][::order] == ["skipped"] + 3 * ["word_errors"]


@pytest.mark.parametrize("order, cleanest", [(1, "max_words"), (-1, "skipped")])
def test_until_wer_follows_the_rates_where_the_channel_has_no_law(fecsim, order, cleanest):
    channel = {"type": "typing", "p_substitute": [1e-6, 1e-4, 0.1][::order]}
    fecsim.run(codes=[{"type": "repetition", "q": 11, "n": 2}], channels=[channel],
               stop={"max_words": 20000, "until_wer": 1e-2})
    assert curves(fecsim)[0]["stop_reason"][::order] == [cleanest, "max_words", "max_words"]


def test_no_point_waits_for_an_undetected_error_that_cannot_occur(fecsim):
    crc = {"type": "crc", "model": "CRC-16/KERMIT", "k": 64}
    fecsim.run(codes=[crc], channels=[{"type": "burst", "length": [16, 17]}, {"type": "fixed_weight", "errors": 5}],
               stop={"undetected_errors": 3})
    assert [curve["stop_reason"] for curve in curves(fecsim)] == [["no_errors_possible", "undetected_errors"],
                                                                  ["no_errors_possible"]]


@pytest.mark.parametrize("position", range(1, 8))
def test_the_syndrome_of_a_positional_hamming_word_is_the_position_of_its_error(fecsim, position):
    code = "hamming:r=3,layout=positional"
    word = "".join("1" if i == position else "0" for i in range(1, 8))
    syndrome = json.loads(fecsim("decode", code, word, "--explain", "--json").stdout)["syndrome"]
    assert syndrome == [int(digit) for digit in f"{position:03b}"]
    assert syndrome == [row[position - 1] for row in json.loads(fecsim("code", code, "--json").stdout)["parity_check"]]


@pytest.mark.parametrize("code, channel, place", [
    ({"type": "product", "rows": "hamming:r=3,decoder=chase", "columns": HAMMING}, "awgn", "codes[0].rows.decoder"),
    ({"type": "concatenate", "outer": "golay:decoder=ml", "inner": "repetition:n=3"}, "awgn", "codes[0].outer.decoder"),
    ({**GOLAY, "decoder": "osd"}, "bsc", "golay"),
    ({"type": "concatenate", "outer": "reed_solomon:n=15,k=11", "inner": "hamming:r=3,decoder=chase"}, "awgn", None),
    ({"type": "interleave", "code": "golay:decoder=chase", "depth": 2}, "awgn", None),
    ({**GOLAY, "decoder": "ml"}, "bsc", None)])
def test_a_soft_decoder_that_gets_only_signs_is_named(fecsim, code, channel, place):
    channels = [bsc(0.05) if channel == "bsc" else {"type": "awgn", "ebn0_db": 3}]
    for done in (fecsim.run("--quiet", codes=[code], channels=channels, stop={"max_words": 10}),
                 fecsim("check", "e.json")):
        assert place in done.stderr and "only hard decisions" in done.stderr if place else done.stderr == ""


def test_no_command_writes_over_a_file_that_it_reads(fecsim):
    (fecsim.folder / "g.txt").write_text("101\n011\n")
    (fecsim.folder / "code.json").write_text('{"type": "linear", "generator": "g.txt"}')
    (fecsim.folder / ".out.lock").write_text("0010001")
    (fecsim.folder / "link").symlink_to("g.txt")
    fecsim.write(codes=[{"type": "extend", "code": "code.json"}], channels=[{"type": "trace", "file": ".out.lock"}])
    before = fecsim.files()
    for output in ("g.txt", "code.json", "link", "e.json", "out"):
        assert "would destroy" in fecsim("run", "e.json", "-o", output, "--overwrite", status=2).stderr
    for output in ("g.txt", "code.json"):
        assert "would destroy" in fecsim("transmit", "code.json", "bsc:p=0.1", "e.json", "-o", output, status=2).stderr
        assert "would destroy" in fecsim("code", "code.json", "--export", "generator", "-o", output, "--overwrite",
                                         status=2).stderr
    assert fecsim.files() == before


def test_tables_keep_values_of_x_apart_and_zero_means_zero(fecsim):
    axis = ["0", "1e-200", "0.1234561", "0.1234562", "0.9999999", "1"]
    table = fecsim.run(channels=[bsc([float(x) for x in axis])], method="exact").stdout.splitlines()[2:]
    assert [row.split()[0] for row in table] == axis
    assert "100%" in table[0] and "100%" not in table[1] and "< 2.2" in table[1]


def test_a_merged_point_names_no_rule_that_its_counts_do_not_meet(fecsim):
    fecsim.run("--shard", "0/2", stop={"word_errors": 100, "max_words": 1e6})
    fecsim.run("--shard", "1/2", stop={"word_errors": 100, "max_words": 10})
    with fecsim.open("r+", "e.0-of-2.h5") as file:
        file.attrs["experiment"] = file.attrs["experiment"].replace("100,", "1000,", 1)
    fecsim("merge", "e.0-of-2.h5", "e.1-of-2.h5", "-o", "sum.h5")
    curve, = curves(fecsim, "sum.h5")
    assert curve["word_errors"][0] < 1000 and curve["stop_reason"] == [""]


def test_the_five_bounds_are_drawn_on_bit_error_rates(fecsim):
    fecsim.run(codes=[{"type": "bch", "n": 127, "k": 64}], channels=[bsc([0.05, 0.1, 0.2])], method="exact")
    fecsim("plot", "e.h5", "--rate", "ber", "--limits", "shannon,gilbert,hamming,plotkin,elias", "-o", "e.svg")
    figure = (fecsim.folder / "e.svg").read_text()
    assert all(text in figure for text in ("Shannon", "Gilbert", "Hamming", "Plotkin", "Elias", "a reference"))
